package org.cpnverify.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpnverify.model.Cores;
import org.cpnverify.model.Deadline;
import org.cpnverify.report.PlainText;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.cpnverify.syntax.NetReader;
import org.junit.jupiter.api.Test;

class VerifierTest {
  private static final String BORROWED =
      """
      net Borrowed
      var size, other: Int
      init size = 0 and other = 0
      transition grow do size := size + 1
      invariant small: size < 3
      invariant leaning: size < 4
      invariant natural: size >= 0
      safety bounded by invariants: size < 4
      safety signed by invariants: size > -1
      """;

  /** Thirty-one distinct tokens in thirty values: unsatisfiable, and far too hard to show. */
  private static final String PIGEONS =
      """
      net Pigeons
      place a
      color n: Int
      valid easy: forall p in a: p.n <= p.n + 1
      unsatisfiable hard: (forall p, q in a: 0 <= p.n < 30 and (p.n = q.n => p = q))
        and exists %s in a: %s
      valid easyToo: forall p in a: p.n < p.n + 2
      """
          .formatted(join(31, ", ", i -> "p" + i), join(31, " and ", VerifierTest::apart));

  @Test
  void establishesOnlyWhatStandsWithoutTheBrokenInvariants() {
    NetResult result = verify(BORROWED, (net, lemma) -> true);

    assertThat(result.standing())
        .contains(
            new InvariantSummary(
                List.of("natural"),
                List.of("small"),
                List.of(),
                List.of("leaning is preserved by grow")));
    assertThat(verdicts(result))
        .containsEntry("bounded always holds", Verdict.UNKNOWN)
        .containsEntry("signed always holds", Verdict.PASSED);
  }

  @Test
  void refutesNothingWithAMarkingThatAnUnwritableInvariantMayRuleOut() {
    NetResult result =
        verify(
            """
            net Unwritable
            place a
            var x, y: Int
            init x = 0 and y = 0 and empty(a)
            transition copy do x := y
            transition flush each q in a -> none
            invariant hidden: y = 0 and post(flush, exists p in a: true)
            invariant zero: x = 0
            safety still by invariants: y = 0
            """,
            (net, lemma) -> true);

    assertThat(verdicts(result))
        .containsEntry("zero is preserved by copy", Verdict.OUTSIDE_FRAGMENT)
        .containsEntry("still always holds", Verdict.OUTSIDE_FRAGMENT)
        .containsEntry("zero holds initially", Verdict.PASSED);
  }

  @Test
  void asksNoMoreAboutAnInvariantThatIsUndecidedWithoutTheBrokenOne() {
    String net =
        """
        net Irrational
        place a
        color r: Real
        init empty(a)
        transition spawn: none -> a(p) do p.r := 0
        transition up: a(p) -> a(p) do p.r := p.r + 1
        transition down: a(p) -> a(p) do p.r := p.r - 1
        invariant nobody: empty(a)
        invariant rational: forall p in a: p.r * p.r != 2
        """;

    assertThat(verify(net, (name, lemma) -> true).standing())
        .contains(
            new InvariantSummary(
                List.of(), List.of("nobody"), List.of(), List.of("rational is preserved by up")));
  }

  @Test
  void establishesNothingOnTheStrengthOfUnselectedLemmas() {
    NetResult result = verify(BORROWED, (net, lemma) -> lemma.startsWith("leaning"));

    assertThat(verdicts(result)).hasSize(2).allSatisfy((name, verdict) -> assertPassed(verdict));
    InvariantSummary standing = result.standing().orElseThrow();
    assertThat(standing.established()).isEmpty();
    assertThat(standing.unchecked()).containsExactly("small", "natural");
  }

  @Test
  void checksTheInvariantsThatASelectedSafetyRestsOn() {
    NetResult result = verify(BORROWED, (net, lemma) -> lemma.endsWith("always holds"));

    assertThat(verdicts(result))
        .isEqualTo(
            Map.of("bounded always holds", Verdict.UNKNOWN, "signed always holds", Verdict.PASSED));
  }

  @Test
  void skipsNoLemmaWhoseQuantifierNamesNoPlace() {
    String net =
        """
        net Everywhere
        place a, b
        color n: Int
        init empty(a, b)
        transition spawn: none -> b(p)
        transition paint each q in b do q.n := -1
        invariant anywhere: forall p: p.n >= 0
        invariant onlyA: forall p in a: p.n >= 0
        """;

    Map<String, Verdict> verdicts = verdicts(verify(net, (name, lemma) -> true));

    verdicts.values().removeIf(verdict -> verdict == Verdict.PASSED);
    assertThat(verdicts)
        .containsOnlyKeys("anywhere is preserved by spawn", "anywhere is preserved by paint");
  }

  @Test
  void findsContradictoryAxiomsThatInitDoesNotMention() {
    String net = "net Odd const k: Int axiom k > 0 axiom k < 0 var x: Int init x = 0";

    assertThat(verdicts(verify(net, (name, lemma) -> true)))
        .isEqualTo(Map.of("init is satisfiable", Verdict.REFUTED));
  }

  @Test
  void warnsOfATransitionThatOnlyCountingShowsDead() {
    String net =
        """
        net Dead
        place a
        init empty(a)
        transition crowd when #a >= 2
        invariant lone: forall p, q in a: p = q
        """;

    NetResult result = verify(net, (name, lemma) -> true);

    verdicts(result).values().forEach(VerifierTest::assertPassed);
    assertThat(result.warnings())
        .singleElement()
        .satisfies(warning -> assertThat(warning.message()).contains("crowd is dead"));
  }

  @Test
  void callsNoTransitionDeadOnTheStrengthOfAFailedInvariant() {
    String net =
        """
        net Alive
        var n, m: Int
        init n = 0 and m = 0
        transition grow do n := n + 1
        transition live when n > 5
        transition dead when m > 5
        invariant small: n < 3
        invariant zero: m = 0
        """;

    assertThat(verify(net, (name, lemma) -> true).warnings())
        .singleElement()
        .satisfies(warning -> assertThat(warning.message()).contains("dead is dead"));
  }

  @Test
  void infersNothingAfterAContradictoryInit() {
    String net =
        """
        net Never
        var n: Int
        init n > 0 and n < 0
        transition grow do n := n + 1
        safety s: n = 7
        safety t by strengthening 2: n = 7
        """;
    NetResult all = verify(net, (name, lemma) -> true);
    NetResult selected = verify(net, (name, lemma) -> lemma.endsWith("always holds"));

    assertThat(verdicts(all)).containsEntry("init is satisfiable", Verdict.REFUTED);
    assertThat(List.of(all, selected))
        .allMatch(result -> result.inferred().isEmpty() && result.warnings().isEmpty());
    assertThat(selected.lemmas())
        .hasSize(2)
        .allMatch(lemma -> lemma.explanation().orElseThrow().headline().contains("mend init"));
  }

  @Test
  void keepsAFailureWhoseExplanationDoesNotFinish() {
    Plan plan =
        new Plan(
            NetReader.parse("net Late"), settings(1, Duration.ofMinutes(1), (net, lemma) -> true));
    Case subject = plan.cases().get(0);
    Trial.Method endless =
        trial -> {
          while (true) {
            Deadline.poll();
          }
        };
    subject.close(Finding.toElaborate(Verdict.VIOLATED, "a run breaks it", endless));

    try (Solvers solvers = new Solvers(SolverKind.SMTINTERPOL, 1024)) {
      new Trial(
              plan,
              subject,
              new Worker(solvers.open(), new Cores(1)),
              Deadline.after(Duration.ZERO))
          .elaborate();
    }

    assertThat(subject.result().verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(PlainText.of(subject.result().explanation().orElseThrow()))
        .contains("a run breaks it", "cpn.timeout");
  }

  @Test
  void losesOneLemmaToATimeOutAndNoOther() {
    NetResult result = verify(PIGEONS, settings(1, Duration.ofSeconds(2), (net, lemma) -> true));

    assertThat(verdicts(result).values())
        .containsExactly(Verdict.PASSED, Verdict.PASSED, Verdict.TIMEOUT, Verdict.PASSED);
  }

  @Test
  void refusesAnInvariantOverTwentyTokensWhereItStands() {
    String net =
        """
        net Twenty
        place a
        color n: Int
        init empty(a)
        transition spawn: none -> a(p) do p.n := 1
        invariant positive: forall p in a: p.n > 0
        invariant many: forall %s in a: %s != 1000003
        """
            .formatted(join(20, ", ", i -> "p" + i), join(20, " + ", i -> "p" + i + ".n"));

    List<LemmaResult> unproved = new ArrayList<>(verify(net, (name, lemma) -> true).lemmas());

    unproved.removeIf(result -> result.verdict() == Verdict.PASSED);
    assertThat(unproved)
        .extracting(r -> r.lemma().name())
        .containsOnly("many is preserved by spawn");
    assertThat(PlainText.of(unproved.get(0).explanation().orElseThrow()))
        .contains("instances of quantifiers", "invariant many:");
  }

  @Test
  void provesAFlatConjunctionOfFiveThousandTerms() {
    String net =
        "net Wide var x: Int init x = 0 transition t do x := x + 1 invariant all: "
            + join(5000, " and ", i -> "x >= -" + i);

    verdicts(verify(net, (name, lemma) -> true)).values().forEach(VerifierTest::assertPassed);
  }

  @Test
  void stopsAtAnInterruptAndLeavesNoThread() {
    Thread caller = Thread.currentThread();
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Listener impatient =
        new Listener() {
          @Override
          public void progress(String line) {
            if (line.contains("Pigeons: working on \"hard is unsatisfiable\"")) {
              caller.interrupt();
            }
          }
        };

    try (Verifier verifier =
        new Verifier(settings(2, Duration.ofMinutes(5), (net, lemma) -> true), impatient)) {
      assertThatThrownBy(() -> verifier.verify(List.of(NetReader.parse(PIGEONS))))
          .isInstanceOf(CancellationException.class);
    }

    assertThat(Thread.interrupted()).isTrue();
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("cpn-") && !before.contains(thread));
  }

  private static void assertPassed(Verdict verdict) {
    assertThat(verdict).isEqualTo(Verdict.PASSED);
  }

  private static String apart(int token) {
    return token == 0 ? "true" : join(token, " and ", other -> "p" + token + " != p" + other);
  }

  private static String join(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }

  private static Map<String, Verdict> verdicts(NetResult result) {
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    result.lemmas().forEach(lemma -> verdicts.put(lemma.lemma().name(), lemma.verdict()));
    return verdicts;
  }

  private static NetResult verify(String net, BiPredicate<String, String> selection) {
    return verify(net, settings(2, Duration.ofMinutes(1), selection));
  }

  private static NetResult verify(String net, Settings settings) {
    try (Verifier verifier = new Verifier(settings, new Listener() {})) {
      return verifier.verify(List.of(NetReader.parse(net))).get(0);
    }
  }

  private static Settings settings(
      int threads, Duration timeout, BiPredicate<String, String> selection) {
    return new Settings(SolverKind.Z3, threads, timeout, 8, timeout, 2048, false, selection);
  }
}
