package org.cpnverify.marking;

/** The evaluator could not tell whether a formula over values is true. */
public final class CannotJudgeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public CannotJudgeException(String reason) {
    super(reason);
  }
}
