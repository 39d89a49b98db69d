package org.cpnverify.examples;

import java.util.concurrent.atomic.AtomicInteger;

/** A counting semaphore on compare-and-set. Its net is {@code systems/semaphore.cpn}. */
public class Permits {
  protected final AtomicInteger free;

  public Permits(int limit) {
    free = new AtomicInteger(limit);
  }

  public boolean tryAcquire() {
    int seen;
    do {
      seen = free.get();
    } while (seen > 0 && !free.compareAndSet(seen, seen - 1));
    return seen > 0;
  }

  @SuppressWarnings("ThreadPriorityCheck") // A waiter has nothing better to do.
  public void acquire() {
    while (!tryAcquire()) {
      Thread.yield();
    }
  }

  public void release() {
    free.incrementAndGet();
  }

  public int available() {
    return free.get();
  }
}
