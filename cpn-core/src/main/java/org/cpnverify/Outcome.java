package org.cpnverify;

import org.cpnverify.verify.Verdict;

/** How a lemma ended. Only {@link #PASSED} says that it holds. */
public enum Outcome {
  /** The lemma is proved. */
  PASSED,
  /** A run from {@code init} breaks the property. */
  VIOLATED,
  /** One step breaks the invariant, from a marking that may not be reachable. */
  NOT_INDUCTIVE,
  /** The lemma is false in any other way. */
  REFUTED,
  /** Time ran out. */
  TIMEOUT,
  /** The lemma lies outside the logic that can be decided. */
  OUTSIDE_FRAGMENT,
  /** The solver gave up, or the rounds of strengthening ran out. */
  UNKNOWN,
  /** The net's files do not parse or type-check. */
  INVALID_SOURCE;

  /** Whether the lemma was shown to be false. */
  public boolean isFailure() {
    return toVerdict().isFailure();
  }

  /** Whether the lemma was left undecided. */
  public boolean isError() {
    return toVerdict().isError();
  }

  static Outcome of(Verdict verdict) {
    return valueOf(verdict.name());
  }

  private Verdict toVerdict() {
    return Verdict.valueOf(name());
  }
}
