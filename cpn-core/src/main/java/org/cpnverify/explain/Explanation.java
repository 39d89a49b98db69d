package org.cpnverify.explain;

import java.util.List;
import org.cpnverify.model.Diagnostic;

/** What a user is told of a lemma: one line, and then the details. */
public record Explanation(String headline, List<Part> parts) {
  public Explanation {
    parts = List.copyOf(parts);
  }

  public static Explanation of(String headline, Part... parts) {
    return new Explanation(headline, List.of(parts));
  }

  /** A block of the details. */
  public sealed interface Part {}

  /** Running text. */
  public record Paragraph(String text) implements Part {}

  /** Lines in the input language, ready to paste. */
  public record Code(String text) implements Part {}

  /** A message about a source line, which is shown with a caret. */
  public record Excerpt(Diagnostic diagnostic) implements Part {}
}
