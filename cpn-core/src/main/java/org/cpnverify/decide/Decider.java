package org.cpnverify.decide;

import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.smt.Solver;
import org.cpnverify.smt.Status;

/**
 * Decides queries about one net, on one thread. Every query in the fragment is decided if its
 * arithmetic is; others are tried with growing effort. No method throws when time runs out.
 */
public final class Decider {
  private static final OptionalLong ANY_SIZE = OptionalLong.empty();

  private final Net net;
  private final Solver solver;
  private final Formulas formulas;
  private final Transcript transcript = new Transcript();

  public Decider(Net net, Solver solver) {
    this.net = net;
    this.solver = solver;
    formulas = new Formulas(net);
  }

  public Net net() {
    return net;
  }

  public Solver solver() {
    return solver;
  }

  public Transcript transcript() {
    return transcript;
  }

  Formulas formulas() {
    return formulas;
  }

  public Answer decide(Query query, Deadline deadline) {
    return guarded(() -> escalate(query, ANY_SIZE, false, deadline));
  }

  /**
   * A quick try at showing that the query has no run, which looks at no model. False says nothing.
   */
  public boolean refutes(Query query, Deadline deadline) {
    return guarded(() -> tryToRefute(query, deadline)) instanceof Answer.Impossible;
  }

  private Answer tryToRefute(Query query, Deadline deadline) {
    try (Attempt attempt = new Attempt(this, query, Effort.PLAIN, deadline)) {
      attempt.ground(query);
      Status status = attempt.checkRelated(attempt.grounding().terms().bool(true), ANY_SIZE);
      return status == Status.UNSATISFIABLE ? attempt.proof() : Attempt.INCONCLUSIVE;
    }
  }

  /**
   * A run of the query with the fewest tokens, and then small plain values. It does not depend on
   * the given run, or on what the solver did before, unless time runs out.
   */
  public Run smallest(Query query, Run run, Deadline deadline) {
    solver.restart();
    return new FewestTokens(this, query, deadline).find(run);
  }

  /** A shortest run of at most {@code bound} steps from all of {@code from} into the target. */
  public Reach shortest(List<Expr> from, Expr target, int bound, Deadline deadline) {
    BoundedSearch search = new BoundedSearch(this, from, target, deadline);
    Answer answer = guarded(() -> search.upTo(bound));
    return new Reach(answer, search.excluded());
  }

  /** The query that the runs which {@link #shortest} finds at this length answer. */
  public Query runsOf(List<Expr> from, int length, Expr target) {
    return new Query(from, Collections.nCopies(length, net.transitions()), target);
  }

  Answer guarded(Supplier<Answer> work) {
    formulas.trim();
    try {
      return work.get();
    } catch (Deadline.Expired e) {
      return Answer.Undecided.timeout();
    } catch (TooLargeException e) {
      return e.answer();
    }
  }

  /** Tries the efforts in turn; a run that is found is given plain values if {@code plain}. */
  Answer escalate(Query query, OptionalLong mostTokens, boolean plain, Deadline deadline) {
    boolean counts;
    List<Diagnostic> cycle;
    try (Attempt attempt = new Attempt(this, query, Effort.PLAIN, deadline)) {
      Answer answer = solve(attempt, query, mostTokens, plain, deadline);
      counts = attempt.grounding().counts().hasRemainders();
      cycle = attempt.grounding().quantifiers().cycle();
      if (!(answer instanceof Answer.Undecided)
          || (answer != Attempt.INCONCLUSIVE && cycle.isEmpty())) {
        return answer;
      }
    }
    int spares = 0;
    for (Effort effort : Effort.escalation(counts, !cycle.isEmpty())) {
      // A cycle may grow without bound, and must leave time for the other efforts.
      Deadline share =
          cycle.isEmpty() ? deadline : deadline.within(deadline.remaining().dividedBy(3));
      try (Attempt attempt = new Attempt(this, query, effort, share)) {
        Answer answer = solve(attempt, query, mostTokens, plain, share);
        if (!(answer instanceof Answer.Undecided)) {
          return answer;
        }
        spares = Math.max(spares, effort.spares());
      } catch (TooLargeException | Deadline.Expired e) {
        deadline.check();
      }
    }
    return giveUp(counts, spares, cycle);
  }

  private static Answer solve(
      Attempt attempt, Query query, OptionalLong mostTokens, boolean plain, Deadline deadline) {
    attempt.ground(query);
    Answer answer = attempt.solve(query, attempt.grounding().terms().bool(true), mostTokens);
    return plain && answer instanceof Answer.Found found
        ? new PlainValues(attempt, deadline).polish(query, found)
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
