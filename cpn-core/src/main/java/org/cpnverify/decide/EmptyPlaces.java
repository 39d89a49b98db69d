package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.List;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Position;

/**
 * Reads a conjunct {@code #a = 0} as {@code empty(a)}. A plain Petri net may start with hundreds of
 * those, and an empty place costs nothing where a count costs an equation.
 */
final class EmptyPlaces {
  private EmptyPlaces() {}

  /** Rewrites a formula in normal form. */
  static Expr in(Expr formula) {
    List<Expr> conjuncts = new ArrayList<>(Exprs.conjuncts(formula));
    conjuncts.replaceAll(EmptyPlaces::rewrite);
    return Exprs.and(conjuncts);
  }

  private static Expr rewrite(Expr conjunct) {
    if (conjunct instanceof Expr.Operation comparison
        && (comparison.operator() == Operator.EQUAL || comparison.operator() == Operator.AT_MOST)
        && comparison.operand(0) instanceof Expr.Count count
        && comparison.operand(1) instanceof Expr.Literal bound
        && bound.value().number().signum() == 0) {
      return new Expr.TokenQuantifier(
          true, Local.token("p"), count.places(), Exprs.FALSE, Position.GENERATED);
    }
    return conjunct;
  }
}
