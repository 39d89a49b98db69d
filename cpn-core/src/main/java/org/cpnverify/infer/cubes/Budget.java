package org.cpnverify.infer.cubes;

import org.cpnverify.model.Deadline;

/** Counts work, in units of about a tenth of a microsecond, and watches the deadline. */
final class Budget {
  static final long SOLVER_CALL = 30_000;

  /** More than any sound step takes. */
  static final long PLENTY = 100_000_000;

  private static final long BETWEEN_CHECKS = 20_000;

  private final Deadline deadline;
  private long spent;
  private long nextCheck;
  private long limit = Long.MAX_VALUE;

  /** Thrown when one step of the search has grown out of all proportion. */
  static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exceeded() {
      super("too many cases", null, false, false);
    }
  }

  Budget(Deadline deadline) {
    this.deadline = deadline;
  }

  long spent() {
    return spent;
  }

  /** Makes {@link #spend} throw once so much more is spent. */
  void allow(long work) {
    limit = spent + work;
  }

  void spend(long work) {
    spent += work;
    if (spent >= nextCheck) {
      nextCheck = spent + BETWEEN_CHECKS;
      deadline.check();
      if (spent > limit) {
        throw new Exceeded();
      }
    }
  }
}
