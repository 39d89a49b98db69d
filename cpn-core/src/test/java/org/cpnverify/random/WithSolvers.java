package org.cpnverify.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import net.jqwik.api.Assume;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.logic.InexpressibleException;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.smt.Solver;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.opentest4j.TestAbortedException;

/** The base of the properties, each of which builds its whole trial from one seed. */
abstract class WithSolvers {
  private static Solvers solvers;
  static Solver z3;

  @BeforeContainer
  static void openSolver() {
    solvers = new Solvers(SolverKind.Z3, 1024);
    z3 = solvers.open();
  }

  @AfterContainer
  static void closeSolver() {
    z3.close();
    solvers.close();
  }

  /** For queries that must be decided: only a hang reaches it. */
  static Deadline ample() {
    return Deadline.after(Duration.ofMinutes(1));
  }

  /** For queries that may stay undecided. */
  static Deadline brief() {
    return Deadline.after(Duration.ofSeconds(1));
  }

  /** Runs the checks, and discards the try if they need what no one can write or judge. */
  static void attempt(Trial trial, Runnable checks) {
    try {
      checks.run();
    } catch (CannotJudgeException | InexpressibleException e) {
      Assume.that(false);
    } catch (TestAbortedException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new AssertionError(trial.value(), e);
    }
  }

  static Answer decide(Trial trial, Query query, Deadline deadline) {
    Answer answer = new Decider(trial.net(), z3).decide(query, deadline);
    assertNoInternalError(trial, answer);
    return answer;
  }

  static void assertNoInternalError(Trial trial, Answer answer) {
    if (answer instanceof Answer.Undecided undecided) {
      assertThat(undecided.reason()).as(trial).doesNotContain("internal error");
    }
  }

  /** Checks that the run starts, moves and ends as the query asks. */
  static void assertAnswers(Trial trial, Query query, Run run) {
    Evaluator evaluator = new Evaluator(trial.net(), run.interpretation());
    assertThat(evaluator.replays(run)).as(trial).isTrue();
    Expr start = Exprs.and(trial.net().axiom(), Exprs.and(query.start()));
    assertThat(evaluator.holds(start, run.first())).as(trial).isTrue();
    assertThat(evaluator.holds(query.end(), run.last())).as(trial).isTrue();
    assertThat(run.firings()).as(trial).hasSameSizeAs(query.steps());
    for (int i = 0; i < query.steps().size(); i++) {
      assertThat(run.firings().get(i).transition()).as(trial).isIn(query.steps().get(i));
    }
  }

  /** Checks that two answers, where both are decided, are the same. */
  static void assertAgree(Trial trial, Answer one, Answer other) {
    Assume.that(!(one instanceof Answer.Undecided || other instanceof Answer.Undecided));
    assertThat(one).as(trial).hasSameClassAs(other);
  }
}
