package org.cpnverify.model;

/**
 * The cores that one verification may use. Work that must be done occupies a core at once. Work
 * that is only done ahead of time waits for one that is spare, so it slows nothing else down.
 */
public final class Cores {
  private final int count;
  private int busy;

  public Cores(int count) {
    this.count = count;
  }

  public int count() {
    return count;
  }

  /** Takes a core, even if none is spare. */
  public synchronized void occupy() {
    busy++;
  }

  /** How many cores nobody has just now. */
  public synchronized int spare() {
    return Math.max(0, count - busy);
  }

  /** Takes a core as soon as one is spare besides so many that it leaves alone. */
  public synchronized void occupySpare(int reserved) throws InterruptedException {
    while (spare() <= reserved) {
      wait();
    }
    busy++;
  }

  public synchronized void release() {
    busy--;
    notifyAll();
  }
}
