package org.cpnverify.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Transition;
import org.jspecify.annotations.Nullable;

/** A packed marking, with the step that led to it. */
public final class State {
  /**
   * A function may return a reference that no cell holds, so new tokens keep clear of small ones.
   */
  private static final long SKIPPED_IDENTITIES = 1_000;

  private static final short[] NO_CELLS = {};

  /** Null while it is {@linkplain #compress compressed}. */
  private long @Nullable [] cells;

  /** The cells, once it has been compressed. */
  private short[] narrow = NO_CELLS;

  /** For each row, how many tokens it stands for; null if each stands for one. */
  final long @Nullable [] copies;

  /** By {@link FunctionSymbol#index}, the entries of each map and of some functions. */
  final @Nullable PiecewiseMap[] tables;

  final Instance instance;

  /** No reference from this one up has been used on the way here. */
  final long nextIdentity;

  final @Nullable Step step;
  final int depth;
  private final boolean reachable;

  /** A firing; {@code slots} are the first of {@link Frame#slots} as the rule left them. */
  static final class Step {
    final State from;
    final CompiledTransition rule;
    final long[] slots;
    final List<Crowd> removed;
    final List<Crowd> created;

    Step(
        State from,
        CompiledTransition rule,
        long[] slots,
        List<Crowd> removed,
        List<Crowd> created) {
      this.from = from;
      this.rule = rule;
      this.slots = slots;
      this.removed = removed;
      this.created = created;
    }
  }

  /** The first state of a run. */
  State(
      long[] cells,
      long @Nullable [] copies,
      @Nullable PiecewiseMap[] tables,
      Instance instance,
      long nextIdentity,
      boolean reachable) {
    this.cells = cells;
    this.copies = copies;
    this.tables = tables;
    this.instance = instance;
    this.nextIdentity = nextIdentity + SKIPPED_IDENTITIES;
    this.step = null;
    this.depth = 0;
    this.reachable = reachable;
  }

  State(long[] cells, long @Nullable [] copies, @Nullable PiecewiseMap[] tables, Step step) {
    this.cells = cells;
    this.copies = copies;
    this.tables = tables;
    this.instance = step.from.instance;
    this.nextIdentity = step.from.nextIdentity + step.rule.newIdentities();
    this.step = step;
    this.depth = step.from.depth + 1;
    this.reachable = step.from.reachable;
  }

  /** A first state like another, in which new tokens get the identities from this one up. */
  State(State like, long nextIdentity) {
    this.cells = like.cells();
    this.copies = like.copies;
    this.tables = like.tables;
    this.instance = like.instance;
    this.nextIdentity = nextIdentity;
    this.step = null;
    this.depth = 0;
    this.reachable = like.reachable;
  }

  public long get(int cell) {
    return cells == null ? narrow[cell] : cells[cell];
  }

  /** How many cells it has. */
  int size() {
    return cells == null ? narrow.length : cells.length;
  }

  /** The array is shared. */
  long[] cells() {
    if (cells == null) {
      cells = new long[narrow.length];
      for (int cell = 0; cell < narrow.length; cell++) {
        cells[cell] = narrow[cell];
      }
    }
    return cells;
  }

  /**
   * Holds its cells in a quarter of the memory, if they fit, until {@link #cells} is next called.
   * Stored states are most of what the garbage collector has to copy.
   */
  void compress() {
    if (cells != null && narrow.length < cells.length) {
      short[] values = new short[cells.length];
      for (int cell = 0; cell < values.length; cell++) {
        values[cell] = (short) cells[cell];
        if (values[cell] != cells[cell]) {
          return;
        }
      }
      narrow = values;
    }
    cells = null;
  }

  /** Whether a run from {@code init} leads here, and not one on which tokens were left out. */
  public boolean isReachable() {
    return reachable;
  }

  /** The transitions of the run that led here. */
  public List<Transition> transitions() {
    List<Transition> transitions = new ArrayList<>();
    for (Step last = step; last != null; last = last.from.step) {
      transitions.add(last.rule.transition);
    }
    Collections.reverse(transitions);
    return transitions;
  }

  /** The states of the run that led here, from the first. */
  public List<State> path() {
    List<State> path = new ArrayList<>(List.of(this));
    for (Step last = step; last != null; last = last.from.step) {
      path.add(last.from);
    }
    Collections.reverse(path);
    return path;
  }

  PiecewiseMap table(MapVariable map) {
    return Objects.requireNonNull(tables[map.start().index()]);
  }
}
