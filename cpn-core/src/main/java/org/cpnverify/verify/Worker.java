package org.cpnverify.verify;

import org.cpnverify.decide.Decider;
import org.cpnverify.model.Net;
import org.cpnverify.smt.Solver;
import org.jspecify.annotations.Nullable;

/** One thread's solver, and what that thread is working on. */
final class Worker {
  /** A piece of work, and since when it has been going on. */
  record Activity(String net, String subject, long startNanos) {}

  private final Solver solver;
  private @Nullable Decider decider;
  private volatile @Nullable Activity activity;
  private volatile String detail = "";

  Worker(Solver solver) {
    this.solver = solver;
  }

  /** Work comes net by net, so one decider at a time is enough to keep its caches useful. */
  @SuppressWarnings("ReferenceEquality") // Comparing whole nets would be slow, and no safer.
  Decider decider(Net net) {
    if (decider == null || decider.net() != net) {
      decider = new Decider(net, solver);
    }
    return decider;
  }

  void prepare() {
    solver.prepare();
  }

  /** Drops all that an abandoned piece of work may have left in a bad state. */
  void reset() {
    decider = null;
    solver.restart();
  }

  void announce(String net, String subject) {
    detail = "";
    activity = new Activity(net, subject, System.nanoTime());
  }

  void detail(String clause) {
    detail = clause;
  }

  String detail() {
    return detail;
  }

  void rest() {
    activity = null;
  }

  @Nullable Activity activity() {
    return activity;
  }

  void close() {
    solver.close();
  }
}
