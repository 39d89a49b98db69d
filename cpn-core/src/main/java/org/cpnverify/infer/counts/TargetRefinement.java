package org.cpnverify.infer.counts;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.infer.IntVector;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Work;
import org.jspecify.annotations.Nullable;

/**
 * Proves a property whose violations are no union of a few boxes, such as freedom from deadlock. It
 * starts from the place invariants. The solver then names a marking that breaks the property and
 * that the facts so far allow, and a backward search finds the facts that refute just that one. Few
 * such rounds are needed, since a lock or a trap refutes many markings at once.
 */
final class TargetRefinement {
  private static final int QUERIES_PER_EFFORT = 64;

  private final CounterSystem system;
  private final Counters counters;
  private final ConcurrencyRelation concurrency;
  private final Decider decider;
  private final Work work;
  private final List<Expr> placeInvariants;
  private final StateEquation equation;
  private final KarpMillerSearch forward;
  private final ProofExtraction facts;
  private @Nullable Traps traps;
  private @Nullable BackwardSearch backward;
  private boolean hasFailed;

  TargetRefinement(
      CounterSystem system, ConcurrencyRelation concurrency, Decider decider, Work work) {
    this.system = system;
    this.counters = system.counters();
    this.concurrency = concurrency;
    this.decider = decider;
    this.work = work;
    placeInvariants = placeInvariants();
    equation = new StateEquation(system, concurrency, work);
    forward = new KarpMillerSearch(system, concurrency, work);
    facts = new ProofExtraction(system, concurrency, equation, work);
  }

  /** A basis of the sums that no rule changes, and that have one value at all the starts. */
  private List<Expr> placeInvariants() {
    Set<IntVector> ignored = new LinkedHashSet<>();
    system.rules().forEach(rule -> ignored.addAll(rule.effects()));
    for (Box start : system.starts()) {
      ignored.add(counters.corner(start).with(IntVector.CONSTANT, 1));
      for (int counter = 0; counter < counters.size(); counter++) {
        long most = start.on(Box.down(counter));
        if (counters.isSum(counter)
            || most == Box.UNBOUNDED
            || counters.least(start, Box.up(counter)) != -most) {
          ignored.add(IntVector.of(counter, 1));
        }
      }
    }
    PolyhedralCone cone = new PolyhedralCone(counters.size(), work);
    ignored.forEach(cone::requireZero);
    CounterFormulas formulas = new CounterFormulas(counters, false);
    return cone.lines().stream().map(sum -> formulas.compare(sum, Operator.EQUAL)).toList();
  }

  /**
   * Goes on for a turn, and gives the invariants if they imply the property by its end.
   *
   * @param steps the work that each search for the facts against one marking may take
   */
  Optional<List<Expr>> prove(SafetyProblem problem, int effort, long steps) {
    Deadline queries = problem.deadline().withinWork(effort * InnerLimits.SEARCH_QUERY);
    for (long left = (long) effort * QUERIES_PER_EFFORT;
        left > 0 && refuteLast(steps, problem.deadline());
        left--) {
      List<Expr> invariants = new ArrayList<>(placeInvariants);
      invariants.addAll(facts.invariants(problem.property()));
      List<Expr> assumed = new ArrayList<>(problem.established());
      assumed.addAll(invariants);
      Answer answer =
          decider.decide(Query.marking(assumed, Exprs.not(problem.property())), queries);
      if (answer instanceof Answer.Impossible) {
        return Optional.of(invariants);
      } else if (answer instanceof Answer.Found found) {
        backward = searchAgainst(marking(found.run()));
      } else {
        hasFailed = !queries.hasExpired();
        break;
      }
    }
    return Optional.empty();
  }

  /** Whether, after so much more work, the facts refute the last marking that the solver named. */
  private boolean refuteLast(long steps, Deadline deadline) {
    BackwardSearch search = backward;
    if (search == null || hasFailed) {
      return !hasFailed;
    }
    if (search.style() == BackwardSearch.Style.WIDENING) {
      work.allow(steps, deadline);
      forward.search();
    }
    work.allow(steps, deadline);
    search.search();
    if (search.isComplete() && facts.refuteTargets(search)) {
      backward = null;
      return true;
    }
    hasFailed = search.isComplete() || search.isStuck();
    return false;
  }

  private Box marking(Run run) {
    Evaluator evaluator = new Evaluator(decider.net(), run.interpretation(), work.deadline());
    Box marking = Box.ALL;
    for (int counter = 0; counter < counters.size() && !counters.isSum(counter); counter++) {
      long value =
          evaluator
              .value(counters.term(counter), run.first(), Bindings.NONE)
              .number()
              .numerator()
              .longValueExact();
      marking = marking.meet(Box.of(Box.down(counter), -value));
      if (value != 0 || !counters.isNatural(counter)) {
        marking = marking.meet(Box.of(Box.up(counter), value));
      }
    }
    return marking;
  }

  /**
   * A search for the simplest reason why the marking cannot come about: pairs of counters that are
   * never positive together, or else a trap, or else whatever its preimages show.
   */
  private BackwardSearch searchAgainst(Box marking) {
    int[] positive =
        IntStream.range(0, counters.size())
            .filter(counter -> marking.on(Box.up(counter)) > 0)
            .toArray();
    Set<Box> targets = new LinkedHashSet<>();
    for (int one : positive) {
      for (int other : positive) {
        Box pair = Box.pair(one, other);
        if (pair.contains(marking) && concurrency.conflict(pair) != null) {
          targets.add(pair);
        }
      }
    }
    if (targets.isEmpty()) {
      traps = traps == null ? new Traps(system, concurrency.live(), work) : traps;
      traps.emptyIn(marking).ifPresent(targets::add);
    }
    return new BackwardSearch(
        targets.isEmpty() ? BackwardSearch.Style.WIDENING : BackwardSearch.Style.GREEDY,
        system,
        targets.isEmpty() ? List.of(marking) : List.copyOf(targets),
        concurrency,
        equation,
        forward,
        work);
  }
}
