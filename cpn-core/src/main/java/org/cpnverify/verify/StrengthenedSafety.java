package org.cpnverify.verify;

import org.cpnverify.decide.Answer;
import org.cpnverify.model.Check;
import org.cpnverify.model.Expr;

/** {@code safety by strengthening}. */
final class StrengthenedSafety {
  private StrengthenedSafety() {}

  static Finding check(Trial trial, Check.Safety safety, Expr property) {
    return trial.undecided(Answer.Undecided.unknown("strengthening is not available"));
  }
}
