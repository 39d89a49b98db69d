package org.cpnverify.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

class RecordingTest extends WithModels {
  private static final String REGISTER =
      """
      net Register
      var value: Int = 0
      transition write(v: Int) do value := v
      transition add do value++
      """;

  @Test
  void theThreadsOfARealSemaphoreFollowItsNet() {
    Semaphore permits = new Semaphore(2);
    AtomicInteger rounds = new AtomicInteger();
    try (Recording run = semaphore().record()) {
      run.threads(
          4,
          thread -> {
            for (int i = 0; i < 1000; i++) {
              if (thread.index() == 0 || !thread.attempt("acquire", permits::tryAcquire)) {
                thread.step("acquire", permits::acquire);
              }
              thread.read("permits", permits::availablePermits);
              thread.step("release", permits::release);
              rounds.incrementAndGet();
            }
          });
    }
    assertThat(rounds).hasValue(4000);
  }

  @Test
  void aFailureShowsTheLongestPrefixAndWhyTheNextCallDoesNotFit() {
    String message =
        failure(
            () ->
                record(
                    semaphore(),
                    thread -> {
                      for (String step :
                          List.of(
                              "acquire", "release", "acquire", "acquire", "acquire", "release")) {
                        thread.step(step, () -> {});
                      }
                    }));

    assertThat(message)
        .contains(
            "explains call 5 of 6 (thread 1: acquire)",
            "It has 4 calls",
            "4. thread 1: acquire",
            "permits = 0",
            "p.seen != 0 is false");
  }

  @Test
  void aFailureAtTheEndOfALongRecordingIsStillDecided() {
    assertThat(
            failure(
                () ->
                    record(
                        semaphore(),
                        thread -> {
                          for (int i = 0; i < 5000; i++) {
                            thread.step("acquire", () -> {});
                            thread.step("release", () -> {});
                          }
                          thread.step("release", () -> {});
                        })))
        .contains(
            "call 10001 of 10001", "The last 12 to return are", "there is no token in holding");
  }

  @Test
  void onlyCallsThatDoNotOverlapAreOrdered() {
    Model model = model(REGISTER);
    for (int seen : List.of(0, 7)) {
      record(
          model,
          thread -> thread.with("v", 7).step("write", () -> thread.read("value", () -> seen)));
    }

    assertThat(
            failure(
                () ->
                    record(
                        model,
                        thread -> {
                          thread.with("v", 7).step("write", () -> {});
                          thread.read("value", () -> 0);
                        })))
        .contains("value is 7 in the net, but 0 in the code.");
    assertThat(
            failure(
                () ->
                    record(
                        model,
                        thread ->
                            thread
                                .with("v", 7)
                                .step(
                                    "write",
                                    () -> {
                                      thread.read("value", () -> 7);
                                      thread.read("value", () -> 0);
                                    }))))
        .contains("call 2 of 3", "write with v = 7 (already counted in the marking below)");
  }

  @Test
  void aCallThatThrowsMayOrMayNotHaveTakenItsStep() {
    IntConsumer recording =
        seen ->
            record(
                model(REGISTER),
                thread -> {
                  assertThatThrownBy(
                          () ->
                              thread.step(
                                  "add",
                                  () -> {
                                    throw new IOException("late");
                                  }))
                      .hasMessage("late");
                  thread.read("value", () -> seen);
                });

    recording.accept(0);
    recording.accept(1);
    assertThat(failure(() -> recording.accept(2))).contains("add, which throws");
  }

  @Test
  void threadsOfTheUsersOwnAreRecordedEvenIfOneIsStillInACall() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    CountDownLatch inside = new CountDownLatch(1);
    Recording run = model(REGISTER).record();
    try {
      Future<?> blocked =
          pool.submit(
              () -> {
                run.thread()
                    .step(
                        "add",
                        () -> {
                          inside.countDown();
                          new CountDownLatch(1).await();
                        });
                return null;
              });
      inside.await();
      run.thread().read("value", () -> 1);
      run.close();
      assertThat(blocked).isNotDone();
    } finally {
      pool.shutdownNow();
    }
    assertThatThrownBy(() -> run.thread().step("add", () -> {}))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("closed");
  }

  @Test
  void anEmptyRecordingFails() {
    assertThat(failure(() -> semaphore().record().close())).contains("the recording is empty");
  }

  @Test
  void aRefusalNeedsAMomentAtWhichTheStepIsImpossible() {
    assertThat(failure(() -> record(semaphore(), thread -> thread.attempt("acquire", () -> false))))
        .contains("The code refused acquire, but the net can take it here");
  }

  @Test
  void aSearchThatCannotEndIsUndecidedAndNoFailureOrPass() {
    Model endless = model(REGISTER).hide("add").timeout(Duration.ofMillis(500));

    assertThatThrownBy(() -> record(endless, thread -> thread.read("value", () -> -1)))
        .isInstanceOf(UndecidedException.class)
        .hasMessageContaining("it is not known whether");
  }

  @Test
  void manyHiddenStepsMayLieBetweenTwoCalls() {
    record(
        model(REGISTER).hide("add"),
        thread -> assertThat(thread.read("value", () -> 5000)).isEqualTo(5000));
  }

  @Test
  void hiddenStepsThatNoCallCanSeeAreLeftOut() {
    Model ticking = model(REGISTER + "var clock: Int = 0 transition tick do clock++").hide("tick");

    assertThat(failure(() -> record(ticking, thread -> thread.read("value", () -> 1))))
        .contains("value is 0 in the net");
  }

  @Test
  void aHiddenChoiceTakesTheValueThatALaterCallShowsOrElseTheFailureSaysSo() {
    Model model = model(REGISTER).hide("write");
    record(model, thread -> thread.read("value", () -> 123_456));

    assertThat(failure(() -> record(model, thread -> thread.read("value * 2", () -> 3))))
        .contains("was found that explains", "Not every value was tried for v in write");
  }

  @Test
  void anAnyForManyTokensTakesOnlyThePlainestValueAndTheFailureSaysSo() {
    Model model =
        model("net N place a = 2 color c: Bool = false transition t each q in a do q.c := any");
    IntConsumer counting =
        count ->
            record(
                model,
                thread -> {
                  thread.step("t", () -> {});
                  thread.read("#(q in a: q.c)", () -> count);
                });

    counting.accept(0);
    assertThat(failure(() -> counting.accept(1)))
        .contains("Not every value was tried for any in t");
  }

  @Test
  void callersKeepToTheirOwnTokens() {
    Consumer<Model> handOver =
        model -> {
          try (Recording run = model.record()) {
            run.threads(1, thread -> thread.step("acquire", () -> {}));
            run.threads(1, thread -> thread.step("release", () -> {}));
          }
        };

    handOver.accept(semaphore());
    assertThat(failure(() -> handOver.accept(semaphore().callers("idle"))))
        .contains("call 2 of 2 (thread 2: release)");
    assertThat(failure(() -> handOver.accept(semaphore().callers("idle").tokens("idle", 1))))
        .contains("no token is left for this thread");
  }

  @Test
  void anObjectStandsForOneTokenOnly() {
    Model pool =
        Model.load(EXAMPLES, "ConnectionPool").with("maximum", 2).tokens("idle", 2).hide("open");
    Consumer<String> lendAfterClosing =
        next ->
            record(
                pool,
                thread -> {
                  thread
                      .with("c", thread.call("borrow", "c", () -> "first"))
                      .step("giveBack", () -> {});
                  thread.with("c", "first").step("evict", () -> {});
                  thread.call("borrow", "c", () -> next);
                });

    lendAfterClosing.accept("second");
    assertThat(failure(() -> lendAfterClosing.accept("first")))
        .contains("call 4 of 4", "but first in the code");
  }

  @Test
  void aTransitionThatIsNeitherRecordedNorHiddenIsNamed() {
    Model model = Model.load(EXAMPLES, "Semaphore").with("limit", 2).tokens("idle", 1);

    assertThat(failure(() -> record(model, thread -> thread.step("acquire", () -> {}))))
        .contains("Neither recorded nor hidden, and so never taken: look, retry and release");
  }

  @Test
  void manyThreadsMayWaitAtOnce() {
    Semaphore permits = new Semaphore(2);
    CyclicBarrier together = new CyclicBarrier(100);
    try (Recording run = semaphore().tokens("idle", 100).record()) {
      run.threads(
          100,
          thread -> {
            thread.step(
                "acquire",
                () -> {
                  together.await();
                  permits.acquire();
                });
            thread.step("release", permits::release);
          });
    }
    assertThat(permits.availablePermits()).isEqualTo(2);
  }

  @Test
  void aThreadThatThrowsFailsTheTestAndFreesTheOthers() {
    Recording run = semaphore().record();

    assertThatThrownBy(
            () ->
                run.threads(
                    2,
                    thread -> {
                      if (thread.index() == 0) {
                        new CountDownLatch(1).await();
                      }
                      throw new IOException("broken");
                    }))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("thread 2 threw")
        .hasCauseInstanceOf(IOException.class);
  }

  @Test
  void threadsThatHangFailTheTest() {
    Recording run = semaphore().timeout(Duration.ofMillis(300)).record();

    assertThat(
            failure(
                () -> run.threads(1, thread -> thread.step("acquire", new Semaphore(0)::acquire))))
        .contains("the threads hang");
  }

  @Test
  void aSolverFindsTheValuesThatNoThresholdShows() {
    Model model =
        model(
            "net Sums var total: Int = 0 transition split(a, b: Int) when 3 * a + 6 * b = total + 999 and a - b > 70 do total++");

    record(
        model,
        thread -> {
          thread.step("split", () -> {});
          thread.attempt("split", () -> false);
        });
    assertThat(failure(() -> record(model, thread -> thread.attempt("split", () -> false))))
        .contains("refused split");
  }
}
