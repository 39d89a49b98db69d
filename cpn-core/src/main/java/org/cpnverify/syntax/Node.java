package org.cpnverify.syntax;

import java.util.List;

/** A formula or term as it is written, before names are resolved. */
sealed interface Node {
  /** Its first lexeme, parentheses aside. */
  Lexeme start();

  /** A name on its own. */
  record Name(Lexeme start) implements Node {}

  /** A number, {@code true} or {@code false}. */
  record Literal(Lexeme start) implements Node {}

  /** {@code start.color}. */
  record ColorOf(Lexeme start, Lexeme color) implements Node {}

  /** A function or define, applied. */
  record Call(Lexeme start, List<Node> arguments) implements Node {}

  /** {@code not} or a minus sign, and its operand. */
  record Prefix(Lexeme start, Node operand) implements Node {}

  /** Operands with operators of one precedence between them. */
  record Infix(Lexeme start, List<Node> operands, List<Lexeme> operators) implements Node {}

  /** {@code token in places} or {@code token not in places}. */
  record Membership(Lexeme start, Node token, boolean negated, List<Lexeme> places)
      implements Node {}

  /** {@code #places} or {@code empty(places)}. */
  record Census(Lexeme start, List<Lexeme> places) implements Node {}

  /** {@code if condition then yes else no}. */
  record Conditional(Lexeme start, Node condition, Node yes, Node no) implements Node {}

  /** {@code forall} or {@code exists}. */
  record Quantifier(Lexeme start, List<Binder> binders, Node body) implements Node {}

  /** Names and what they range over: places, or one type, or nothing for all tokens. */
  record Binder(List<Lexeme> names, List<Lexeme> range, boolean braced) {}

  /** {@code post} or {@code pre}; the transition is a name or a star. */
  record Image(Lexeme start, Lexeme transition, Node formula) implements Node {}
}
