package org.cpnverify.verify;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.logic.InexpressibleException;
import org.cpnverify.model.Cores;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Net;
import org.cpnverify.smt.Solver;
import org.jspecify.annotations.Nullable;

/** One thread's solver, and what that thread is working on. */
final class Worker {
  /** A piece of work, and since when it has been going on. */
  private record Activity(String net, String subject, long startNanos) {}

  private final Solver solver;
  private final Cores cores;
  private @Nullable Decider decider;
  private volatile @Nullable Activity activity;
  private volatile String detail = "";

  Worker(Solver solver, Cores cores) {
    this.solver = solver;
    this.cores = cores;
  }

  /** How many threads its work may use just now, its own included. */
  int threads() {
    return 1 + cores.spare();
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

  /** Gets over work that has thrown, and says in the user's terms why it did not finish. */
  private Answer.Undecided recover(Throwable thrown) {
    if (thrown instanceof Deadline.Expired) {
      return Answer.Undecided.timeout();
    } else if (thrown instanceof InexpressibleException image) {
      return Answer.Undecided.unknown(image.diagnostic().message());
    }
    reset();
    if (thrown instanceof OutOfMemoryError) {
      return Answer.Undecided.unknown("Java ran out of heap; raise -Xmx in MAVEN_OPTS");
    }
    StackTraceElement[] frames = thrown.getStackTrace();
    String origin = frames.length == 0 ? "" : " at " + frames[0];
    return Answer.Undecided.unknown("internal error (" + thrown + origin + "); please report this");
  }

  /** The result of the work, or of the fallback if anything but an interrupt goes wrong. */
  <T> T attempt(Supplier<T> work, Function<Answer.Undecided, T> fallback) {
    try {
      return work.get();
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      return fallback.apply(recover(e));
    }
  }

  void announce(String net, String subject) {
    detail = "";
    activity = new Activity(net, subject, System.nanoTime());
  }

  void detail(String clause) {
    detail = clause;
  }

  void rest() {
    activity = null;
  }

  /** A line about what it is working on, if anything. */
  Optional<String> activity() {
    Activity current = activity;
    if (current == null) {
      return Optional.empty();
    }
    long seconds = Math.round((System.nanoTime() - current.startNanos()) / 1e9);
    String clause = detail;
    return Optional.of(
        (current.net() + ": working on \"" + current.subject() + "\"")
            + (seconds > 0 ? " for " + seconds + " s" : "")
            + (clause.isEmpty() ? "" : ": " + clause));
  }

  void close() {
    solver.close();
  }
}
