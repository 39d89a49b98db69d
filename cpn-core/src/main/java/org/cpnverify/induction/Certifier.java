package org.cpnverify.induction;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.logic.WeightedCount;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Threads;
import org.cpnverify.model.Transition;
import org.cpnverify.smt.Solver;
import org.jspecify.annotations.Nullable;

/**
 * Checks every obligation of a proof that a search proposes, with nothing carried over from that
 * search. A large proof is checked on several threads.
 */
public final class Certifier {
  /** Another thread needs a solver of its own, which pays only for so many lemmas. */
  private static final int LEMMAS_PER_THREAD = 1500;

  private final Decider decider;
  private final InductionChecker.Limits limits;
  private final int mostThreads;

  public Certifier(Decider decider, InductionChecker.Limits limits, int mostThreads) {
    this.decider = decider;
    this.limits = limits;
    this.mostThreads = mostThreads;
  }

  /**
   * Checks that the invariants hold in every reachable marking, given that the established formulas
   * do, and that together they imply the consequences.
   *
   * @return {@link Answer.Impossible} if all of that is proved, and else an answer that is in the
   *     way
   */
  public Answer check(
      List<Expr> established, List<Expr> invariants, List<Expr> consequences, Hints hints) {
    Net net = decider.net();
    List<Goal> goals = Goal.of(invariants);
    List<Obligation> obligations = new ArrayList<>();
    List<Expr> unstated = new ArrayList<>(consequences);
    unstated.removeAll(invariants);
    List<Expr> assumed = Obligation.assuming(established, goals);
    obligations.add(Obligation.implication(assumed, Goal.of(unstated)));
    obligations.add(Obligation.initiation(net, goals));
    List<Goal> open =
        new InductionChecker(decider, limits, hints).notPreservedAtOnce(assumed, goals);
    Map<Goal, WeightedCount> sums = new HashMap<>();
    open.forEach(
        goal -> WeightedCount.comparedBy(goal.formula()).ifPresent(sum -> sums.put(goal, sum)));
    for (Transition transition : net.transitions()) {
      obligations.add(withoutKept(Obligation.consecution(assumed, transition, open), sums));
    }
    long lemmas = (long) open.size() * net.transitions().size();
    return new Batch(obligations, hints).run(Math.min(mostThreads, 1 + lemmas / LEMMAS_PER_THREAD));
  }

  /** Leaves out the comparisons of counts that the step's arcs keep, which it assumes before it. */
  private static Obligation withoutKept(Obligation step, Map<Goal, WeightedCount> sums) {
    Transition transition = step.transition().orElseThrow();
    List<Goal> open = new ArrayList<>(step.goals());
    open.removeIf(goal -> sums.containsKey(goal) && sums.get(goal).isKeptBy(transition));
    return step.withGoals(open);
  }

  /** Obligations that threads take in turn, until all are proved or one is not. */
  private final class Batch {
    private final List<Obligation> obligations;
    private final Hints hints;
    private final AtomicInteger next = new AtomicInteger();
    private volatile @Nullable Answer failure;
    private volatile @Nullable Throwable crash;

    Batch(List<Obligation> obligations, Hints hints) {
      this.obligations = obligations;
      this.hints = hints;
    }

    Answer run(long threads) {
      List<Thread> others = new ArrayList<>();
      try {
        for (int i = 1; i < threads; i++) {
          others.add(Threads.start("cpn-lemmas-" + i, this::drainWithOwnSolver));
        }
        drain(decider);
      } catch (RuntimeException | Error e) {
        others.forEach(Thread::interrupt);
        throw e;
      } finally {
        others.forEach(Threads::join);
      }
      Throwable thrown = crash;
      if (thrown != null) {
        Throwables.throwIfUnchecked(thrown);
        throw new IllegalStateException(thrown);
      }
      return Objects.requireNonNullElse(failure, new Answer.Impossible());
    }

    private void drainWithOwnSolver() {
      try (Solver solver = decider.solver().solvers().open()) {
        drain(new Decider(decider.net(), solver));
      } catch (Throwable e) {
        crash = e;
      }
    }

    private void drain(Decider own) {
      InductionChecker checker = new InductionChecker(own, limits, hints);
      for (int i = next.getAndIncrement();
          i < obligations.size() && failure == null && crash == null;
          i = next.getAndIncrement()) {
        checker
            .failures(obligations.get(i))
            .findFirst()
            .ifPresent(found -> failure = found.answer());
      }
    }
  }
}
