package org.cpnverify.explain;

import java.util.List;
import java.util.Optional;
import org.cpnverify.model.Diagnostic;

/** What a user is told of a lemma: one line, and then the details. */
public record Explanation(String headline, List<Part> parts) {
  public Explanation {
    parts = List.copyOf(parts);
  }

  public static Explanation of(String headline, Part... parts) {
    return new Explanation(headline, List.of(parts));
  }

  /** The first run that it shows. */
  public Optional<Trace> trace() {
    return parts.stream()
        .map(part -> part instanceof Interleaving code ? code.trace() : part)
        .filter(Trace.class::isInstance)
        .map(Trace.class::cast)
        .findFirst();
  }

  /** A block of the details. */
  public sealed interface Part
      permits Heading, Paragraph, Items, Code, Excerpt, Trace, Interleaving {
    /** Calls the visitor's method for this kind of part. */
    <R> R accept(Visitor<R> visitor);
  }

  /** A decision for each kind of part. No method has a default, so no format can forget a kind. */
  public interface Visitor<R> {
    R visit(Heading heading);

    R visit(Paragraph paragraph);

    R visit(Items items);

    R visit(Code code);

    R visit(Excerpt excerpt);

    R visit(Trace trace);

    R visit(Interleaving interleaving);
  }

  /** The question that the following parts answer. */
  public record Heading(String text) implements Part {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Running text. Plain text keeps its line breaks, and adds none. */
  public record Paragraph(String text) implements Part {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Short facts, one to a line. */
  public record Items(List<String> lines) implements Part {
    public Items {
      lines = List.copyOf(lines);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Lines in the input language, ready to paste. */
  public record Code(String text) implements Part {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A message about a source line, which is shown with a caret. */
  public record Excerpt(Diagnostic diagnostic) implements Part {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }
}
