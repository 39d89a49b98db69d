package org.cpnverify.model;

import java.util.List;

/**
 * A well-typed term, with defines expanded. A formula is a term of type Bool. Tokens are not terms:
 * they are {@link Local}s of type Token that only {@link ColorOf}, {@link InPlaces} and {@link
 * SameToken} mention. {@link Exprs} builds and walks terms.
 */
public sealed interface Expr {
  Type type();

  /** A concrete value. Source text never yields one of an opaque type. */
  record Literal(Value value) implements Expr {
    @Override
    public Type type() {
      return value.type();
    }
  }

  /** A shared variable; {@code index} is its position in {@link Net#variables}. */
  record Variable(String name, Type type, int index) implements Expr {}

  /** An unknown constant; {@code index} is its position in {@link Net#constants}. */
  record Constant(String name, Type type, int index) implements Expr {}

  /** The value of a transition's parameter or of a name that a {@link ValueQuantifier} binds. */
  record Bound(Local local) implements Expr {
    @Override
    public Type type() {
      return local.type();
    }
  }

  /** {@code token.color}. */
  record ColorOf(Local token, Color color) implements Expr {
    @Override
    public Type type() {
      return color.type();
    }
  }

  /** {@code #places}. */
  record Count(PlaceSet places) implements Expr {
    @Override
    public Type type() {
      return Type.INT;
    }
  }

  /** An unknown function, applied. */
  record Application(FunctionSymbol function, List<Expr> arguments) implements Expr {
    public Application {
      arguments = List.copyOf(arguments);
    }

    @Override
    public Type type() {
      return function.result();
    }
  }

  /** A built-in operator, applied. {@link Exprs#operation} works out the type. */
  record Operation(Operator operator, List<Expr> operands, Type type) implements Expr {
    public Operation {
      operands = List.copyOf(operands);
    }

    public Expr operand(int index) {
      return operands.get(index);
    }
  }

  /** The terms that can only be formulas. */
  sealed interface Proposition extends Expr {
    @Override
    default Type type() {
      return Type.BOOL;
    }
  }

  /** {@code token in places}. */
  record InPlaces(Local token, PlaceSet places) implements Proposition {}

  /** {@code left = right}, of tokens. */
  record SameToken(Local left, Local right) implements Proposition {}

  /** A quantifier, which binds one name. */
  sealed interface Quantified extends Proposition {
    boolean universal();

    Local local();

    Expr body();

    Position position();
  }

  /**
   * A quantifier over the tokens in some places: all the net's, if the source names none. {@code
   * empty(a)} is {@code forall p in a: false}.
   */
  record TokenQuantifier(
      boolean universal, Local local, PlaceSet places, Expr body, Position position)
      implements Quantified {}

  /** A quantifier over the values of its local's type. */
  record ValueQuantifier(boolean universal, Local local, Expr body, Position position)
      implements Quantified {}

  /** {@code post} or {@code pre} of a closed formula under any of the transitions. */
  record Image(boolean post, List<Transition> transitions, Expr formula, Position position)
      implements Proposition {
    public Image {
      transitions = List.copyOf(transitions);
    }
  }
}
