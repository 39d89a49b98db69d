package org.cpnverify.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class DrivingTest extends WithModels {
  /** A semaphore that hands out permits while more than {@code floor} are left. */
  static final class Permits {
    final int floor;
    int free;

    Permits(int free, int floor) {
      this.free = free;
      this.floor = floor;
    }

    boolean tryAcquire() {
      return free > floor && free-- > floor;
    }
  }

  private static Driver<Permits> permits(Model model, int limit, int floor) {
    return model
        .drive(() -> new Permits(limit, floor))
        .attempt("acquire", (permits, step) -> permits.tryAcquire())
        .on("release", (permits, step) -> permits.free++);
  }

  @Test
  void rightCodePassesAndIsAlsoTriedWhereItMustRefuse() {
    Coverage coverage =
        permits(semaphore(), 2, 0)
            .compare("permits", each -> each.free)
            .compare("#holding", each -> 2 - each.free)
            .check();

    assertThat(coverage.neverTaken()).isEmpty();
    assertThat(coverage.taken().get("release")).isGreaterThan(100);
    assertThat(coverage.refused().get("acquire")).isGreaterThan(100);
  }

  @Test
  void onePermitTooManyIsShrunkAndExplained() {
    assertThat(failure(() -> permits(semaphore(), 2, -1).check()))
        .contains(
            "at call 3 (acquire, which returns true)",
            "Step 4: acquire, with p = t2",
            "p.seen != 0 is false: p.seen is 0",
            "semaphore.cpn:20:1",
            "The seed is 1");
  }

  @Test
  void onePermitTooFewIsCaught() {
    assertThat(failure(() -> permits(semaphore(), 2, 1).check()))
        .contains(
            "at call 2",
            "The code refused acquire, but the net can take it here, after the hidden look.");
  }

  @Test
  void theSeedOfAFailureMakesItTheFirstRun() {
    Driver<Permits> driver =
        permits(semaphore().with("limit", 7).tokens("idle", 9), 7, -1).steps(8).runs(400);
    String message = failure(driver::check);
    long seed = Long.parseLong(message.replaceAll("(?s).*The seed is (\\d+).*", "$1"));

    assertThat(seed).isGreaterThan(1);
    assertThat(failure(() -> driver.seed(seed).runs(1).check())).isEqualTo(message);
  }

  @Test
  void aTermThatDiffersIsNamedWithBothValues() {
    assertThat(
            failure(
                () ->
                    permits(semaphore(), 2, 0)
                        .compare("permits", each -> Math.max(1, each.free))
                        .check()))
        .contains("at call 2", "permits is 0 in the net, but 1 in the code.");
    assertThat(
            failure(() -> permits(semaphore(), 3, 0).compare("permits", each -> each.free).check()))
        .contains("at the start", "permits is 2 in the net, but 3 in the code.");
  }

  @Test
  void anAttemptIsNotMadeWhenTheInstanceHasNoThreadLeft() {
    assertThat(permits(semaphore().with("limit", 5), 5, 0).check().refused())
        .containsEntry("acquire", 0L);
  }

  @Test
  void aTransitionThatIsNeitherBoundNorHiddenFails() {
    assertThat(
            failure(
                () -> semaphore().drive(Object::new).on("release", (object, step) -> {}).check()))
        .contains("acquire is neither bound nor hidden", "semaphore.cpn:");
  }

  @Test
  void aStepThatIsNeverTakenIsReported() {
    Model model =
        model("net N var x: Int = 0 transition up when x < 3 do x++ transition far when x > 5");
    PrintStream err = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try {
      System.setErr(new PrintStream(printed, true, StandardCharsets.UTF_8));
      assertThat(
              model
                  .drive(Object::new)
                  .on("up", (object, step) -> {})
                  .on("far", (object, step) -> {})
                  .check()
                  .neverTaken())
          .containsExactly("far");
    } finally {
      System.setErr(err);
    }
    assertThat(printed.toString(StandardCharsets.UTF_8)).contains("WARNING", "never took far");
  }

  @Test
  void aTestThatTakesNoStepFails() {
    Model empty = Model.load(EXAMPLES, "Semaphore").with("limit", 2).hide("look", "retry");

    assertThat(failure(() -> permits(empty, 2, 0).check()))
        .contains("shows nothing", "tokens(\"idle\", ...)");
  }

  @Test
  void anExceptionIsAFailureWithItsCause() {
    IllegalStateException thrown = new IllegalStateException("broken");
    Driver<Object> driver =
        semaphore()
            .drive(Object::new)
            .on("acquire", (object, step) -> {})
            .on(
                "release",
                (object, step) -> {
                  throw thrown;
                });

    assertThatThrownBy(driver::check)
        .isInstanceOf(AssertionError.class)
        .hasCause(thrown)
        .hasMessageContaining("at call 2 (release, which throws)");
  }

  @Test
  void aCallThatHangsFailsAndSaysWhere() {
    Driver<Semaphore> driver =
        model("net N transition take")
            .timeout(Duration.ofSeconds(3))
            .drive(() -> new Semaphore(0))
            .on("take", (none, step) -> none.acquire());

    assertThatThrownBy(driver::check)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("does not return within")
        .cause()
        .hasStackTraceContaining("Semaphore.acquire");
  }

  private static final String TABLE =
      """
      net Table
      type Key
      enum Mode { ReadOnly, ReadWrite }
      var uses[Key]: int = 0
      var mode[Key]: Mode = ReadOnly
      transition use(k: Key, n: int, m: Mode) when 0 < n and n <= 5 - uses[k] do uses[k] += n, mode[k] := m
      transition clear do forall k in Key: uses[k] := 0
      """;

  enum Mode {
    READ_ONLY,
    READ_WRITE
  }

  private Driver<Map<String, Integer>> table(int most) {
    return model(TABLE)
        .<Map<String, Integer>>drive(HashMap::new)
        .attempt(
            "use",
            (uses, step) -> {
              String key = step.get("k", String.class);
              int amount = step.getInt("n");
              assertThat(step.get("m", Mode.class)).isNotNull();
              int old = uses.getOrDefault(key, 0);
              step.expect("uses[k]", old);
              return amount > 0
                  && amount <= most - old
                  && uses.merge(key, amount, Integer::sum) > 0;
            })
        .on("clear", (uses, step) -> uses.clear())
        .compare("exists k in Key: uses[k] = 5", uses -> uses.containsValue(5))
        .runs(30);
  }

  @Test
  void parametersAreTriedOnBothSidesOfTheirLimits() {
    assertThat(table(5).check().refused().get("use")).isPositive();
    assertThat(failure(() -> table(6).check())).contains("at call 1", "n = 6", "n <= 5 - uses[k]");
    assertThat(failure(() -> table(4).check())).contains("at call 1", "n = 5", "refused use");
  }

  private static Driver<Deque<Integer>> queue(Function<Deque<Integer>, Integer> remove) {
    return Model.load(EXAMPLES, "BoundedQueue")
        .with("capacity", 3)
        .callers()
        .<Deque<Integer>>drive(ArrayDeque::new)
        .attempt("put", (queue, step) -> queue.size() < 3 && queue.add(step.getInt("item.value")))
        .attempt(
            "take",
            (queue, step) -> {
              Integer item = remove.apply(queue);
              step.expect("item.value", item);
              return item != null;
            })
        .runs(20);
  }

  @Test
  void newTokensCarryTheirColorsToLaterResults() {
    assertThat(queue(Deque::pollFirst).check().refused().get("take")).isPositive();
    assertThat(failure(() -> queue(Deque::pollLast).check()))
        .contains("at call 3", "item.value is");
    assertThat(
            failure(
                () -> queue(queue -> queue.isEmpty() ? Integer.valueOf(0) : queue.poll()).check()))
        .contains("at call 1", "count > 0 is false");
  }

  /** A pool that lends the connection given back last, and opens one only when none is spare. */
  static final class Pool {
    final Deque<Object> spare = new ArrayDeque<>();
    int size;
    int opened;
  }

  record Connection(int number) {}

  private static Driver<Pool> pool(int maximum, boolean lendsTwice) {
    return Model.load(EXAMPLES, "ConnectionPool")
        .with("maximum", 2)
        .tokens("idle", 3)
        .callers("idle")
        .hide("open")
        .drive(Pool::new)
        .attempt(
            "borrow",
            (pool, step) -> {
              if (pool.spare.isEmpty() && pool.size < maximum) {
                pool.spare.push(new Connection(++pool.opened));
                pool.size++;
              }
              Object connection = lendsTwice ? pool.spare.peek() : pool.spare.poll();
              step.expect("c", connection);
              return connection != null;
            })
        .on("giveBack", (pool, step) -> pool.spare.push(step.get("c", Connection.class)))
        .on(
            "evict",
            (pool, step) -> {
              Object closed = pool.spare.poll();
              step.expect("c", closed == null ? new Object() : closed);
              pool.size -= closed == null ? 0 : 1;
            })
        .compare("size", pool -> pool.size)
        .runs(20);
  }

  @Test
  void theCodeChoosesAmongTokensAndGivesThemItsOwnObjects() {
    assertThat(pool(2, false).check().neverTaken()).isEmpty();
    assertThat(failure(() -> pool(2, true).check())).contains("at call 2", "Connection[number=1]");
    assertThat(failure(() -> pool(3, false).check()))
        .contains("at call 3", "there is no token in spare");
    assertThat(failure(() -> pool(1, false).check()))
        .contains("at call 2", "after the hidden open");
  }

  @Test
  void eachCallerHasAThreadOfItsOwnSoThatLocksKnowTheirOwners() {
    Model model =
        model(
            """
            net Reentrant
            place idle
            var owner: Token = null
            var holds: Int = 0
            transition lock: idle(p) -> idle(p) when owner = null do owner := p, holds := 1
            transition relock: idle(p) -> idle(p) when owner = p do holds++
            transition unlock: idle(p) -> idle(p) when owner = p
              do holds--, owner := if holds = 1 then null else owner
            """);
    class Owned extends ReentrantLock {
      private static final long serialVersionUID = 1;

      Thread owner() {
        return getOwner();
      }
    }

    Coverage coverage =
        model
            .tokens("idle", 3)
            .callers("idle")
            .drive(Owned::new)
            .attempt("lock | relock", (lock, step) -> lock.tryLock())
            .on("unlock", (lock, step) -> lock.unlock())
            .compare("owner", Owned::owner)
            .runs(20)
            .check();

    assertThat(coverage.refused().get("lock | relock")).isPositive();
  }

  @Test
  void aRefusalIsJudgedForTheVeryTokenThatTheCodeAskedFor() {
    Model model =
        model(
            """
            net Turns
            place waiting
            color ticket: Int
            var serving: Int = 0
            init forall p, q: p.ticket >= 0 and (p.ticket = q.ticket => p = q)
            transition enter: waiting(p) -> none when p.ticket = serving do serving++
            """);
    Function<Integer, Driver<int[]>> driver =
        slack ->
            model
                .tokens("waiting", 3)
                .drive(() -> new int[1])
                .attempt(
                    "enter",
                    (serving, step) -> {
                      assertThat(step.get("p")).isNotNull();
                      return step.getInt("p.ticket") <= serving[0] + slack && ++serving[0] > 0;
                    })
                .runs(20);

    assertThat(driver.apply(0).check().refused().get("enter")).isPositive();
    assertThat(failure(() -> driver.apply(1).check()))
        .contains("it allows other values, but not p = token");
  }

  @Test
  void weightsRealsAndFunctionsReachTheCode() {
    Model model =
        model(
            """
            net Mill
            place raw, good = 0
            var load: Real = 0
            function cost(Int): Int
            transition buy: none -> 4 * raw when #raw < 8
            transition mill(share: Real): 3 * raw -> good when 0 < share < 1 and cost(#good) < 6 do load += share
            """);
    Function<Integer, Driver<double[]>> driver =
        used ->
            model
                .function("cost", arguments -> 2 * (long) arguments.get(0))
                .drive(() -> new double[2])
                .on("buy", (mill, step) -> mill[0] += 4)
                .on(
                    "mill",
                    (mill, step) -> {
                      mill[0] -= used;
                      mill[1] += step.get("share", Double.class);
                    })
                .compare("#raw", mill -> mill[0])
                .compare("load", mill -> mill[1])
                .runs(5);

    assertThat(driver.apply(3).check().taken()).containsEntry("mill", 15L);
    assertThat(failure(() -> driver.apply(2).check()))
        .contains("#raw is 1 in the net, but 2.0 in the code.");
  }

  @Test
  void aSearchThatCannotEndShowsTheCallsAndTheSeed() {
    Driver<int[]> driver =
        model(
                "net N var x: Int = 0 transition tick do x++ transition ring when x < 0 transition stay")
            .hide("tick")
            .drive(() -> new int[1])
            .on("stay", (x, step) -> {})
            .attempt("ring", (x, step) -> false);

    assertThatThrownBy(driver::check)
        .isInstanceOf(UndecidedException.class)
        .hasMessageContainingAll("ring, which is refused", "The seed is 1");
  }

  @Test
  void aTimeoutMayBeEndless() {
    Model patient = semaphore().timeout(ChronoUnit.FOREVER.getDuration());

    assertThat(permits(patient, 2, 0).runs(1).check().neverTaken()).isEmpty();
  }
}
