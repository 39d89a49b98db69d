package org.cpnverify.infer.clauses;

import static org.assertj.core.api.Assertions.assertThat;

import org.cpnverify.infer.Referee;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class ClauseSearchTest {
  private static final Referee REFEREE = new Referee(decider -> new ClauseSearch(decider.solver()));

  private static final String TICKET =
      """
      net Ticket
      place idle, waiting, critical
      color ticket: Int
      var next, serving: Int
      init next = 0 and serving = 0 and empty(waiting, critical)
      transition take: idle(p) -> waiting(p) do p.ticket := next, next := next + 1
      transition enter: waiting(p) -> critical(p) when p.ticket %s serving
      transition leave: critical(p) -> idle(p) do serving := serving + 1
      """;

  private static final String MUTEX = "safety mutex: forall p, q in critical: p = q";

  @AfterAll
  static void close() {
    REFEREE.close();
  }

  @Test
  void findsTheArithmeticOfTheTicketLock() {
    assertThat(REFEREE.proof(TICKET.formatted("=") + MUTEX)).hasSizeBetween(3, 6);
  }

  @Test
  void findsTheSameProofEachTime() {
    String net = TICKET.formatted("=") + MUTEX;
    assertThat(REFEREE.proof(net)).isEqualTo(REFEREE.proof(net));
  }

  @Test
  void givesUpOnAFalseProperty() {
    String net = "net Far var x: Int = 0 transition up do x++ safety s: x < 1000000";
    assertThat(REFEREE.givesUp(net, 32)).isTrue();
  }

  @Test
  void reportsABugThatItsWalksMeet() {
    assertThat(REFEREE.run(TICKET.formatted(">=") + MUTEX).firings()).hasSize(4);
  }

  @Test
  void reportsAPropertyThatIsFalseAtTheStart() {
    assertThat(REFEREE.run(TICKET.formatted("=") + "safety s: next > 0").firings()).isEmpty();
  }

  @Test
  void addsOnlyWhatTheGivenInvariantsLack() {
    String given =
        """
        invariant issued: forall p in {waiting, critical}: p.ticket < next
        invariant unique: forall p, q in {waiting, critical}: p.ticket = q.ticket => p = q
        """;
    assertThat(REFEREE.proof(TICKET.formatted("=") + given + MUTEX)).hasSize(1);
  }

  @Test
  void comparesColorsWithFunctionTerms() {
    assertThat(
            REFEREE.proof(
                """
                net Memo
                place asked, stored, served
                color key, value: Int
                function compute(Int): Int
                init empty(stored, served)
                transition fill: asked(p) -> stored(p) do p.value := compute(p.key)
                transition hit: asked(p), stored(e) -> served(p), stored(e)
                  when p.key = e.key do p.value := e.value
                safety s: forall p, q in served: p.key = q.key => p.value = q.value
                """))
        .anyMatch(invariant -> invariant.contains("compute(p.key)"));
  }

  @Test
  void findsEquationsOverCounts() {
    assertThat(
            REFEREE.proof(
                """
                net Vote
                place undecided, voted
                const n: Int
                var yes, no: Int, passed, failed: Bool
                init #undecided = n and yes = 0 and no = 0 and not passed and not failed
                transition aye: undecided(p) -> voted(p) do yes := yes + 1
                transition nay: undecided(p) -> voted(p) do no := no + 1
                transition pass when 2 * yes > n do passed := true
                transition fail when 2 * no > n do failed := true
                safety s: not (passed and failed)
                """))
        .contains("yes + no + #undecided = n");
  }

  @Test
  void findsEquationsThatHoldOnlyUntilAnIndexWraps() {
    assertThat(
            REFEREE.proof(
                """
                net Ring
                var head, tail, size: Int
                const capacity: Int
                axiom capacity > 0
                define after(i: Int) = if i + 1 < capacity then i + 1 else 0
                init head = 0 and tail = 0 and size = 0
                transition put when size < capacity do tail := after(tail), size := size + 1
                transition take when size > 0 do head := after(head), size := size - 1
                safety s: size = 0 => head = tail
                """))
        .isNotEmpty();
  }

  @Test
  void claimsThatALikeTokenExists() {
    assertThat(
            REFEREE.proof(
                """
                net Once
                place pending, applied, logged
                color key: Int
                init empty(applied, logged)
                transition apply: pending(m) -> applied(m), logged(k)
                  when forall l in logged: l.key != m.key do k.key := m.key
                safety s: forall a, b in applied: a.key = b.key => a = b
                """))
        .anyMatch(invariant -> invariant.contains("exists"));
  }

  @Test
  void reasonsAboutRealTime() {
    assertThat(
            REFEREE.proof(
                """
                net Lease
                place idle, holding
                color until: Real
                var now, expiry: Real
                const term, margin: Real
                axiom 0 < margin < term
                init now = 0 and expiry = 0 and empty(holding)
                transition tick(d: Real) when d > 0 and forall p in holding: now + d <= p.until
                  do now := now + d
                transition grant: idle(p) -> holding(p) when now >= expiry
                  do expiry := now + term, p.until := now + term - margin
                transition quit: holding(p) -> idle(p)
                safety s: forall p, q in holding: p = q
                """))
        .isNotEmpty();
  }

  @Test
  void strengthensABoundByWhatIsInStock() {
    assertThat(
            REFEREE.proof(
                """
                net Bucket
                var stock, served, ticks: Int
                const burst: Int
                axiom burst > 0
                init stock = burst and served = 0 and ticks = 0
                transition tick
                  do ticks := ticks + 1, stock := if stock + 2 > burst then burst else stock + 2
                transition serve when stock > 0 do stock := stock - 1, served := served + 1
                safety s: served <= burst + 2 * ticks
                """))
        .contains("stock + served <= 2 * ticks + burst");
  }

  @Test
  void keepsTheRemainderOfANumberThatMovesInSteps() {
    assertThat(
            REFEREE.proof(
                """
                net Steps
                var x: Int
                init x = 0
                transition up do x := x + 2
                transition down do x := x - 2
                safety s: x != 333
                """))
        .contains("x mod 2 = 0");
  }
}
