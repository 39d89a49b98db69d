package org.cpnverify.smt;

import java.util.Optional;
import org.cpnverify.model.Threads;
import org.jspecify.annotations.Nullable;

/** The solvers of one run. Z3 starts to load in the background as soon as this is made. */
public final class Solvers implements AutoCloseable {
  private final SolverKind wanted;
  private final Watchdog watchdog;
  private final Thread loader;
  private volatile @Nullable String failure;

  /** The solvers share {@code megabytes} of native memory. */
  public Solvers(SolverKind wanted, int megabytes) {
    this.wanted = wanted;
    watchdog = new Watchdog(megabytes);
    loader = Threads.start("cpn-loader", this::load);
  }

  private void load() {
    try {
      if (wanted == SolverKind.Z3) {
        Z3Library.load();
      }
    } catch (LinkageError | RuntimeException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      failure = cause.toString();
    }
  }

  /** The solver in use: SMTInterpol if Z3 was wanted and did not load. Waits for the loading. */
  public SolverKind kind() {
    return z3Failure().isPresent() ? SolverKind.SMTINTERPOL : wanted;
  }

  /** Why Z3 did not load, if it was wanted and did not. Waits for the loading. */
  public Optional<String> z3Failure() {
    Threads.join(loader);
    return Optional.ofNullable(failure);
  }

  /** A solver for one thread. Close it before this. */
  public Solver open() {
    return new Solver(this);
  }

  Watchdog watchdog() {
    return watchdog;
  }

  @Override
  public void close() {
    Threads.join(loader);
    watchdog.close();
  }
}
