package org.cpnverify.infer.portfolio;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Futures;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.cpnverify.infer.Claim;
import org.cpnverify.model.Cores;
import org.cpnverify.model.Threads;

/**
 * Turns that spare cores may take before their time. A turn that none has begun is taken by the
 * thread that asks for its claim, so with one core nothing is done that is not needed.
 */
final class Lookahead implements AutoCloseable {
  private final Cores cores;
  private final List<FutureTask<Claim>> turns;
  private final List<Thread> helpers = new ArrayList<>();

  /**
   * The turns must share no state, with each other or with the calling thread.
   *
   * @param reserved how many spare cores it leaves alone
   */
  Lookahead(List<Supplier<Claim>> work, Cores cores, int reserved) {
    this.cores = cores;
    turns = work.stream().map(turn -> new FutureTask<Claim>(turn::get)).toList();
    for (int i = 1; i <= turns.size() && cores.count() > 1 + reserved; i++) {
      helpers.add(Threads.start("cpn-search-" + i, () -> help(reserved)));
    }
  }

  private void help(int reserved) {
    try {
      cores.occupySpare(reserved);
      try {
        // A turn that another thread has begun returns at once.
        turns.forEach(FutureTask::run);
      } finally {
        cores.release();
      }
    } catch (InterruptedException closed) {
      // No core became spare while the turns were needed.
    }
  }

  /** The claim of the turn with this index. What the turn has thrown is thrown here. */
  Claim claim(int index) {
    FutureTask<Claim> turn = turns.get(index);
    turn.run();
    // While this thread waits, its core is spare.
    cores.release();
    try {
      return turn.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(Objects.requireNonNullElse(e.getCause(), e));
      throw new IllegalStateException(e);
    } finally {
      cores.occupy();
    }
  }

  /** Whether the turn with this index has ended already, with a proof or a run. */
  boolean hasDecided(int index) {
    try {
      FutureTask<Claim> turn = turns.get(index);
      return turn.isDone() && !(Futures.getDone(turn) instanceof Claim.GaveUp);
    } catch (ExecutionException failed) {
      return false;
    }
  }

  /** Stops the turns that are under way, and waits for their threads. */
  @Override
  public void close() {
    turns.forEach(turn -> turn.cancel(false));
    helpers.forEach(Thread::interrupt);
    helpers.forEach(Threads::join);
  }
}
