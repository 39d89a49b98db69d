package org.cpnverify.conform;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.cpnverify.explain.Words;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.model.Threads;
import org.jspecify.annotations.Nullable;

/**
 * The threads on which one run calls the user's code, one call at a time. Each caller has its own,
 * so that locks know their owners, and a call that hangs does not hang the test.
 */
final class CodeThreads implements AutoCloseable {
  private final Map<Thread, BlockingQueue<Optional<Runnable>>> queues = new LinkedHashMap<>();
  private final Duration patience;

  /** For the calls that have no caller. */
  final Thread main;

  CodeThreads(Duration patience) {
    this.patience = patience;
    main = add("cpn-driver");
  }

  /** A thread for one more caller. It starts with its first call. */
  Thread add() {
    return add("caller");
  }

  private Thread add(String name) {
    BlockingQueue<Optional<Runnable>> queue = new LinkedBlockingQueue<>();
    Thread thread = Threads.create(name, () -> serve(queue));
    queues.put(thread, queue);
    return thread;
  }

  /** Gives a caller its number, once the test gets to see it. */
  Thread introduce(Thread caller) {
    if (caller.getName().equals("caller")) {
      caller.setName(
          "thread "
              + queues.keySet().stream().filter(each -> !each.getName().equals("caller")).count());
    }
    return caller;
  }

  /** An empty entry ends the thread. */
  private static void serve(BlockingQueue<Optional<Runnable>> queue) {
    Stream.generate(() -> Uninterruptibles.takeUninterruptibly(queue))
        .takeWhile(Optional::isPresent)
        .forEach(work -> work.orElseThrow().run());
  }

  /**
   * Makes a call on the caller's thread, or on the main one if the caller is no thread of these.
   *
   * @throws Misbehaviour if the call throws or hangs
   */
  <V extends @Nullable Object> V call(@Nullable Object caller, Callable<V> work) {
    Thread thread = caller instanceof Thread own && queues.containsKey(own) ? own : main;
    FutureTask<V> task = new FutureTask<>(work);
    Objects.requireNonNull(queues.get(thread)).add(Optional.of(task));
    if (thread.getState() == Thread.State.NEW) {
      thread.start();
    }
    try {
      return task.get(TimeUnit.NANOSECONDS.convert(patience), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNull(e.getCause());
      if (cause instanceof SetupException
          || cause instanceof CannotJudgeException
          || cause instanceof Proposal.Incomplete) {
        throw (RuntimeException) cause;
      }
      throw new Misbehaviour("throws " + JavaValues.text(cause), cause, false);
    } catch (TimeoutException e) {
      Throwable where = new Throwable("the call is here");
      where.setStackTrace(thread.getStackTrace());
      throw new Misbehaviour(
          "does not return within " + Words.count(patience.toMillis(), "millisecond"), where, true);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  @Override
  public void close() {
    queues.forEach(
        (thread, queue) -> {
          queue.add(Optional.empty());
          thread.interrupt();
        });
  }

  /** The user's code has thrown or hung. The message says which, as a clause without a subject. */
  static final class Misbehaviour extends RuntimeException {
    private static final long serialVersionUID = 1;

    final boolean hangs;

    Misbehaviour(String message, Throwable cause, boolean hangs) {
      super(message, cause, false, false);
      this.hangs = hangs;
    }
  }
}
