package org.cpnverify.logic;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Operator;
import org.jspecify.annotations.Nullable;

/**
 * Pushes {@code not} down to the atoms and turns implications into disjunctions. Equivalences and
 * conditionals stay, so a formula does not grow.
 */
final class Negation {
  private Negation() {}

  /** The negation of the formula, pushed in. */
  static Expr of(Expr formula) {
    return push(formula, false);
  }

  /** The same term, with the negations of every formula in it pushed in. */
  static Expr pushedIn(Expr term) {
    return push(term, true);
  }

  /** The comparison that holds exactly when this one fails, or null for any other operator. */
  static @Nullable Operator opposite(Operator operator) {
    return switch (operator) {
      case EQUAL -> Operator.NOT_EQUAL;
      case NOT_EQUAL -> Operator.EQUAL;
      case LESS -> Operator.AT_LEAST;
      case AT_MOST -> Operator.GREATER;
      case GREATER -> Operator.AT_MOST;
      case AT_LEAST -> Operator.LESS;
      default -> null;
    };
  }

  private static Expr push(Expr term, boolean positive) {
    if (term instanceof Expr.Quantified quantified) {
      return Exprs.quantify(
          quantified, quantified.universal() == positive, push(quantified.body(), positive));
    }
    if (!(term instanceof Expr.Operation operation)) {
      Expr atom = Exprs.mapChildren(term, Negation::pushedIn);
      return positive ? atom : Exprs.not(atom);
    }
    Operator operator = operation.operator();
    Expr first = operation.operand(0);
    return switch (operator) {
      case NOT -> push(first, !positive);
      case AND, OR ->
          Exprs.junction((operator == Operator.AND) == positive, pushAll(operation, positive));
      case IMPLIES ->
          Exprs.junction(
              !positive, List.of(push(first, !positive), push(operation.operand(1), positive)));
      case IF ->
          Exprs.operation(
              operator,
              push(first, true),
              push(operation.operand(1), positive),
              push(operation.operand(2), positive));
      default ->
          Exprs.operation(
              positive ? operator : Objects.requireNonNull(opposite(operator)),
              pushAll(operation, true));
    };
  }

  private static List<Expr> pushAll(Expr.Operation operation, boolean positive) {
    List<Expr> pushed = new ArrayList<>();
    for (Expr operand : operation.operands()) {
      pushed.add(push(operand, positive));
    }
    return pushed;
  }
}
