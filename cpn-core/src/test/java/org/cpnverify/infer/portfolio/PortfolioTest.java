package org.cpnverify.infer.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.cpnverify.decide.Decider;
import org.cpnverify.infer.Claim;
import org.cpnverify.model.Cores;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Exprs;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.cpnverify.syntax.NetReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scripted engines that wait for each other, so that the order in which they finish is known. */
@Timeout(120)
class PortfolioTest {
  private static final Claim FIRST = new Claim.Proved(List.of(Exprs.TRUE));
  private static final Claim SECOND = new Claim.Proved(List.of(Exprs.FALSE));
  private static final Claim OPEN = new Claim.GaveUp("", List.of(), false);

  private final Solvers solvers = new Solvers(SolverKind.Z3, 256);
  private final Decider decider = new Decider(NetReader.parse("net N"), solvers.open());
  private final Portfolio portfolio =
      new Portfolio(Exprs.TRUE, decider, 1, Deadline.after(Duration.ofMinutes(5)), clause -> {});
  private final CountDownLatch signal = new CountDownLatch(1);

  @AfterEach
  void close() {
    solvers.close();
  }

  private void use(int count) {
    Cores cores = new Cores(count);
    cores.occupy();
    portfolio.use(cores);
  }

  private void isolated(Supplier<Claim> turn) {
    portfolio.seat(new IsolatedEngine(decider, own -> (problem, effort) -> turn.get()));
  }

  private Claim signalAnd(Claim claim) {
    signal.countDown();
    return claim;
  }

  private Claim awaitAnd(Claim claim) {
    Uninterruptibles.awaitUninterruptibly(signal);
    return claim;
  }

  @Test
  void theEarlierSeatWinsThoughTheLaterOneFinishesFirst() {
    use(3);
    portfolio.seat((problem, effort) -> awaitAnd(FIRST));
    isolated(() -> signalAnd(SECOND));

    assertThat(portfolio.round(List.of())).contains(FIRST);
    assertThat(portfolio.round(List.of())).contains(SECOND);
  }

  @Test
  void oneCoreTakesNoTurnThatIsNotNeeded() {
    use(1);
    portfolio.seat((problem, effort) -> FIRST);
    isolated(() -> signalAnd(SECOND));

    assertThat(portfolio.round(List.of())).contains(FIRST);
    assertThat(signal.getCount()).isOne();
  }

  @Test
  void theLastSpareCoreTakesTurnsOnlyFromTheSecondRoundOn() {
    use(2);
    List<Thread> threads = new CopyOnWriteArrayList<>();
    portfolio.seat((problem, effort) -> effort == 1 ? OPEN : awaitAnd(OPEN));
    isolated(
        () -> {
          threads.add(Thread.currentThread());
          return threads.size() == 1 ? OPEN : signalAnd(OPEN);
        });
    portfolio.round(List.of());
    portfolio.round(List.of());

    assertThat(threads.get(0)).isSameAs(Thread.currentThread());
    assertThat(threads.get(1)).isNotSameAs(Thread.currentThread());
  }

  @Test
  void aTurnThatIsNoLongerNeededIsStoppedAndItsEngineStartsAfresh() {
    use(4);
    AtomicInteger engines = new AtomicInteger();
    portfolio.seat((problem, effort) -> awaitAnd(FIRST));
    portfolio.seat(
        new IsolatedEngine(
            decider,
            own -> {
              boolean isEndless = engines.incrementAndGet() == 1;
              return (problem, effort) -> {
                signal.countDown();
                while (isEndless) {
                  problem.deadline().check();
                }
                return SECOND;
              };
            }));

    assertThat(portfolio.round(List.of())).contains(FIRST);
    assertThat(portfolio.round(List.of())).contains(SECOND);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4})
  void anIsolatedEngineHearsOfAFindingInTheNextRound(int cores) {
    use(cores);
    List<Integer> known = new CopyOnWriteArrayList<>();
    portfolio.seat((problem, effort) -> new Claim.GaveUp("", List.of(Exprs.TRUE), false));
    portfolio.seat(
        new IsolatedEngine(
            decider,
            own ->
                (problem, effort) -> {
                  known.add(problem.established().size());
                  return OPEN;
                }));
    portfolio.round(List.of());
    portfolio.round(List.of());

    assertThat(known).containsExactly(0, 1);
  }

  @Test
  void aClaimThatCameEarlyCountsWhenTimeRunsOut() {
    use(3);
    portfolio.seat(
        (problem, effort) -> {
          awaitAnd(OPEN);
          Deadline.after(Duration.ZERO).check();
          return OPEN;
        });
    isolated(() -> SECOND);
    // The one spare core comes to this turn only when the one before it is over.
    isolated(() -> signalAnd(OPEN));

    assertThat(portfolio.round(List.of())).contains(SECOND);
  }

  @Test
  void whatAnotherThreadThrowsIsThrownInItsTurn() {
    use(3);
    portfolio.seat((problem, effort) -> awaitAnd(OPEN));
    isolated(
        () -> {
          signal.countDown();
          throw new IllegalStateException("broken");
        });

    assertThatThrownBy(() -> portfolio.round(List.of())).hasMessage("broken");
  }
}
