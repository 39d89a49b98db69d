package org.cpnverify.logic;

import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Type;

/**
 * The values of one local at which the truth of a formula may change. The formula reads no marking.
 *
 * @param exact whether it changes nowhere else. All numbers between two neighbouring points then
 *     give the same truth, and so do all opaque values that are no points.
 */
public record Thresholds(NavigableSet<Rational> points, boolean exact) {
  public static Thresholds of(Expr formula, Local local) {
    Type type = local.type();
    NavigableSet<Rational> points = new TreeSet<>();
    boolean exact =
        type.isNumeric()
            ? addRoots(formula, local, points)
            : !Exprs.contains(formula, term -> isFunctionOf(type, term));
    if (!exact || !type.isNumeric()) {
      addLiterals(formula, type, points);
    }
    return new Thresholds(points, exact);
  }

  private static boolean isFunctionOf(Type type, Expr term) {
    return term instanceof Expr.Application call
        && (call.type() == type || call.function().parameters().contains(type));
  }

  private static void addLiterals(Expr term, Type type, Set<Rational> points) {
    if (term instanceof Expr.Literal literal && literal.type() == type) {
      points.add(literal.value().number());
    }
    Exprs.children(term).forEach(child -> addLiterals(child, type, points));
  }

  /** Returns whether the local stands only in comparisons that are linear in it alone. */
  private static boolean addRoots(Expr term, Local local, Set<Rational> points) {
    Expr unknown = new Expr.Bound(local);
    if (term instanceof Expr.Operation comparison
        && comparison.type() == Type.BOOL
        && comparison.operand(0).type() == local.type()) {
      LinearTerm difference = LinearTerm.difference(comparison);
      Rational factor = difference.coefficient(unknown);
      if (factor.signum() != 0 && difference.without(unknown).isConstant()) {
        points.add(difference.constant().divide(factor).negate());
        return true;
      }
    }
    boolean exact = !term.equals(unknown);
    for (Expr child : Exprs.children(term)) {
      exact &= addRoots(child, local, points);
    }
    return exact;
  }
}
