package org.cpnverify.testing;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.cpnverify.conform.Equation;
import org.cpnverify.conform.RecordedCall;
import org.cpnverify.conform.RecordingCheck;
import org.cpnverify.conform.Setup;
import org.cpnverify.conform.SetupException;
import org.cpnverify.explain.Words;
import org.jspecify.annotations.Nullable;

/**
 * The calls that real threads make. Closing it checks that some run of the net explains them all,
 * with hidden steps between. A call must take effect between its beginning and its return, so only
 * calls that do not overlap are held to an order. Any thread may use it.
 */
public final class Recording implements AutoCloseable {
  private static final int MOST_LISTED = 12;

  /** What each of several threads does. */
  @FunctionalInterface
  public interface Body {
    /**
     * Does the work of one thread.
     *
     * @param thread records its calls
     * @throws Exception to fail the test
     */
    void run(Caller thread) throws Exception;
  }

  private final Setup setup;
  private final AtomicLong clock = new AtomicLong();
  private final Queue<RecordedCall> calls = new ConcurrentLinkedQueue<>();
  private final Set<String> knownSteps = ConcurrentHashMap.newKeySet();
  private final Map<Thread, Caller> callers = new ConcurrentHashMap<>();
  private final AtomicInteger ownThreads = new AtomicInteger();
  private final AtomicInteger startedThreads = new AtomicInteger();
  private final AtomicBoolean isClosed = new AtomicBoolean();

  Recording(Setup setup) {
    this.setup = setup;
  }

  /** {@return the caller for the current thread, which may be any thread of the user's own} */
  public Caller thread() {
    return callers.computeIfAbsent(
        Thread.currentThread(),
        own -> new Caller(this, own, ownThreads.getAndIncrement(), List.of()));
  }

  /**
   * Starts threads together, and waits until all have ended.
   *
   * @param count how many, at least one
   * @param body what each does
   * @throws AssertionError if one throws, or if no call begins or returns for the {@linkplain
   *     Model#timeout model's timeout}. The others are then interrupted.
   */
  public void threads(int count, Body body) {
    if (count < 1) {
      throw new SetupException("the number of threads must be at least 1, but it is " + count);
    }
    CountDownLatch ready = new CountDownLatch(count);
    BlockingQueue<Optional<AssertionError>> endings = new LinkedBlockingQueue<>();
    List<Thread> threads = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      Thread thread =
          new Thread(
              () -> endings.add(run(body, ready)), "thread " + startedThreads.incrementAndGet());
      thread.setDaemon(true);
      callers.put(thread, new Caller(this, thread, index, List.of()));
      threads.add(thread);
    }
    try {
      threads.forEach(Thread::start);
      for (int ended = 0; ended < count; ended++) {
        Optional<AssertionError> failure = await(endings);
        if (failure.isPresent()) {
          Throwables.throwIfInstanceOf(
              Objects.requireNonNull(failure.get().getCause()), SetupException.class);
          throw failure.get();
        }
      }
    } finally {
      threads.forEach(Thread::interrupt);
    }
  }

  private Optional<AssertionError> run(Body body, CountDownLatch ready) {
    try {
      ready.countDown();
      ready.await();
      body.run(thread());
      return Optional.empty();
    } catch (Exception | Error e) {
      return Optional.of(new AssertionError(Thread.currentThread().getName() + " threw " + e, e));
    }
  }

  /** Waits for the next thread to end, for as long as calls begin or return. */
  private Optional<AssertionError> await(BlockingQueue<Optional<AssertionError>> endings) {
    try {
      for (long seen = -1; seen != clock.get(); ) {
        seen = clock.get();
        Optional<AssertionError> ending =
            endings.poll(TimeUnit.NANOSECONDS.convert(setup.timeout()), TimeUnit.NANOSECONDS);
        if (ending != null) {
          return ending;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "the threads hang: no call began or returned for "
            + Words.count(setup.timeout().toMillis(), "millisecond"));
    calls.stream()
        .filter(RecordedCall::isRunning)
        .limit(MOST_LISTED)
        .forEach(call -> lines.add("  " + call.withThread()));
    throw new AssertionError(String.join("\n", lines));
  }

  RecordedCall begin(Thread thread, @Nullable String step, List<Equation> arguments) {
    if (step != null && !knownSteps.contains(step)) {
      setup.alternatives(step);
      knownSteps.add(step);
    }
    RecordedCall call = new RecordedCall(thread, step, arguments, tick());
    calls.add(call);
    // Looking only now makes sure that a check either sees the call, or has begun before its code
    // runs.
    if (isClosed.get()) {
      throw new IllegalStateException("the recording is closed, so this call would not be checked");
    }
    return call;
  }

  /** A counter orders the calls, since the clocks of two cores need not agree. */
  long tick() {
    return clock.getAndIncrement();
  }

  /**
   * Checks the calls. One that is still running may or may not have taken its step. Closing again
   * does nothing.
   *
   * @throws AssertionError if no run of the net explains them, or if there are none
   * @throws UndecidedException if that cannot be told in time
   */
  @Override
  public void close() {
    if (isClosed.getAndSet(true)) {
      return;
    }
    long now = tick();
    List<RecordedCall> made =
        calls.stream().filter(call -> call.hasBegun(now)).map(call -> call.asOf(now)).toList();
    calls.clear();
    UndecidedException.unless(
        () -> {
          RecordingCheck.check(setup, made);
          return true;
        });
  }
}
