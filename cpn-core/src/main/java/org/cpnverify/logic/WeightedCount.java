package org.cpnverify.logic;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Place;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Weights;

/**
 * The sum in a comparison that reads nothing but counts of places, such as {@code #a + 2 * #b = 7}.
 * A step whose arcs leave the sum as it is cannot change the truth of the comparison.
 */
public final class WeightedCount {
  private static final Set<Operator> COMPARISONS =
      EnumSet.of(Operator.EQUAL, Operator.AT_MOST, Operator.AT_LEAST);

  private final Map<Place, Rational> weights = new HashMap<>();

  private WeightedCount() {}

  /** Empty for any other kind of formula. */
  public static Optional<WeightedCount> comparedBy(Expr formula) {
    if (!(formula instanceof Expr.Operation comparison)
        || !COMPARISONS.contains(comparison.operator())
        || comparison.operand(0).type() != Type.INT) {
      return Optional.empty();
    }
    WeightedCount sum = new WeightedCount();
    for (Map.Entry<AlphaEquivalence, Rational> summand :
        LinearTerm.difference(comparison).coefficients().entrySet()) {
      if (!(summand.getKey().term() instanceof Expr.Count count)) {
        return Optional.empty();
      }
      count.places().forEach(place -> sum.weights.merge(place, summand.getValue(), Rational::add));
    }
    return Optional.of(sum);
  }

  /** Whether the arcs alone show that no step of the transition changes the sum. */
  public boolean isKeptBy(Transition transition) {
    if (!transition.broadcasts().isEmpty()) {
      return false;
    }
    Rational change = Rational.ZERO;
    for (Transition.Input arc : transition.inputs()) {
      if (arc.places().size() != 1) {
        return false;
      }
      change = change.add(weight(arc.places().list().get(0), -1));
    }
    for (Weights.Removed arc : transition.weights().removed()) {
      change = change.add(weight(arc.place(), -arc.count()));
    }
    for (Transition.Output arc : transition.outputs()) {
      change = change.add(weight(arc.place(), 1));
    }
    for (Weights.Created arc : transition.weights().created()) {
      change = change.add(weight(arc.place(), arc.count()));
    }
    return change.signum() == 0;
  }

  private Rational weight(Place place, long tokens) {
    return weights.getOrDefault(place, Rational.ZERO).multiply(Rational.of(tokens));
  }
}
