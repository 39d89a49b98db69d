package org.cpnverify.examples;

/**
 * A bounded FIFO buffer under a monitor. Its nets are {@code systems/bounded-queue.cpn} for the
 * order of its items, and {@code processes/bounded-buffer.cpn} for its waiting.
 */
public class Buffer {
  private final int[] items;
  private int first;
  private int count;

  public Buffer(int capacity) {
    items = new int[capacity];
  }

  protected synchronized boolean isFull() {
    return count == items.length;
  }

  public synchronized boolean offer(int item) {
    if (isFull()) {
      return false;
    }
    items[(first + count++) % items.length] = item;
    notifyAll();
    return true;
  }

  public synchronized void put(int item) throws InterruptedException {
    while (!offer(item)) {
      wait();
    }
  }

  public synchronized int take() throws InterruptedException {
    while (count == 0) {
      wait();
    }
    int item = items[first];
    first = (first + 1) % items.length;
    count--;
    notifyAll();
    return item;
  }

  public synchronized int size() {
    return count;
  }
}
