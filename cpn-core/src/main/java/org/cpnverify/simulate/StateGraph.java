package org.cpnverify.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * The states that breadth-first searches have met, and the steps between them. States that differ
 * only in the order of their tokens are one node, and each edge says where the tokens end up. It
 * may lack edges: not every value of a parameter is tried, and the number of tokens is limited.
 */
public final class StateGraph {
  private static final int VARIANTS = 6;
  private static final int MOST_SUCCESSORS = 64;

  private final Machine machine;
  private final Layout layout;
  private final Map<Long, Node> byFingerprint = new HashMap<>();
  private final List<Node> nodes = new ArrayList<>();
  private long edgeCount;

  public StateGraph(Machine machine) {
    this.machine = machine;
    layout = machine.layout();
  }

  /** A state. Its tokens are numbered by their rows. */
  public final class Node {
    final State state;
    private final @Nullable Edge arrival;
    private final int index = nodes.size();
    private @Nullable List<Edge> edges;

    private Node(State state, Function<Node, @Nullable Edge> arrival) {
      this.state = state;
      this.arrival = arrival.apply(this);
    }

    /** Its position in {@link #nodes}. */
    public int index() {
      return index;
    }

    public int tokens() {
      return layout.tokens(state.cells());
    }

    /** The index of the token's place. */
    public int place(int token) {
      return (int) state.cells()[layout.cell(token, Layout.PLACE)];
    }

    /** How many tokens the row stands for. */
    public long copies(int token) {
      return state.copies == null ? 1 : state.copies[token];
    }

    public boolean isExpanded() {
      return edges != null;
    }

    /** None until it is expanded. */
    public List<Edge> edges() {
      return edges == null ? List.of() : edges;
    }

    /** The edges by which it was first reached from a start. */
    public List<Edge> path() {
      List<Edge> path = new ArrayList<>();
      for (Edge edge = arrival; edge != null; edge = edge.from.arrival) {
        path.add(edge);
      }
      Collections.reverse(path);
      return path;
    }
  }

  /** A step. */
  public static final class Edge {
    final State.Step step;
    private final Node from;
    private final Node to;
    private final int[] fates;

    private Edge(Node from, Node to, State.Step step) {
      this.from = from;
      this.to = to;
      this.step = step;
      fates = step.rule.fates(step, to.state);
    }

    public Node from() {
      return from;
    }

    public Node to() {
      return to;
    }

    public Transition transition() {
      return step.rule.transition;
    }

    /** The token on the first arc with a name, or -1. */
    public int mover() {
      return step.rule.mover(step);
    }

    /** What a token is numbered after the step, or -1 if it is removed. */
    public int fate(int token) {
      return fates[token];
    }

    private boolean isLike(Edge other) {
      return to == other.to && step.rule == other.step.rule && mover() == other.mover();
    }
  }

  /** A breadth-first search from one start. It leaves alone what other searches have met. */
  public final class Search {
    private final List<Node> met = new ArrayList<>();
    private final int mostTokens;
    private int expanded;

    private Search(State start, int room) {
      mostTokens = machine.tokens(start) + room;
      add(start, node -> null);
    }

    /** The nodes that it has expanded. */
    public List<Node> expanded() {
      return Collections.unmodifiableList(met.subList(0, expanded));
    }

    public boolean isFinished() {
      return expanded == met.size();
    }

    /** Expands up to so many more nodes. */
    public void advance(int count) {
      for (int i = 0; i < count && !isFinished(); i++) {
        expand(met.get(expanded));
        expanded++;
      }
    }

    private void expand(Node node) {
      List<Edge> edges = new ArrayList<>();
      for (CompiledTransition rule : machine.rules) {
        Deadline.poll();
        List<State> successors = new ArrayList<>();
        if (machine.fits(rule, node.state, mostTokens)) {
          machine.fire(rule, node.state, VARIANTS, MOST_SUCCESSORS, successors);
        }
        for (State next : successors) {
          State.Step step = Objects.requireNonNull(next.step);
          Edge edge = new Edge(node, add(next, to -> new Edge(node, to, step)), step);
          if (edges.stream().noneMatch(edge::isLike)) {
            edges.add(edge);
          }
        }
      }
      node.edges = edges;
      edgeCount += edges.size();
    }

    private Node add(State state, Function<Node, @Nullable Edge> arrival) {
      long fingerprint = machine.fingerprint(state);
      Node node = byFingerprint.get(fingerprint);
      if (node == null) {
        node = new Node(reusingIdentities(state), arrival);
        byFingerprint.put(fingerprint, node);
        nodes.add(node);
        met.add(node);
      }
      return node;
    }
  }

  /**
   * A search from the state, which is finished at once if the state is known.
   *
   * @param room how many tokens a state may have beyond those of the start
   */
  public Search search(State start, int room) {
    return new Search(start, room);
  }

  /** All nodes, in the order in which they were met. */
  public List<Node> nodes() {
    return Collections.unmodifiableList(nodes);
  }

  /** The number of nodes and edges. */
  public long size() {
    return nodes.size() + edgeCount;
  }

  /**
   * The state, set to give new tokens the least identities that nothing refers to. Otherwise no
   * loop that creates a token would ever come back to a state.
   */
  private State reusingIdentities(State state) {
    long first = state.nextIdentity;
    if (layout.identityField() >= 0) {
      NavigableSet<Long> used = new TreeSet<>();
      for (int cell = 0; cell < state.cells().length; cell++) {
        if (layout.declared(cell) == Type.REFERENCE) {
          used.add(state.cells()[cell]);
        }
      }
      layout.net().maps().forEach(map -> addReferences(map, state.table(map), 0, used));
      long needed =
          machine.rules.stream().mapToLong(CompiledTransition::newIdentities).max().orElse(0);
      first = 1;
      for (long identity : used.tailSet(1L)) {
        first = identity < first + needed ? identity + 1 : first;
      }
    }
    return new State(state, first);
  }

  private static void addReferences(MapVariable map, PiecewiseMap table, int key, Set<Long> used) {
    if (table.isConstant() && map.type() == Type.REFERENCE) {
      used.add(table.value());
    }
    if (!table.isConstant() && map.keys().get(key) == Type.REFERENCE) {
      table.exceptions().limit(Layout.MOST_ROWS).forEach(used::add);
    }
    for (int i = 0; i < table.size(); i++) {
      addReferences(map, table.piece(i), key + 1, used);
    }
  }
}
