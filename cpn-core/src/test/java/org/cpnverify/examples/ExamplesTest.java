package org.cpnverify.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Check;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.smt.Solver;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.NetResult;
import org.cpnverify.verify.Settings;
import org.cpnverify.verify.Verdict;
import org.cpnverify.verify.Verifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
  private static final Duration AMPLE = Duration.ofMinutes(2);
  private static final int LONGEST_WAY_TO_A_TRANSITION = 12;

  @ParameterizedTest
  @MethodSource("org.cpnverify.examples.Example#all")
  void isProvedByItsOwnInvariants(Example example) {
    String spec = example.spec().replaceAll("(?m)^safety (\\w+):", "safety $1 by invariants:");
    NetResult result = verify(new Example(example.name(), example.model(), spec), (n, l) -> true);

    assertThat(spec).contains("by invariants:");
    assertThat(result.lemmas()).extracting(LemmaResult::verdict).containsOnly(Verdict.PASSED);
    assertThat(result.warnings()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("org.cpnverify.examples.Example#all")
  void firesEveryTransitionInSomeRunFromInit(Example example) {
    Net net = example.net();
    try (Solvers solvers = new Solvers(SolverKind.Z3, Settings.defaults().solverMemory());
        Solver solver = solvers.open()) {
      Decider decider = new Decider(net, solver);
      assertThat(net.transitions()).allMatch(transition -> fires(net, decider, transition));
    }
  }

  private static boolean fires(Net net, Decider decider, Transition transition) {
    return IntStream.range(0, LONGEST_WAY_TO_A_TRANSITION)
        .anyMatch(
            depth -> {
              List<List<Transition>> steps =
                  new ArrayList<>(Collections.nCopies(depth, net.transitions()));
              steps.add(List.of(transition));
              Query query = new Query(List.of(net.init()), steps, Exprs.TRUE);
              return decider.decide(query, Deadline.after(AMPLE)) instanceof Answer.Found;
            });
  }

  @Test
  void everyExampleHasABrokenVariant() {
    assertThat(Bug.all())
        .extracting(bug -> bug.example().name())
        .hasSameElementsAs(Example.all().stream().map(Example::name).toList());
  }

  @ParameterizedTest
  @MethodSource("org.cpnverify.examples.Bug#all")
  void aBugFailsExactlyItsLemmas(Bug bug) {
    List<String> inferred =
        bug.example().unaided().net().checks().stream()
            .map(safety -> safety.name() + " always holds")
            .toList();
    NetResult result = verify(bug.example(), (net, lemma) -> !inferred.contains(lemma));

    assertThat(result.lemmas()).noneMatch(lemma -> lemma.verdict().isError());
    assertThat(result.lemmas())
        .filteredOn(lemma -> lemma.verdict().isFailure())
        .extracting(lemma -> lemma.lemma().name())
        .containsExactlyInAnyOrderElementsOf(bug.failingLemmas());
  }

  @ParameterizedTest
  @MethodSource("org.cpnverify.examples.Bug#all")
  void aBugBreaksSafetyInARunFromInit(Bug bug) {
    Net net = bug.example().unaided().net();
    Expr safe = Exprs.and(net.checks().stream().map(c -> ((Check.Safety) c).formula()).toList());
    try (Solvers solvers = new Solvers(SolverKind.Z3, Settings.defaults().solverMemory());
        Solver solver = solvers.open()) {
      Answer answer =
          new Decider(net, solver)
              .shortest(List.of(net.init()), Exprs.not(safe), bug.steps(), Deadline.after(AMPLE))
              .answer();

      assertThat(answer).isInstanceOf(Answer.Found.class);
      Run run = ((Answer.Found) answer).run();
      Evaluator evaluator = new Evaluator(net, run.interpretation());
      assertThat(run.firings()).hasSize(bug.steps());
      assertThat(evaluator.holds(Exprs.and(net.axiom(), net.init()), run.first())).isTrue();
      assertThat(evaluator.replays(run)).isTrue();
      assertThat(evaluator.holds(safe, run.last())).isFalse();
    }
  }

  private static NetResult verify(Example example, BiPredicate<String, String> selection) {
    try (Verifier verifier = Verifiers.open(1, 0, AMPLE, selection)) {
      return verifier.verify(List.of(example.net())).get(0);
    }
  }
}
