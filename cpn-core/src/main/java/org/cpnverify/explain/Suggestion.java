package org.cpnverify.explain;

import java.util.List;
import org.cpnverify.model.Expr;

/** Invariants that make a failed lemma pass when they are added, and survive the bounded search. */
public record Suggestion(List<Expr> formulas, Effect effect) {
  public Suggestion {
    formulas = List.copyOf(formulas);
  }

  boolean completesTheProof() {
    return effect == Effect.ALL_OF_THE_INVARIANTS;
  }

  /** Which other lemmas are known to pass once they are added. */
  public enum Effect {
    NONE,
    THEIR_OWN,
    ALL_OF_THE_INVARIANTS
  }
}
