package org.cpnverify.infer.counts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import org.cpnverify.model.Work;
import org.jspecify.annotations.Nullable;

/**
 * The backward algorithm: it collects the boxes from which a target can be reached, and leaves out
 * those that the concurrency relation or the state equation refutes. It first expands the box that
 * the state equation puts nearest to a start, which lets it follow long runs. When no box is left
 * to expand, no target can be reached.
 */
final class BackwardSearch {
  private static final int MOST_BOXES = 400_000;

  /** What a search is good for. */
  enum Style {
    /**
     * Widens each box as far as it holds no point of the forward search, which gives short proofs.
     */
    WIDENING,
    /** Expands the box that seems nearest to a start (greedy best-first search). */
    GREEDY,
    /** Also counts the steps from the box to the target (A* search), which gives short runs. */
    SHORTEST
  }

  /**
   * A box from which the rule leads into the box of {@code next}. With no rule, it is a widening of
   * {@code next}, or a target if that is null too.
   */
  private record Goal(
      Box box,
      @Nullable CounterRule rule,
      @Nullable Goal next,
      int depth,
      double rank,
      int order) {}

  private final Style style;
  private final CounterSystem system;
  private final List<Box> targets;
  private final ConcurrencyRelation concurrency;
  private final StateEquation equation;
  private final KarpMillerSearch forward;
  private final Work work;
  private final PriorityQueue<Goal> open =
      new PriorityQueue<>(
          Comparator.comparingDouble(Goal::rank)
              .thenComparingInt(this::tieBreak)
              .thenComparingInt(Goal::order));
  private final List<Box> closed = new ArrayList<>();
  private final List<Box> wrongWidenings = new ArrayList<>();
  private BoxIndex index = new BoxIndex();
  private int created;
  private boolean stuck;
  private @Nullable CounterTrace bug;

  BackwardSearch(
      Style style,
      CounterSystem system,
      List<Box> targets,
      ConcurrencyRelation concurrency,
      StateEquation equation,
      KarpMillerSearch forward,
      Work work) {
    this.style = style;
    this.system = system;
    this.targets = targets;
    this.concurrency = concurrency;
    this.equation = equation;
    this.forward = forward;
    this.work = work;
    restart();
  }

  private int tieBreak(Goal goal) {
    return style == Style.SHORTEST ? -goal.depth() : goal.box().size();
  }

  private void restart() {
    open.clear();
    closed.clear();
    index = new BoxIndex();
    targets.forEach(box -> offer(new Goal(box, null, null, 0, 0, created++)));
  }

  Optional<CounterTrace> bug() {
    return Optional.ofNullable(bug);
  }

  /** Whether it can get no further. */
  boolean isStuck() {
    return stuck || open.size() + closed.size() > MOST_BOXES;
  }

  /** Whether the {@link #boxes} hold every point that leads to a target and is not refuted. */
  boolean isComplete() {
    return !stuck && open.isEmpty();
  }

  Style style() {
    return style;
  }

  List<Box> targets() {
    return targets;
  }

  List<Box> boxes() {
    return closed;
  }

  void search() {
    while (!isStuck() && !open.isEmpty() && work.remains() && !isBugKnown()) {
      Goal goal = open.remove();
      if (isCovered(goal.box()) || meetsForward(goal)) {
        continue;
      }
      StateEquation.Estimate estimate = equation.estimate(goal.box());
      if (estimate != null && style == Style.WIDENING) {
        Box wider = widened(goal.box());
        if (!wider.equals(goal.box())) {
          goal = new Goal(wider, null, goal, 0, 0, 0);
          estimate = equation.estimate(wider);
        }
      }
      if (estimate != null) {
        expand(goal, estimate);
      }
    }
  }

  private boolean isBugKnown() {
    return style != Style.SHORTEST && forward.bug().isPresent();
  }

  private boolean isCovered(Box box) {
    work.spend(30 + 2L * box.size());
    return concurrency.conflict(box) != null
        || index.closeAround(box, work) != null
        || equation.refutation(box) != null;
  }

  private void offer(Goal goal) {
    if (!isCovered(goal.box())) {
      open.add(goal);
    }
  }

  private void expand(Goal goal, StateEquation.Estimate estimate) {
    closed.add(goal.box());
    index.add(goal.box());
    int depth = goal.depth() + 1;
    for (CounterRule rule : system.entering(goal.box())) {
      work.spend(5);
      if (concurrency.live().contains(rule)) {
        double steps = estimate.steps() + (estimate.rules().contains(rule) ? -1 : 1);
        double rank = style == Style.SHORTEST ? steps + depth : steps;
        for (Box before : rule.before(goal.box(), system.counters())) {
          offer(new Goal(before, rule, goal, depth, rank, created++));
        }
      }
    }
  }

  /**
   * Whether a point of the box is known to be reachable. If so, it follows the rules from there,
   * and either reaches a target or finds that a widening was wrong.
   */
  private boolean meetsForward(Goal goal) {
    Box start = system.startIn(goal.box());
    KarpMillerNode reached =
        start != null
            ? forward.start(start)
            : style == Style.SHORTEST ? null : forward.index().in(goal.box(), 1_000);
    if (reached == null) {
      return false;
    }
    Goal last = goal;
    while (last.rule() != null && last.next() != null) {
      reached = reached == null ? null : forward.step(reached, last.rule());
      last = last.next();
    }
    boolean arrived = reached != null && last.box().contains(reached.point());
    if (last.next() == null) {
      stuck = true;
      if (reached != null && arrived) {
        bug = reached.traceInto(last.box(), system.counters()).orElse(null);
      }
    } else {
      if (!arrived) {
        wrongWidenings.add(last.box());
      }
      restart();
    }
    return true;
  }

  /** Drops each bound that it can, upper bounds first. */
  private Box widened(Box box) {
    Box wider = box;
    for (int sign = -1; sign <= 1; sign += 2) {
      for (int i = 0; i < box.size(); i++) {
        if (Box.sign(box.axis(i)) == sign && isPlausible(wider.with(box.axis(i), Box.UNBOUNDED))) {
          wider = wider.with(box.axis(i), Box.UNBOUNDED);
        }
      }
    }
    return wider;
  }

  private boolean isPlausible(Box wider) {
    work.spend(20 + 2L * wrongWidenings.size());
    return forward.index().in(wider, Integer.MAX_VALUE) == null
        && system.startIn(wider) == null
        && wrongWidenings.stream().noneMatch(wider::contains);
  }
}
