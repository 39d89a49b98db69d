package org.cpnverify.model;

/** Threads for work on formulas, which recurses as deep as they nest. */
public final class Threads {
  /** Address space only: pages are committed as the stack grows. */
  private static final long STACK_BYTES = 256L << 20;

  private Threads() {}

  /** Starts a daemon thread with a deep stack. */
  public static Thread start(String name, Runnable work) {
    Thread thread = new Thread(null, work, name, STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Waits for the thread to end, passing on to it any interrupt of the caller, and keeping it. */
  public static void join(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
        thread.interrupt();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
