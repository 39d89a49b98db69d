package org.cpnverify.smt;

import org.jspecify.annotations.Nullable;

/** One thread's solver. Its sessions share incremental provers, so a small one is cheap. */
public final class Solver implements AutoCloseable {
  private static final long FORMULAS_BEFORE_RESTART = 1_000_000;

  private final Solvers solvers;
  private @Nullable Context context;
  private int openSessions;

  Solver(Solvers solvers) {
    this.solvers = solvers;
  }

  /** Where this came from, and where another thread gets a solver of its own. */
  public Solvers solvers() {
    return solvers;
  }

  /** A session with no assertions, for the terms of this factory. Several may be open at once. */
  public Session session(Terms terms) {
    openSessions++;
    return new Session(this, terms);
  }

  /**
   * Forgets all earlier work, which otherwise sways the choice among models. Open sessions go on,
   * but their models can no longer be read.
   */
  public void restart() {
    if (context != null) {
      context.close();
      context = null;
    }
  }

  /** Does now what would otherwise hold up the first check. */
  public void prepare() {
    context().stock();
  }

  Context context() {
    if (context == null) {
      context = new Context(solvers);
    }
    return context;
  }

  void sessionClosed() {
    if (--openSessions == 0
        && context != null
        && context.formulaCount() > FORMULAS_BEFORE_RESTART) {
      restart();
    }
  }

  @Override
  public void close() {
    restart();
  }
}
