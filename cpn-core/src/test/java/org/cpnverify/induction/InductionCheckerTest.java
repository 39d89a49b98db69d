package org.cpnverify.induction;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Net;
import org.cpnverify.model.Source;
import org.cpnverify.model.Transition;
import org.cpnverify.smt.Solver;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.syntax.Reading;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InductionCheckerTest {
  private final Reading reading =
      NetReader.read(
              List.of(
                  new Source(
                      Path.of("chain.cpn"),
                      """
                      net Chain
                      var a, b, c: Int
                      init a = 0 and b = 0 and c = 0
                      transition first do a := a + 1
                      transition second do b := a
                      transition third do c := b
                      """)))
          .get(0);
  private final Net net = reading.net().orElseThrow();
  private final Solvers solvers = new Solvers(SolverKind.Z3, 1024);
  private final Solver solver = solvers.open();
  private final Decider decider = new Decider(net, solver);
  private final InductionChecker checker = new InductionChecker(decider, this::limit);
  private final Goal a = new Goal(reading.formula("a >= 0"));
  private final Goal b = new Goal(reading.formula("b >= 0"));
  private final Goal c = new Goal(reading.formula("c >= 0"));
  private int queries;

  @AfterEach
  void closeSolver() {
    solver.close();
    solvers.close();
  }

  @Test
  void namesTheTransitionAndTheGoalOfACounterexample() {
    Obligation failed = checker.counterexample(List.of(), List.of(b, c)).orElseThrow().obligation();

    assertThat(failed.transition().orElseThrow().name()).isEqualTo("second");
    assertThat(failed.goals()).containsExactly(b);
  }

  @Test
  void namesOnlyTheGoalsThatAStepBreaksAmongThoseThatItTouches() {
    Goal small = new Goal(reading.formula("a < 3"));
    InductionChecker.Failure failure =
        checker.counterexample(List.of(), List.of(a, small)).orElseThrow();

    assertThat(failure.obligation().goals()).containsExactly(small);
    assertThat(failure.answer()).isInstanceOf(Answer.Found.class);
  }

  @Test
  void repeatsNoQueryWhileTheAssumptionsOnlyGrow() {
    assertThat(checker.counterexample(List.of(), List.of(a, b))).isEmpty();
    int before = queries;

    assertThat(checker.counterexample(List.of(), List.of(a, b, c))).isEmpty();
    assertThat(queries - before).isEqualTo(1);
  }

  @Test
  void forgetsAProofOnceItsAssumptionHasGone() {
    assertThat(checker.counterexample(List.of(), List.of(a, b, c))).isEmpty();
    assertThat(checker.counterexample(List.of(a.formula()), List.of(b, c))).isEmpty();

    assertThat(checker.counterexample(List.of(), List.of(b, c))).isPresent();
  }

  @Test
  void takesNothingUndecidedForProved() {
    InductionChecker hurried =
        new InductionChecker(decider, query -> Deadline.after(Duration.ZERO));

    assertThat(hurried.counterexample(List.of(), List.of(a, b)).orElseThrow().answer())
        .isInstanceOf(Answer.Undecided.class);
    assertThat(hurried.failures(Obligation.initiation(net, List.of(a, b)))).hasSize(2);
  }

  @Test
  void certifiesOnlyWhatHoldsInitiallyIsPreservedAndImpliesTheConsequences() {
    assertThat(certify(Optional.empty(), "b > -1", "a >= 0", "b >= 0"))
        .isInstanceOf(Answer.Impossible.class);
    assertThat(certify(Optional.empty(), "true", "a >= 1")).isInstanceOf(Answer.Found.class);
    assertThat(certify(Optional.empty(), "true", "a >= 0", "c >= 0"))
        .isInstanceOf(Answer.Found.class);
    assertThat(certify(Optional.empty(), "b > -1", "a >= 0")).isInstanceOf(Answer.Found.class);
  }

  @Test
  void hintsNeitherAddAnAssumptionNorSpoilAProof() {
    Optional<List<Expr>> smuggling = Optional.of(List.of(a.formula()));
    Optional<List<Expr>> forgetful = Optional.of(List.of());

    assertThat(certify(smuggling, "true", "b >= 0")).isInstanceOf(Answer.Found.class);
    assertThat(certify(forgetful, "true", "a >= 0", "b >= 0"))
        .isInstanceOf(Answer.Impossible.class);
  }

  @Test
  void provesGoalsWithHintsForAllTransitionsInOneQuery() {
    List<Goal> goals = List.of(a, b, c);
    List<Expr> formulas = Goal.formulas(goals);
    IdentityHashMap<Expr, List<List<Expr>>> steps = new IdentityHashMap<>();
    steps.put(a.formula(), List.of(List.of(), List.of(), List.of()));
    steps.put(b.formula(), List.of(List.of(), List.of(a.formula()), List.of()));
    InductionChecker hinted = new InductionChecker(decider, this::limit, new Hints(steps, null));

    assertThat(hinted.notPreservedAtOnce(formulas, goals)).containsExactly(c);
    assertThat(queries).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 31, 32, 69})
  void findsTheOneTransitionAmongManyThatBreaksAGoalWithHints(int culprit) {
    StringBuilder text = new StringBuilder("net Many var n: Int invariant natural: n >= 0");
    for (int i = 0; i < 70; i++) {
      text.append(" transition t" + i + " do n := n " + (i == culprit ? "- 1" : "+ 1"));
    }
    Net many = NetReader.parse(text.toString());
    Goal natural = new Goal(many.invariants().get(0).formula());
    IdentityHashMap<Expr, List<List<Expr>>> steps = new IdentityHashMap<>();
    steps.put(natural.formula(), Collections.nCopies(70, List.of()));
    InductionChecker hinted =
        new InductionChecker(new Decider(many, solver), this::limit, new Hints(steps, null));

    assertThat(hinted.notPreservedAtOnce(List.of(natural.formula()), List.of(natural)))
        .containsExactly(natural);
  }

  @Test
  void skipsAnUntouchedGoalOnlyIfItIsAssumed() {
    Transition first = net.transitions().get(0);

    assertThat(Obligation.consecution(List.of(c.formula()), first, List.of(c)).goals()).isEmpty();
    assertThat(checker.holds(Obligation.consecution(List.of(), first, List.of(c)))).isFalse();
  }

  @Test
  void spendsLittleOnAQuickTryThatStalls() {
    Net stalling =
        NetReader.parse(
            """
            net Stalling function f(Int): Int axiom forall i in Int: f(i) > i
            var n, c: Int
            transition t when forall i in Int: n div 4 > i mod 4 or n = i mod 2 do c := f(c)
            invariant zero: n = 16 and c = 0
            """);
    List<Goal> goals = List.of(new Goal(stalling.invariants().get(0).formula()));
    Obligation step = Obligation.consecutions(stalling, List.of(), goals).get(0);
    Deadline ample = Deadline.after(Duration.ofMinutes(5)).withinWork(InnerLimits.BATCH);
    InductionChecker counted = new InductionChecker(new Decider(stalling, solver), query -> ample);

    assertThat(counted.tryTogether(step).refuted()).isFalse();
    assertThat(counted.leftOpen(step)).hasSize(1);
    assertThat(ample.remainingWork()).isGreaterThan(InnerLimits.BATCH / 2);
  }

  /** Certifies with the same hint, if there is one, for every invariant and transition. */
  private Answer certify(Optional<List<Expr>> hint, String consequence, String... invariants) {
    List<Expr> formulas = Stream.of(invariants).map(reading::formula).toList();
    IdentityHashMap<Expr, List<List<Expr>>> steps = new IdentityHashMap<>();
    for (Expr formula : formulas) {
      hint.ifPresent(
          needed -> steps.put(formula, Collections.nCopies(net.transitions().size(), needed)));
    }
    return new Certifier(decider, this::limit, 1)
        .check(List.of(), formulas, List.of(reading.formula(consequence)), new Hints(steps, null));
  }

  private Deadline limit(Query query) {
    queries++;
    return Deadline.after(Duration.ofMinutes(5));
  }
}
