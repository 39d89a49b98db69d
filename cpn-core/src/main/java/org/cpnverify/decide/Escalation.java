package org.cpnverify.decide;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;

/** Tries a query with more and more effort, until there is a proof or a run. */
final class Escalation {
  /** The time for each try at a query with functions under quantifiers, but for the last. */
  private static final Duration WITH_FUNCTIONS = Duration.ofMillis(700);

  private final Decider decider;
  private final Query query;
  private final Deadline deadline;
  private OptionalLong mostTokens = OptionalLong.empty();

  Escalation(Decider decider, Query query, Deadline deadline) {
    this.decider = decider;
    this.query = query;
    this.deadline = deadline;
  }

  /** Whether a function is applied under a quantifier over values, where solvers may not stop. */
  static boolean quantifiesOverFunctions(Net net, Query query) {
    Predicate<Expr> offends =
        expr ->
            expr instanceof Expr.ValueQuantifier quantifier
                && !quantifier.local().type().isFinite()
                && Exprs.contains(expr, inner -> inner instanceof Expr.Application);
    return !net.functions().isEmpty()
        && query.terms(net).stream().anyMatch(term -> Exprs.contains(term, offends));
  }

  /** A run of at most so many tokens, with plain values; or that there is no such run. */
  Answer plainRun(long tokens) {
    mostTokens = OptionalLong.of(tokens);
    return anyRun();
  }

  Answer anyRun() {
    if (quantifiesOverFunctions(decider.net(), query)) {
      for (Effort effort :
          List.of(Effort.PLAIN, Effort.withSimpleFunctions(0), Effort.withSimpleFunctions(2))) {
        Deadline share = share().within(WITH_FUNCTIONS.multipliedBy(effort.canProve() ? 1 : 4));
        try {
          Answer answer = startingWith(effort, share);
          if (!(answer instanceof Answer.Undecided)) {
            return answer;
          }
        } catch (Deadline.Expired e) {
          deadline.check();
        }
      }
    }
    return startingWith(Effort.PLAIN, deadline);
  }

  private Answer startingWith(Effort first, Deadline limit) {
    boolean counts;
    List<Diagnostic> cycle;
    try (Attempt attempt = new Attempt(decider, query, first, limit)) {
      Answer answer = solve(attempt, limit);
      counts = attempt.grounding().remainders().count() > 0;
      cycle = attempt.grounding().quantifiers().cycle();
      if (!(answer instanceof Answer.Undecided)
          || (answer != Attempt.INCONCLUSIVE && cycle.isEmpty())) {
        return answer;
      }
    }
    int spares = 0;
    boolean outgrown = false;
    for (Effort effort : first.escalation(counts, !cycle.isEmpty())) {
      if (outgrown && !effort.boundsTokens()) {
        continue;
      }
      // An effort may be far too much, and must leave time for the others and for saying so.
      Deadline share = limit.within(limit.remaining().dividedBy(2));
      try (Attempt attempt = new Attempt(decider, query, effort, share)) {
        Answer answer = solve(attempt, share);
        if (!(answer instanceof Answer.Undecided)) {
          return answer;
        }
        spares = Math.max(spares, effort.spares());
      } catch (TooLargeException | Deadline.Expired e) {
        limit.check();
        outgrown |= !effort.boundsTokens();
      }
    }
    return giveUp(counts, spares, cycle);
  }

  private Deadline share() {
    return deadline.within(deadline.remaining().dividedBy(4));
  }

  private Answer solve(Attempt attempt, Deadline limit) {
    attempt.ground(query);
    Answer answer = attempt.solve(query, attempt.grounding().terms().bool(true), mostTokens);
    return mostTokens.isPresent() && answer instanceof Answer.Found found
        ? new PlainValues(attempt, limit).polish(query, found)
        : answer;
  }

  private static Answer giveUp(boolean counts, int spares, List<Diagnostic> cycle) {
    if (!cycle.isEmpty()) {
      return new Answer.Undecided(
          Answer.Cause.OUTSIDE_FRAGMENT,
          "its quantifiers can ask for one token after another without end, and a bounded try"
              + " found neither a proof nor an example",
          cycle);
    }
    return Answer.Undecided.unknown(
        counts
            ? "naming up to "
                + spares
                + " of the tokens in each counted place gave neither a proof nor an example"
            : "internal error: the evaluator rejects the solver's example; please report this");
  }
}
