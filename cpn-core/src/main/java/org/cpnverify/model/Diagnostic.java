package org.cpnverify.model;

/** A message of one line about a point in a source. */
public record Diagnostic(Position position, String message) {}
