package org.cpnverify.infer.counts;

import org.cpnverify.model.Deadline;

/** Counts work, in steps of some ten nanoseconds, so that searches stop alike on every machine. */
final class Work {
  private static final long BETWEEN_CHECKS = 100_000;

  private Deadline deadline;
  private long spent;
  private long nextCheck;
  private long limit;

  Work(Deadline deadline) {
    this.deadline = deadline;
  }

  /** Starts a turn that lasts for so many steps. */
  void allow(long steps, Deadline until) {
    limit = spent + steps;
    deadline = until;
  }

  boolean remains() {
    return spent < limit;
  }

  void spend(long steps) {
    spent += steps;
    if (spent >= nextCheck) {
      nextCheck = spent + BETWEEN_CHECKS;
      deadline.check();
    }
  }
}
