package org.cpnverify.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** Methods and labels as the steps that are bound. */
class ProcessTestingTest extends WithModels {
  private static final String CELLS =
      """
      net Cells
      type Key
      var count[Key]: Int = 0
      Int add(Key k, Int n) {
        while (true) {
          Int seen = count[k];
          if (count[k].compareAndSet(seen, seen + n)) return seen + n;
        }
      }
      boolean isZero(Key k) { return count[k] == 0; }
      process Client {
        while (true) {
          Key k = any;
          if (any) { Int n = any; add(k, n); } else isZero(k);
        }
      }
      """;

  private static Model casSemaphore() {
    return Model.load(EXAMPLES, "CasSemaphore").with("limit", 2).tokens("Client", 4);
  }

  private static Model buffer() {
    return Model.load(EXAMPLES, "BoundedBuffer")
        .with("capacity", 2)
        .tokens("Producer", 2)
        .tokens("Consumer", 2);
  }

  @Test
  void drivingCallsAMethodOnlyWhereItCanEnd() {
    IntFunction<Driver<Semaphore>> driver =
        permits ->
            casSemaphore()
                .drive(() -> new Semaphore(permits))
                .attempt("acquire", (semaphore, step) -> semaphore.tryAcquire())
                .on("release", (semaphore, step) -> semaphore.release())
                .runs(10);

    assertThat(
            driver
                .apply(2)
                .compare("permits", Semaphore::availablePermits)
                .check()
                .refused()
                .get("acquire"))
        .isPositive();
    assertThat(failure(() -> driver.apply(3).check()))
        .contains("at call 3", "it cannot end", "begins acquire")
        .doesNotContain("#");
    assertThat(failure(() -> driver.apply(1).check())).contains("at call 2", "refused acquire");
  }

  @Test
  void aMethodThatWouldWaitIsNotCalled() {
    Coverage coverage =
        buffer()
            .drive(() -> new ArrayBlockingQueue<Integer>(2))
            .on("put", (queue, step) -> queue.add(1))
            .on("take", (queue, step) -> queue.remove())
            .compare("count", Queue::size)
            .runs(5)
            .check();

    assertThat(coverage.neverTaken()).isEmpty();
  }

  @Test
  void methodsHaveArgumentsAndResults() {
    IntFunction<Driver<Map<Object, Long>>> driver =
        most ->
            model(CELLS)
                .tokens("Client", 2)
                .<Map<Object, Long>>drive(HashMap::new)
                .on(
                    "add",
                    (counts, step) ->
                        step.expect(
                            "result",
                            Math.min(
                                most, counts.merge(step.get("k"), step.getLong("n"), Long::sum))))
                .attempt("isZero", (counts, step) -> counts.getOrDefault(step.get("k"), 0L) == 0)
                .runs(5);

    assertThat(driver.apply(1000).check().refused().get("isZero")).isPositive();
    assertThat(failure(() -> driver.apply(2).check())).contains("result is", "but 2 in the code");
  }

  @Test
  void codeThatWritesMustBeBoundOrHidden() {
    Function<Model, Driver<Object>> driver =
        model -> model.drive(Object::new).on("acquire", (object, step) -> {}).runs(2);

    assertThat(failure(() -> driver.apply(casSemaphore()).check()))
        .contains("Client at", "cas-semaphore.cpn:20", "neither bound nor hidden");
    assertThat(driver.apply(casSemaphore().hide("release")).check().taken())
        .containsEntry("acquire", 100L);
    assertThat(driver.apply(casSemaphore().hide("Client")).check().taken())
        .containsEntry("acquire", 100L);
  }

  @Test
  void realThreadsFollowAMonitor() {
    BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(2);
    try (Recording run = buffer().record()) {
      run.threads(
          4,
          thread -> {
            for (int i = 0; i < 300; i++) {
              if (thread.index() < 2) {
                thread.step("put", () -> queue.put(1));
              } else {
                thread.step("take", queue::take);
              }
            }
          });
    }
    assertThat(queue).isEmpty();
    assertThat(failure(() -> record(buffer(), thread -> thread.step("take", () -> {}))))
        .contains("it cannot end");
  }

  @Test
  void realThreadsPassArgumentsToMethods() {
    Map<String, Long> counts = new ConcurrentHashMap<>();
    try (Recording run = model(CELLS).tokens("Client", 3).record()) {
      run.threads(
          3,
          thread -> {
            for (long i = 0; i < 100; i++) {
              String key = "key " + i % 3;
              long amount = 100 * i;
              thread
                  .with("k", key)
                  .with("n", amount)
                  .call("add", "result", () -> counts.merge(key, amount, Long::sum));
            }
          });
    }
    assertThat(counts).hasSize(3);
  }

  @Test
  void aThreadKeepsToTheOrderOfItsProcess() {
    assertThat(
            failure(
                () ->
                    record(
                        casSemaphore(),
                        thread -> {
                          thread.step("acquire", () -> {});
                          thread.step("acquire", () -> {});
                        })))
        .contains("call 2 of 2", "the thread cannot get to it next");
  }

  @Test
  void theStepsOfOverlappingCallsInterleaveAsTheNetAllows() {
    String net = "net Counter var count: Int = 0 process Worker { while (true) { bump: %s; } }";
    Consumer<String> loseAnUpdate =
        statement -> {
          CyclicBarrier both = new CyclicBarrier(2);
          try (Recording run = model(net.formatted(statement)).tokens("Worker", 2).record()) {
            run.threads(2, thread -> thread.step("bump", both::await));
            run.thread().read("count", () -> 1);
          }
        };

    loseAnUpdate.accept("count++");
    assertThat(failure(() -> loseAnUpdate.accept("count.incrementAndGet()")))
        .contains("count is 2 in the net, but 1 in the code.");
  }

  @Test
  void aLabelEndsHoweverItIsLeftAndAThreadMayRunOneInstanceAfterAnother() {
    Model model =
        model(
                """
                net Jobs
                var done: Int = 0
                process Job(Int size) {
                  for (int i = 0; ; i++) { work: { if (i == size) return; done++; } }
                }
                """)
            .tokens("Job", List.of(Map.of("size", 1), Map.of("size", 2)));
    IntConsumer calls =
        count ->
            record(
                model,
                thread -> {
                  for (int i = 0; i < count; i++) {
                    thread.step("work", () -> {});
                  }
                  thread.read("done", () -> 3);
                });

    calls.accept(5);
    assertThat(failure(() -> calls.accept(6))).contains("call 6 of 7");
  }

  @Test
  void aMethodThatOnlyAtomicBlocksCallCannotBeBound() {
    Model model = model("net N var x: Int = 0 void up() { x++; } process P { atomic { up(); } }");

    assertThatThrownBy(() -> record(model.tokens("P", 1), thread -> thread.step("up", () -> {})))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("up cannot be bound");
  }

  private static final String NEVER =
      """
      net N
      boolean never(Int n) { return false; }
      void nothing() { skip; }
      void spin() { while (true) skip; }
      process P[1] { never(1); nothing(); spin(); }
      """;

  @Test
  void anAttemptIsHeldToTheBooleanOfItsMethodBesideOtherResults() {
    Driver<Object> driver =
        model(NEVER)
            .drive(Object::new)
            .attempt(
                "never",
                (object, step) -> {
                  step.expect("n", 1);
                  return true;
                });

    assertThat(failure(driver::check))
        .contains("result is false in the net, but true in the code.");
  }

  @Test
  void whatHasNoResultIsNotGivenOne() {
    Driver<Object> driver = model(NEVER).drive(Object::new);

    assertThatThrownBy(driver.on("never", (object, step) -> step.get("result"))::check)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("unknown name 'result'");
    assertThatThrownBy(driver.attempt("never | nothing", (object, step) -> true)::check)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("all of them must return a boolean, or none");
    assertThatThrownBy(driver.on("spin", (object, step) -> {})::check)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("it never ends");
  }

  @Test
  void aMethodMayHaveManyArgumentsThatTheProcessLeavesOpen() {
    Model model =
        model(
            """
            net Sums
            var sum: Int = 0
            void add(Int a, Int b, Int c, Int d, Int e) { sum.addAndGet(a + b + c + d + e); }
            process P[1] { while (true) { Int n = any; add(any, any, any, any, n + 1); } }
            """);
    IntConsumer adding =
        sum ->
            record(
                model,
                thread -> {
                  thread
                      .with("a", 10)
                      .with("b", 20)
                      .with("c", 30)
                      .with("d", 40)
                      .with("e", 50)
                      .step("add", () -> {});
                  thread.read("sum", () -> sum);
                });

    adding.accept(150);
    assertThat(failure(() -> adding.accept(151))).contains("sum is 150 in the net");
  }

  @Test
  void aCallThatCannotEndIsShownWhereItWaits() {
    Recording.Body overfill =
        thread -> {
          for (int i = 0; i < 3; i++) {
            thread.step("put", () -> {});
          }
        };

    assertThat(failure(() -> record(buffer(), overfill)))
        .contains("notif")
        .doesNotContain("waits to enter");
  }
}
