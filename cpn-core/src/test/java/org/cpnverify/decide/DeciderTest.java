package org.cpnverify.decide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Check;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Net;
import org.cpnverify.model.Source;
import org.cpnverify.model.Work;
import org.cpnverify.smt.Solver;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.syntax.Reading;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeciderTest {
  private static final String DECLARATIONS =
      """
      net Logic
      type V
      enum M { A, B, C }
      place a, b, c
      color v: V, n: Int, m: M, r: Real
      const z: V
      function h(V): V
      function g(M): M
      function f(Int): Int
      function le(V, V): Bool
      """;

  private static final Solvers SOLVERS = new Solvers(SolverKind.Z3, 2048);
  private static final Solver SOLVER = SOLVERS.open();

  @AfterAll
  static void closeSolver() {
    SOLVER.close();
    SOLVERS.close();
  }

  @Test
  void aRunAsksTheSolverThatStandsInForItsOwn() {
    Reading reading = NetReader.read(List.of(new Source(Path.of("n.cpn"), DECLARATIONS))).get(0);
    Net net = reading.net().orElseThrow();
    Query query = Query.marking(List.of(), reading.formula("f(0) = 1"));
    Answer answer = new Decider(net, SOLVER).decide(query, Deadline.after(Duration.ofMinutes(1)));
    Run run = ((Answer.Found) answer).run();
    // Only Z3 can multiply unknowns.
    Expr isSquare = reading.formula("exists k in Int: k * k = 49");
    Evaluator evaluator = new Evaluator(net, run.interpretation());
    Runnable judge = () -> assertThat(evaluator.holds(isSquare, run.last())).isTrue();

    try (Solvers others = new Solvers(SolverKind.SMTINTERPOL, 1024)) {
      assertThatThrownBy(() -> others.open().standIn(judge))
          .isInstanceOf(CannotJudgeException.class);
    }
    judge.run();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "forall x, y in V: x = y",
        "exists x, y in V: x != y and forall w in V: w = x or w = y",
        "forall x in V: h(h(x)) = x and h(x) != x",
        "forall x in V: exists p: p.v = x",
        "forall k in M: g(k) != k",
        "forall k in M: exists p in a: p.m = k",
        "forall k in Int: f(k) > k",
        "(forall k in Int: f(k) >= k) and f(3) = 10 and f(4) = 4",
        "(forall x, y in V: le(x, y) or le(y, x)) and exists p, q: not le(p.v, q.v)",
        "exists k in Int: k > 0 and (forall p: p.n != k) and exists p: p.n = 1",
        "forall k in Int: 0 <= k < 3 => exists p in a: p.n = k",
        "exists p: p.n * p.n = 49 and p.n < 0",
        "#a = 2 and forall k in Int: (if exists p in a: p.n > 0 and k = 9 then 1 else 0) = 0",
        "#a = 500 and #b = 100000 and forall p in a: p.n = 7",
        "#a = 300 and (exists p, q in a: p.n != q.n) and forall p in a: p.n > 0",
        "#a = 150 and #b = 150 and forall p, q: 0 <= p.n < 300 and (p.n = q.n => p = q)",
        "not empty(a) and forall p in a: exists q in a: q.n = (p.n + 1) mod 3",
        "not empty(a) and (forall p in a: exists q in b: q.n > p.n) and forall p: p.n > 5"
      })
  void findsAMarkingThatTheEvaluatorConfirms(String formula) {
    assertThat(decide(formula)).isInstanceOf(Answer.Found.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(forall x, y in V: x = y) and exists p, q: p.v != q.v",
        "(forall x in V: x = z) and h(z) != z",
        "exists p: p.m != A and p.m != B and p.m != C",
        "exists k in M: g(k) != A and g(k) != B and g(k) != C",
        "(forall k in Int: f(k) > k) and f(f(0)) < 2",
        "(forall k in Int: 0 <= k < 3 => exists p in a: p.n = k) and #a < 3",
        "exists p: p.r * p.r < 0",
        "#a = 5 and forall p, q in a: 0 <= p.n < 4 and (p.n = q.n => p = q)",
        "#a > 0 and forall p: p in b",
        "#{a, b} = 0 and #c <= 0 and #a + #c > 0",
        "(if exists p in a: true then 1 else 0) > #a",
        "exists k in Int: forall j in Int: k != 2 * j and k != 2 * j + 1",
        "exists x in Real: forall y in Real: y <= x or exists p: y <= p.r < x",
        "exists k in Int: (forall p: p.n < k) and exists p: p.n >= k",
        "not empty(a) and forall k in Int: (if exists p in a: 7 * k = 700 then 1 else 0) = 0",
        """
        not empty(a) and forall k in Int:
          (if exists j in Int: 7 * j = k + 3 and j > 9 and (j < 0 or not empty(a)) then 1 else 0) = 0
        """,
        """
        (forall p in a: exists q in b: q.n = p.n) and (forall p in b: exists q in c: q.n = p.n)
        and exists p in a: forall q in c: q.n != p.n
        """,
        """
        (forall p in a: exists q in a: q.n > p.n)
        and exists p in a: forall q in a: q.n <= p.n + 2
        """
      })
  void provesThatThereIsNoMarking(String formula) {
    assertThat(decide(formula)).isInstanceOf(Answer.Impossible.class);
  }

  @Test
  void showsEveryQuantifierOfACycle() {
    Answer.Undecided answer =
        (Answer.Undecided)
            decide(
                """
                not empty(a)
                and (forall p in a: exists q in b: q.n > p.n)
                and (forall s in b: exists t in a: t.n > s.n)
                """);

    assertThat(answer.cause()).isEqualTo(Answer.Cause.OUTSIDE_FRAGMENT);
    assertThat(answer.culprits())
        .extracting(Diagnostic::message)
        .containsExactlyInAnyOrder(
            "for every token p in a ...",
            "... there must be some token q in b",
            "for every token s in b ...",
            "... there must be some token t in a");
  }

  @Test
  void doesNotGuessAtATokenForEveryInteger() {
    Answer.Undecided answer = (Answer.Undecided) decide("forall k in Int: exists p in a: p.n = k");

    assertThat(answer.cause()).isEqualTo(Answer.Cause.OUTSIDE_FRAGMENT);
    assertThat(answer.culprits().get(0).message()).isEqualTo("for every value k in Int ...");
  }

  @Test
  void leavesAnIrrationalExampleUndecided() {
    Answer.Undecided answer = (Answer.Undecided) decide("exists p: p.r * p.r = 2");

    assertThat(answer.reason()).contains("irrational");
  }

  @Test
  void keepsACrowdAsOneToken() {
    Run run = ((Answer.Found) decide("#a = 1000000 and forall p: p in a and p.n = 7")).run();

    assertThat(run.first().size()).isEqualTo(1_000_000);
    assertThat(run.first().tokens()).hasSizeLessThan(4);
  }

  @Test
  void makesAMarkingSmallAndPlain() {
    Net net = net("(#b = 2 or exists p, q, s in a: p.n < q.n < s.n) and forall p: p.n > 40");
    Decider decider = new Decider(net, SOLVER);
    Query query = Query.marking(List.of(), net.init());
    Run any = ((Answer.Found) decider.decide(query, aMinute())).run();

    Marking smallest = decider.smallest(query, any, aMinute()).first();

    assertThat(smallest.size()).isEqualTo(2);
    assertThat(smallest.tokens())
        .extracting(token -> token.place() + " " + token.color(net.colors().get(1)))
        .containsOnly("b 41");
  }

  @Test
  void saysHowDeepASearchGotWhenItsTimeIsUp() {
    Net net = net("true");

    BoundedAnswer reach =
        new Decider(net, SOLVER).shortest(List.of(), Exprs.TRUE, 5, Deadline.after(Duration.ZERO));

    assertThat(reach).isEqualTo(new BoundedAnswer(Answer.Undecided.timeout(), -1));
  }

  @Test
  void needsOneWitnessForAnExistentialThatIsWrittenManyTimes() {
    String often = join(2500, " and ", i -> "(f(" + i + ") = 0 or exists p in a: p.m = B)");

    assertThat(decide(often + " and f(7) = 1")).isInstanceOf(Answer.Found.class);
  }

  @Test
  void givesEachTransitionOfAStepAllTheWitnessesThatItNeeds() {
    Net net =
        NetReader.parse(
            """
            net Pooled place a color n: Int var done: Bool
            init not done
            transition first when exists p in a: p.n = 1
            transition second when (exists p in a: p.n = 1) and exists q in a: q.n = 2
              do done := true
            """);

    BoundedAnswer reach =
        new Decider(net, SOLVER)
            .shortest(List.of(net.init()), net.variables().get(0), 1, aMinute());

    assertThat(reach.answer()).isInstanceOf(Answer.Found.class);
  }

  @Test
  void seesNoCycleThroughAChoiceAmongFinitelyManyValues() {
    String chain =
        """
        net Chain enum K { %s } place a color k: K
        init exists p in a: p.k = K0
        init forall p in a: exists next in K: (%s) and exists q in a: q.k = next
        """
            .formatted(
                join(10, ", ", i -> "K" + i),
                join(10, " or ", i -> "p.k = K" + i + " and next = K" + (i + 1) % 10));

    assertThat(decideInit(NetReader.parse(chain))).isInstanceOf(Answer.Found.class);
    assertThat(decideInit(NetReader.parse(chain + " init forall p in a: p.k != K9")))
        .isInstanceOf(Answer.Impossible.class);
  }

  @Test
  void copesWithALongChainOfWitnessesThatDependOnEachOther() {
    String formula =
        "not empty(a) and empty(c) and forall p in a: exists %s in b, s in c: p.n + s.n = %s"
            .formatted(join(40, ", ", i -> "q" + i), join(40, " + ", i -> "q" + i + ".n"));

    assertThat(decide(formula)).isInstanceOf(Answer.Impossible.class);
  }

  @Test
  void findsWitnessesInAPlaceThatABroadcastHasSplit() {
    BoundedAnswer reach =
        reach(
            """
            place a, b color n: Int init empty(a)
            transition split each q in b when q.n < 9 -> a
            reachable r within 1: %s and forall p in a: exists q in b: q.n = p.n + 100
            """
                .formatted(join(9, " and ", i -> "(exists p in a: p.n = " + i + ")")));

    assertThat(((Answer.Found) reach.answer()).run().first().size()).isGreaterThanOrEqualTo(18);
  }

  @Test
  void stopsSearchingOnceEveryRunHasEnded() {
    String counter = "var x: Int init x = 0 transition up when x < 20 do x := x + 1 ";

    assertThat(reach(counter + "reachable r within 1000000: x = 21"))
        .isEqualTo(new BoundedAnswer(new Answer.Impossible(), 1_000_000));
    assertThat(reach(counter + "reachable r within 1000000: x = 20").answer())
        .isInstanceOf(Answer.Found.class);
  }

  @Test
  void keepsTheTokensOfManyArcsApart() {
    String net =
        """
        place a, b init empty(a, b)
        transition fill: none -> %s
        transition move: %s -> b(done)
        reachable r within 2: not empty(b)
        """;
    String arcs = join(6, ", ", i -> "a(p" + i + ")");

    assertThat(reach(net.formatted(arcs, arcs)).answer()).isInstanceOf(Answer.Found.class);
    assertThat(reach(net.formatted(arcs, arcs + ", a(more)")).answer())
        .isInstanceOf(Answer.Impossible.class);
  }

  @Test
  void givesUpOnANumberThatEachStepSquares() {
    Net net =
        NetReader.parse(
            "net Squares var x0, %s: Int init x40 = 0 transition square do x0 := 7, %s"
                .formatted(
                    join(40, ", ", i -> "x" + (i + 1)),
                    join(40, ", ", i -> "x" + (i + 1) + " := x" + i + " * x" + i)));

    Decider decider = new Decider(net, SOLVER);

    Answer answer = decider.decide(decider.runsOf(List.of(), 41, net.init()), aMinute());

    assertThat(((Answer.Undecided) answer).reason()).contains("digits in one number");
  }

  /** Z3's "qe" tactic takes this guard for false, and the axiom makes other methods stall. */
  @Test
  void findsAStepWhoseGuardQuantifiesOverRemainders() {
    Net net =
        NetReader.parse(
            """
            net Remainders function f(Int): Int axiom forall i in Int: f(i) > i
            var n, c: Int init n = 16 and c = 0
            transition t when forall i in Int: n div 4 > i mod 4 or n = i mod 2 do c := f(c)
            invariant zero: c = 0
            """);
    Expr broken = Exprs.not(net.invariants().get(0).formula());
    Query query = Query.step(List.of(net.init()), net.transitions().get(0), broken);
    Decider decider = new Decider(net, SOLVER);

    assertThat(decider.refutes(query, aMinute().withinWork(3 * InnerLimits.QUICK_TRY))).isFalse();
    assertThat(decider.decide(query, aMinute())).isInstanceOf(Answer.Found.class);
  }

  @Test
  void answersRightlyWhereverAnEarlierDeadlineStoppedIt() {
    String often = join(60, " and ", i -> "(forall p in a: p.n != " + i + " or p.m = B)");
    Net net = net(often + " and exists p in a: p.n = 59 and p.m = A");
    Query query = Query.marking(List.of(net.init()), Exprs.TRUE);
    int stopped = 0;
    for (long work = 1; work < Work.SECOND / 100; work += 1 + work / 2) {
      Decider decider = new Decider(net, SOLVER);
      Answer first = decider.decide(query, aMinute().withinWork(work));
      stopped += first.equals(Answer.Undecided.timeout()) ? 1 : 0;

      assertThat(first).isIn(Answer.Undecided.timeout(), new Answer.Impossible());
      assertThat(decider.decide(query, aMinute())).isEqualTo(new Answer.Impossible());
    }
    assertThat(stopped).isGreaterThan(20);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exists x, y, w in Int: x * x * x + y * y * y + w * w * w = 33",
        "forall k in Int: f(k + 1) > f(k) + k mod 3",
        "(exists p, q, s, t in a: p.n < q.n < s.n < t.n) and forall p, q, s, t, u, w, y in a:"
            + " p.n + q.n + s.n + t.n != u.n + w.n + y.n",
      })
  void endsEveryKindOfCallWhenItsWorkIsUsedUp(String formula) {
    Net net = net(formula);
    Query query = Query.marking(List.of(), net.init());
    Decider decider = new Decider(net, SOLVER);
    List<Consumer<Deadline>> calls =
        List.of(
            deadline -> decider.decide(query, deadline),
            deadline -> decider.refutes(query, deadline),
            deadline -> decider.glance(query, deadline),
            deadline -> decider.shortest(List.of(), query.end(), 3, deadline));
    for (Consumer<Deadline> call : calls) {
      Deadline deadline = aMinute().withinWork(Work.SECOND / 50);
      call.accept(deadline);

      assertThat(deadline.remainingWork()).isZero();
      assertThat(deadline.remaining()).isPositive();
    }
  }

  @Test
  void namesTheCycleEvenIfTheWorkRunsOutAmongTheEfforts() {
    Net net = net("not empty(a) and forall p in a: exists q in a: q.n > p.n");
    Deadline deadline = aMinute().withinWork(Work.SECOND / 1_000);

    Answer answer = new Decider(net, SOLVER).decide(Query.marking(List.of(), net.init()), deadline);

    assertThat(((Answer.Undecided) answer).cause()).isEqualTo(Answer.Cause.OUTSIDE_FRAGMENT);
    assertThat(((Answer.Undecided) answer).reason()).endsWith("before the time ran out");
  }

  @Test
  void recordsTheRefutationOfEveryKindOfCall() {
    Net net = net("(exists p in a: p.n > 0) and forall p: p.n < 0");
    Query query = Query.marking(List.of(), net.init());
    Decider decider = new Decider(net, SOLVER);
    List<Runnable> calls =
        List.of(
            () -> decider.decide(query, aMinute()),
            () -> decider.refutes(query, aMinute()),
            () -> decider.glance(query, aMinute()),
            () -> decider.shortest(List.of(), query.end(), 0, aMinute()));
    for (Runnable call : calls) {
      decider.transcript().start();
      call.run();

      assertThat(decider.transcript().proof("t").orElseThrow()).contains(":status unsat", "(<= ");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exists p, q, s in a: p.n < q.n < s.n",
        "not empty(a) and forall p in a: exists q in a: q.n = (p.n + 1) mod 3",
        "(forall x in V: h(h(h(x))) = x and h(x) != x)"
      })
  void recordsNoRefutationOfANarrowedSearch(String formula) {
    Net net = net(formula);
    Query query = Query.marking(List.of(), net.init());
    Decider decider = new Decider(net, SOLVER);
    decider.transcript().start();

    decider.smallest(query, ((Answer.Found) decider.decide(query, aMinute())).run(), aMinute());

    assertThat(decider.transcript().proof("t")).isEmpty();
  }

  /** The search for the one check of a net with these declarations. */
  private static BoundedAnswer reach(String declarations) {
    Net net = NetReader.parse("net Runs " + declarations);
    Check.Reachability check = (Check.Reachability) net.checks().get(0);
    return new Decider(net, SOLVER)
        .shortest(List.of(net.init()), check.target(), check.bound(), aMinute());
  }

  private static String join(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }

  private static Answer decide(String formula) {
    return decideInit(net(formula));
  }

  private static Answer decideInit(Net net) {
    return new Decider(net, SOLVER).decide(Query.marking(List.of(), net.init()), aMinute());
  }

  private static Net net(String init) {
    return NetReader.parse(DECLARATIONS + "init " + init);
  }

  private static Deadline aMinute() {
    return Deadline.after(Duration.ofMinutes(1));
  }
}
