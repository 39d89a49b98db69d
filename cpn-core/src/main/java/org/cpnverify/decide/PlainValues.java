package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Rational;
import org.cpnverify.smt.Session;
import org.cpnverify.smt.SmtModel;
import org.cpnverify.smt.Sort;
import org.cpnverify.smt.Status;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;
import org.cpnverify.smt.UnreadableModelException;

/** Steers a satisfiable attempt towards values that are easy to read: 0, 1, 2, false. */
final class PlainValues {
  private static final int SMALL = 4;
  private static final int MOST_HALVINGS = 64;

  private final Attempt attempt;
  private final Deadline deadline;
  private final Terms terms;
  private final Session session;
  private final List<Term> unknowns;
  private final List<Term> assumed;
  private final List<Term> elements = new ArrayList<>();
  private final Map<Term, Rational> values = new HashMap<>();

  PlainValues(Attempt attempt, Deadline deadline) {
    this.attempt = attempt;
    this.deadline = deadline;
    terms = attempt.grounding().terms();
    session = attempt.grounding().session();
    unknowns = attempt.grounding().signature().unknowns();
    assumed = new ArrayList<>(attempt.assumed());
  }

  /** The run with plainer values if the evaluator confirms it in time, and else the given one. */
  Answer polish(Query query, Answer.Found found) {
    try {
      if (!accept(terms.bool(true))) {
        return found;
      }
      avoidNegatives();
      for (Term unknown : unknowns) {
        if (unknown.sort().isDeclared()) {
          merge(unknown);
        } else {
          settle(unknown);
        }
      }
      return session.check(deadline, assumed) == Status.SATISFIABLE
              && attempt.replay(query, deadline) instanceof Answer.Found plainer
          ? plainer
          : found;
    } catch (Deadline.Expired | UnreadableModelException e) {
      return found;
    }
  }

  private void avoidNegatives() {
    List<Term> numbers = unknowns.stream().filter(term -> term.sort().isNumeric()).toList();
    if (!accept(terms.and(numbers.stream().map(this::isNatural).toList()))) {
      for (Term number : numbers) {
        if (value(number).signum() >= 0) {
          assumed.add(isNatural(number));
        } else {
          accept(isNatural(number));
        }
      }
    }
  }

  private Term isNatural(Term number) {
    return terms.atMost(literal(number, Rational.ZERO), number);
  }

  /** Makes an element of a declared sort equal to the earliest one that still leaves a model. */
  private void merge(Term unknown) {
    for (Term earlier : elements) {
      if (earlier.sort() == unknown.sort() && equate(unknown, earlier, value(earlier))) {
        return;
      }
    }
    elements.add(unknown);
  }

  /** Fixes the unknown at the plainest value that still leaves a model. */
  private void settle(Term unknown) {
    int sign = value(unknown).signum() < 0 ? -1 : 1;
    for (int size = 0; size <= (unknown.sort() == Sort.BOOL ? 1 : SMALL); size++) {
      if (fix(unknown, Rational.of((long) sign * size))) {
        return;
      }
    }
    shrink(unknown, Rational.of(sign));
    Rational value = value(unknown);
    // For a Real, the nearest whole numbers, halves, quarters and tenths on either side.
    for (int parts : value.isInteger() ? List.<Integer>of() : List.of(1, 2, 4, 10)) {
      Rational scale = Rational.of(parts);
      Rational scaled = value.multiply(scale);
      Rational below = Rational.of(scaled.numerator()).div(Rational.of(scaled.denominator()));
      if (fix(unknown, below.divide(scale))
          || fix(unknown, below.add(Rational.ONE).divide(scale))) {
        return;
      }
    }
    fix(unknown, value);
  }

  /** Brings the unknown within 1 of the value nearest to 0 that it can have. */
  private void shrink(Term unknown, Rational sign) {
    Term size = terms.multiply(literal(unknown, sign), unknown);
    Rational tooSmall = Rational.ZERO;
    for (int i = 0; i < MOST_HALVINGS; i++) {
      Rational gap = value(unknown).multiply(sign).subtract(tooSmall);
      Rational half = Rational.of(gap.numerator().divide(gap.denominator()).shiftRight(1));
      if (half.signum() <= 0) {
        return;
      }
      Rational bound = tooSmall.add(half);
      if (!accept(terms.and(isNatural(size), terms.atMost(size, literal(unknown, bound))))) {
        tooSmall = bound;
      }
    }
  }

  private boolean fix(Term unknown, Rational value) {
    return equate(unknown, literal(unknown, value), value);
  }

  private boolean equate(Term unknown, Term other, Rational value) {
    Term equation = terms.equal(unknown, other);
    if (value(unknown).equals(value)) {
      assumed.add(equation);
      return true;
    }
    return accept(equation);
  }

  /** Keeps the constraint if there is still a model with it. */
  private boolean accept(Term constraint) {
    assumed.add(constraint);
    if (session.check(deadline, assumed) != Status.SATISFIABLE) {
      assumed.remove(assumed.size() - 1);
      return false;
    }
    SmtModel model = session.model(deadline);
    unknowns.forEach(unknown -> values.put(unknown, model.value(unknown)));
    return true;
  }

  private Rational value(Term unknown) {
    return values.getOrDefault(unknown, Rational.ZERO);
  }

  private Term literal(Term like, Rational value) {
    return terms.literal(like.sort(), value);
  }
}
