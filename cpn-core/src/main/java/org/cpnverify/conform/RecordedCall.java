package org.cpnverify.conform;

import java.util.List;
import org.cpnverify.explain.Words;
import org.jspecify.annotations.Nullable;

/**
 * One call of the code, from the tick of a clock before it began to one after it returned. Its own
 * thread finishes it, and any thread may then read it.
 */
public final class RecordedCall {
  /** What the code said of its step. */
  public enum Reply {
    TAKEN,
    /** An attempt returned true. */
    SUCCEEDED,
    REFUSED,
    /** It threw, or has not returned, so the step may or may not have been taken. */
    UNKNOWN
  }

  static final long NEVER = Long.MAX_VALUE;

  final Thread thread;

  /** Null if it only reads. */
  final @Nullable String step;

  final List<Equation> arguments;
  final long start;
  Reply reply = Reply.UNKNOWN;
  List<Equation> results = List.of();
  volatile long end = NEVER;

  public RecordedCall(Thread thread, @Nullable String step, List<Equation> arguments, long start) {
    this.thread = thread;
    this.step = step;
    this.arguments = arguments;
    this.start = start;
  }

  public void finish(Reply said, List<Equation> values, long tick) {
    reply = said;
    results = values;
    end = tick;
  }

  /** The call as it was at a tick, by which it had begun. */
  public RecordedCall asOf(long tick) {
    return end < tick ? this : new RecordedCall(thread, step, arguments, start);
  }

  public boolean hasBegun(long tick) {
    return start < tick;
  }

  public boolean isRunning() {
    return end == NEVER;
  }

  /** The thread, and then what it did. */
  public String withThread() {
    return JavaValues.text(thread) + ": " + this;
  }

  @Override
  public String toString() {
    String shown = Words.list(results.stream().map(Equation::toString).toList());
    String what =
        step == null
            ? "reads" + (shown.isEmpty() ? "" : " " + shown)
            : step
                + (arguments.isEmpty()
                    ? ""
                    : " with " + Words.list(arguments.stream().map(Equation::toString).toList()))
                + (shown.isEmpty() ? "" : ", which gives " + shown);
    return what
        + switch (reply) {
          case TAKEN -> "";
          case SUCCEEDED -> shown.isEmpty() ? ", which returns true" : "";
          case REFUSED -> ", which is refused";
          case UNKNOWN -> isRunning() ? ", which has not returned" : ", which throws";
        };
  }
}
