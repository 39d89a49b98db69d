package org.cpnverify.model;

import java.time.Duration;
import java.util.concurrent.CancellationException;

/** The moment at which some work must stop. An interrupt of the working thread stops it too. */
public final class Deadline {
  private static final Duration LONGEST = Duration.ofDays(36_500);

  private final long nanoTime;

  private Deadline(long nanoTime) {
    this.nanoTime = nanoTime;
  }

  /** Thrown by {@link #check} once the time is up. */
  public static final class Expired extends RuntimeException {
    private static final long serialVersionUID = 1;

    Expired() {
      super("the time is up", null, false, false);
    }
  }

  public static Deadline after(Duration time) {
    return new Deadline(
        System.nanoTime() + (time.compareTo(LONGEST) < 0 ? time : LONGEST).toNanos());
  }

  /** This deadline or the one after {@code time}, whichever comes first. */
  public Deadline within(Duration time) {
    Deadline other = after(time);
    return other.nanoTime - nanoTime < 0 ? other : this;
  }

  public Duration remaining() {
    return Duration.ofNanos(Math.max(0, nanoTime - System.nanoTime()));
  }

  public boolean hasExpired() {
    return System.nanoTime() - nanoTime >= 0;
  }

  /**
   * Returns only if the work may go on.
   *
   * @throws Expired if the time is up
   * @throws CancellationException if the thread was interrupted
   */
  public void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
    if (hasExpired()) {
      throw new Expired();
    }
  }
}
