package org.cpnverify.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.cpnverify.conform.Equation;
import org.cpnverify.conform.RecordedCall;
import org.cpnverify.conform.SetupException;
import org.jspecify.annotations.Nullable;

/**
 * Records the calls of one thread. Each method runs the code that it is given, and notes when that
 * began and returned. A call that throws may or may not have taken its step, and its exception is
 * passed on.
 *
 * <p>The name of a step is that of a transition, a method or a label, or several as in {@code "lock
 * | relock"}. Terms are those of a {@link Step}.
 */
public final class Caller {
  /**
   * Code that returns nothing.
   *
   * @param <E> what it may throw
   */
  @FunctionalInterface
  public interface Code<E extends Exception> {
    /**
     * Runs the code.
     *
     * @throws E if the code does
     */
    void run() throws E;
  }

  /**
   * Code that returns a value.
   *
   * @param <V> the type of the value
   * @param <E> what it may throw
   */
  @FunctionalInterface
  public interface Query<V extends @Nullable Object, E extends Exception> {
    /**
     * Runs the code.
     *
     * @return its result
     * @throws E if the code does
     */
    V get() throws E;
  }

  private final Recording recording;
  private final Thread thread;
  private final int index;
  private final List<Equation> arguments;

  Caller(Recording recording, Thread thread, int index, List<Equation> arguments) {
    this.recording = recording;
    this.thread = thread;
    this.index = index;
    this.arguments = arguments;
  }

  /**
   * {@return its number from 0, among those of one {@link Recording#threads} or else among the
   * user's own}
   */
  public int index() {
    return index;
  }

  /**
   * Gives an argument to the calls that are made through the result.
   *
   * @param term such as a parameter {@code k}, a color {@code item.value} or a token {@code c}
   * @param value for a token, any object, which stands for that token from its first call on
   * @return a caller for the same thread, with one more argument
   */
  public Caller with(String term, @Nullable Object value) {
    List<Equation> more = new ArrayList<>(arguments);
    more.add(new Equation(term, value instanceof Caller other ? other.thread : value));
    return new Caller(recording, thread, index, more);
  }

  /**
   * Records a call that takes a step. It may block until it can.
   *
   * @param <E> what the code may throw
   * @param step its name
   * @param code takes it
   * @throws E if the code does
   */
  public <E extends Exception> void step(String step, Code<E> code) throws E {
    record(
        Objects.requireNonNull(step),
        null,
        () -> {
          code.run();
          return true;
        },
        result -> RecordedCall.Reply.TAKEN);
  }

  /**
   * Records a call that takes a step and has a result.
   *
   * @param <V> the type of the result
   * @param <E> what the code may throw
   * @param step its name
   * @param term what the result must equal, such as {@code item.value}, or {@code result} for a
   *     method
   * @param code takes the step
   * @return what the code returns
   * @throws E if the code does
   */
  public <V extends @Nullable Object, E extends Exception> V call(
      String step, String term, Query<V, E> code) throws E {
    return record(Objects.requireNonNull(step), term, code, result -> RecordedCall.Reply.TAKEN);
  }

  /**
   * Records a call that takes a step if it can. If it returns false, there must be a moment during
   * it at which the net cannot take the step, not even after hidden ones. For a method that returns
   * a Bool, it must return what the method does.
   *
   * @param <E> what the code may throw
   * @param step its name
   * @param code tries it
   * @return what the code returns
   * @throws E if the code does
   */
  public <E extends Exception> boolean attempt(String step, Query<Boolean, E> code) throws E {
    return record(
        Objects.requireNonNull(step),
        null,
        code,
        taken -> taken ? RecordedCall.Reply.SUCCEEDED : RecordedCall.Reply.REFUSED);
  }

  /**
   * Records an attempt that returns its result, or null if it cannot take the step, as {@code poll}
   * does.
   *
   * @param <V> the type of the result
   * @param <E> what the code may throw
   * @param step its name
   * @param term what a result other than null must equal
   * @param code tries the step
   * @return what the code returns
   * @throws E if the code does
   */
  public <V extends @Nullable Object, E extends Exception> V attempt(
      String step, String term, Query<V, E> code) throws E {
    return record(
        Objects.requireNonNull(step),
        term,
        code,
        result -> result == null ? RecordedCall.Reply.REFUSED : RecordedCall.Reply.TAKEN);
  }

  /**
   * Records a call that takes no step, such as {@code size}.
   *
   * @param <V> the type of the result
   * @param <E> what the code may throw
   * @param term a closed term, which must equal the result at some moment during the call
   * @param code reads the value
   * @return what the code returns
   * @throws E if the code does
   */
  public <V extends @Nullable Object, E extends Exception> V read(String term, Query<V, E> code)
      throws E {
    if (!arguments.isEmpty()) {
      throw new SetupException(
          "a read has no arguments, but " + term + " was given " + arguments.get(0));
    }
    return record(null, term, code, result -> RecordedCall.Reply.TAKEN);
  }

  private <V extends @Nullable Object, E extends Exception> V record(
      @Nullable String step,
      @Nullable String term,
      Query<V, E> code,
      Function<V, RecordedCall.Reply> replyOf)
      throws E {
    RecordedCall call = recording.begin(thread, step, arguments);
    RecordedCall.Reply reply = RecordedCall.Reply.UNKNOWN;
    List<Equation> results = List.of();
    try {
      V result = code.get();
      reply = replyOf.apply(result);
      if (term != null && reply == RecordedCall.Reply.TAKEN) {
        results = List.of(new Equation(term, result));
      }
      return result;
    } finally {
      call.finish(reply, results, recording.tick());
    }
  }
}
