package org.cpnverify.syntax;

import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Position;
import org.jspecify.annotations.Nullable;

/** Abandons the declaration that is being read. It never leaves this package. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient @Nullable Diagnostic diagnostic;

  Refusal(Lexeme at, String message) {
    this(at.position(), message);
  }

  Refusal(Position position, String message) {
    this(new Diagnostic(position, message));
  }

  private Refusal(@Nullable Diagnostic diagnostic) {
    super(null, null, false, false);
    this.diagnostic = diagnostic;
  }

  /** For a fault that only follows from one that has its own diagnostic. */
  static Refusal alreadyReported() {
    return new Refusal(null);
  }

  @Nullable Diagnostic diagnostic() {
    return diagnostic;
  }
}
