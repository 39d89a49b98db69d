package org.cpnverify.verify;

/** How a lemma ended. */
public enum Verdict {
  PASSED("Passed"),
  VIOLATED("Violated"),
  NOT_INDUCTIVE("NotInductive"),
  REFUTED("Refuted"),
  TIMEOUT("Timeout"),
  OUTSIDE_FRAGMENT("OutsideFragment"),
  UNKNOWN("Unknown"),
  INVALID_SOURCE("InvalidSource");

  private final String type;

  Verdict(String type) {
    this.type = type;
  }

  /** The name that reports use. */
  public String type() {
    return type;
  }

  /** Whether the lemma was shown to be false. */
  public boolean isFailure() {
    return this == VIOLATED || this == NOT_INDUCTIVE || this == REFUTED;
  }

  /** Whether the lemma was left undecided. */
  public boolean isError() {
    return this != PASSED && !isFailure();
  }
}
