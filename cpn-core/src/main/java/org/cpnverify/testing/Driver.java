package org.cpnverify.testing;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.cpnverify.NetRun;
import org.cpnverify.conform.Driving;
import org.cpnverify.conform.Harness;
import org.cpnverify.conform.Replay;
import org.cpnverify.conform.Setup;
import org.cpnverify.conform.SetupException;
import org.cpnverify.explain.ShownRun;
import org.cpnverify.explain.Words;
import org.jspecify.annotations.Nullable;

/**
 * Calls code along seeded runs of its net, one call at a time. It is immutable: each method that
 * says more of it returns a new driver.
 *
 * <p>The name of a step is that of a transition, a method or a label. Where one Java method takes
 * any of several, name them all, as in {@code "lock | relock"}. The code runs on threads of the
 * driver's own, one for each {@linkplain Model#callers caller}.
 *
 * @param <T> the class under test
 */
public final class Driver<T> {
  /**
   * Takes a step in the code.
   *
   * @param <T> the class under test
   */
  @FunctionalInterface
  public interface Command<T> {
    /**
     * Takes the step.
     *
     * @param subject the object under test
     * @param step its parameters, tokens and colors
     * @throws Exception to fail the test
     */
    void run(T subject, Step step) throws Exception;
  }

  /**
   * Takes a step in the code if that is possible.
   *
   * @param <T> the class under test
   */
  @FunctionalInterface
  public interface Attempt<T> {
    /**
     * Tries the step, and does not block.
     *
     * @param subject the object under test
     * @param step its parameters, tokens and colors
     * @return whether the step was taken
     * @throws Exception to fail the test
     */
    boolean run(T subject, Step step) throws Exception;
  }

  /**
   * Reads a value.
   *
   * @param <S> what it reads from
   * @param <V> the type of the value
   */
  @FunctionalInterface
  public interface Probe<S, V extends @Nullable Object> {
    /**
     * Reads the value, and changes nothing.
     *
     * @param source what it reads from
     * @return the value
     * @throws Exception to fail the test
     */
    V read(S source) throws Exception;
  }

  private final Setup setup;
  private final Harness<T> harness;
  private final long seed;
  private final int runs;
  private final int steps;

  Driver(Setup setup, Probe<Step, ? extends T> factory) {
    this(
        setup,
        new Harness<>(
            start ->
                () ->
                    Objects.requireNonNull(factory.read(new Step(start)), "the object under test"),
            Map.of(),
            Map.of()),
        1,
        100,
        50);
  }

  private Driver(Setup setup, Harness<T> harness, long seed, int runs, int steps) {
    this.setup = setup;
    this.harness = harness;
    this.seed = seed;
    this.runs = runs;
    this.steps = steps;
  }

  /**
   * Binds a step to code that is called only where the net can take it, and so may block elsewhere.
   *
   * @param step its name
   * @param code takes it
   * @return the new driver
   */
  public Driver<T> on(String step, Command<? super T> code) {
    return bind(
        step,
        false,
        (subject, own) -> {
          code.run(subject, own);
          return true;
        });
  }

  /**
   * Binds a step to code that must return true exactly when the net can take it, at once or after
   * hidden steps. It is also called where the step's tokens are there but its guard is false. For a
   * method that returns a Bool, it must return what the method does.
   *
   * @param step its name
   * @param code tries it
   * @return the new driver
   */
  public Driver<T> attempt(String step, Attempt<? super T> code) {
    return bind(step, true, code);
  }

  private Driver<T> bind(String step, boolean isAttempt, Attempt<? super T> code) {
    setup.alternatives(step);
    Harness.Binding<T> binding =
        new Harness.Binding<>(isAttempt, (subject, own) -> () -> code.run(subject, new Step(own)));
    return with(
        new Harness<>(
            harness.factory(), adding(harness.bindings(), step, binding), harness.probes()));
  }

  /**
   * Compares a term with the code, at the start and after each call.
   *
   * @param term a closed term in the language of the net, such as {@code permits} or {@code
   *     #holding}
   * @param value reads it from the object under test
   * @return the new driver
   */
  public Driver<T> compare(String term, Probe<? super T, ?> value) {
    Function<T, Callable<?>> probe = subject -> () -> value.read(subject);
    return with(
        new Harness<>(
            harness.factory(), harness.bindings(), adding(harness.probes(), term, probe)));
  }

  private static <V> Map<String, V> adding(Map<String, V> known, String name, V value) {
    Map<String, V> more = new LinkedHashMap<>(known);
    if (more.put(name, value) != null) {
      throw new SetupException(name + " is given twice");
    }
    return more;
  }

  private Driver<T> with(Harness<T> other) {
    return new Driver<>(setup, other, seed, runs, steps);
  }

  /**
   * Sets the seed of the first run. The others have the next ones.
   *
   * @param first by default 1, so that every build makes the same runs
   * @return the new driver
   */
  public Driver<T> seed(long first) {
    return new Driver<>(setup, harness, first, runs, steps);
  }

  /**
   * Sets how many runs there are.
   *
   * @param count by default 100
   * @return the new driver
   */
  public Driver<T> runs(int count) {
    return new Driver<>(setup, harness, seed, positive("runs", count), steps);
  }

  /**
   * Sets how many calls a run has at most. It takes a few times a limit to get to that limit.
   *
   * @param count by default 50
   * @return the new driver
   */
  public Driver<T> steps(int count) {
    return new Driver<>(setup, harness, seed, runs, positive("steps", count));
  }

  private static int positive(String what, int count) {
    if (count < 1) {
      throw new SetupException("the number of " + what + " must be at least 1, but it is " + count);
    }
    return count;
  }

  /**
   * Makes the runs. A step that the code never took gets a warning on {@code System.err}.
   *
   * @return how often each step was called
   * @throws AssertionError if the code departs from the net, with a shrunk run and its seed; if a
   *     transition is neither bound nor hidden; or if no step was ever taken
   * @throws UndecidedException if that cannot be told
   */
  public Coverage check() {
    Coverage coverage =
        new Coverage(
            UndecidedException.unless(() -> Driving.check(setup, harness, seed, runs, steps)));
    if (!coverage.neverTaken().isEmpty()) {
      System.err.println(
          ("WARNING: in "
                  + Words.count(runs, "run")
                  + " of the net "
                  + setup.name()
                  + ", the code never took ")
              + (Words.list(coverage.neverTaken())
                  + ". More tokens, more steps or other constants may get there."));
    }
    return coverage;
  }

  /**
   * Makes the calls of one given run, with its own constants and start in place of the model's. If
   * the code follows a counterexample from {@code init} to its end, the bug is real.
   *
   * @param run from {@link Model#counterexample} or {@link org.cpnverify.LemmaReport#run}
   * @return the object under test, as the run has left it
   * @throws AssertionError if the code departs from the run, which then shows no bug in it
   * @throws UndecidedException if the run cannot be made one call at a time, or is too long
   */
  public T replay(NetRun run) {
    return UndecidedException.unless(() -> Replay.of(setup, harness, (ShownRun.Source) run));
  }
}
