package org.cpnverify.verify;

import java.util.List;
import org.cpnverify.decide.Answer;

/** The plain {@code safety} checks of one net that its established invariants do not imply. */
final class InferredSafety {
  private InferredSafety() {}

  /** Closes each of the cases. No other net is worked on meanwhile, so every core is free. */
  static void check(Plan plan, List<Case> cases, Worker worker) {
    Answer.Undecided why = Answer.Undecided.unknown("the established invariants do not imply it");
    for (Case open : cases) {
      Trial.run(plan, open, worker, trial -> trial.undecided(why));
    }
  }
}
