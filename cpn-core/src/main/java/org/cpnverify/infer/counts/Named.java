package org.cpnverify.infer.counts;

import java.util.HashMap;
import java.util.Map;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Place;

/**
 * The tokens that arcs and quantifiers have named so far. Each is known by its place and its rank
 * among the distinct named tokens there.
 *
 * @param counts how many distinct tokens are named, by place
 */
record Named(Map<Local, Named.Seat> seats, Vector counts) {
  static final Named NONE = new Named(Map.of(), Vector.ZERO);

  /** One of the named tokens. */
  record Seat(Place place, long rank) {}

  long in(Place place) {
    return counts.get(place.index());
  }

  /** With a name for the token of that rank, which is a further one if the rank is {@link #in}. */
  Named with(Local name, Place place, long rank) {
    Map<Local, Seat> more = new HashMap<>(seats);
    more.put(name, new Seat(place, rank));
    return new Named(more, counts.with(place.index(), Math.max(in(place), rank + 1)));
  }

  /** Whether the names alone show that the formula does not have that truth value. */
  boolean rulesOut(Expr formula, boolean truth) {
    if (formula instanceof Expr.SameToken same) {
      Seat left = seats.get(same.left());
      Seat right = seats.get(same.right());
      return left != null && right != null && left.equals(right) != truth;
    } else if (formula instanceof Expr.InPlaces in) {
      Seat seat = seats.get(in.token());
      return seat != null && in.places().contains(seat.place()) != truth;
    } else if (formula instanceof Expr.TokenQuantifier quantifier) {
      return quantifier.universal() != truth
          && !seats.containsKey(quantifier.local())
          && rulesOut(quantifier.body(), truth);
    } else if (formula instanceof Expr.Operation operation) {
      return switch (operation.operator()) {
        case NOT -> rulesOut(operation.operand(0), !truth);
        case IMPLIES ->
            !truth
                && (rulesOut(operation.operand(0), true) || rulesOut(operation.operand(1), false));
        case AND, OR ->
            truth == (operation.operator() == Operator.AND)
                && operation.operands().stream().anyMatch(part -> rulesOut(part, truth));
        default -> false;
      };
    }
    return Exprs.is(formula, !truth);
  }
}
