package org.cpnverify.decide;

import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Position;
import org.cpnverify.smt.Terms;

/** Keeps the grounding of one query within its time and a bounded share of the heap. */
final class Budget {
  static final int MOST_INSTANCES = 200_000;
  static final int MOST_TERMS = 1_000_000;
  static final int MOST_SLOTS = 2_000;

  private final Terms terms;
  private final Deadline deadline;
  private int instances;
  private Position position = Position.GENERATED;

  Budget(Terms terms, Deadline deadline) {
    this.terms = terms;
    this.deadline = deadline;
  }

  /** Accounts for one instance of a quantifier. */
  void instantiate(Expr.Quantified quantified) {
    position = quantified.position();
    if (++instances > MOST_INSTANCES) {
      throw new TooLargeException(MOST_INSTANCES + " instances of quantifiers", position);
    }
    check();
  }

  /** Accounts for the slot that makes this many. */
  void allocate(int slots) {
    if (slots > MOST_SLOTS) {
      throw new TooLargeException(MOST_SLOTS + " named tokens", position);
    }
    check();
  }

  void check() {
    if (terms.size() > MOST_TERMS) {
      throw new TooLargeException(MOST_TERMS + " solver terms", position);
    }
    deadline.check();
  }
}
