package org.cpnverify.smt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Rational;
import org.cpnverify.smt.SearchPlan.Step;
import org.cpnverify.smt.Term.Kind;
import org.jspecify.annotations.Nullable;

/** Evaluates terms in a finished {@link Structure}, and finds where a universal fails in it. */
final class StructureSearch implements Valuation {
  /** A number as a term, which may mention variables that are bound earlier, plus an offset. */
  private record Point(Term base, int offset) {}

  private final Terms terms;
  private final Structure structure;
  private final Function<Term, SearchPlan> plans;
  private final SmtModel closed;
  private final Map<Term, Term> values = new HashMap<>();
  private final Map<Term, Point> points = new HashMap<>();

  /** The values of open terms, since a variable last changed. */
  private final Map<Term, Term> known = new HashMap<>();

  private final UnaryOperator<Term> valueOf = this::value;
  private final BiFunction<Term, List<Term>, Term> leafOf = this::leaf;

  StructureSearch(Terms terms, Structure structure, Function<Term, SearchPlan> plans) {
    this.terms = terms;
    this.structure = structure;
    this.plans = plans;
    closed = new SmtModel(terms, this);
  }

  @Override
  public Rational read(Term leaf, List<Term> arguments) {
    return leaf(leaf, arguments).number();
  }

  @Override
  public Definition definition(Terms all, Symbol function, Map<List<Rational>, Rational> seen) {
    return structure.definition(function);
  }

  @Override
  public int size(Sort sort) {
    return structure.elements(sort).size();
  }

  /**
   * Offers the closed terms, one for each variable, at which a closed universal fails or may fail.
   *
   * @param wide whether numbers also take the values next to keys. Without those, only a fixed set
   *     of terms is ever offered; and in the array property fragment, no others are needed.
   * @param enough takes each list of terms, and says whether to stop
   */
  void findFailures(Term quantifier, boolean wide, Predicate<List<Term>> enough) {
    SearchPlan plan = plans.apply(quantifier);
    search(quantifier, plan, wide, () -> enough.test(arguments(quantifier, plan)));
  }

  private List<Term> arguments(Term quantifier, SearchPlan plan) {
    List<Term> variables = new ArrayList<>();
    List<Term> arguments = new ArrayList<>();
    for (Step step : plan.steps) {
      for (Term variable : step.variables()) {
        arguments.add(argument(variable, step, List.copyOf(variables), arguments));
        variables.add(variable);
      }
    }
    return quantifier.variables().stream()
        .map(own -> arguments.get(variables.indexOf(own)))
        .toList();
  }

  private Term argument(Term variable, Step step, List<Term> earlier, List<Term> arguments) {
    Term value = value(variable);
    Term atom = step.atom();
    if (!variable.sort.isNumeric()) {
      return structure.representative(value);
    } else if (atom != null) {
      int position = Arrays.asList(atom.operands).indexOf(variable);
      return Objects.requireNonNull(structure.keys(atom.symbol(), position).get(value.number()));
    }
    Point point = Objects.requireNonNull(points.get(variable));
    return terms.add(
        Binders.replace(terms, point.base, earlier, arguments),
        terms.literal(variable.sort, Rational.of(point.offset)));
  }

  private Term value(Term term) {
    if (term.isClosed()) {
      return closed.literal(term);
    } else if (term.kind == Kind.VARIABLE) {
      return Objects.requireNonNull(values.get(term));
    }
    Deadline.poll();
    // Only conditionals are shared so often that it pays to remember them.
    if (term.kind != Kind.IF) {
      return SmtModel.evaluate(terms, term, valueOf, leafOf);
    }
    Term value = known.get(term);
    if (value == null) {
      value = SmtModel.evaluate(terms, term, valueOf, leafOf);
      known.put(term, value);
    }
    return value;
  }

  private Term leaf(Term leaf, List<Term> arguments) {
    if (leaf.kind == Kind.APPLY) {
      return structure.apply(leaf.symbol(), arguments);
    }
    return leaf.kind == Kind.FORALL ? terms.bool(holds(leaf)) : structure.groundValue(leaf);
  }

  /** Whether a closed formula is true here. If that cannot be told, the answer is false. */
  boolean confirms(Term formula) {
    try {
      return closed.holds(formula);
    } catch (UnreadableModelException e) {
      return false;
    }
  }

  private boolean holds(Term quantifier) {
    SearchPlan plan = plans.apply(quantifier);
    if (!plan.evaluates()) {
      throw new UnreadableModelException("a value depends on a quantifier");
    }
    // A search further out may have bound the same variables, if both are instances of one
    // quantifier.
    if (!Collections.disjoint(values.keySet(), quantifier.variables())) {
      StructureSearch apart = new StructureSearch(terms, structure, plans);
      quantifier.free.forEach(variable -> apart.bind(variable, value(variable)));
      return apart.holds(quantifier);
    }
    return !search(quantifier, plan, true, () -> true);
  }

  private boolean search(Term quantifier, SearchPlan plan, boolean wide, BooleanSupplier stop) {
    boolean stopped = areFalse(plan.firstTests) && search(plan, 0, wide, stop);
    quantifier.variables().forEach(values::remove);
    return stopped;
  }

  private boolean areFalse(List<Term> tests) {
    for (int i = 0; i < tests.size(); i++) {
      if (value(tests.get(i)).isTrue()) {
        return false;
      }
    }
    return true;
  }

  private void bind(Term variable, Term value) {
    values.put(variable, value);
    known.clear();
  }

  /**
   * Tries all bindings from this step on, until {@code stop} says so of one that fails the body.
   */
  private boolean search(SearchPlan plan, int index, boolean wide, BooleanSupplier stop) {
    if (index == plan.steps.size()) {
      return stop.getAsBoolean();
    }
    Step step = plan.steps.get(index);
    BooleanSupplier rest = () -> areFalse(step.tests()) && search(plan, index + 1, wide, stop);
    Term atom = step.atom();
    if (atom != null) {
      return searchTuples(atom, step, rest);
    }
    Term variable = step.variables().get(0);
    if (variable.sort.isNumeric()) {
      for (Map.Entry<Rational, Point> point : points(plan, step, wide).entrySet()) {
        bind(variable, terms.literal(variable.sort, point.getKey()));
        points.put(variable, point.getValue());
        if (rest.getAsBoolean()) {
          return true;
        }
      }
      return false;
    }
    for (Term value :
        variable.sort.isDeclared()
            ? structure.elements(variable.sort)
            : List.of(terms.bool(false), terms.bool(true))) {
      bind(variable, value);
      if (rest.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }

  private boolean searchTuples(Term atom, Step step, BooleanSupplier rest) {
    Term[] operands = atom.operands;
    @Nullable Term[] wanted = new Term[operands.length];
    for (int i = 0; i < operands.length; i++) {
      wanted[i] = step.known().get(i) ? value(operands[i]) : null;
    }
    for (List<Term> tuple : structure.trueTuples(atom.symbol())) {
      if (matches(tuple, wanted)) {
        for (int i = operands.length - 1; i >= 0; i--) {
          if (wanted[i] == null && step.variables().contains(operands[i])) {
            bind(operands[i], tuple.get(i));
          }
        }
        if (rest.getAsBoolean()) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean matches(List<Term> tuple, @Nullable Term[] wanted) {
    for (int i = 0; i < wanted.length; i++) {
      if (wanted[i] != null && wanted[i] != tuple.get(i)) {
        return false;
      }
    }
    return true;
  }

  /** The values to try for a number: its cuts, and those so near that they can behave otherwise. */
  private Map<Rational, Point> points(SearchPlan plan, Step step, boolean wide) {
    SearchPlan.Cuts cuts = step.cuts();
    Map<Rational, Point> found = new LinkedHashMap<>();
    for (int distance = 0; distance <= (wide ? cuts.radius() : 1); distance++) {
      for (SearchPlan.Column column :
          distance == 0 || wide ? cuts.columns : Set.<SearchPlan.Column>of()) {
        for (Map.Entry<Rational, Term> key :
            structure.keys(column.function(), column.position()).entrySet()) {
          addAround(key.getKey(), key.getValue(), distance, found);
        }
      }
      for (Term bound : cuts.bounds) {
        if (distance == 0 || wide || !plan.unguarded.contains(bound)) {
          addAround(value(bound).number(), bound, distance, found);
        }
      }
    }
    // With no cut at all, one value is as good as another.
    Term zero = terms.literal(step.variables().get(0).sort, Rational.ZERO);
    return found.isEmpty() ? Map.of(Rational.ZERO, new Point(zero, 0)) : found;
  }

  private static void addAround(
      Rational value, Term base, int distance, Map<Rational, Point> found) {
    Deadline.poll();
    found.putIfAbsent(value.add(Rational.of(distance)), new Point(base, distance));
    found.putIfAbsent(value.subtract(Rational.of(distance)), new Point(base, -distance));
  }
}
