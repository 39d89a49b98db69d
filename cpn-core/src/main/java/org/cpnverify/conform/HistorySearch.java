package org.cpnverify.conform;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.model.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a run of the net that explains a history.
 *
 * <p>It dives: it takes the step of each call as late as it can, with as few hidden steps as it
 * can, and goes back only when it is stuck. That finds a run quickly if there is one. While the
 * dive is stuck it also sweeps: it tries everything at the earliest position that has anything
 * left, and then drops that position. Only the sweep can show that there is no run, and it needs
 * little memory.
 */
final class HistorySearch {
  /** The dive goes back so many positions at most, and earlier ones are dropped. */
  static final int WINDOW = 2048;

  /** The sweep starts after so many tasks have got no further, and then has three tasks in four. */
  private static final int PATIENCE = 2000;

  /** How far back the dive goes at first, and how many tasks it gives a position. Both double. */
  private static final int FIRST_EFFORT = 32;

  /** The costs of a move: within a call, of a hidden step of the caller's, and of anything else. */
  private static final int INNER = 1;

  private static final int OWN = 8;
  private static final int DETOUR = 32;

  private static final int BYTES_PER_NODE = 1500;

  private final History history;
  private final Moves moves;
  private final Alphabet alphabet;
  private final boolean keepsRuns;
  private final int window;
  private final long mostNodes = Runtime.getRuntime().maxMemory() / BYTES_PER_NODE;

  /** By position, up to the furthest that has been reached. Null for one that has been dropped. */
  private final List<@Nullable Stage> stages = new ArrayList<>();

  private int sweep;
  private int dive;
  private long effort = FIRST_EFFORT;
  private long fruitless;
  private long nodes;

  HistorySearch(Conformance test, History history, Moves moves, NamedMarking start, int window) {
    this.history = history;
    this.moves = moves;
    this.alphabet = test.alphabet;
    this.keepsRuns = !moves.areOfRecording();
    this.window = window;
    arrive(0, new Stage.Node(Move.stay(start), BigInteger.ZERO, null));
  }

  /** How many calls the longest prefix has that is known to fit. */
  int explained() {
    return stages.size() - 1;
  }

  /** The ways met in which that prefix can end, the first found first. */
  Collection<Stage.Node> ends() {
    return stage(explained()).nodes;
  }

  /**
   * Whether some run explains the whole history. It may be asked again once that has grown.
   *
   * @throws CannotJudgeException if memory runs out
   */
  boolean run() {
    while (explained() < history.size()) {
      Deadline.poll();
      if (nodes > mostNodes) {
        throw new CannotJudgeException("the net can be in too many markings for this much memory");
      } else if (++fruitless <= PATIENCE || (fruitless % 4 == 0 && nodes < mostNodes / 2)) {
        dive();
      } else if (!stage(sweep).isExhausted()) {
        work(sweep);
      } else if (sweep == explained()) {
        return false;
      } else {
        drop(sweep++);
      }
    }
    return true;
  }

  private void dive() {
    long lowest = Math.max(sweep, explained() - Math.min(effort, window - 1));
    if (dive < lowest) {
      effort = Math.min(2 * effort, Integer.MAX_VALUE);
      dive = explained();
    } else if (stage(dive).isExhausted() || stage(dive).spent >= effort) {
      dive--;
    } else {
      int position = dive;
      dive = work(position) ? position + 1 : position;
    }
  }

  private Stage stage(int position) {
    Stage stage = stages.get(position);
    if (stage == null) {
      stage = new Stage();
      stages.set(position, stage);
    }
    return stage;
  }

  private void drop(int position) {
    nodes -= stage(position).nodes.size();
    stages.set(position, null);
  }

  /** Does one task, and returns whether it has added a node to the next position. */
  private boolean work(int position) {
    Stage.Task task = stage(position).next();
    Stage.Node node = task.node();
    History.Entry returning = history.returning(position);
    BigInteger done = withObservations(position, node);
    if (done.testBit(returning.bit())) {
      return arrive(
          position + 1, child(node, Move.stay(node.marking()), done.clearBit(returning.bit())));
    } else if (task.detours()) {
      takeDetours(position, task, done);
      return false;
    }
    stage(position).schedule(node, true, null, task.cost() + DETOUR);
    boolean arrived = false;
    for (Move move : movesOf(returning, position, node, done)) {
      if (move.endsCall()) {
        arrived |= arrive(position + 1, child(node, move, done));
      } else {
        add(position, child(node, move, done), null, task.cost() + INNER);
      }
    }
    if (returning.isOptional() && !isMidway(returning, node.marking())) {
      arrived |= arrive(position + 1, child(node, Move.stay(node.marking()), done));
    }
    if (task.begun() != null) {
      advance(task.begun(), position, node, done, task.cost() + INNER);
    }
    return arrived;
  }

  /**
   * A running call that changes nothing takes effect as soon as it fits, since no later time is
   * better.
   */
  private BigInteger withObservations(int position, Stage.Node node) {
    BigInteger done = node.done();
    for (History.Entry other : history.others(position)) {
      if (other.call().changesNothing() && !done.testBit(other.bit())) {
        for (Move move : movesOf(other, position, node, done)) {
          done = move.after().equals(node.marking()) ? done.setBit(other.bit()) : done;
        }
      }
    }
    return done;
  }

  private void takeDetours(int position, Stage.Task task, BigInteger done) {
    Stage.Node node = task.node();
    History.Entry returning = history.returning(position);
    for (Move move : moves.hidden(node.marking(), history.hints(position))) {
      boolean isOwn = move.actor() != null && move.actor().equals(returning.call().caller());
      add(position, child(node, move, done), null, task.cost() + (isOwn ? OWN - DETOUR : 0));
    }
    // Of calls that are alike, the one that returns first may as well take effect first.
    List<History.Entry> tried = new ArrayList<>(List.of(returning));
    for (History.Entry other : history.others(position)) {
      if (!done.testBit(other.bit())
          && tried.stream().noneMatch(earlier -> areAlike(earlier, other))) {
        tried.add(other);
        advance(other, position, node, done, task.cost());
      }
    }
  }

  private static boolean areAlike(History.Entry one, History.Entry other) {
    return one.isOptional() == other.isOptional() && one.call().equals(other.call());
  }

  /** Takes the next step of a call that is running, but does not return here. */
  private void advance(
      History.Entry other, int position, Stage.Node node, BigInteger done, long cost) {
    for (Move move : movesOf(other, position, node, done)) {
      boolean ends = move.endsCall();
      add(
          position,
          child(node, move, ends ? done.setBit(other.bit()) : done),
          ends ? null : other,
          cost);
    }
  }

  private List<Move> movesOf(History.Entry entry, int position, Stage.Node node, BigInteger done) {
    return moves.of(history.call(entry, position, done), node.marking(), history.hints(position));
  }

  private boolean isMidway(History.Entry entry, NamedMarking marking) {
    Object caller = entry.call().caller();
    return caller != null && marking.token(caller).filter(alphabet::isInCall).isPresent();
  }

  private Stage.Node child(Stage.Node parent, Move move, BigInteger done) {
    return new Stage.Node(move, done, keepsRuns ? parent : null);
  }

  private boolean add(int position, Stage.Node node, History.@Nullable Entry begun, long cost) {
    boolean isNew = stage(position).add(node, begun, cost);
    nodes += isNew ? 1 : 0;
    return isNew;
  }

  private boolean arrive(int position, Stage.Node node) {
    if (position == stages.size()) {
      stages.add(new Stage());
      dive = position;
      effort = FIRST_EFFORT;
      fruitless = 0;
      int old = position - window;
      if (old > sweep) {
        drop(old);
      }
      if (old == sweep + 1) {
        stage(sweep).restart();
      }
    }
    boolean isNew = add(position, node, null, 0);
    stage(position).spent -= isNew ? 2 : 0;
    return isNew;
  }
}
