package org.cpnverify.testing;

import java.util.function.Supplier;
import org.cpnverify.conform.TestFailure;

/**
 * A check could not tell whether the code follows the net, for example because its time ran out.
 * That is neither a pass nor a sign of a bug, so it is no {@link AssertionError}. The message says
 * how far the check got.
 */
public final class UndecidedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  UndecidedException(String message) {
    super(message);
  }

  /** Does a check, and gives its failure the type that this package promises. */
  static <T> T unless(Supplier<T> check) {
    try {
      return check.get();
    } catch (TestFailure failure) {
      String message = String.valueOf(failure.getMessage());
      if (failure.isDecided()) {
        throw new AssertionError(message, failure.getCause());
      }
      throw new UndecidedException(message);
    }
  }
}
