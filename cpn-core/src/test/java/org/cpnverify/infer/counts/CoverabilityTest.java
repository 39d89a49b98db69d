package org.cpnverify.infer.counts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.Referee;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.simulate.Simulator;
import org.cpnverify.syntax.NetReader;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class CoverabilityTest {
  private static final Referee REFEREE = new Referee(Coverability::new);

  private static final String FACTORY =
      """
      net Factory
      place raw, cut, good, scrap, free, busy
      init #raw = 900 and #free = 60 and empty(cut, good, scrap, busy)
      transition start: raw(x), free(m) -> busy(m)
      transition finish: busy(m) -> cut(x), free(m)
      transition join: cut(x), cut(y) -> good(x)
      transition spoil: cut(x) -> scrap(x)
      """;

  private static final String CACHE =
      """
      net Cache
      place invalid, shared, modified
      init empty(shared, modified)
      transition read: invalid(p) -> shared(p) each q in modified -> shared
      transition write: {invalid, shared}(p) -> modified(p) each q in %s -> invalid
      safety alone: forall p in modified, q in {shared, modified}: p = q
      """;

  private static final String READERS =
      """
      net Readers
      place idle, reading, writing, lock
      init #lock = 1 and empty(reading, writing)
      transition read: idle(p), lock(l) -> reading(p), lock(l)
      transition leave: reading(p) -> idle(p)
      transition write: idle(p), lock(l) -> writing(p) when %s
      transition release: writing(p) -> idle(p), lock(l)
      safety apart: #reading = 0 or #writing = 0
      """;

  @AfterAll
  static void close() {
    REFEREE.close();
  }

  @Test
  void countsWeightsAndReplaysThemWithInitialValues() {
    String net =
        """
        net Press
        place raw = 9000
        place blank, good = 0
        color grade: Int = 7
        var price[Bool]: Int = 3
        transition press: 3000 * raw -> 500 * blank
        transition polish: blank(p) -> good(p)
        transition melt: 400 * blank, good(p) -> 1000 * raw
        safety s:\s""";

    assertThat(REFEREE.proof(net + "#good <= 1500")).isNotEmpty();
    assertThat(REFEREE.run(net + "#good < 3").firings()).hasSize(4);
    assertThat(
            REFEREE
                .run(
                    "net N place a = 900 place b = 0 var last: Token = null"
                        + " transition t: 300 * a -> 5 * b safety s: #b < 15")
                .last()
                .size())
        .isEqualTo(15);
  }

  @Test
  void boundsAPlaceByAWeightedSum() {
    assertThat(REFEREE.proof(FACTORY + "safety s: #good <= 450"))
        .containsExactly("#{raw, cut, busy} + 2 * #good <= 900");
  }

  @Test
  void findsAShortestLongRunAndKeepsUntouchedTokensInCrowds() {
    Run run = REFEREE.run(FACTORY + "safety s: not (#good >= 50 and #busy >= 40)");
    assertThat(run.firings()).hasSize(50 * 5 + 40);
    assertThat(run.first().tokens()).anyMatch(token -> token.copies() == 900 - 140);
  }

  @Test
  void reachesExactCounts() {
    Run run = REFEREE.run(FACTORY + "safety s: not (#good = 30 and #raw = 800 and empty(cut))");
    assertThat(run.firings()).hasSizeGreaterThanOrEqualTo(100);
  }

  @Test
  void decidesSumsAndDifferencesOfLargeCounts() {
    assertThat(REFEREE.run(FACTORY + "safety s: #{cut, good, busy} < 150").firings())
        .hasSizeGreaterThanOrEqualTo(150);
    assertThat(REFEREE.run(FACTORY + "safety s: #scrap <= #good + 100").firings()).hasSize(303);
    assertThat(REFEREE.proof(FACTORY + "safety s: #{cut, good, scrap} <= 900")).hasSize(1);
  }

  @Test
  void takesAsManyTokensFromAnOpenPlaceAsTheBugNeeds() {
    Run run =
        REFEREE.run(
            """
            net Open
            place idle, done
            init empty(done)
            transition work: idle(p) -> done(p)
            safety s: #done < 300
            """);
    assertThat(run.first().size()).isEqualTo(300);
  }

  @Test
  void saysSoWhenARunIsTooLongToReplay() {
    String net =
        """
        net Long
        place idle, done
        init empty(done)
        transition work: idle(p) -> done(p)
        safety s: #done < %s
        """;
    for (int steps : List.of(10_000, 1_000_000)) {
      assertThat(REFEREE.judge(NetReader.parse(net.formatted(steps)), 2))
          .isInstanceOfSatisfying(
              Claim.GaveUp.class, open -> assertThat(open.reached()).contains("too long"));
    }
  }

  @Test
  void leavesALongRunToTheStridesForOneRound() {
    String net =
        "net Tasks place task = 0 transition spawn: none -> task(t) safety s: #task < 1200";
    assertThat(REFEREE.judge(NetReader.parse(net), 1))
        .isInstanceOfSatisfying(Claim.GaveUp.class, open -> assertThat(open.exhausted()).isFalse());
    assertThat(REFEREE.run(net).firings()).hasSize(1200);
  }

  @Test
  void followsBroadcastsThatMoveWholePlaces() {
    assertThat(REFEREE.proof(CACHE.formatted("{shared, modified}"))).hasSizeBetween(1, 3);
    assertThat(REFEREE.run(CACHE.formatted("shared")).firings()).hasSize(2);
  }

  @Test
  void takesATokenFromACrowdThatABroadcastHasMoved() {
    Run run =
        REFEREE.run(
            """
            net Flush
            place queued, sent, seen
            init #queued = 500 and empty(sent, seen)
            transition flush each m in queued -> sent
            transition see: sent(m) -> seen(m)
            safety s: #seen < 2 or #sent < 400
            """);
    assertThat(run.first().tokens()).extracting(Token::copies).containsExactly(1L, 1L, 498L);
  }

  @Test
  void findsADeadlockThatNoFewBoxesDescribe() {
    StringBuilder net = new StringBuilder("net Table\n");
    List<String> enabled = new ArrayList<>();
    int seats = 40;
    for (int i = 0; i < seats; i++) {
      String right = "fork" + (i + 1) % seats;
      net.append(
          """
          place thinking@, fork@ = 1 place hungry@, eating@ = 0
          transition left@: thinking@, fork@ -> hungry@
          transition right@: hungry@, RIGHT -> eating@
          transition done@: eating@ -> thinking@, fork@, RIGHT
          """
              .replace("@", "" + i)
              .replace("RIGHT", right));
      enabled.add(
          "#thinking@ > 0 and #fork@ > 0 or not empty(hungry@) and #RIGHT != 0 or #eating@ = 1"
              .replace("@", "" + i)
              .replace("RIGHT", right));
    }

    Run run = REFEREE.run(net + "safety s: " + String.join(" or ", enabled));

    assertThat(run.firings()).hasSize(seats);
  }

  /**
   * Carts on a ring of tracks, which stand still only if all the tracks are full or all are free.
   */
  private static String ring(int tracks, String more) {
    StringBuilder net = new StringBuilder("net Ring\n" + more);
    List<String> enabled = new ArrayList<>();
    for (int i = 0; i < tracks; i++) {
      int next = (i + 1) % tracks;
      net.append("place full%d = %d place free%d = %d\n".formatted(i, i % 2, i, 1 - i % 2));
      net.append(
          "transition move%d: full%d, free%d -> free%d, full%d\n".formatted(i, i, next, i, next));
      enabled.add("#full%d > 0 and #free%d > 0".formatted(i, next));
    }
    return net + "safety s: " + String.join(" or ", enabled);
  }

  @Test
  void provesFreedomFromDeadlockByPlaceInvariants() {
    assertThat(REFEREE.proof(ring(40, ""))).allMatch(sum -> sum.contains(" = "));
  }

  @Test
  void addsATrapWhereThePlaceInvariantsAllowAViolation() {
    String trap =
        """
      place a = 5 place b = 0
      transition shrink: a(x), a(y) -> b(x)
      transition back: b(x) -> a(x)
      """;
    // The ring is never dead, but says so in a way that takes too many boxes.
    String net = ring(40, trap).replace("safety s: ", "safety s: (") + ") and #{a, b} > 0";

    assertThat(REFEREE.proof(net))
        .anyMatch(invariant -> !invariant.contains("full") && invariant.contains("#b"));
  }

  @Test
  void seesWhichTransitionsFireUnlessColorsDecideThat() {
    Net plain = NetReader.parse(FACTORY + "transition never: 901 * raw -> none");
    Net colored =
        NetReader.parse(FACTORY + "color ok: Bool transition t: raw(p) -> none when p.ok");
    Deadline deadline = Deadline.after(Duration.ofMinutes(5));

    assertThat(Coverability.seenToFire(plain, deadline))
        .extracting(Transition::name)
        .containsExactlyInAnyOrder("start", "finish", "join", "spoil");
    assertThat(Coverability.seenToFire(colored, deadline)).isEmpty();
  }

  @Test
  void respectsZeroTests() {
    assertThat(REFEREE.proof(READERS.formatted("empty(reading)"))).isNotEmpty();
    assertThat(REFEREE.run(READERS.formatted("#reading <= 1")).firings()).hasSize(2);
  }

  @Test
  void provesWhatOnlyATrapShows() {
    assertThat(
            REFEREE.proof(
                """
                net Trap
                place a, b
                init #a = 5 and empty(b)
                transition shrink: a(x), a(y) -> b(x)
                transition back: b(x) -> a(x)
                safety s: not empty(a, b)
                """))
        .isNotEmpty();
  }

  @Test
  void statesALockOverManyPlacesAsOneInvariant() {
    StringBuilder net = new StringBuilder("net Line place idle, lock, s0 init #lock = 1\n");
    net.append("transition enter: idle(p), lock(l) -> s0(p) init empty(s0)\n");
    for (int i = 1; i <= 60; i++) {
      net.append("place s" + i + " init empty(s" + i + ")\n");
      net.append("transition t" + i + ": s" + (i - 1) + "(p) -> s" + i + "(p)\n");
    }
    net.append("transition leave: s60(p) -> idle(p), lock(l)\n");
    assertThat(REFEREE.proof(net + "safety s: forall p, q in s60: p = q")).hasSize(1);
  }

  @Test
  void countsWithIntBoolAndEnumVariables() {
    String net =
        """
        net Counters
        enum Phase { Filling, Draining }
        var level, spilled: Int, phase: Phase, alarm: Bool
        init level = 0 and spilled = 0 and phase = Filling and not alarm
        transition fill when phase = Filling and level < 200 do level := level + 1
        transition turn when level >= 200 do phase := Draining
        transition drain when phase = Draining and level >= %s
          do level := level - 1, alarm := alarm or level = 0
        safety s: not alarm
        """;
    assertThat(REFEREE.proof(net.formatted(1))).contains("not alarm");
    assertThat(REFEREE.run(net.formatted(0)).firings()).hasSize(200 + 1 + 201);
  }

  @Test
  void provesOfAColoredNetWhatHoldsWhateverTheColors() {
    String net =
        """
        net Colored
        place idle, inside, key
        color id: Int
        init #key = 1 and empty(inside)
        transition enter: idle(p), key(k) -> inside(p) when p.id > k.id
        transition evict each p in inside when p.id > 7 -> idle
        """;
    assertThat(REFEREE.proof(net + "safety s: forall p, q in inside: p.id > q.id => p = q"))
        .hasSize(1);
  }

  @Test
  void givesUpWhenOnlyColorsPreventTheBug() {
    String net =
        """
        net Guarded
        place idle, inside
        color id: Int
        init empty(inside) and forall p: p.id = 0
        transition enter: idle(p) -> inside(p) when p.id > 0
        safety s: empty(inside)
        """;
    assertThat(REFEREE.givesUp(net, 1)).isTrue();
  }

  @Test
  void givesUpWhenNumbersOverflow() {
    String net =
        """
        net Huge
        var x: Int
        init x = 1
        transition grow do x := x * 100000000000 * 100000000000
        safety s: x != 5
        """;
    assertThat(REFEREE.givesUp(net, 1)).isTrue();
  }

  @Test
  void stopsWhileItBuildsTheRulesWhenItsDeadlinePasses() {
    String arcs =
        IntStream.range(0, 10)
            .mapToObj(i -> "{a, b, c}(p" + i + ")")
            .collect(Collectors.joining(", "));
    Net net = NetReader.parse("net Cases place a, b, c transition t: " + arcs + " -> none");
    Deadline deadline = Deadline.after(Duration.ofMinutes(5)).withinWork(100_000);
    SafetyProblem problem =
        new SafetyProblem(
            net,
            List.of(),
            Exprs.TRUE,
            new Simulator(net, Exprs.TRUE, deadline),
            deadline,
            progress -> {});

    assertThatThrownBy(() -> deadline.enforce(() -> REFEREE.engine(net).attempt(problem, 1)))
        .isInstanceOf(Deadline.Expired.class);
  }

  @Test
  void makesNoFalseClaimAboutRandomNetsAndDecidesMost() {
    int nets = 120;
    int proved = 0;
    int violated = 0;
    for (int seed = 0; seed < nets; seed++) {
      String text = new RandomCounterNet(seed).text();
      try {
        Claim outcome = REFEREE.judge(NetReader.parse(text), 1);
        proved += outcome instanceof Claim.Proved ? 1 : 0;
        violated += outcome instanceof Claim.Violated ? 1 : 0;
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError(text, e);
      }
    }
    assertThat(Math.min(proved, violated)).isGreaterThan(nets / 5);
    assertThat(proved + violated).isGreaterThan(nets * 9 / 10);
  }
}
