package org.cpnverify.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Position;

/** Collects the errors of one net, up to a limit. */
final class Errors {
  private final List<Diagnostic> diagnostics = new ArrayList<>();

  void add(Position position, String message) {
    add(new Diagnostic(position, message));
  }

  void add(Refusal refusal) {
    Diagnostic diagnostic = refusal.diagnostic();
    if (diagnostic != null) {
      add(diagnostic);
    }
  }

  void add(Diagnostic diagnostic) {
    if (!isFull() && !diagnostics.contains(diagnostic)) {
      diagnostics.add(diagnostic);
    }
  }

  boolean isEmpty() {
    return diagnostics.isEmpty();
  }

  /** Whether there is no point in looking for more. */
  boolean isFull() {
    return diagnostics.size() >= Limits.ERRORS;
  }

  /** By file, line and column. */
  List<Diagnostic> sorted() {
    Comparator<Position> order =
        Comparator.comparing((Position position) -> position.source().path().toString())
            .thenComparingInt(Position::line)
            .thenComparingInt(Position::column);
    return diagnostics.stream().sorted(Comparator.comparing(Diagnostic::position, order)).toList();
  }
}
