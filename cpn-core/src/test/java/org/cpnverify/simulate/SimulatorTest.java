package org.cpnverify.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Check;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Source;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.model.Work;
import org.cpnverify.smt.Solver;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.syntax.Reading;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class SimulatorTest {
  private static final String EVERYTHING =
      """
      net Everything
      enum Tone { Low, Mid, High }
      type Key
      place a, b, c
      color tone: Tone, n: Int, clock: Real, key: Key
      var total: Int, rate: Real, flag: Bool
      const limit: Int
      function slot(Key, Tone): Int
      axiom limit > 1
      init total = 0 and rate = 0.25 and empty(c) and forall p, q: p.n = q.n => p = q
      transition spawn: a(p) -> a(p), b(q) when #b < limit and q.n = p.n + 100 do q.tone := Low
      transition merge: {a, b}(p), b(q) -> c(p) when p.n != q.n
        do p.n := (p.n - q.n) div -3, total := total + (-p.n) mod 4
      transition tick(d: Real) when 0 < d <= 1 do rate := rate * 2 - d / 2
        each q in c when q.clock > 1 -> none
        each q in {a, c} when q.tone = High -> b do q.tone := Mid
        each q do q.clock := q.clock + d
      transition tune(t: Tone): c(p) -> a(p) when exists u in Tone: u != t and u != p.tone
        do p.tone := t, flag := (forall q in b: q.key = p.key), total := slot(p.key, t)
      transition rest: b(p) -> none when flag <=> p.tone = Mid
        do total := if flag then total * total else #{a, c}
      """;

  private static final Solvers SOLVERS = new Solvers(SolverKind.Z3, 1024);
  private static final Solver SOLVER = SOLVERS.open();

  @AfterAll
  static void close() {
    SOLVER.close();
    SOLVERS.close();
  }

  private final Deadline patience = Deadline.after(Duration.ofMinutes(5));

  @Test
  void takesOnlyStepsThatTheEvaluatorTakes() {
    Net net = NetReader.parse(EVERYTHING);
    Simulator simulator = explored(net, Exprs.TRUE);

    assertReplays(simulator);
    assertThat(IntStream.range(0, net.transitions().size())).allMatch(simulator::hasFired);
  }

  @Test
  void meetsTheSameStatesEveryTime() {
    Net net = NetReader.parse(EVERYTHING);

    assertThat(explored(net, Exprs.TRUE).spread(50))
        .extracting(Samples.Sample::marking)
        .hasSize(50)
        .isEqualTo(
            explored(net, Exprs.TRUE).spread(50).stream().map(Samples.Sample::marking).toList());
  }

  @Test
  void refutesOnlyWhatASampleBreaks() {
    Reading reading = NetReader.read(List.of(new Source(Path.of("e.cpn"), EVERYTHING))).get(0);
    Simulator simulator = explored(reading.net().orElseThrow(), Exprs.TRUE);

    assertThat(simulator.refute(reading.formula("empty(c)"), 1000)).isTrue();
    assertThat(simulator.refute(reading.formula("limit > 1"), 1000)).isFalse();
  }

  @Test
  void shortensARunAndLeavesOutIdleTokens() {
    Net net =
        NetReader.parse(
            """
            net Stairs
            place walker, watcher
            color floor: Int, mood: Bool
            init forall p: p.floor = 0
            transition up: walker(p) -> walker(p) do p.floor := p.floor + 1
            transition down: walker(p) -> walker(p) when p.floor > 0 do p.floor := p.floor - 1
            transition ponder: {walker, watcher}(p) -> watcher(p) do p.mood := not p.mood
            safety low: forall p: p.floor < 9
            """);
    Expr property = ((Check.Safety) net.checks().get(0)).formula();
    Simulator simulator = explored(net, property);

    Run run =
        new RunShortener(simulator.machine(), property, SOLVER, patience)
            .replay(simulator.violation().orElseThrow());

    assertThat(run.firings()).hasSize(9);
    assertThat(run.first().size()).isEqualTo(1);
  }

  @Test
  void takesNoStepWhoseNumbersOverflow() {
    Net net =
        NetReader.parse(
            """
            net Doubling
            var n: Int
            init n = 1
            transition double do n := 2 * n
            safety positive: n > 0
            """);

    Simulator simulator = explored(net, ((Check.Safety) net.checks().get(0)).formula());

    assertThat(simulator.violation()).isEmpty();
    assertThat(simulator.states()).hasSize(63);
  }

  @Test
  void triesTheNumbersInTheNetsText() {
    Net net =
        NetReader.parse(
            """
            net Magic
            var x: Int, open: Bool
            init x = 0 and not open
            transition dial(n: Int) do x := n
            transition pull when x = 777 do open := true
            safety shut: not open
            """);

    assertThat(explored(net, ((Check.Safety) net.checks().get(0)).formula()).violation())
        .isPresent();
  }

  @Test
  void doesNotTryEveryOrderOfTheTokensOfManyArcs() {
    String arcs =
        IntStream.range(0, 12).mapToObj(i -> "a(p" + i + ")").collect(Collectors.joining(", "));
    Net net =
        NetReader.parse(
            "net Many place a, b init #a >= 12 and empty(b) transition all: "
                + arcs
                + ", b(q) -> none");

    Simulator simulator = explored(net, Exprs.TRUE);

    assertThat(simulator.states()).isNotEmpty();
    assertThat(simulator.hasFired(0)).isFalse();
  }

  @Test
  void stopsInsideOneFormulaWhenItsDeadlinePasses() {
    Net net =
        NetReader.parse(
            "net Deep place z color v: Int init #z >= 9 safety s: forall a, b, c, d, e, f, g, h, i, j:"
                + " a.v + b.v + c.v + d.v + e.v + f.v + g.v + h.v + i.v + j.v != 123456789");
    Expr property = ((Check.Safety) net.checks().get(0)).formula();
    Simulator simulator = new Simulator(net, property, patience.withinWork(Work.SECOND / 100));

    assertThatThrownBy(() -> simulator.sample(Work.SECOND, 0)).isInstanceOf(Deadline.Expired.class);
  }

  @Test
  void aStoredStateKeepsItsValuesWhetherOrNotTheyFitSixteenBits() {
    Net net =
        NetReader.parse(
            "net Far var n: Int init n = 0 transition up when n < 50000 do n := 20000 - 2 * n");

    assertThat(explored(net, Exprs.TRUE).states())
        .allMatch(state -> state.get(0) == state.cells()[0])
        .extracting(state -> state.get(0))
        .containsExactly(0L, 20_000L, -20_000L, 60_000L);
  }

  @Test
  void keepsARunThatItHasNoTimeToShorten() {
    Net net =
        NetReader.parse("net Up var n: Int init n = 0 transition up do n := n + 1 safety s: n < 5");
    Expr property = ((Check.Safety) net.checks().get(0)).formula();
    Simulator simulator = explored(net, property);

    Run run =
        new RunShortener(simulator.machine(), property, SOLVER, patience.withinWork(0))
            .replay(simulator.violation().orElseThrow());

    assertThat(run.firings()).hasSize(5);
  }

  @Test
  void wrapsRoundAtBothEndsOfALong() {
    Run run =
        bug(
            """
            net Ends
            var n: long = 9223372036854775806
            var half: int = 0
            transition up do n++, half := (int) (n / 2)
            safety s: Math.abs(n) >= 0
            """);

    assertThat(run.last().variables())
        .containsExactly(Value.of(Type.INT, Long.MIN_VALUE), Value.of(Type.INT, -1));
  }

  @Test
  void triesTheEndsOfAnInt() {
    Run run =
        bug(
            """
            net Middle
            var middle: int = 0
            transition split(low: int, high: int) when 0 <= low <= high do middle := (low + high) / 2
            safety s: middle >= 0
            """);

    assertThat(run.firings()).hasSize(1);
  }

  @Test
  void keepsThousandsOfTokensInAFewRows() {
    Run run =
        bug(
            """
            net Press
            place raw = 9000
            place blank, stamped = 0
            color mark: Int = 0
            transition press: 3000 * raw -> 2000 * blank
            transition stamp: blank(p) -> stamped(p) when empty(raw) do p.mark := #(q in blank: q != p)
            safety s: forall p in stamped: p.mark != 5998
            """);

    assertThat(run.firings()).hasSize(5);
    assertThat(run.markings()).allMatch(marking -> marking.tokens().size() < 16);
    assertThat(run.last().size()).isEqualTo(6000);
  }

  @Test
  void assignsAndJudgesAllTheEntriesOfInfiniteMaps() {
    Simulator simulator =
        explored(
            NetReader.parse(
                """
                net Maps
                place idle
                var mark[Int]: Bool = false
                var link[Token]: Token = null
                var seen[Token, Int]: Int = 0
                transition fill(n: Int) do forall i in Int: mark[i] := i < n and not mark[i]
                transition scramble do forall i in Int: mark[i] := any
                transition gap when exists i in Int: i > 0 and mark[i] do mark[0] := false
                transition clear when forall i in Int: not mark[i] do forall p in idle: seen[p, 1] := 2
                transition adopt: idle(p) -> idle(p), idle(q) do link[p] := q
                transition leave: idle(p) -> none when exists r in Token: link[r] = p
                  do forall i in Int: seen[p, i] := 7
                """),
            Exprs.TRUE);

    assertReplays(simulator);
    assertThat(IntStream.range(0, 6)).allMatch(simulator::hasFired);
  }

  @Test
  void guessesSmallTypesAndFunctionsThatSatisfyTheAxioms() {
    Simulator simulator =
        explored(
            NetReader.parse(
                """
                net Quorums
                type Node
                type Group
                function member(Node, Group): Bool
                axiom forall a, b in Group: exists n in Node: member(n, a) and member(n, b)
                var voted[Node]: Bool = false
                var decided: Bool = false
                transition vote(n: Node) do voted[n] := true
                transition decide(g: Group) when forall n in Node: member(n, g) => voted[n]
                  do decided := true
                """),
            Exprs.TRUE);

    assertReplays(simulator);
    assertThat(simulator.hasFired(1)).isTrue();
  }

  @Test
  void startsFromASolversModelWhereGuessingFails() {
    Net net =
        NetReader.parse(
            """
            net Ring
            type Node
            const first: Node
            function next(Node): Node
            function rank(Node): Int
            axiom rank(first) = 0 and forall n in Node: rank(next(n)) = (rank(n) + 1) mod 6
            axiom forall m, n in Node: rank(m) = rank(n) => m = n
            axiom forall n in Node: 0 <= rank(n) < 6
            var at: Node = first
            var seen[Node]: Bool = false
            transition move do seen[at] := true, at := next(at)
            safety s: exists n in Node: not seen[n]
            """);
    Simulator simulator = explored(net, ((Check.Safety) net.checks().get(0)).formula());
    assertThat(simulator.states()).isEmpty();

    Answer start = new Decider(net, SOLVER).decide(Query.marking(List.of(), net.init()), patience);
    simulator.around(simulator.machine().start(((Answer.Found) start).run()).orElseThrow(), 100);

    assertThat(simulator.violation().orElseThrow().transitions()).hasSize(6);
    assertReplays(simulator);
  }

  @Test
  void givesNoNewTokenAnIdentityThatAFunctionHasReturned() {
    Simulator simulator =
        explored(
            NetReader.parse(
                """
                net Picks
                place a = 1
                place b = 0
                color pick: Token = null
                transition choose each q do q.pick := any
                transition make: none -> 3 * b when exists p in a: p.pick != null and p.pick != p
                """),
            Exprs.TRUE);

    assertReplays(simulator);
    assertThat(simulator.hasFired(1)).isTrue();
  }

  private Run bug(String text) {
    Net net = NetReader.parse(text);
    Expr property = ((Check.Safety) net.checks().get(0)).formula();
    Simulator simulator = explored(net, property);
    Run run =
        new RunShortener(simulator.machine(), property, SOLVER, patience)
            .replay(simulator.violation().orElseThrow());
    Evaluator evaluator = new Evaluator(net, run.interpretation());
    assertThat(evaluator.holds(net.init(), run.first())).isTrue();
    assertThat(evaluator.replays(run)).isTrue();
    assertThat(evaluator.holds(property, run.last())).isFalse();
    return run;
  }

  /** Checks that the evaluator comes to some of the simulator's states by the same steps. */
  private void assertReplays(Simulator simulator) {
    Net net = simulator.machine().layout().net();
    Replayer replayer = new Replayer(simulator.machine(), SOLVER);
    List<State> states = simulator.states();
    for (int i = 0; i < states.size(); i += 1 + states.size() / 20) {
      Run run = replayer.runTo(states.get(i), patience);
      Marking marking = simulator.machine().sample(states.get(i)).marking();
      Evaluator evaluator = new Evaluator(net, run.interpretation());
      assertThat(evaluator.holds(Exprs.and(net.axiom(), net.init()), run.first())).isTrue();
      assertThat(run.last().variables()).isEqualTo(marking.variables());
      assertThat(contents(run.last())).containsExactlyInAnyOrderElementsOf(contents(marking));
    }
  }

  private Simulator explored(Net net, Expr property) {
    Simulator simulator = new Simulator(net, property, patience);
    simulator.sample(Work.SECOND / 100, 0);
    return simulator;
  }

  private static List<String> contents(Marking marking) {
    return marking.tokens().stream().map(token -> token.place() + " " + token.colors()).toList();
  }
}
