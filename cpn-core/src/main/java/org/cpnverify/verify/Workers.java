package org.cpnverify.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.cpnverify.model.Threads;
import org.cpnverify.smt.Solvers;
import org.jspecify.annotations.Nullable;

/** Runs batches of tasks on a fixed number of solvers, and says what takes long. */
final class Workers implements AutoCloseable {
  private static final long FIRST_REPORT_MILLIS = 5_000;
  private static final long REPORT_MILLIS = 10_000;

  /** A piece of work for any worker. */
  interface Task {
    void run(Worker worker);
  }

  private final Solvers solvers;
  private final int most;
  private final Listener listener;
  private final List<Worker> workers = new ArrayList<>();

  Workers(Solvers solvers, int most, Listener listener) {
    this.solvers = solvers;
    this.most = most;
    this.listener = listener;
  }

  /**
   * Returns when all the tasks are done and their threads have ended.
   *
   * @throws CancellationException if the calling thread is interrupted
   */
  void run(List<Task> tasks) {
    Batch batch = new Batch(tasks);
    List<Thread> threads = new ArrayList<>();
    try {
      for (int i = 0; i < Math.min(most, tasks.size()); i++) {
        if (i == workers.size()) {
          workers.add(new Worker(solvers.open()));
        }
        Worker worker = workers.get(i);
        threads.add(Threads.start("cpn-worker-" + (i + 1), () -> batch.drain(worker)));
      }
      await(threads, batch);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } finally {
      threads.forEach(Thread::interrupt);
      threads.forEach(Threads::join);
    }
    batch.rethrow();
  }

  private void await(List<Thread> threads, Batch batch) throws InterruptedException {
    long nextReport = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(FIRST_REPORT_MILLIS);
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        TimeUnit.NANOSECONDS.timedJoin(thread, nextReport - System.nanoTime());
        if (System.nanoTime() - nextReport >= 0) {
          report(batch);
          nextReport += TimeUnit.MILLISECONDS.toNanos(REPORT_MILLIS);
        }
      }
    }
  }

  private void report(Batch batch) {
    int waiting = batch.tasks.size() - batch.next.get();
    for (Worker worker : workers) {
      Worker.Activity activity = worker.activity();
      if (activity != null) {
        long seconds = Math.round((System.nanoTime() - activity.startNanos()) / 1e9);
        String detail = worker.detail();
        listener.progress(
            (activity.net() + ": working on \"" + activity.subject() + "\"")
                + (seconds > 0 ? " for " + seconds + " s" : "")
                + (detail.isEmpty() ? "" : ": " + detail)
                + (waiting > 0 ? " (" + waiting + " more to do)" : ""));
      }
    }
  }

  @Override
  public void close() {
    workers.forEach(Worker::close);
  }

  private static final class Batch {
    private final List<Task> tasks;
    private final AtomicInteger next = new AtomicInteger();
    private volatile @Nullable Throwable failure;

    Batch(List<Task> tasks) {
      this.tasks = tasks;
    }

    void drain(Worker worker) {
      try {
        for (int i = next.getAndIncrement(); i < tasks.size(); i = next.getAndIncrement()) {
          if (failure != null || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
          }
          tasks.get(i).run(worker);
        }
      } catch (RuntimeException | Error e) {
        failure = Objects.requireNonNullElse(failure, e);
      } finally {
        worker.rest();
      }
    }

    void rethrow() {
      if (failure instanceof RuntimeException e) {
        throw e;
      } else if (failure instanceof Error e) {
        throw e;
      }
    }
  }
}
