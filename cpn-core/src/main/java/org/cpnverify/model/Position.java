package org.cpnverify.model;

/** A point in a source. Lines and columns count from 1. */
public record Position(Source source, int line, int column) {
  /** The position of what no user wrote. */
  public static final Position GENERATED = new Position(Source.GENERATED, 1, 1);

  public boolean isGenerated() {
    return source == Source.GENERATED;
  }

  /** The short form for running text, such as {@code ticket.cml:6:1}. */
  @Override
  public String toString() {
    return source.path().getFileName() + ":" + line + ":" + column;
  }
}
