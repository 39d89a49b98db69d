package org.cpnverify.verify;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.cpnverify.model.Deadline;

/**
 * Time for one kind of work on a net's explanations, apart from the time of its lemmas. Each piece
 * of work may use a share of what is left, so that hundreds of failures stay quick and the cheap
 * ones among them are still served.
 */
final class Allowance {
  private static final int SHARES = 4;
  private static final Duration USUAL_SHARE = Duration.ofSeconds(3);

  private final AtomicLong nanosLeft;

  /** A share is at first 3 seconds, but between a tenth of a lemma's time and all of it. */
  Allowance(Duration timeout) {
    long lemma = Deadline.after(timeout).remaining().toNanos();
    nanosLeft =
        new AtomicLong(SHARES * Math.max(lemma / 10, Math.min(lemma, USUAL_SHARE.toNanos())));
  }

  <T> T spend(Function<Deadline, T> work) {
    long start = System.nanoTime();
    try {
      return work.apply(Deadline.after(Duration.ofNanos(Math.max(0, nanosLeft.get()) / SHARES)));
    } finally {
      nanosLeft.addAndGet(start - System.nanoTime());
    }
  }
}
