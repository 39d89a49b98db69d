package org.cpnverify.smt;

/** The solver's model holds something with no exact counterpart, such as an irrational number. */
public final class UnreadableModelException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UnreadableModelException(String reason) {
    super(reason);
  }
}
