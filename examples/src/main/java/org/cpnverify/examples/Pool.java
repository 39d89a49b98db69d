package org.cpnverify.examples;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections on demand, up to a maximum, and lends them out. Its net is {@code
 * systems/connection-pool.cpn}.
 */
public class Pool<C> {
  private final Deque<C> spare = new ArrayDeque<>();
  private final Supplier<C> opener;
  private final int maximum;
  private int size;

  public Pool(int maximum, Supplier<C> opener) {
    this.maximum = maximum;
    this.opener = opener;
  }

  /** A connection, or null if all are lent out. */
  public synchronized @Nullable C borrow() {
    if (spare.isEmpty() && size < maximum) {
      spare.push(opener.get());
      size++;
    }
    return spare.poll();
  }

  public synchronized void giveBack(C connection) {
    spare.push(connection);
  }

  /** Drops the connection that has been spare for longest, if any is spare. */
  public synchronized void evictOldest() {
    if (spare.pollLast() != null) {
      size--;
    }
  }

  /** How many connections are open. */
  public synchronized int size() {
    return size;
  }
}
