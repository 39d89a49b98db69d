package org.cpnverify.verify;

import com.google.common.base.Throwables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.cpnverify.model.Cores;
import org.cpnverify.model.Threads;
import org.cpnverify.smt.Solvers;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs on a bounded number of threads, each with its own solver, and says what takes long. An
 * idle worker takes its next task from the earliest job that has one, so jobs tend to end in order.
 */
final class Workers implements AutoCloseable {
  private static final long FIRST_REPORT_MILLIS = 5_000;
  private static final long REPORT_MILLIS = 10_000;

  /** A piece of work for any worker. */
  interface Task {
    void run(Worker worker);
  }

  /** Lists tasks that may run side by side, once the phase before it has ended. */
  interface Phase {
    List<Task> tasks();
  }

  /** Phases that follow each other. */
  static final class Job {
    private final Iterator<Phase> phases;
    private final Runnable whenDone;
    private final Deque<Task> ready = new ArrayDeque<>();
    private int running;

    /** {@code whenDone} runs on the calling thread, after that of every earlier job. */
    Job(List<Phase> phases, Runnable whenDone) {
      this.phases = phases.iterator();
      this.whenDone = whenDone;
    }

    private boolean hasTask() {
      while (ready.isEmpty() && running == 0 && phases.hasNext()) {
        ready.addAll(phases.next().tasks());
      }
      return !ready.isEmpty();
    }

    private boolean isDone() {
      return !hasTask() && running == 0;
    }
  }

  private final Solvers solvers;
  private final Cores cores;
  private final Listener listener;
  private final List<Worker> workers = new ArrayList<>();

  Workers(Solvers solvers, int most, Listener listener) {
    this.solvers = solvers;
    cores = new Cores(most);
    this.listener = listener;
  }

  /** Each worker occupies one of these, except while there is no task for it. */
  Cores cores() {
    return cores;
  }

  /**
   * Returns when all the jobs are done and their threads have ended.
   *
   * @throws CancellationException if the calling thread is interrupted
   */
  void run(List<Job> jobs) {
    Schedule schedule = new Schedule(jobs);
    try {
      for (Job job : jobs) {
        while (!schedule.await(job)) {
          schedule.progress().forEach(listener::progress);
        }
        job.whenDone.run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } finally {
      List<Thread> threads = schedule.stop();
      threads.forEach(Thread::interrupt);
      threads.forEach(Threads::join);
    }
  }

  @Override
  public void close() {
    workers.forEach(Worker::close);
  }

  /** One call of {@link #run}. Its lock guards the jobs too. */
  private final class Schedule {
    private final List<Job> open;
    private final List<Thread> threads = new ArrayList<>();
    private long nextReport =
        System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(FIRST_REPORT_MILLIS);
    private int idle;
    private boolean stopped;
    private @Nullable Throwable crash;

    Schedule(List<Job> jobs) {
      open = new ArrayList<>(jobs);
    }

    /** Waits until the job is done, which gives true, or until it is time to report progress. */
    synchronized boolean await(Job job) throws InterruptedException {
      hire();
      while (crash == null && !job.isDone()) {
        long wait = nextReport - System.nanoTime();
        if (wait <= 0) {
          nextReport += TimeUnit.MILLISECONDS.toNanos(REPORT_MILLIS);
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(this, wait);
      }
      if (crash != null) {
        Throwables.throwIfUnchecked(crash);
        throw new IllegalStateException(crash);
      }
      open.remove(job);
      return true;
    }

    /** Starts another thread if a task is waiting and every thread is busy. */
    private void hire() {
      if (idle == 0 && threads.size() < cores.count() && next() != null) {
        if (threads.size() == workers.size()) {
          workers.add(new Worker(solvers.open(), cores));
        }
        Worker worker = workers.get(threads.size());
        idle++;
        threads.add(Threads.start("cpn-worker-" + (threads.size() + 1), () -> work(worker)));
      }
    }

    private @Nullable Job next() {
      for (Job job : open) {
        if (job.hasTask()) {
          return job;
        }
      }
      return null;
    }

    private void work(Worker worker) {
      cores.occupy();
      try {
        while (runOne(worker)) {
          worker.rest();
        }
      } catch (InterruptedException e) {
        // Unless the run has ended already, the others would wait for this worker for ever.
        abort(new CancellationException("interrupted"));
      } catch (RuntimeException | Error e) {
        abort(e);
      } finally {
        cores.release();
      }
    }

    private synchronized void abort(Throwable cause) {
      crash = Objects.requireNonNullElse(crash, cause);
      stopped = true;
      notifyAll();
    }

    private boolean runOne(Worker worker) throws InterruptedException {
      Job job = null;
      Task task;
      synchronized (this) {
        while (!stopped && (job = next()) == null) {
          cores.release();
          try {
            wait();
          } finally {
            cores.occupy();
          }
        }
        if (stopped || job == null) {
          return false;
        }
        task = job.ready.remove();
        job.running++;
        idle--;
        hire();
      }
      task.run(worker);
      synchronized (this) {
        idle++;
        if (--job.running == 0) {
          notifyAll();
        }
      }
      return true;
    }

    synchronized List<Thread> stop() {
      stopped = true;
      notifyAll();
      return List.copyOf(threads);
    }

    synchronized List<String> progress() {
      int waiting = open.stream().mapToInt(job -> job.ready.size()).sum();
      String rest = waiting > 0 ? " (" + waiting + " more to do)" : "";
      return workers.stream()
          .flatMap(worker -> worker.activity().stream())
          .map(line -> line + rest)
          .toList();
    }
  }
}
