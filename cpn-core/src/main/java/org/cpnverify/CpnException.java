package org.cpnverify;

import java.util.List;
import java.util.stream.Collectors;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.report.PlainText;

/**
 * A net or a formula has errors, or a formula that was asked for cannot be written. The message is
 * ready to print: it may have several lines, and shows each position with its source line.
 */
public final class CpnException extends RuntimeException {
  private static final long serialVersionUID = 1;

  CpnException(String message) {
    super(message);
  }

  static CpnException of(List<Diagnostic> diagnostics) {
    return new CpnException(
        diagnostics.stream().map(PlainText::of).collect(Collectors.joining("\n")));
  }
}
