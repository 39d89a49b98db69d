package org.cpnverify.smt;

import java.util.ArrayList;
import java.util.List;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Threads;

/**
 * The thread that stops checks which run out of time or memory, or whose thread is interrupted.
 * Z3's own limits are process-wide, fixed when a prover is made, and leave threads behind.
 */
final class Watchdog {
  private static final long POLL_MILLIS = 20;

  /** One check under watch. */
  static final class Watch {
    private final Context context;
    private final Deadline deadline;
    private final Thread owner = Thread.currentThread();
    private boolean stopped;
    private boolean outOfMemory;

    private Watch(Context context, Deadline deadline) {
      this.context = context;
      this.deadline = deadline;
    }

    boolean wasStopped() {
      return stopped;
    }

    boolean ranOutOfMemory() {
      return outOfMemory;
    }
  }

  private final int megabytes;
  private final List<Watch> watches = new ArrayList<>();
  private final Thread thread = new Thread(this::patrol, "cpn-watchdog");
  private boolean closed;

  Watchdog(int megabytes) {
    this.megabytes = megabytes;
    thread.setDaemon(true);
    thread.start();
  }

  int megabytes() {
    return megabytes;
  }

  synchronized Watch begin(Context context, Deadline deadline) {
    Watch watch = new Watch(context, deadline);
    watches.add(watch);
    return watch;
  }

  /** Once this returns, the watch no longer changes and its context is left alone. */
  synchronized void end(Watch watch) {
    watches.remove(watch);
  }

  void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    Threads.join(thread);
  }

  private synchronized void patrol() {
    while (!closed) {
      // The memory is shared, and the check that has run longest is the likeliest to hold it.
      if (!watches.isEmpty()
          && watches.get(0).context.kind() == SolverKind.Z3
          && Z3Library.megabytesInUse() > megabytes) {
        watches.get(0).outOfMemory = true;
      }
      for (Watch watch : watches) {
        if (watch.outOfMemory || watch.deadline.hasExpired() || watch.owner.isInterrupted()) {
          watch.stopped = true;
          watch.context.interrupt();
        }
      }
      try {
        wait(POLL_MILLIS);
      } catch (InterruptedException e) {
        // Checks may still be running, and only close() says that they are over.
      }
    }
  }
}
