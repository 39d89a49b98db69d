package org.cpnverify.infer.clauses;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.analysis.Effects;
import org.cpnverify.analysis.SortInference;
import org.cpnverify.analysis.SortInference.InferredSort;
import org.cpnverify.induction.InductionChecker;
import org.cpnverify.logic.Simplifier;
import org.cpnverify.logic.Substitution;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;

/**
 * What a net counts, and by which keys, as its text shows. A <i>counter</i> is a variable, a color
 * or a map that some step adds to. A <i>key</i> is a value by which steps match tokens with each
 * other, with variables or with entries.
 */
final class Tallies {

  /**
   * A counter, named for {@link Ledger#TOKEN} if it is a color.
   *
   * @param places where the tokens end up whose color is added to
   * @param phase what the guards of all the steps that add to it say of flags and enums
   * @param copies its own symbol, and the colors in which it is read, added to and written back
   */
  record Counter(Expr.Target target, Set<Place> places, Set<Expr> phase, Set<Object> copies) {}

  private final Net net;
  private final Expr property;
  private final List<Expr.Operation> comparisons;
  final SortInference sorts;

  /** The property, the guards and the conditions of choices. */
  final List<Expr> tests = new ArrayList<>();

  /** By the variable, the color or the map. */
  final Map<Object, Counter> counters = new LinkedHashMap<>();

  private final Set<Object> lowered = new HashSet<>();

  /** The sorts of keys, with their declared types. */
  final Map<InferredSort, Type> keys = new LinkedHashMap<>();

  /** The colors that are tested for being equal to a key. */
  final Set<Expr> matched = new HashSet<>();

  /** The sorts of the colors in which two tokens are compared. Such a number names something. */
  private final Set<InferredSort> names = new HashSet<>();

  Tallies(Net net, Expr property) {
    this.net = net;
    this.property = property;
    List<Expr> formulas = SortInference.formulasOf(net, List.of(property));
    sorts = new SortInference(formulas);
    comparisons = Atoms.comparisons(formulas);
    tests.add(property);
    net.transitions().forEach(this::read);
    for (MapVariable map : net.maps()) {
      if (map.keys().size() == 1 && map.type() == Type.INT) {
        keys.putIfAbsent(sorts.sortOfArgument(map.start(), 0), map.keys().get(0));
      }
    }
    Atoms.comparisons(tests).forEach(this::noteKey);
  }

  private void read(Transition step) {
    step.terms().stream()
        .flatMap(term -> Atoms.subterms(List.of(term), Expr.Operation.class).stream())
        .filter(term -> Exprs.is(term, Operator.IF))
        .forEach(choice -> tests.add(choice.operand(0)));
    tests.add(step.guard());
    for (Transition.Assignment update : step.updates()) {
      List<Expr.Target> old = addedTo(update);
      if (update.target().type() == Type.INT && !old.isEmpty()) {
        Local token = update.target() instanceof Expr.ColorOf own ? own.token() : Ledger.TOKEN;
        Set<Expr> phase = phase(step, token);
        Counter counter =
            counters.computeIfAbsent(
                symbol(update.target()),
                unseen ->
                    new Counter(
                        (Expr.Target) named(update.target(), token),
                        new HashSet<>(),
                        phase,
                        new HashSet<>()));
        old.forEach(term -> counter.copies.add(symbol(term)));
        counter.copies.add(symbol(update.target()));
        step.destination(token).ifPresent(counter.places::add);
        counter.phase.retainAll(phase);
        if (Exprs.contains(update.value(), Tallies::isNegative)) {
          lowered.add(symbol(update.target()));
        }
      }
    }
  }

  /** The terms that an assignment adds to: its own target, or colors that hold a copy of that. */
  private List<Expr.Target> addedTo(Transition.Assignment update) {
    List<Expr> sums = new ArrayList<>(Atoms.subterms(List.of(update.value()), Expr.class));
    sums.removeIf(term -> !Exprs.is(term, Operator.ADD) || term.type() != Type.INT);
    return Atoms.subterms(sums, Expr.Target.class).stream()
        .filter(old -> old.equals(update.target()) || isCopy(old, update.target()))
        .toList();
  }

  private boolean isCopy(Expr.Target color, Expr.Target original) {
    return color instanceof Expr.ColorOf
        && net.transitions().stream()
            .flatMap(step -> step.assignments().stream())
            .anyMatch(
                copy ->
                    symbol(copy.target()).equals(symbol(color))
                        && copy.value() instanceof Expr.Target read
                        && symbol(read).equals(symbol(original)));
  }

  private static boolean isNegative(Expr term) {
    return Exprs.is(term, Operator.NEGATE)
        || (term instanceof Expr.Literal literal && literal.value().number().signum() < 0);
  }

  /** What the guard says of the flags and enums, be they variables or colors of this token. */
  static Set<Expr> phase(Transition step, Local token) {
    Set<Expr> phase = new LinkedHashSet<>();
    for (Expr conjunct : Exprs.conjuncts(step.guard())) {
      if (!Exprs.is(conjunct, true)
          && Set.of(token).containsAll(Exprs.freeLocals(conjunct))
          && !Exprs.contains(conjunct, term -> !term.type().isFinite())) {
        phase.add(named(conjunct, token));
      }
    }
    return phase;
  }

  static Expr named(Expr term, Local token) {
    return Substitution.NONE.with(token, Ledger.TOKEN).apply(term);
  }

  private void noteKey(Expr.Operation comparison) {
    List<Expr> sides = List.of(comparison);
    List<Expr.ColorOf> read = Atoms.subterms(sides, Expr.ColorOf.class);
    for (Expr.ColorOf color : read) {
      if (comparison.operands().contains(color)
          && !color.type().isFinite()
          && color.type() != Type.REAL
          && read.size() + Atoms.subterms(sides, Expr.Variable.class).size() > 1) {
        keys.putIfAbsent(sorts.sortOf(color), color.type());
        if (Exprs.is(comparison, Operator.EQUAL) || Exprs.is(comparison, Operator.NOT_EQUAL)) {
          matched.add(named(color, color.token()));
        }
        if (read.stream().anyMatch(other -> !other.equals(color) && reads(other, color))) {
          names.add(sorts.sortOf(color));
        }
      }
    }
  }

  private static Object symbol(Expr.Target target) {
    return target.<Object>match(variable -> variable, Expr.ColorOf::color, Expr.Entry::map);
  }

  /** Whether the term reads the variable, or the color of any token, or any entry of the map. */
  static boolean reads(Expr term, Expr.Target target) {
    return Exprs.contains(
        term, part -> part instanceof Expr.Target read && symbol(read).equals(symbol(target)));
  }

  /** Whether a law is likely to be needed, since the net has keys and a tally. */
  boolean arePromising() {
    return !keys.isEmpty()
        && (askForToken()
            || counters.values().stream().anyMatch(each -> isTally(each) && !countsAPlace(each)));
  }

  /** A variable that just follows the size of one place is for the linear invariants. */
  private boolean countsAPlace(Counter counter) {
    return counter.target instanceof Expr.Variable variable
        && net.places().stream()
            .map(PlaceSet::of)
            .anyMatch(
                place ->
                    net.transitions().stream().allMatch(step -> follows(variable, place, step)));
  }

  private boolean follows(Expr.Variable variable, PlaceSet place, Transition step) {
    Effects effects = new Effects(net, step);
    Expr arcs =
        Exprs.and(
            Lists.transform(step.inputs(), arc -> new Expr.InPlaces(arc.token(), arc.places())));
    Expr moved =
        Exprs.sum(List.of(effects.assigned(variable).orElse(variable), new Expr.Count(place)));
    return effects
        .count(place)
        .map(after -> Exprs.equal(moved, Exprs.sum(List.of(variable, after))))
        .filter(same -> Exprs.is(Simplifier.simplify(Exprs.and(arcs, Exprs.not(same))), false))
        .isPresent();
  }

  /** Whether the property asks for a token by a number that is counted up. */
  boolean askForToken() {
    return InductionChecker.hasExists(property)
        && counters.values().stream()
            .map(Counter::target)
            .filter(Expr.Variable.class::isInstance)
            .map(sorts::sortOf)
            .filter(keys::containsKey)
            .anyMatch(
                sort ->
                    Atoms.subterms(List.of(property), Expr.Variable.class).stream()
                        .anyMatch(read -> sorts.sortOf(read) == sort));
  }

  /** A counter that tokens keep a copy of, or are compared with, is a version and no tally. */
  boolean isTally(Counter counter) {
    return isTested(counter)
        && comparisons.stream()
            .filter(test -> reads(test, counter.target))
            .flatMap(test -> test.operands().stream())
            .noneMatch(
                side ->
                    side instanceof Expr.Target other
                        && !counter.copies.contains(symbol(other))
                        && (other instanceof Expr.ColorOf
                            || counter.target instanceof Expr.ColorOf));
  }

  /** Whether it makes sense to add the number to a tally. That is not so of a mere key. */
  boolean isQuantity(Expr number) {
    InferredSort sort = sorts.sortOf(number);
    return !keys.containsKey(sort)
        || counters.values().stream().anyMatch(c -> sorts.sortOf(c.target) == sort && isTally(c));
  }

  /** Whether some step counts it down. */
  boolean isLowered(Counter counter) {
    return lowered.contains(symbol(counter.target));
  }

  /** Whether a test reads the counter as a number, and not as a name. */
  boolean isTested(Counter counter) {
    return !names.contains(sorts.sortOf(counter.target))
        && Atoms.subterms(tests, Expr.Target.class).stream()
            .anyMatch(read -> counter.copies.contains(symbol(read)));
  }

  /** Whether a number of tokens may be held to it, and a weight of 1 would not do instead. */
  static boolean isBound(Expr term) {
    return term.type() == Type.INT
        && Exprs.freeLocals(term).isEmpty()
        && !(term instanceof Expr.Literal small
            && small.value().number().compareTo(Rational.ONE) <= 0);
  }

  /** If the test compares a counter with a bound, the least value that passes, up to a constant. */
  Optional<Expr> threshold(Expr.Operation test) {
    int side = Exprs.contains(test.operand(0), Expr.Target.class::isInstance) ? 0 : 1;
    Expr tally = Atoms.withoutCast(test.operand(side));
    Expr bound = test.operand(1 - side);
    if (!isBound(bound)
        || counters.values().stream().noneMatch(c -> isTested(c) && reads(tally, c.target))) {
      return Optional.empty();
    }
    for (Expr factor :
        Exprs.is(tally, Operator.MULTIPLY) ? Exprs.children(tally) : List.<Expr>of()) {
      if (factor instanceof Expr.Literal
          && !isNegative(factor)
          && !factor.equals(Exprs.integer(0))) {
        boolean strict = Exprs.is(test, Operator.GREATER) || Exprs.is(test, Operator.LESS);
        Expr below = strict ? bound : Exprs.sum(List.of(bound, Exprs.integer(-1)));
        return Optional.of(Exprs.operation(Operator.DIV, below, factor));
      }
    }
    return Optional.of(bound);
  }
}
