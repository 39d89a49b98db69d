package org.cpnverify.marking;

import java.util.List;
import org.cpnverify.model.Expr;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Value;

/** What stays fixed along a run: the constants, the functions and the extent of opaque types. */
public interface Interpretation {
  Value constant(Expr.Constant constant);

  Value apply(FunctionSymbol function, List<Value> arguments);

  /**
   * Whether a closed formula over values is true. It consists of literals, operations, function
   * applications, value quantifiers and the names that those bind.
   *
   * @throws CannotJudgeException if that cannot be told
   */
  boolean decide(Expr formula);
}
