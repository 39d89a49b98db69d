package org.cpnverify.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.junit.jupiter.api.Test;

class WorkersTest {
  private final List<String> events = new CopyOnWriteArrayList<>();
  private final CountDownLatch signal = new CountDownLatch(1);

  @Test
  void reportsAJobWhileLaterOnesAreStillAtWork() {
    run(
        1,
        job(signal::countDown, worker -> events.add("first")),
        job(() -> {}, worker -> events.add("reported: " + awaitSignal())));

    assertThat(events).containsExactly("first", "reported: true");
  }

  @Test
  void reportsInOrderThoughALaterJobEndsFirst() {
    run(
        2,
        job(() -> events.add("slow"), worker -> events.add("overtaken: " + awaitSignal())),
        job(() -> events.add("quick"), worker -> {}, worker -> signal.countDown()));

    assertThat(events).containsExactly("overtaken: true", "slow", "quick");
  }

  @Test
  void startsAPhaseOnlyWhenTheOneBeforeHasEnded() {
    Workers.Phase first =
        () -> List.of(worker -> events.add("met: " + awaitSignal()), worker -> signal.countDown());
    Workers.Phase second = () -> List.of(worker -> events.add("second"));

    run(4, new Workers.Job(List.of(first, List::of, second), () -> events.add("done")));

    assertThat(events).containsExactly("met: true", "second", "done");
  }

  @Test
  void aCoreIsNotSpareBetweenTwoTasks() {
    try (Solvers solvers = new Solvers(SolverKind.SMTINTERPOL, 1024);
        Workers workers = new Workers(solvers, 1, new Listener() {})) {
      Workers.Phase between =
          () -> {
            events.add("spare: " + workers.cores().spare());
            return List.of(worker -> {});
          };
      Workers.Phase first = () -> List.of(worker -> {});
      workers.run(List.of(new Workers.Job(List.of(first, between), () -> {})));

      assertThat(events).containsExactly("spare: 0");
      assertThat(workers.cores().spare()).isOne();
    }
  }

  @Test
  void passesOnWhatATaskThrows() {
    Workers.Task crash =
        worker -> {
          throw new IllegalStateException("crashed");
        };

    assertThatThrownBy(() -> run(2, job(() -> events.add("done"), crash))).hasMessage("crashed");
    assertThat(events).isEmpty();
  }

  @Test
  void endsTheRunWhenAnIdleWorkerIsInterrupted() {
    Workers.Task interrupted = worker -> Thread.currentThread().interrupt();
    Workers.Task busy =
        worker -> {
          try {
            events.add("not stopped: " + signal.await(1, TimeUnit.MINUTES));
          } catch (InterruptedException e) {
            events.add("stopped");
          }
        };

    assertThatThrownBy(
            () -> run(2, new Workers.Job(List.of(() -> List.of(busy, interrupted)), () -> {})))
        .isInstanceOf(CancellationException.class);
    assertThat(events).containsExactly("stopped");
  }

  private boolean awaitSignal() {
    return Uninterruptibles.awaitUninterruptibly(signal, Duration.ofMinutes(1));
  }

  private static Workers.Job job(Runnable whenDone, Workers.Task... inTurn) {
    return new Workers.Job(
        List.of(inTurn).stream().<Workers.Phase>map(task -> () -> List.of(task)).toList(),
        whenDone);
  }

  private static void run(int threads, Workers.Job... jobs) {
    try (Solvers solvers = new Solvers(SolverKind.SMTINTERPOL, 1024);
        Workers workers = new Workers(solvers, threads, new Listener() {})) {
      workers.run(List.of(jobs));
    }
  }
}
