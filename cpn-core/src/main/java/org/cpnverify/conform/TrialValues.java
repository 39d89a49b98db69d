package org.cpnverify.conform;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.cpnverify.logic.Thresholds;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Local;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * The values to try for one unknown.
 *
 * @param values in the order in which to try them
 * @param singular those that stand only for themselves. Each of the others stands for many.
 * @param exact whether some value here makes the formula true, if any value at all does
 */
record TrialValues(List<Value> values, Set<Value> singular, boolean exact) {
  /** The integers between two thresholds are all tried if there are at most so many. */
  private static final Rational WIDEST_GAP = Rational.of(32);

  private static final Rational MINUS_ONE = Rational.of(-1);

  /**
   * @param formula it reads no marking
   * @param known values of the unknown's type that are worth trying first
   * @param fresh how many opaque values to make up
   */
  static TrialValues of(
      Interpretation interpretation, Local unknown, Expr formula, Set<Value> known, int fresh) {
    Type type = unknown.type();
    Optional<List<Value>> all =
        type.isFinite()
            ? Optional.of(Value.all(type))
            : type.isNumeric() || type == Type.REFERENCE
                ? Optional.empty()
                : interpretation.elements(type);
    if (all.isPresent()) {
      return new TrialValues(all.get(), Set.copyOf(all.get()), true);
    }
    Thresholds thresholds = Thresholds.of(formula, unknown);
    NavigableSet<Rational> points =
        type == Type.INT ? wholeNumbers(thresholds.points()) : new TreeSet<>(thresholds.points());
    NavigableSet<Rational> numbers = new TreeSet<>(points);
    if (type.isNumeric()) {
      addNeighbours(points, type == Type.REAL, numbers);
    } else {
      known.forEach(value -> numbers.add(value.number()));
      int wanted = numbers.size() + fresh;
      for (long label = -1; numbers.size() < wanted; label--) {
        numbers.add(Rational.of(label));
      }
    }
    Set<Value> values = new LinkedHashSet<>(known);
    numbers.stream()
        .sorted(Comparator.comparing(TrialValues::size).thenComparing(Comparator.reverseOrder()))
        .forEach(number -> values.add(new Value(type, number)));
    Set<Value> singular = new HashSet<>(type.isNumeric() ? Set.of() : known);
    points.forEach(point -> singular.add(new Value(type, point)));
    return new TrialValues(List.copyOf(values), singular, thresholds.exact());
  }

  private static Rational size(Rational number) {
    return number.signum() < 0 ? number.negate() : number;
  }

  /** The integers at or next to the points, and all those in the narrow gaps between them. */
  private static NavigableSet<Rational> wholeNumbers(Set<Rational> points) {
    NavigableSet<Rational> whole = new TreeSet<>();
    for (Rational point : points) {
      Rational floor = Rational.of(point.numerator()).div(Rational.of(point.denominator()));
      whole.add(floor);
      whole.add(point.isInteger() ? floor : floor.add(Rational.ONE));
    }
    for (Rational low : List.copyOf(whole)) {
      Rational high = whole.higher(low);
      if (high != null && high.subtract(low).compareTo(WIDEST_GAP) <= 0) {
        for (Rational each = low; each.compareTo(high) < 0; each = each.add(Rational.ONE)) {
          whole.add(each);
        }
      }
    }
    return whole;
  }

  /** Adds a few small numbers, and one from each stretch between the points and beyond them. */
  private static void addNeighbours(
      NavigableSet<Rational> points, boolean areReal, Set<Rational> numbers) {
    Rational two = Rational.of(2);
    numbers.addAll(List.of(Rational.ZERO, Rational.ONE, two));
    for (Rational point : points) {
      numbers.add(point.add(Rational.ONE));
      numbers.add(point.add(MINUS_ONE));
      Rational next = points.higher(point);
      if (areReal && next != null) {
        numbers.add(point.add(next).divide(two));
      }
    }
  }
}
