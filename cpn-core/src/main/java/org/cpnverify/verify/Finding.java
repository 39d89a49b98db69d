package org.cpnverify.verify;

import java.util.Optional;
import org.cpnverify.explain.Explanation;

/** A verdict and its explanation, which only a pass may lack. */
record Finding(Verdict verdict, Optional<Explanation> explanation) {
  static final Finding PASSED = new Finding(Verdict.PASSED, Optional.empty());

  static Finding of(Verdict verdict, Explanation explanation) {
    return new Finding(verdict, Optional.of(explanation));
  }

  boolean passed() {
    return verdict == Verdict.PASSED;
  }
}
