package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.cpnverify.decide.Decider;
import org.cpnverify.infer.Engine;
import org.cpnverify.infer.Outcome;
import org.cpnverify.infer.Problem;
import org.cpnverify.infer.Reasons;
import org.cpnverify.infer.explore.Explorer;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.jspecify.annotations.Nullable;

/**
 * The engine. It first looks for invariants with only universal quantifiers. If a universal guard
 * shows that none will do, it starts again and lets them say that some token exists; see {@link
 * Tactic}.
 */
public final class CubeSearch implements Engine {
  private static final long WORK_PER_EFFORT = 14_000_000;

  private final Explorer explorer;
  private final Decider decider;
  private final Map<Guess, Expr> invariants = new HashMap<>();
  private final Set<Guess> reported = new HashSet<>();
  private @Nullable Search search;
  private boolean hopeless;

  /** A state that breaks the property is left with the explorer, and the engine then gives up. */
  public CubeSearch(Explorer explorer, Decider decider) {
    this.explorer = explorer;
    this.decider = decider;
  }

  @Override
  public Outcome attempt(Problem problem, int effort) {
    try {
      if (!hopeless && fitsInMasks(problem.net())) {
        return search(problem, effort);
      }
    } catch (Budget.Exceeded | ArithmeticException e) {
      // The formulas have too many cases, or numbers beyond 64 bits: other engines may cope.
      hopeless = true;
    }
    return new Outcome.GaveUp("", List.of(), true);
  }

  private static boolean fitsInMasks(Net net) {
    return net.places().size() <= Long.SIZE
        && net.types().stream().allMatch(type -> type.members().size() <= Long.SIZE);
  }

  private Outcome search(Problem problem, int effort) {
    Search current = search == null ? start(problem, Tactic.FIRST) : search;
    long left = effort * WORK_PER_EFFORT;
    Search.Status status;
    while (true) {
      long before = current.cost();
      status = current.run(problem.established(), left, problem.progress());
      left -= current.cost() - before;
      Tactic tactic = current.context.tactic;
      Tactic next =
          switch (status) {
            case STUCK -> tactic.next(current.context.hasUniversals());
            case FLOUNDERING -> tactic.restarted();
            default -> null;
          };
      if (next == null) {
        break;
      }
      // The more work went astray, the more it pays to sample before the next search.
      long exploration = Math.min(current.context.budget.spent(), tactic.patience() / 2);
      explorer.explore(exploration, 0);
      left -= exploration;
      current = start(problem, next);
    }
    search = current;
    if (status == Search.Status.PROVED) {
      return proof(current);
    }
    List<Expr> news = new ArrayList<>();
    for (Guess guess : current.settled()) {
      if (reported.add(guess)) {
        news.add(invariant(guess, current));
      }
    }
    return new Outcome.GaveUp(current.reached(), news, status != Search.Status.OPEN);
  }

  private Search start(Problem problem, Tactic tactic) {
    return new Search(new Context(problem, explorer, decider, tactic));
  }

  private Expr invariant(Guess guess, Search from) {
    return invariants.computeIfAbsent(guess, each -> from.context.wording.invariant(each.cube));
  }

  private Outcome proof(Search finished) {
    List<Expr> found = new ArrayList<>();
    Reasons reasons = new Reasons();
    for (Guess guess : Trimming.trim(finished)) {
      if (guess == finished.obligations.goal) {
        reasons.forProperty(formulas(guess.supports.get(0), finished));
      } else if (!guess.isKnown()) {
        Expr invariant = invariant(guess, finished);
        found.add(invariant);
        reasons.forInvariant(
            invariant, guess.supports.stream().map(each -> formulas(each, finished)).toList());
      }
    }
    return new Outcome.Proved(found, reasons);
  }

  private List<Expr> formulas(@Nullable Set<Guess> support, Search from) {
    List<Expr> formulas = new ArrayList<>();
    for (Guess guess : Objects.requireNonNull(support)) {
      formulas.addAll(
          guess.isKnown() ? from.obligations.sources(guess) : List.of(invariant(guess, from)));
    }
    return formulas;
  }
}
