package org.cpnverify.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Query;
import org.cpnverify.explain.Explanation;
import org.cpnverify.model.Check;
import org.cpnverify.model.Cores;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.report.PlainText;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.cpnverify.syntax.NetReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Work that comes after a verdict, or beside it, and goes wrong. */
class TrialTest {
  private final Net net =
      NetReader.parse(
          """
          net Late
          place a
          transition flush each q in a -> none
          satisfiable image: post(flush, exists p in a: true)
          """);
  private final Solvers solvers = new Solvers(SolverKind.Z3, 1024);
  private final Worker worker = new Worker(solvers.open(), new Cores(1));
  private final Plan plan =
      new Plan(
          net,
          new Settings(
              SolverKind.Z3,
              1,
              Duration.ofMinutes(1),
              0,
              Duration.ofMinutes(1),
              1024,
              true,
              (name, lemma) -> true));
  private final Case subject = plan.cases().get(0);

  @AfterEach
  void closeSolver() {
    worker.close();
    solvers.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"PASSED", "VIOLATED"})
  void keepsAVerdictWhoseExplanationNeedsAnImageThatCannotBeWritten(Verdict verdict) {
    Expr image = ((Check.Logic) net.checks().get(0)).formula();
    Trial.Method unwritable =
        trial -> Finding.of(Verdict.REFUTED, Explanation.of(plan.expand(image).toString()));
    subject.close(Finding.toElaborate(verdict, "the headline", unwritable));

    new Trial(plan, subject, worker).elaborate();

    assertThat(subject.result().verdict()).isEqualTo(verdict);
    assertThat(PlainText.of(subject.result().explanation().orElseThrow()))
        .contains("the headline", "could not be worked out")
        .doesNotContain("internal error");
  }

  @Test
  void withdrawsAPassWhoseProofFailsWhenItIsCheckedForItsScript() {
    Query possible = Query.marking(List.of(), Exprs.TRUE);
    subject.close(
        Finding.PASSED.exporting(trial -> trial.decider().decide(possible, trial.deadline())));

    new Trial(plan, subject, worker).export();

    assertThat(subject.result().verdict()).isEqualTo(Verdict.UNKNOWN);
    assertThat(subject.result().smtLib()).isEmpty();
  }

  @Test
  void keepsAPassWhoseScriptIsNotReadyInTime() {
    subject.close(Finding.PASSED.exporting(trial -> Answer.Undecided.timeout()));
    plan.cases().stream().filter(Case::isOpen).forEach(other -> other.close(Finding.PASSED));

    new Trial(plan, subject, worker).export();

    assertThat(subject.result().verdict()).isEqualTo(Verdict.PASSED);
    assertThat(plan.result().warnings())
        .singleElement()
        .satisfies(warning -> assertThat(warning.message()).contains("has no SMT-LIB file"));
  }

  @Test
  void losesNoFailureWhenWorkOnSeveralLemmasCrashes() {
    Trial.runTogether(
        plan,
        plan.cases(),
        worker,
        () -> {
          subject.close(Finding.of(Verdict.VIOLATED, Explanation.of("a run breaks it")));
          throw new OutOfMemoryError();
        });

    assertThat(plan.result().lemmas())
        .extracting(LemmaResult::verdict)
        .containsExactly(Verdict.VIOLATED, Verdict.UNKNOWN, Verdict.UNKNOWN);
    assertThat(plan.result().warnings())
        .singleElement()
        .satisfies(warning -> assertThat(warning.message()).contains("out of heap"));
  }
}
