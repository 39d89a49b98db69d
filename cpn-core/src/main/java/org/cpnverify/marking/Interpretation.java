package org.cpnverify.marking;

import java.util.List;
import java.util.Optional;
import org.cpnverify.model.Expr;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * What stays fixed along a run: the constants, the functions and the extent of opaque types. Every
 * value that it gives, or assumes in {@link #decide}, must be one of the declared type.
 */
public interface Interpretation {
  Value constant(Expr.Constant constant);

  /** The function may be one of the net's, or the start of one of its maps. */
  Value apply(FunctionSymbol function, List<Value> arguments);

  /**
   * All the elements of an opaque type, if it is finite here. The evaluator then tries them one by
   * one, and needs no {@link #decide}. It never asks about references, which are infinite.
   */
  default Optional<List<Value>> elements(Type opaque) {
    return Optional.empty();
  }

  /** What users call an element of an opaque type, if they have given it a name. */
  default Optional<String> name(Value element) {
    return Optional.empty();
  }

  /**
   * Whether a closed formula over values is true. It consists of literals, operations, function
   * applications, value quantifiers and the names that those bind.
   *
   * @throws CannotJudgeException if that cannot be told
   */
  boolean decide(Expr formula);
}
