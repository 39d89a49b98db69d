package org.cpnverify.infer.clauses;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;

/**
 * Counts the tokens that are bound to raise a quantity: they have passed the last test of shared
 * state, and only their own colors decide the rest of their way. A limit on the quantity is often
 * inductive only with them added, as in {@code #open + #(t in counted: t.seen <= limit) <= limit}.
 */
final class Commitments {
  private static final int MOST_STEPS = 4;

  private final Net net;
  private final Set<Place> counted = new HashSet<>();

  /** For the places that were last added, what a token there must satisfy to count. */
  private Map<Place, Expr> front = new LinkedHashMap<>();

  private Commitments(Net net) {
    this.net = net;
  }

  /**
   * The count or the variable plus the tokens that are one step from raising it, two, and so on.
   */
  static List<Expr> sums(Net net, Expr quantity) {
    Commitments search = new Commitments(net);
    if (quantity instanceof Expr.Count count) {
      search.enter(count.places(), Exprs.TRUE);
    } else if (quantity instanceof Expr.FilteredCount count) {
      search.enter(count.places(), Tallies.named(Exprs.children(count).get(0), count.local()));
    } else if (quantity instanceof Expr.Variable && quantity.type() == Type.INT) {
      search.increment(quantity);
    }
    List<Expr> terms = new ArrayList<>(List.of(quantity));
    List<Expr> sums = new ArrayList<>();
    while (!search.front.isEmpty() && sums.size() < MOST_STEPS) {
      search.front.forEach(
          (place, condition) -> terms.add(Law.count(PlaceSet.of(place), condition)));
      sums.add(Exprs.sum(List.copyOf(terms)));
      search.goBack();
    }
    return sums;
  }

  private void enter(PlaceSet places, Expr condition) {
    places.forEach(place -> front.put(place, condition));
    goBack();
  }

  private void increment(Expr variable) {
    Expr next = Exprs.sum(List.of(variable, Exprs.integer(1)));
    for (Transition step : net.transitions()) {
      if (step.updates().stream()
          .anyMatch(update -> update.target().equals(variable) && update.value().equals(next))) {
        step.inputs().forEach(input -> add(step, input, Exprs.TRUE));
      }
    }
  }

  private void goBack() {
    Map<Place, Expr> later = front;
    counted.addAll(later.keySet());
    front = new LinkedHashMap<>();
    for (Transition step : net.transitions()) {
      for (Transition.Input input : step.inputs()) {
        step.destination(input.token()).map(later::get).ifPresent(rest -> add(step, input, rest));
      }
    }
  }

  /** Adds the places of the arc, unless the step tests more than its token or changes the rest. */
  private void add(Transition step, Transition.Input input, Expr rest) {
    if (!Aftermath.testOf(step, input.token()).equals(step.guard())
        || step.updates().stream().anyMatch(update -> Tallies.reads(rest, update.target()))) {
      return;
    }
    Expr condition = Exprs.and(Tallies.named(step.guard(), input.token()), rest);
    for (Place place : input.places().list()) {
      if (!counted.contains(place)) {
        front.merge(place, condition, (one, other) -> Exprs.or(one, other));
      }
    }
  }
}
