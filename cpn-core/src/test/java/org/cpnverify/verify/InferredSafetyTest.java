package org.cpnverify.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cpnverify.examples.Verifiers;
import org.cpnverify.induction.Hints;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.Engine;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Cores;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Source;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.report.PlainText;
import org.cpnverify.simulate.Simulator;
import org.cpnverify.smt.Solvers;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.syntax.Reading;
import org.junit.jupiter.api.Test;

class InferredSafetyTest {
  private static final String LOCK =
      """
      net Lock
      place idle, trying, inside, lost
      color key: Bool
      var taken: Bool
      init not taken and forall p: p in idle and not p.key
      transition ask: idle(p) -> trying(p)
      transition grab: trying(p) -> trying(p) when not taken do taken := true, p.key := true
      transition enter: trying(p) -> inside(p) when p.key
      transition leave: inside(p) -> idle(p) do taken := false, p.key := false
      """;

  private static final String COUNTER =
      """
      net Counter
      var a, b: Int
      init a = 0 and b = 0
      transition step do a := a + 1, b := b + a
      """;

  @Test
  void writesInvariantsThatMakeTheNextBuildAPlainCheck() {
    String checks =
        """
        invariant mutex_1: empty(lost)
        safety mutex %1$s: forall p, q in inside: p = q
        safety held %1$s: forall p in inside: taken
        safety mutex_2 %1$s: forall p in idle: not p.key
        """;
    NetResult first = verify(2, LOCK + checks.formatted(""));

    NetResult second =
        verify(2, LOCK + checks.formatted("by invariants"), first.inferred().orElseThrow());

    assertThat(first.lemmas()).allMatch(lemma -> lemma.verdict() == Verdict.PASSED);
    assertThat(second.lemmas())
        .hasSizeGreaterThan(first.lemmas().size())
        .allMatch(lemma -> lemma.verdict() == Verdict.PASSED);
    assertThat(second.inferred()).isEmpty();
  }

  @Test
  void decidesEachOfSeveralPropertiesOnItsOwn() {
    NetResult result =
        verify(
            1,
            LOCK
                + """
                safety nobody: forall p in inside: false
                safety mutex: forall p, q in inside: p = q
                """);

    assertThat(lemma(result, "nobody").verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(text(lemma(result, "nobody"))).contains("a run of 3 steps");
    assertThat(lemma(result, "mutex").verdict()).isEqualTo(Verdict.PASSED);
  }

  @Test
  void findsTheSameWithAnyNumberOfThreads() {
    String net = LOCK + "safety mutex: forall p, q in inside: p = q safety free: not taken";

    NetResult one = verify(1, net);
    NetResult four = verify(4, net);

    assertThat(four.inferred()).isPresent().isEqualTo(one.inferred());
    assertThat(text(lemma(four, "free"))).isEqualTo(text(lemma(one, "free")));
  }

  @Test
  void warnsOnceOfATransitionThatIsLeftDead() {
    NetResult result =
        verify(
            1,
            LOCK
                + """
                transition clash: inside(p), inside(q) -> idle(p), idle(q)
                transition recover: lost(p) -> idle(p)
                invariant noneLost: empty(lost)
                safety mutex: forall p, q in inside: p = q
                """);

    assertThat(result.warnings())
        .extracting(Diagnostic::message)
        .satisfiesExactly(
            clash -> assertThat(clash).contains("clash is dead", "the inferred invariants"),
            recover -> assertThat(recover).contains("recover is dead", "that the invariants"));
  }

  @Test
  void findsABugThatNeedsAValueWhichNoSampleHas() {
    NetResult result =
        verify(
            1,
            """
            net Riddle
            var solved: Bool
            init not solved
            transition guess(x, y: Int) when 7 * x + 11 * y = 100003 and x - y = 5 * y + 31
              do solved := true
            transition other(x: Int) when 3 * x = 123456 do solved := true
            safety open: not solved
            """);

    assertThat(lemma(result, "open").verdict()).isEqualTo(Verdict.VIOLATED);
  }

  @Test
  void findsABugBehindAQuantifierOverNumbers() {
    NetResult result =
        verify(
            1,
            """
            net Even
            color mark: Bool
            place a
            var n: Int
            init n = 0
            transition add do n := n + 1
            safety odd: n = 0 or not exists k in Int: n = 4 * k
            """);

    assertThat(text(lemma(result, "odd"))).contains("a run of 4 steps");
  }

  @Test
  void acceptsATrueClaim() {
    assertThat(verdictOfClaim("b >= 0", net -> proof(net, "a >= 0", "b >= 0")))
        .isEqualTo(Verdict.PASSED);
  }

  @Test
  void rejectsInvariantsThatAStepBreaks() {
    assertThat(verdictOfClaim("b < 9", net -> proof(net, "a >= 0", "b < 5")))
        .isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void rejectsInvariantsThatDoNotHoldInitially() {
    assertThat(verdictOfClaim("b < 9", net -> proof(net, "false"))).isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void rejectsInvariantsThatDoNotProveTheProperty() {
    assertThat(verdictOfClaim("b < 9", net -> proof(net, "a >= 0"))).isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void rejectsReasonsThatAreNotAmongTheInvariants() {
    Function<Reading, Claim> smuggling =
        net -> {
          Expr bounded = net.formula("b < 9");
          IdentityHashMap<Expr, List<List<Expr>>> steps = new IdentityHashMap<>();
          steps.put(bounded, List.of(List.of(net.formula("a = 0"))));
          return new Claim.Proved(List.of(bounded), new Hints(steps, null));
        };

    assertThat(verdictOfClaim("b < 9", smuggling)).isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void rejectsOneFalseInvariantAmongEnoughForSeveralThreads() {
    String[] formulas = IntStream.range(0, 1600).mapToObj(i -> "a >= -" + i).toArray(String[]::new);
    assertThat(verdictOfClaim("a > -1", net -> proof(net, formulas))).isEqualTo(Verdict.PASSED);

    formulas[1] = "a < 7";
    assertThat(verdictOfClaim("a < 7", net -> proof(net, formulas))).isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void rejectsARunThatDoesNotStartAtInit() {
    Function<Reading, Claim> elsewhere =
        net -> {
          Simulator explorer = new Simulator(net.net().orElseThrow(), Exprs.TRUE, patience());
          explorer.sample(1_500, 0);
          Value negative = Value.of(Type.INT, -1);
          Marking bad = new Marking(List.of(), List.of(negative, negative));
          Interpretation none = explorer.spread(1).get(0).interpretation();
          return new Claim.Violated(new Run(none, List.of(bad), List.of()));
        };

    assertThat(verdictOfClaim("b >= 0", elsewhere)).isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void saysHowFarItGotAndWhatItEstablishedWhenTimeRunsOut() {
    NetResult result = withEngine("b < 9", net -> runsOutOfTimeAfter(net.formula("a >= 0")));

    assertThat(lemma(result, "goal").verdict()).isEqualTo(Verdict.TIMEOUT);
    assertThat(text(lemma(result, "goal")))
        .containsSubsequence("half way", "invariant goal_1: a >= 0", "cpn.inferenceTimeout");
    assertThat(result.inferred().orElseThrow()).contains("invariant goal_1: a >= 0");
  }

  @Test
  void showsTheStepAndAdvisesNoMoreTimeWhenARoundHasFoundNothing() {
    Function<Reading, Engine> stuck =
        net ->
            (problem, effort) -> {
              if (effort > 2) {
                Deadline.after(Duration.ZERO).check();
              }
              List<Expr> news = effort == 1 ? List.of(net.formula("a >= 0")) : List.of();
              return new Claim.GaveUp("", news, false);
            };
    LemmaResult result = lemma(withEngine("b != 2", stuck), "goal");

    assertThat(result.verdict()).isEqualTo(Verdict.TIMEOUT);
    assertThat(text(result))
        .containsSubsequence(
            "may be true or false",
            "invariant goal_1: a >= 0",
            "could not get past",
            "After transition step",
            "b != 2",
            "What to do",
            "transition step do",
            "fix the number of instances",
            "weaker check")
        .doesNotContain("more time", "inferenceTimeout", "a = -");
  }

  @Test
  void advisesWithoutAStepIfNoneBreaksTheProperty() {
    Engine idle = (problem, effort) -> new Claim.GaveUp("", List.of(), true);

    assertThat(text(lemma(withEngine("a >= 0", net -> idle), "goal")))
        .containsSubsequence("State as invariants", "weaker check")
        .doesNotContain("could not get past", "more time");
  }

  @Test
  void keepsNoFalseFindingWhenTimeRunsOut() {
    NetResult result = withEngine("b < 9", net -> runsOutOfTimeAfter(net.formula("a < 3")));

    assertThat(text(lemma(result, "goal"))).doesNotContain("a < 3");
    assertThat(result.inferred()).isEmpty();
  }

  @Test
  void infersWhatTheManualShows() throws IOException {
    String manual = Files.readString(Path.of("../docs/inference.md")).replace("\r\n", "\n");
    List<String> blocks =
        Pattern.compile("(?s)```\n(.*?)```")
            .matcher(manual)
            .results()
            .map(m -> m.group(1))
            .toList();

    assertThat(verify(1, blocks.get(0)).inferred()).contains(blocks.get(1));
  }

  private static Engine runsOutOfTimeAfter(Expr finding) {
    return (problem, effort) -> {
      if (effort > 1) {
        Deadline.after(Duration.ZERO).check();
      }
      return new Claim.GaveUp("half way", List.of(finding), false);
    };
  }

  private static Claim proof(Reading net, String... formulas) {
    return new Claim.Proved(Arrays.stream(formulas).map(net::formula).toList());
  }

  private static Verdict verdictOfClaim(String property, Function<Reading, Claim> claim) {
    return lemma(withEngine(property, net -> (problem, effort) -> claim.apply(net)), "goal")
        .verdict();
  }

  /** The result for a property of the counter, with only this engine. */
  private static NetResult withEngine(String property, Function<Reading, Engine> engine) {
    Source source = new Source(Path.of("counter.cpn"), COUNTER + "safety goal: " + property);
    Reading reading = NetReader.read(List.of(source)).get(0);
    Settings usual = Settings.defaults();
    Settings settings =
        new Settings(
            usual.solver(),
            2,
            usual.timeout(),
            0,
            usual.inferenceTimeout(),
            usual.solverMemory(),
            false,
            (net, lemma) -> lemma.startsWith("goal"));
    Plan plan = new Plan(reading.net().orElseThrow(), settings);
    try (Solvers solvers = new Solvers(settings.solver(), settings.solverMemory())) {
      Worker worker = new Worker(solvers.open(), new Cores(1));
      plan.prepare(worker);
      InferredChecks.check(
          plan,
          plan.safeties(),
          worker,
          InferenceCache.empty(plan.net()),
          portfolio -> portfolio.seat(engine.apply(reading)));
      worker.close();
    }
    return plan.result();
  }

  private static Deadline patience() {
    return Deadline.after(Duration.ofMinutes(5));
  }

  private static NetResult verify(int threads, String... texts) {
    try (Verifier verifier =
        Verifiers.open(threads, 0, Duration.ofMinutes(5), (net, name) -> true)) {
      return verifier.verify(List.of(NetReader.parse(texts))).get(0);
    }
  }

  private static LemmaResult lemma(NetResult result, String safety) {
    return result.lemmas().stream()
        .filter(each -> each.lemma().name().equals(safety + " always holds"))
        .findFirst()
        .orElseThrow();
  }

  private static String text(LemmaResult result) {
    return PlainText.of(result.explanation().orElseThrow());
  }
}
