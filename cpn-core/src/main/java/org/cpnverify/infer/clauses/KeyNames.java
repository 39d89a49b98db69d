package org.cpnverify.infer.clauses;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.cpnverify.analysis.SortInference;
import org.cpnverify.analysis.SortInference.InferredSort;
import org.cpnverify.logic.Wraps;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Marking;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Position;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.simulate.Samples;

/**
 * The names with which clauses speak of all keys: those of maps, and the arguments of functions
 * that the net quantifies over. Unlike tokens, two names may stand for the same key.
 */
final class KeyNames {
  static final KeyNames NONE = new KeyNames(List.of());

  private static final List<String> LETTERS = List.of("k", "j", "i", "h");
  private static final int MOST_VALUES = 10;
  private static final int MOST_CHOICES = 256;

  /** A name, with the variables, constants and colors of its sort. */
  private record Name(Local local, List<Expr> peers) {}

  private record Kind(InferredSort sort, Type declared) {}

  private final List<Name> names;

  private KeyNames(List<Name> names) {
    this.names = names;
  }

  /**
   * One name for each sort of keys, or as many as one map or the property needs at once.
   *
   * @param formulas the property and all those of the net
   */
  static KeyNames of(
      Net net, Expr property, List<Expr> formulas, SortInference sorts, Level level) {
    Multiset<InferredSort> inProperty = quantified(List.of(property), sorts);
    Multiset<InferredSort> anywhere = quantified(formulas, sorts);
    Map<Kind, Integer> wanted = new LinkedHashMap<>();
    List<FunctionSymbol> tables = new ArrayList<>();
    net.maps().forEach(map -> tables.add(map.start()));
    tables.addAll(net.functions());
    for (FunctionSymbol table : tables) {
      Multiset<Kind> kinds = LinkedHashMultiset.create();
      for (int i = 0; i < table.parameters().size(); i++) {
        Kind kind = new Kind(sorts.sortOfArgument(table, i), table.parameters().get(i));
        // The tokens of a clause serve as references, unless the property speaks of stale ones.
        boolean needed =
            kind.declared() == Type.REFERENCE
                ? inProperty.contains(kind.sort())
                : !net.functions().contains(table) || anywhere.contains(kind.sort());
        if (needed) {
          kinds.add(kind);
          int least = Math.max(level.keys(), Math.min(2, inProperty.count(kind.sort())));
          wanted.merge(kind, Math.max(least, kinds.count(kind)), Math::max);
        }
      }
    }
    List<Name> names = new ArrayList<>();
    for (int rank = 0; rank < LETTERS.size(); rank++) {
      for (Map.Entry<Kind, Integer> want : wanted.entrySet()) {
        Kind kind = want.getKey();
        if (rank < want.getValue() && names.size() < LETTERS.size()) {
          Local local = sorts.newName(LETTERS.get(names.size()), kind.declared(), kind.sort());
          names.add(new Name(local, peers(net, kind.sort(), sorts)));
        }
      }
    }
    return new KeyNames(names);
  }

  private static Multiset<InferredSort> quantified(List<Expr> formulas, SortInference sorts) {
    Multiset<InferredSort> found = LinkedHashMultiset.create();
    Atoms.subterms(formulas, Expr.ValueQuantifier.class)
        .forEach(binder -> found.add(sorts.sortOf(new Expr.Bound(binder.local()))));
    return found;
  }

  private static List<Expr> peers(Net net, InferredSort sort, SortInference sorts) {
    List<Expr> peers = new ArrayList<>(net.variables());
    peers.addAll(net.constants());
    net.colors().forEach(color -> peers.add(new Expr.ColorOf(Atom.TOKENS.get(0), color)));
    peers.removeIf(term -> sorts.sortOf(term) != sort);
    return peers;
  }

  List<Local> locals() {
    return names.stream().map(Name::local).toList();
  }

  boolean hasIntegers() {
    return locals().stream().anyMatch(name -> name.type() == Type.INT);
  }

  boolean areIn(Expr term) {
    return !Collections.disjoint(Exprs.freeLocals(term), locals());
  }

  /** The claim that the formula holds for all values of the names in it. */
  Expr forAll(Expr formula) {
    Expr closed = formula;
    for (Local name : Lists.reverse(locals())) {
      closed = forAll(name, closed);
    }
    return closed;
  }

  /** The claim that the formula holds for all values of the name, if it mentions that. */
  static Expr forAll(Local name, Expr formula) {
    if (!Exprs.freeLocals(formula).contains(name)) {
      return formula;
    }
    Expr range = Wraps.isInRange(name.declared(), new Expr.Bound(name));
    Expr body = Exprs.is(range, true) ? formula : Exprs.operation(Operator.IMPLIES, range, formula);
    return new Expr.ValueQuantifier(true, name, body, Position.GENERATED);
  }

  /**
   * The ways to give the names the values that matter in a sample, among which are some known keys.
   */
  List<List<Value>> choices(Samples.Sample sample, List<Value> known, Evaluator evaluator) {
    List<List<Value>> domains = new ArrayList<>();
    for (Name name : names) {
      Type type = name.local().type();
      Optional<List<Value>> all =
          type.kind() == Type.Kind.OPAQUE && type != Type.REFERENCE
              ? sample.interpretation().elements(type)
              : Optional.empty();
      List<Value> values =
          type.isFinite()
              ? Value.all(type)
              : all.orElseGet(() -> mentioned(name, sample, known, evaluator));
      domains.add(values.subList(0, Math.min(values.size(), MOST_VALUES)));
    }
    List<List<Value>> choices = Lists.cartesianProduct(domains);
    return IntStream.range(0, Math.min(choices.size(), MOST_CHOICES))
        .mapToObj(
            i ->
                choices.get(choices.size() <= MOST_CHOICES ? i : i * choices.size() / MOST_CHOICES))
        .toList();
  }

  /** The keys that a marking mentions, and for numbers some around them. */
  private static List<Value> mentioned(
      Name name, Samples.Sample sample, List<Value> known, Evaluator evaluator) {
    Type type = name.local().type();
    Marking marking = sample.marking();
    Set<Value> values = new LinkedHashSet<>(known);
    marking.maps().forEach(map -> map.entries().keySet().forEach(values::addAll));
    for (Expr peer : name.peers()) {
      if (peer instanceof Expr.ColorOf color) {
        marking.tokens().forEach(token -> values.add(token.color(color.color())));
      } else {
        values.add(evaluator.value(peer, marking, Bindings.NONE));
      }
    }
    values.add(Value.of(type, 0));
    values.removeIf(value -> value.type() != type);
    List<Rational> numbers = values.stream().map(Value::number).toList();
    values.add(new Value(type, Collections.max(numbers).add(Rational.ONE)));
    if (type.isNumeric()) {
      numbers.forEach(number -> values.add(new Value(type, number.subtract(Rational.ONE))));
    }
    name.local()
        .declared()
        .range()
        .ifPresent(range -> values.removeIf(value -> !range.contains(value.number())));
    return List.copyOf(values);
  }

  Bindings bind(Bindings tokens, List<Value> choice) {
    Bindings bindings = tokens;
    for (int i = 0; i < names.size(); i++) {
      bindings = bindings.with(names.get(i).local(), choice.get(i));
    }
    return bindings;
  }
}
