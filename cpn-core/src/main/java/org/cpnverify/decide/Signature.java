package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Net;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.smt.Definition;
import org.cpnverify.smt.SmtModel;
import org.cpnverify.smt.Sort;
import org.cpnverify.smt.Symbol;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;

/**
 * A net's types, constants and functions as solver terms. Members of an enum are their indices, and
 * references are integers, of which there are as many. Any other opaque type is a declared sort.
 *
 * <p>Under a {@link ModelTemplate} it is the integers instead. A quantifier can tell that a type is
 * finite, so a quantified type then has a size, and a size of 0 or less makes it infinite.
 */
final class Signature {
  private final Terms terms;
  private final Consumer<Term> facts;
  private final Effort effort;
  private final Set<Type> quantified;
  private final Map<Type, Sort> declared = new LinkedHashMap<>();
  private final Map<Value, Term> anyElements = new HashMap<>();
  private final Map<Type, Term> sizes = new LinkedHashMap<>();
  private final Map<Integer, Term> constants = new TreeMap<>();
  private final Map<Integer, Symbol> functions = new TreeMap<>();
  private final Map<Integer, SimpleFunction> simpleFunctions = new TreeMap<>();
  private final ModelTemplate template;
  private final List<Term> unknowns = new ArrayList<>();

  /** What must hold of the terms that this makes goes to {@code facts}. */
  Signature(Net net, Terms terms, Consumer<Term> facts, Set<Type> quantified, Effort effort) {
    this.terms = terms;
    this.facts = facts;
    this.quantified = quantified;
    this.effort = effort;
    template = effort.template();
    for (Type type : template.narrows() ? net.types() : List.<Type>of()) {
      if (quantified.contains(type)) {
        int size = template.elements();
        sizes.put(type, size > 0 ? terms.integer(size) : terms.variable(Sort.INT, type.name()));
      }
    }
  }

  /** The sort of the terms that hold values of the type. */
  Sort sort(Type type) {
    boolean numbered = template.narrows() || (effort.allowsRows() && !quantified.contains(type));
    return Traits.mayBeFinite(type) && !numbered
        ? declared.computeIfAbsent(type, opaque -> terms.sort(type.name()))
        : numberSort(type);
  }

  /** The sort of the numbers that stand for the type's values in a model. */
  static Sort numberSort(Type type) {
    return type == Type.BOOL ? Sort.BOOL : type == Type.REAL ? Sort.REAL : Sort.INT;
  }

  /** A declared sort has no literals, so for one of those it gives an element that may be any. */
  Term literal(Value value) {
    Sort sort = sort(value.type());
    return sort.isDeclared()
        ? anyElements.computeIfAbsent(value, unseen -> terms.variable(sort, value.type().name()))
        : terms.literal(sort, value.number());
  }

  /** The values of the type if they can be listed, and else none. */
  List<Term> values(Type type) {
    if (type.isFinite()) {
      return Value.all(type).stream().map(this::literal).toList();
    }
    int size = sizes.containsKey(type) ? template.elements() : 0;
    return IntStream.range(0, size).mapToObj(terms::integer).toList();
  }

  /** A new term that can take any value of the type, which is as declared. */
  Term unknown(Type type, String label) {
    Term term = anyValue(type, label);
    unknowns.add(term);
    return term;
  }

  /** As {@link #unknown}, for a value that no user gets to see. */
  Term anyValue(Type type, String label) {
    Term term =
        type.kind() == Type.Kind.ENUM
            ? terms.choice(type.members().size(), label)
            : terms.variable(sort(type), label);
    if (type.kind() != Type.Kind.ENUM) {
      facts.accept(belongs(term, type));
    }
    return term;
  }

  /** The terms whose values a user may get to see. */
  List<Term> unknowns() {
    List<Term> all = new ArrayList<>(unknowns);
    functions.values().forEach(function -> all.addAll(function.applications()));
    return all;
  }

  /** Whether a solver variable of the right sort holds a value of the type. */
  Term belongs(Term term, Type type) {
    if (type.range().isPresent()) {
      return isInRange(terms, term, type.range().get());
    }
    Term size =
        type.kind() == Type.Kind.ENUM ? terms.integer(type.members().size()) : sizes.get(type);
    if (size == null) {
      return terms.bool(true);
    }
    Term zero = terms.integer(0);
    return terms.or(
        terms.atMost(size, zero), terms.and(terms.atMost(zero, term), terms.less(term, size)));
  }

  static Term isInRange(Terms terms, Term term, Type.Range range) {
    return terms.and(
        terms.atMost(terms.literal(Sort.INT, range.least()), term),
        terms.atMost(term, terms.literal(Sort.INT, range.greatest())));
  }

  Term constant(Expr.Constant constant) {
    return constants.computeIfAbsent(
        constant.index(), index -> unknown(constant.declared(), constant.name()));
  }

  Term apply(FunctionSymbol function, List<Term> arguments) {
    if (template.simple().get(function.index())) {
      SimpleFunction simple =
          simpleFunctions.computeIfAbsent(
              function.index(),
              index -> new SimpleFunction(terms, function, template.exceptions()));
      return within(simple.apply(arguments), function.declared());
    }
    Symbol symbol = functions.computeIfAbsent(function.index(), index -> declare(function));
    return within(terms.apply(symbol, arguments), function.declared());
  }

  private Symbol declare(FunctionSymbol function) {
    List<Sort> parameters = function.parameters().stream().map(this::sort).toList();
    return terms.function(parameters, sort(function.result()), function.name());
  }

  /** The term if it holds a value of the type, and else that type's value 0. */
  private Term within(Term term, Type type) {
    if (term.sort().isDeclared()) {
      return term;
    }
    Term fallback = terms.literal(term.sort(), Rational.ZERO);
    if (type.kind() != Type.Kind.ENUM) {
      return terms.ite(belongs(term, type), term, fallback);
    }
    for (int member = 1; member < type.members().size(); member++) {
      fallback = terms.ite(terms.is(term, member), terms.integer(member), fallback);
    }
    return fallback;
  }

  /** What the model makes of the constants, functions and opaque types. */
  ModelInterpretation interpretation(SmtModel model, Decider decider, Deadline deadline) {
    Map<Type, Rational> sizeValues = new LinkedHashMap<>();
    sizes.forEach((type, size) -> sizeValues.put(type, model.value(size)));
    declared.forEach((type, sort) -> sizeValues.put(type, Rational.of(model.size(sort))));
    Map<Integer, Rational> constantValues = new HashMap<>();
    constants.forEach((index, term) -> constantValues.put(index, model.value(term)));
    Map<Integer, Definition> definitions = new HashMap<>();
    functions.forEach((index, symbol) -> definitions.put(index, model.definition(symbol)));
    simpleFunctions.forEach((index, simple) -> definitions.put(index, simple.in(model)));
    return new ModelInterpretation(decider, deadline, sizeValues, constantValues, definitions);
  }
}
