package org.cpnverify.syntax;

import java.util.Set;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.jspecify.annotations.Nullable;

/**
 * What a declaration's formulas may not say once defines are expanded.
 *
 * @param axiom whether they may not speak of the marking
 * @param newTokens the tokens that may appear only with a color
 */
record Restriction(boolean axiom, Set<Local> newTokens) {
  static final Restriction NONE = new Restriction(false, Set.of());
  static final Restriction AXIOM = new Restriction(true, Set.of());

  boolean allowsAll() {
    return !axiom && newTokens.isEmpty();
  }

  /** What is wrong with the term or any inside it, if anything. */
  @Nullable String objectionWithin(Expr expr) {
    String objection = objection(expr);
    for (Expr child : Exprs.children(expr)) {
      if (objection != null) {
        break;
      }
      objection = objectionWithin(child);
    }
    return objection;
  }

  /** What is wrong with the term itself, if anything. */
  @Nullable String objection(Expr expr) {
    if (axiom && expr instanceof Expr.Variable variable) {
      return notInAxiom("the variable '" + variable.name() + "'");
    } else if (axiom && (expr instanceof Expr.Count || expr instanceof Expr.TokenQuantifier)) {
      return notInAxiom("tokens or places");
    } else if (expr instanceof Expr.InPlaces in) {
      return ifNew(in.token());
    } else if (expr instanceof Expr.SameToken same) {
      return ifNew(newTokens.contains(same.left()) ? same.left() : same.right());
    }
    return null;
  }

  private static String notInAxiom(String what) {
    return "an axiom speaks only of constants and functions, not of "
        + what
        + ": use 'init' or 'invariant' for the marking";
  }

  private @Nullable String ifNew(Local token) {
    if (!newTokens.contains(token)) {
      return null;
    }
    return "'"
        + token
        + "' is a new token, which is in no place before the step and differs from"
        + " every other: it may appear only with a color, as in '"
        + token
        + ".color'";
  }
}
