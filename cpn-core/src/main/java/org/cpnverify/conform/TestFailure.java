package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.Words;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Marking;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Threads;
import org.cpnverify.report.PlainText;
import org.jspecify.annotations.Nullable;

/** Why a test of code against a net did not pass, in words. */
public final class TestFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  static final String MEND_ONE =
      "If the net is right, the code has a bug. If the code is right, change the net to say what it does.";

  static final String ENDLESS =
      "Hidden steps that can go on for ever keep it from telling for sure: bind or record them in place of hiding them.";

  private final boolean decided;

  private TestFailure(Explanation explanation, boolean decided, @Nullable Throwable cause) {
    super(PlainText.of(explanation), cause);
    this.decided = decided;
  }

  /** The code does not follow the net, or the test shows nothing. */
  static TestFailure of(String headline, List<Explanation.Part> parts, @Nullable Throwable cause) {
    return new TestFailure(new Explanation(headline, parts), true, cause);
  }

  /** It is not known whether the code follows the net. */
  static TestFailure undecided(String headline, List<Explanation.Part> parts) {
    return new TestFailure(new Explanation(headline, parts), false, null);
  }

  public boolean isDecided() {
    return decided;
  }

  /**
   * Does the work on a deep stack. If the time runs out or a formula cannot be judged, it is
   * undecided.
   */
  static <T> T guard(Setup setup, Supplier<T> work) {
    try {
      return Threads.call("cpn-test", work);
    } catch (Deadline.Expired | CannotJudgeException e) {
      throw undecided(notKnown(setup, e), List.of());
    }
  }

  static String notKnown(Setup setup, RuntimeException obstacle) {
    String why =
        obstacle instanceof Deadline.Expired
            ? "the search was stopped after "
                + Words.count(setup.timeout.toMillis(), "millisecond")
                + "; the model's timeout(...) gives it more"
            : String.valueOf(obstacle.getMessage());
    return "it is not known whether the code follows the net " + setup.name() + ": " + why;
  }

  /** What a test should know before it trusts a failure, and mends its code or its net. */
  static List<String> advice(Conformance test, Marking start) {
    List<String> advice = new ArrayList<>();
    List<String> unexplored = test.unexplored();
    if (!unexplored.isEmpty()) {
      advice.add(
          "Not every value was tried for "
              + Words.list(unexplored, 5)
              + ", but those that nearby calls show were.");
      advice.add("If the code chose another, let the call of that step say which.");
    }
    List<String> unsized = test.unsizedPlaces(start);
    if (!unsized.isEmpty()) {
      advice.add(
          "No token starts in "
              + Words.list(unsized, 5)
              + ". If some should, call tokens(\""
              + unsized.get(0)
              + "\", ...) on the model.");
    }
    List<String> madeUp = test.madeUpAt(start);
    if (!madeUp.isEmpty()) {
      advice.add(
          "The test made up the first value of "
              + Words.list(madeUp, 5)
              + ". If the code has its own, give it to the model's with(...), function(...) or tokens(...).");
    }
    return advice;
  }
}
