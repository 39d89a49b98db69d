package org.cpnverify.syntax;

import java.util.List;
import java.util.stream.Collectors;
import org.cpnverify.model.Diagnostic;

/** A text does not parse or type-check. The message has one line for each diagnostic. */
public final class InvalidSourceException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final transient List<Diagnostic> diagnostics;

  InvalidSourceException(List<Diagnostic> diagnostics) {
    super(
        diagnostics.stream()
            .map(diagnostic -> diagnostic.position() + ": " + diagnostic.message())
            .collect(Collectors.joining("\n")));
    this.diagnostics = List.copyOf(diagnostics);
  }

  /** At least one, sorted by position. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }
}
