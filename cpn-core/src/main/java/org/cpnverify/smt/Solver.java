package org.cpnverify.smt;

import java.util.Objects;
import java.util.function.Supplier;
import org.cpnverify.model.Deadline;
import org.jspecify.annotations.Nullable;

/** One thread's solver. Its sessions share incremental provers, so a small one is cheap. */
public final class Solver implements AutoCloseable {
  private static final ThreadLocal<Solver> STAND_IN = new ThreadLocal<>();

  private final Solvers solvers;
  private @Nullable Context context;
  private @Nullable SolverThread thread;

  Solver(Solvers solvers) {
    this.solvers = solvers;
  }

  /** Where this came from, and where another thread gets a solver of its own. */
  public Solvers solvers() {
    return solvers;
  }

  /** A session with no assertions, for the terms of this factory. Several may be open at once. */
  public Session session(Terms terms) {
    return new Session(this, terms, false);
  }

  /**
   * Forgets all earlier work, which otherwise sways the choice among models. Open sessions go on,
   * but their models can no longer be read.
   */
  public void restart() {
    if (context != null) {
      Context old = context;
      context = null;
      old.close();
      thread().post(old::free);
      if (thread().interruptIfBusy(old.backend()::interrupt)) {
        dismissThread();
      }
    }
  }

  /**
   * Does work on runs that other solvers have found. Other threads may be using those solvers, so
   * until the work ends, this one takes their place on this thread. Calls must not be nested.
   */
  public void standIn(Runnable work) {
    STAND_IN.set(this);
    try {
      work.run();
    } finally {
      STAND_IN.remove();
    }
  }

  /** The solver to ask about a run that this one has found: its {@link #standIn}, if it has one. */
  public Solver orStandIn() {
    return Objects.requireNonNullElse(STAND_IN.get(), this);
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

  /**
   * Does some work in the present context. Unless that ends well, the context is given up, since a
   * solver that was stopped may give wrong answers afterwards.
   *
   * @param weight how many times over the solver's own count of its work is spent
   * @throws Deadline.Expired soon after the deadline, even if the work goes on
   * @throws SolverFailure if the work throws, or takes too much memory
   */
  <T> T call(Supplier<T> work, int weight, Deadline deadline) {
    Backend backend = context().backend();
    boolean intact = false;
    try {
      T result =
          thread()
              .call(
                  () -> counted(work, weight, backend, deadline),
                  () -> {
                    deadline.check();
                    solvers.checkMemory(this);
                  });
      intact = true;
      return result;
    } catch (SolverFailure e) {
      deadline.check();
      throw e;
    } finally {
      MemoryLimit.forget(this);
      if (!intact) {
        restart();
      }
    }
  }

  /** Spends the solver's work on the deadline. What it says once that is used up is not trusted. */
  private static <T> T counted(Supplier<T> work, int weight, Backend backend, Deadline deadline) {
    long limit = deadline.remainingWork();
    if (limit == Long.MAX_VALUE) {
      return work.get();
    }
    T result;
    backend.startCounting(limit / weight + 1);
    try {
      result = work.get();
    } finally {
      deadline.spend(weight * backend.stopCounting());
    }
    deadline.check();
    return result;
  }

  private SolverThread thread() {
    if (thread == null) {
      thread = new SolverThread(solvers);
    }
    return thread;
  }

  private void dismissThread() {
    if (thread != null) {
      thread.finish();
      thread = null;
    }
  }

  @Override
  public void close() {
    restart();
    dismissThread();
  }
}
