package org.cpnverify;

import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.cpnverify.logic.InexpressibleException;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Threads;
import org.cpnverify.syntax.InvalidSourceException;

/**
 * Runs work on formulas under a deadline, on a stack that is deep enough for them, and words its
 * refusals.
 */
final class FormulaWork {
  /** The time for one call of the public API, as {@link Formula} states it. */
  static final Duration TIME_LIMIT = Duration.ofSeconds(30);

  private FormulaWork() {}

  /**
   * The task is named in the message if its time runs out, as in {@code simplifying the formula}.
   */
  static <T> T call(String task, Duration limit, Supplier<T> work) {
    try {
      return Threads.call("cpn-formula", () -> Deadline.after(limit).enforce(work));
    } catch (InvalidSourceException invalid) {
      throw CpnException.of(invalid.diagnostics());
    } catch (InexpressibleException refusal) {
      throw CpnException.of(List.of(refusal.diagnostic()));
    } catch (Deadline.Expired late) {
      throw new CpnException(
          task
              + " was stopped after "
              + limit.toSeconds()
              + " s; work on one part of the formula at a time, nest fewer images, or name one"
              + " transition in place of *");
    }
  }
}
