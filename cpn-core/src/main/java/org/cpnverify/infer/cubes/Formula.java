package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.List;

/** A formula without quantifiers or negations, about a fixed number of distinct tokens. */
sealed interface Formula permits Literal, Formula.Junction {
  Formula TRUE = new Junction(true, List.of());
  Formula FALSE = new Junction(false, List.of());

  /** A conjunction or disjunction. Only {@link #TRUE} and {@link #FALSE} have under two parts. */
  final class Junction implements Formula {
    final boolean conjunction;
    final List<Formula> parts;

    private Junction(boolean conjunction, List<Formula> parts) {
      this.conjunction = conjunction;
      this.parts = parts;
    }
  }

  static Formula of(boolean truth) {
    return truth ? TRUE : FALSE;
  }

  static Formula and(Formula left, Formula right) {
    return junction(true, List.of(left, right));
  }

  static Formula or(Formula left, Formula right) {
    return junction(false, List.of(left, right));
  }

  static Formula junction(boolean conjunction, List<? extends Formula> formulas) {
    List<Formula> parts = new ArrayList<>();
    for (Formula formula : formulas) {
      if (formula == of(!conjunction)) {
        return formula;
      } else if (formula instanceof Junction inner && inner.conjunction == conjunction) {
        parts.addAll(inner.parts);
      } else {
        parts.add(formula);
      }
    }
    if (!conjunction && mergeMembers(parts)) {
      return TRUE;
    }
    return switch (parts.size()) {
      case 0 -> of(conjunction);
      case 1 -> parts.get(0);
      default -> new Junction(conjunction, parts);
    };
  }

  /** Joins the disjuncts about one cell, and tells whether some then allow every value. */
  private static boolean mergeMembers(List<Formula> disjuncts) {
    for (int i = disjuncts.size() - 1; i > 0; i--) {
      for (int j = 0; j < i && disjuncts.get(i) instanceof Literal.Member later; j++) {
        if (disjuncts.get(j) instanceof Literal.Member earlier && earlier.cell == later.cell) {
          if ((earlier.mask | later.mask) == earlier.all) {
            return true;
          }
          disjuncts.set(j, earlier.with(earlier.mask | later.mask));
          disjuncts.remove(i);
          break;
        }
      }
    }
    return false;
  }
}
