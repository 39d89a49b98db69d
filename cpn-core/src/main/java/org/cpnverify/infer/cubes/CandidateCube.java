package org.cpnverify.infer.cubes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A candidate invariant: a cube that is believed to be unreachable, with its proof so far. */
final class CandidateCube {
  final Cube cube;
  private final boolean known;

  /**
   * For each transition, the candidates that cover its preimage, or null if that obligation is
   * still open. A cube that is known to be unreachable has no obligations.
   */
  private final List<@Nullable Set<CandidateCube>> supports;

  /** All the candidates in the supports, or null if that is to be worked out again. */
  private @Nullable Set<CandidateCube> used;

  /** The cells that it mentions, with the first token in place of any other. */
  final BitSet reads = new BitSet();

  /** Its position in the breadth-first order from the goal. */
  int rank;

  /** A cube that is known to be unreachable. */
  CandidateCube(Cube cube) {
    this.cube = cube;
    this.supports = new ArrayList<>();
    this.known = true;
  }

  CandidateCube(Cells cells, Cube cube, int obligations) {
    this.known = false;
    this.cube = cube;
    this.supports = new ArrayList<>(Collections.nCopies(obligations, null));
    cube.literals.forEach(literal -> cells.addInFirstRow(literal, reads));
  }

  /** Whether an axiom or an established formula excludes it, so that it needs no proof. */
  boolean isKnown() {
    return known;
  }

  List<@Nullable Set<CandidateCube>> supports() {
    return Collections.unmodifiableList(supports);
  }

  /** The first transition whose obligation is open, or -1 if there is none. */
  int firstOpen() {
    return supports.indexOf(null);
  }

  /** Closes an obligation, or with null opens it again. */
  void setSupport(int transition, @Nullable Set<CandidateCube> support) {
    supports.set(transition, support);
    used = null;
  }

  /** The candidates that its proof uses directly. */
  Set<CandidateCube> used() {
    if (used == null) {
      used = new LinkedHashSet<>();
      for (Set<CandidateCube> support : supports) {
        if (support != null && !support.isEmpty()) {
          used.addAll(support);
        }
      }
    }
    return used;
  }

  /** The transitions whose obligations were covered with the other's help. */
  List<Integer> uses(CandidateCube other) {
    if (!used().contains(other)) {
      return List.of();
    }
    List<Integer> transitions = new ArrayList<>();
    for (int i = 0; i < supports.size(); i++) {
      Set<CandidateCube> support = supports.get(i);
      if (support != null && support.contains(other)) {
        transitions.add(i);
      }
    }
    return transitions;
  }

  /** This candidate and all that its proof uses, directly or not, in breadth-first order. */
  Set<CandidateCube> closure() {
    Set<CandidateCube> closure = new LinkedHashSet<>(List.of(this));
    Deque<CandidateCube> queue = new ArrayDeque<>(closure);
    while (!queue.isEmpty()) {
      for (CandidateCube candidate : queue.remove().used()) {
        if (closure.add(candidate)) {
          queue.add(candidate);
        }
      }
    }
    return closure;
  }
}
