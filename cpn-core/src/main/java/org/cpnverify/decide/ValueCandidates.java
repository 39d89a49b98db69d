package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.List;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;
import org.jspecify.annotations.Nullable;

/**
 * The values worth trying for a universal over an infinite type whose instances need token
 * witnesses. Any choice is sound, since an instance follows from its universal.
 */
final class ValueCandidates {
  /** A value, and the lineage of the witness that it comes from. */
  record Candidate(Type type, Term value, @Nullable Lineage lineage) {}

  private final Grounding grounding;
  private final List<Candidate> witnesses = new ArrayList<>();

  ValueCandidates(Grounding grounding) {
    this.grounding = grounding;
  }

  /** Notes the witness of an existential over values. */
  void add(Type type, Term value, @Nullable Lineage lineage) {
    witnesses.add(new Candidate(type, value, lineage));
  }

  /** Witnesses and the universal's own closed terms; with more effort, colors and parameters. */
  List<Candidate> of(Expr.Quantified universal, Stage stage, int effort) {
    Type type = universal.local().type();
    List<Candidate> found = new ArrayList<>(witnesses);
    found.add(new Candidate(type, grounding.vocabulary().literal(Value.of(type, 0)), null));
    addClosedTerms(universal.body(), type, stage, found);
    if (effort > 1) {
      for (Slot slot : List.copyOf(grounding.slots().all())) {
        for (Color color : grounding.net().colors()) {
          if (slot.lineage == null && color.type() == type) {
            found.add(new Candidate(type, stage.color(slot, color), null));
          }
        }
      }
      for (Step step : grounding.steps()) {
        for (Step.Option option : step.options()) {
          for (Local parameter : option.transition().parameters()) {
            found.add(new Candidate(parameter.type(), option.scope().value(parameter), null));
          }
        }
      }
    }
    found.removeIf(candidate -> candidate.type != type);
    return found;
  }

  private void addClosedTerms(Expr expr, Type type, Stage stage, List<Candidate> found) {
    if (expr.type() == type
        && Exprs.freeLocals(expr).isEmpty()
        && !Exprs.contains(expr, inner -> inner instanceof Expr.Quantified)) {
      Term value = grounding.encoder().term(expr, Scope.EMPTY, stage);
      found.add(new Candidate(type, value, null));
      if (type == Type.INT) {
        // The first and the last of a range with a strict bound.
        Terms terms = grounding.terms();
        found.add(new Candidate(type, terms.add(value, terms.integer(-1)), null));
        found.add(new Candidate(type, terms.add(value, terms.integer(1)), null));
      }
    } else {
      Exprs.children(expr).forEach(child -> addClosedTerms(child, type, stage, found));
    }
  }
}
