package org.cpnverify.conform;

import java.math.BigInteger;
import java.util.LinkedHashSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a {@link HistorySearch} has met at one position, and what it has yet to try there. */
final class Stage {
  /**
   * A marking that explains the calls before the position.
   *
   * @param done the running calls that have taken effect already, by their bits
   * @param parent the node that the move leads from, if the search keeps its runs
   */
  record Node(Move move, BigInteger done, @Nullable Node parent) {
    NamedMarking marking() {
      return move.after();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Node that
          && done.equals(that.done)
          && marking().equals(that.marking());
    }

    @Override
    public int hashCode() {
      return 31 * marking().hashCode() + done.hashCode();
    }
  }

  /**
   * Some of the moves from a node. The task with the least cost comes first, and then the oldest.
   *
   * @param detours whether they are those that the returning call may well do without
   * @param begun a running call that has begun with the node's move, and is not over
   */
  record Task(Node node, boolean detours, History.@Nullable Entry begun, long cost, int age)
      implements Comparable<Task> {
    @Override
    public int compareTo(Task other) {
      return cost != other.cost ? Long.compare(cost, other.cost) : Integer.compare(age, other.age);
    }
  }

  /** In the order in which they were met. */
  final Set<Node> nodes = new LinkedHashSet<>(4);

  /**
   * How many of its tasks have been done, less a few for each node that came from the stage before.
   */
  int spent;

  private final Queue<Task> tasks = new PriorityQueue<>(4);
  private int scheduled;

  /** Returns whether the node is new. */
  boolean add(Node node, History.@Nullable Entry begun, long cost) {
    boolean isNew = nodes.add(node);
    if (isNew) {
      schedule(node, false, begun, cost);
    }
    return isNew;
  }

  void schedule(Node node, boolean detours, History.@Nullable Entry begun, long cost) {
    tasks.add(new Task(node, detours, begun, cost, scheduled++));
  }

  /** Has all its nodes tried again, since what they led to has been dropped. */
  void restart() {
    tasks.clear();
    nodes.forEach(node -> schedule(node, false, null, 0));
  }

  boolean isExhausted() {
    return tasks.isEmpty();
  }

  Task next() {
    spent++;
    return tasks.remove();
  }
}
