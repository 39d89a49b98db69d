package shop;

public final class Room {
  private final int seats = Integer.getInteger("seats", 2);
  private int taken;

  public synchronized boolean tryEnter() {
    if (taken == seats) {
      return false;
    }
    taken++;
    return true;
  }

  public synchronized void leave() {
    taken--;
  }

  public synchronized int taken() {
    return taken;
  }
}
