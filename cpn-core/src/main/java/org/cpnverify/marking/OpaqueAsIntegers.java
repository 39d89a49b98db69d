package org.cpnverify.marking;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Local;
import org.cpnverify.model.Rewriter;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * Puts integers for the elements of infinite opaque types that they label, so that a solver can
 * judge a formula for {@link Interpretation#decide}.
 */
public abstract class OpaqueAsIntegers extends Rewriter {
  private final Predicate<Type> isFinite;
  private final Map<Local, Local> integers = new HashMap<>();

  protected OpaqueAsIntegers(Predicate<Type> isFinite) {
    this.isFinite = isFinite;
  }

  @Override
  protected final Local rename(Local local) {
    if (local.type().kind() != Type.Kind.OPAQUE) {
      return local;
    } else if (isFinite.test(local.type())) {
      throw new CannotJudgeException("the elements of " + local.type() + " must be tried in turn");
    }
    return integers.computeIfAbsent(local, opaque -> new Local(opaque.name(), Type.INT));
  }

  @Override
  protected final Expr binding(Local local, Expr body, BiFunction<Local, Expr, Expr> rebuild) {
    return rebuild.apply(rename(local), rewrite(body));
  }

  @Override
  public final Expr visit(Expr.Literal literal) {
    return literal.type().kind() == Type.Kind.OPAQUE
        ? new Expr.Literal(new Value(Type.INT, literal.value().number()))
        : literal;
  }

  @Override
  public abstract Expr visit(Expr.Application call);
}
