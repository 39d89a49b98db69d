package org.cpnverify.model;

import java.nio.file.Path;

/** The decoded text of one file, with every line end normalised to {@code \n}. */
public final class Source {
  /** The source of formulas that the verifier itself makes. */
  public static final Source GENERATED = new Source(Path.of("generated"), "");

  private final Path path;
  private final String text;

  public Source(Path path, String text) {
    this.path = path;
    this.text = text;
  }

  public Path path() {
    return path;
  }

  public String text() {
    return text;
  }

  /** The line with this number, counted from 1, or the empty string past the end. */
  public String line(int number) {
    return text.lines().skip(number - 1L).findFirst().orElse("");
  }
}
