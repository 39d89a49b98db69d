package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.cpnverify.decide.Decider;
import org.cpnverify.induction.Hints;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.Engine;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.simulate.Layout;
import org.cpnverify.simulate.Simulator;
import org.jspecify.annotations.Nullable;

/**
 * The engine of this package. It runs one {@link BackwardReachability} after another. One that is
 * stuck is followed by one with looser {@link CubeLimits}. One that thrashes is restarted with the
 * samples that it gained, because a wrong candidate near the goal can waste any amount of work.
 */
public final class CubeSearch implements Engine {
  private static final long WORK_PER_EFFORT = 140_000_000;
  private static final long MOST_SAMPLING = 15_000_000;

  private final Simulator simulator;
  private final Decider decider;
  private final Map<CandidateCube, Expr> invariants = new HashMap<>();
  private final Set<CandidateCube> reported = new HashSet<>();
  private @Nullable BackwardReachability search;
  private boolean hopeless;

  /**
   * If the search meets a state that breaks the property, it leaves it with the simulator and gives
   * up.
   */
  public CubeSearch(Simulator simulator, Decider decider) {
    this.simulator = simulator;
    this.decider = decider;
  }

  @Override
  public Claim attempt(SafetyProblem problem, int effort) {
    try {
      if (!hopeless && fitsInMasks(problem.net())) {
        return search(problem, effort);
      }
    } catch (TooManyCases | ArithmeticException e) {
      // The formulas have too many cases, or numbers beyond 64 bits: other engines may cope.
      hopeless = true;
    }
    return new Claim.GaveUp("", List.of(), true);
  }

  /** Whether the net or the property has arithmetic, counts, maps or functions. */
  public static boolean computes(Net net, Expr property) {
    return Layout.terms(net, property).stream()
        .anyMatch(term -> Exprs.contains(term, CubeSearch::computes));
  }

  private static boolean computes(Expr expr) {
    return expr instanceof Expr.Count
        || expr instanceof Expr.FilteredCount
        || expr instanceof Expr.Entry
        || expr instanceof Expr.Application
        || (expr instanceof Expr.Operation operation
            && operation.type().isNumeric()
            && operation.operator() != Operator.IF);
  }

  private static boolean fitsInMasks(Net net) {
    return net.places().size() <= Long.SIZE
        && net.types().stream().allMatch(type -> type.members().size() <= Long.SIZE);
  }

  private Claim search(SafetyProblem problem, int effort) {
    BackwardReachability current = search == null ? start(problem, CubeLimits.FIRST) : search;
    long left = effort * WORK_PER_EFFORT;
    BackwardReachability.Status status;
    while (true) {
      long before = current.cost();
      status = current.run(problem.established(), left, problem.progress());
      left -= current.cost() - before;
      CubeLimits limits = current.context.limits;
      CubeLimits next =
          switch (status) {
            case STUCK -> limits.next(current.context.hasUniversals());
            case THRASHING -> limits.restarted();
            case OPEN, PROVED, VIOLATED -> null;
          };
      if (next == null) {
        break;
      }
      // More samples keep the next search from repeating the same wrong candidates.
      long exploration = Math.min(current.context.spent(), MOST_SAMPLING);
      simulator.sample(exploration, 0);
      left -= exploration;
      current = start(problem, next);
    }
    search = current;
    if (status == BackwardReachability.Status.PROVED) {
      return proof(current);
    }
    List<Expr> news = new ArrayList<>();
    for (CandidateCube candidate : current.settled()) {
      if (reported.add(candidate)) {
        news.add(invariant(candidate, current));
      }
    }
    return new Claim.GaveUp(current.reached(), news, status != BackwardReachability.Status.OPEN);
  }

  private BackwardReachability start(SafetyProblem problem, CubeLimits limits) {
    return new BackwardReachability(new SearchContext(problem, simulator, decider, limits));
  }

  private Expr invariant(CandidateCube candidate, BackwardReachability from) {
    return invariants.computeIfAbsent(
        candidate, each -> from.context.formulas.invariant(each.cube));
  }

  private Claim proof(BackwardReachability finished) {
    List<Expr> found = new ArrayList<>();
    IdentityHashMap<Expr, List<List<Expr>>> steps = new IdentityHashMap<>();
    List<Expr> property = null;
    for (CandidateCube candidate : ProofTrimming.trim(finished)) {
      if (candidate == finished.obligations.goal) {
        property = formulas(candidate.supports().get(0), finished);
      } else if (!candidate.isKnown()) {
        Expr invariant = invariant(candidate, finished);
        found.add(invariant);
        steps.put(
            invariant,
            candidate.supports().stream().map(each -> formulas(each, finished)).toList());
      }
    }
    return new Claim.Proved(found, new Hints(steps, property));
  }

  private List<Expr> formulas(@Nullable Set<CandidateCube> support, BackwardReachability from) {
    if (Objects.requireNonNull(support).isEmpty()) {
      return List.of();
    }
    return support.stream()
        .map(
            candidate ->
                candidate.isKnown()
                    ? from.obligations.source(candidate)
                    : invariant(candidate, from))
        .toList();
  }
}
