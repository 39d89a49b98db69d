package org.cpnverify.decide;

import java.util.List;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Position;

/** Grounding a formula would pass a limit. */
final class TooLargeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Position position;

  TooLargeException(String what, Position position) {
    super(what, null, false, false);
    this.position = position;
  }

  Answer.Undecided answer() {
    String advice = "the limit was reached here: name fewer tokens at once, or split the formula";
    return new Answer.Undecided(
        Answer.Cause.UNKNOWN,
        "checking it would take more than " + getMessage(),
        position.isGenerated() ? List.of() : List.of(new Diagnostic(position, advice)));
  }
}
