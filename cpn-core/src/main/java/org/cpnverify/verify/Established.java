package org.cpnverify.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cpnverify.decide.Answer;
import org.cpnverify.explain.Explanation;
import org.cpnverify.induction.Hints;
import org.cpnverify.infer.Claim;
import org.cpnverify.model.Expr;

/**
 * Formulas that hold in every reachable marking. They are inductive together: the net's established
 * invariants, and then those that searches have found and the checker has passed.
 */
final class Established {
  private final List<Expr> formulas;
  private Hints hints = Hints.NONE;

  Established(Plan plan) {
    formulas = new ArrayList<>(InvariantCases.formulas(plan.established()));
  }

  List<Expr> formulas() {
    return List.copyOf(formulas);
  }

  /**
   * Adds what a search claims, if it is inductive and implies the consequences.
   *
   * @return {@link Answer.Impossible} if it was added, and else the answer that stood in the way
   */
  Answer add(Claim.Proved claim, List<Expr> consequences, Trial trial) {
    trial.progress("checking the lemmas of " + claim.invariants().size() + " inferred invariants");
    Hints more = claim.hints();
    Answer answer = trial.certifier().check(formulas, claim.invariants(), consequences, more);
    if (answer instanceof Answer.Impossible) {
      formulas.addAll(claim.invariants());
      hints = more.or(hints);
    }
    return answer;
  }

  /**
   * The pass of a property that these formulas are known to imply. If scripts are asked for, the
   * whole proof is checked once more, so that one script holds every query that it rests on.
   */
  Finding pass(Expr property, Optional<Explanation> note) {
    List<Expr> invariants = formulas();
    Hints known = hints;
    Finding passed = note.map(words -> Finding.of(Verdict.PASSED, words)).orElse(Finding.PASSED);
    return passed.exporting(
        trial -> trial.certifier(1).check(List.of(), invariants, List.of(property), known));
  }
}
