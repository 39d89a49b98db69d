package org.cpnverify.logic;

import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Position;

/** A formula that was asked for cannot be written in the language, or would be too large. */
public final class InexpressibleException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Diagnostic diagnostic;

  InexpressibleException(Position position, String message) {
    super(message);
    this.diagnostic = new Diagnostic(position, message);
  }

  /** Where, and why. */
  public Diagnostic diagnostic() {
    return diagnostic;
  }
}
