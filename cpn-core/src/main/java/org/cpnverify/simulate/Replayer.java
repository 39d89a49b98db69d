package org.cpnverify.simulate;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.logic.AlphaEquivalence;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.smt.Solver;

/**
 * Turns the path to a state into a run, by taking each of its steps again with the evaluator. A
 * solver judges the quantifiers over infinite types, so another thread that reads the runs must
 * {@linkplain Solver#standIn stand in} for that solver.
 */
public final class Replayer {
  private final Layout layout;
  private final Decider decider;
  private final Map<AlphaEquivalence, Boolean> judged = new HashMap<>();

  public Replayer(Machine machine, Solver solver) {
    layout = machine.layout();
    decider = new Decider(layout.net().with(List.of(), List.of()), solver);
  }

  /**
   * The run that leads to the state. Its caller checks what should hold at either end.
   *
   * @throws CannotJudgeException if the evaluator cannot judge one of its steps
   */
  public Run runTo(State last, Deadline deadline) {
    RunBuilder run = begin(last, deadline);
    follow(last, run, deadline);
    return run.build();
  }

  /** The run of no steps with which the path to the state begins. */
  Run startOf(State last, Deadline deadline) {
    StateInterpretation first =
        new StateInterpretation(layout, last.path().get(0), formula -> isTrue(formula, deadline));
    return new Run(first, List.of(first.marking()), List.of());
  }

  /** Adds the steps of the path to the state to a run. */
  static void follow(State last, RunBuilder run, Deadline deadline) {
    for (State state : last.path()) {
      deadline.check();
      if (state.step != null && !state.step.rule.repeat(state.step, run, row -> token -> true)) {
        throw new IllegalStateException(
            "a simulated step of " + state.step.rule.transition + " does not replay");
      }
    }
  }

  /**
   * The run along some edges of a graph. Where tokens are alike, it moves the one that the edges
   * do.
   *
   * @throws CannotJudgeException if the evaluator cannot judge one of its steps, or does not allow
   *     a new token the identity of a removed one
   */
  public Run runAlong(StateGraph.Node start, List<StateGraph.Edge> edges, Deadline deadline) {
    RunBuilder run = begin(start.state, deadline);
    int[] ids = IntStream.range(0, start.tokens()).toArray();
    for (StateGraph.Edge edge : edges) {
      int[] before = ids;
      deadline.check();
      if (!edge.step.rule.repeat(
          edge.step, run, row -> token -> before[row] < 0 || token.id() == before[row])) {
        throw new CannotJudgeException("a step of " + edge.transition() + " does not replay");
      }
      ids = idsAfter(edge, before, run.last());
    }
    return run.build();
  }

  /** For each row after the edge, the id of its token, or -1 if it is one of a crowd. */
  private int[] idsAfter(StateGraph.Edge edge, int[] before, Marking marking) {
    Map<Integer, Integer> rows = new HashMap<>();
    for (int row = 0; row < before.length; row++) {
      if (before[row] >= 0 && edge.fate(row) >= 0) {
        rows.put(before[row], edge.fate(row));
      }
    }
    int[] ids = new int[edge.to().tokens()];
    Arrays.fill(ids, -1);
    // The marking lists the survivors first, so no new token takes the row of one.
    for (Token token : marking.tokens()) {
      IntStream.concat(
              IntStream.of(rows.getOrDefault(token.id(), -1)), IntStream.range(0, ids.length))
          .filter(
              row -> row >= 0 && ids[row] < 0 && token.copies() == 1 && edge.to().copies(row) == 1)
          .filter(row -> edge.step.rule.like(layout.row(edge.to().state.cells(), row)).test(token))
          .findFirst()
          .ifPresent(row -> ids[row] = token.id());
    }
    return ids;
  }

  private RunBuilder begin(State last, Deadline deadline) {
    Run start = startOf(last, deadline);
    return new RunBuilder(layout.net(), start.interpretation(), start.first(), deadline);
  }

  /** How many formulas the solver has judged. */
  int queries() {
    return judged.size();
  }

  private boolean isTrue(Expr formula, Deadline deadline) {
    return judged.computeIfAbsent(
        new AlphaEquivalence(formula),
        key -> {
          Duration left = Collections.max(List.of(deadline.remaining(), InnerLimits.GRACE));
          Solver solver = decider.solver().orStandIn();
          Decider judge = solver == decider.solver() ? decider : new Decider(decider.net(), solver);
          Answer answer =
              judge.decide(
                  Query.marking(List.of(), Exprs.not(formula)),
                  Deadline.enforced().orElseGet(() -> Deadline.after(left)));
          if (answer instanceof Answer.Undecided why) {
            throw new CannotJudgeException(why.reason());
          }
          return answer instanceof Answer.Impossible;
        });
  }
}
