package org.cpnverify.infer.counts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.decide.Decider;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.Engine;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Work;
import org.jspecify.annotations.Nullable;

/**
 * Decides Petri nets and counter systems, with transfers and zero tests. It works on vectors of
 * counts, so large counts cost little. For a net with colors, it can prove what holds whatever the
 * colors are.
 */
public final class Coverability implements Engine {
  /** The steps of {@link Work} that each of the searches gets for a unit of effort. */
  private static final long TURN = 8_000_000;

  /**
   * Each search gets a short turn first, so that an easy net does not wait for a search that does
   * not suit it.
   */
  private static final long FIRST_TURN = TURN / 16;

  private static final int MOST_SUMS = 16;

  /** A run of more steps waits for the second round. */
  private static final int LONG_RUN = 1_000;

  /** After the first round, the walks get as much as all the searches on boxes together. */
  private static final int LATER_SHARE_OF_WALKS = 3;

  /** The walks end when the evaluator has rejected so many of them. */
  private static final int MOST_REJECTED = 3;

  private static final String TOO_LONG =
      "counting tokens suggests a run that breaks it, but one too long to replay; try smaller numbers";

  private final Decider decider;
  private @Nullable Searches searches;
  private boolean exhausted;

  public Coverability(Decider decider) {
    this.decider = decider;
  }

  @Override
  public Claim attempt(SafetyProblem problem, int effort) {
    try {
      if (searches == null && !exhausted) {
        searches = new Searches(problem);
      }
      if (searches != null && !exhausted) {
        searches.isFirstRound = effort == 1;
        Claim outcome = searches.take(FIRST_TURN, problem);
        if (outcome instanceof Claim.GaveUp open && !open.exhausted()) {
          outcome = searches.take(TURN * effort, problem);
        }
        if (outcome instanceof Claim.GaveUp open && !open.exhausted()) {
          outcome = searches.refine(decider, effort, problem).orElse(outcome);
        }
        exhausted = outcome instanceof Claim.GaveUp open && open.exhausted();
        return outcome;
      }
    } catch (CounterAbstraction.TooMany | ArithmeticException beyondCounters) {
      exhausted = true;
    }
    return new Claim.GaveUp("", List.of(), true);
  }

  /**
   * Transitions that fire in some short walks, if only counts and variables decide what the net
   * does. It is a hint: the walks take a guard that is not linear to be true.
   */
  public static Set<Transition> seenToFire(Net net, Deadline deadline) {
    if (!CounterWalks.suits(net, Exprs.TRUE)) {
      return Set.of();
    }
    Work work = new Work(deadline);
    try {
      CounterSystem system = CounterSystem.of(net, Exprs.TRUE, MOST_SUMS, work);
      CounterWalks walks =
          new CounterWalks(system, new HashSet<>(system.rules()), Exprs.TRUE, work);
      work.allow(TURN / 2, deadline);
      walks.search(0);
      return walks.fired();
    } catch (CounterAbstraction.TooMany | ArithmeticException | Deadline.Expired unknown) {
      return Set.of();
    }
  }

  /** The searches of one problem, which take turns. */
  private static final class Searches {
    private final Work work;
    private final CounterSystem system;
    private final ConcurrencyRelation concurrency;
    private final StateEquation equation;
    private final KarpMillerSearch forward;
    private final List<BackwardSearch> backwards;
    private @Nullable CounterWalks walks;
    private @Nullable TargetRefinement refinement;
    private int rejected;
    private boolean isFirstRound;

    /** The last word of the searches on boxes. */
    private Claim.GaveUp open = new Claim.GaveUp("", List.of(), false);

    Searches(SafetyProblem problem) {
      work = new Work(problem.deadline());
      system =
          CounterSystem.of(KnownColors.substituted(problem), problem.property(), MOST_SUMS, work);
      concurrency = new ConcurrencyRelation(system, work);
      equation = new StateEquation(system, concurrency, work);
      forward = new KarpMillerSearch(system, concurrency, work);
      backwards =
          List.of(backward(BackwardSearch.Style.WIDENING), backward(BackwardSearch.Style.GREEDY));
    }

    private BackwardSearch backward(BackwardSearch.Style style) {
      return new BackwardSearch(
          style, system, system.targets(), concurrency, equation, forward, work);
    }

    Claim take(long turn, SafetyProblem problem) {
      if (!open.exhausted()) {
        Claim outcome = searchBoxes(turn, problem);
        if (!(outcome instanceof Claim.GaveUp stillOpen)) {
          return outcome;
        }
        open = stillOpen;
      }
      return rejected < MOST_REJECTED
              && !isPutOff()
              && CounterWalks.suits(problem.net(), problem.property())
          ? walk(turn, problem)
          : open;
    }

    /** A long run is slow to replay, and strides may show it in a few lines, so they go first. */
    private boolean isPutOff() {
      return isFirstRound && forward.bug().filter(bug -> bug.steps().size() > LONG_RUN).isPresent();
    }

    /** A turn for the nets whose property takes too many boxes. */
    Optional<Claim> refine(Decider decider, int effort, SafetyProblem problem) {
      if (refinement == null && walks != null && system.isCoarse()) {
        refinement = new TargetRefinement(system.withoutTargets(), concurrency, decider, work);
      }
      return Optional.ofNullable(refinement)
          .flatMap(search -> search.prove(problem, effort, TURN * effort))
          .map(Claim.Proved::new);
    }

    /** Boxes may hold more than the markings that break the property, so walks outlast them. */
    private Claim walk(long turn, SafetyProblem problem) {
      work.allow(turn > TURN ? LATER_SHARE_OF_WALKS * turn : turn, problem.deadline());
      if (walks == null) {
        walks = new CounterWalks(system, concurrency.live(), problem.property(), work);
      }
      Optional<CounterTrace> bug = walks.search(TURN);
      if (bug.isPresent()) {
        if (confirm(bug.get(), problem) instanceof Claim.Violated violated) {
          return violated;
        }
        rejected++;
      }
      String walked = "no random walk on counts breaks it in " + walks.steps() + " steps";
      return new Claim.GaveUp(
          open.reached().isEmpty() && rejected == 0 ? walked : open.reached(), List.of(), false);
    }

    private Claim searchBoxes(long turn, SafetyProblem problem) {
      if (backwards.stream().noneMatch(BackwardSearch::isComplete)) {
        work.allow(turn, problem.deadline());
        forward.search();
      }
      for (BackwardSearch backward : backwards) {
        work.allow(turn, problem.deadline());
        backward.search();
        if (backward.isComplete() && forward.bug().isEmpty()) {
          ProofExtraction proof = new ProofExtraction(system, concurrency, equation, work);
          return proof.refuteTargets(backward)
              ? new Claim.Proved(proof.invariants(problem.property()))
              : new Claim.GaveUp("", List.of(), true);
        }
      }
      Optional<CounterTrace> bug = forward.bug();
      if (bug.isPresent()) {
        return isPutOff() ? new Claim.GaveUp("", List.of(), false) : confirm(bug.get(), problem);
      }
      String reached =
          forward.hasMetTarget()
              ? TOO_LONG
              : "none of " + forward.index().size() + " vectors of counts breaks it";
      problem.progress().accept(reached);
      return new Claim.GaveUp(
          reached, List.of(), backwards.stream().allMatch(BackwardSearch::isStuck));
    }

    /**
     * Replays the trace, or a shorter one. If the net has no such run, counts alone cannot prove
     * the property.
     */
    private Claim confirm(CounterTrace found, SafetyProblem problem) {
      BackwardSearch shortest = backward(BackwardSearch.Style.SHORTEST);
      work.allow(TURN, problem.deadline());
      shortest.search();
      List<CounterTrace> traces = new ArrayList<>(List.of(found));
      shortest.bug().ifPresent(traces::add);
      traces.sort(Comparator.comparingInt(trace -> trace.steps().size()));
      for (CounterTrace trace : traces) {
        TraceConcretizer runs = new TraceConcretizer(problem, system.counters(), trace);
        if (runs.isTooLarge()) {
          return new Claim.GaveUp(TOO_LONG, List.of(), true);
        }
        Optional<Run> run = runs.breaking();
        if (run.isPresent()) {
          return new Claim.Violated(run.get());
        }
      }
      return new Claim.GaveUp("", List.of(), true);
    }
  }
}
