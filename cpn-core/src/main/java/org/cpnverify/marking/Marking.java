package org.cpnverify.marking;

import java.util.List;
import org.cpnverify.model.Value;

/**
 * A state of a net.
 *
 * @param variables by {@link Expr.Variable#index}
 */
public record Marking(List<Token> tokens, List<Value> variables) {
  public Marking {
    tokens = List.copyOf(tokens);
    variables = List.copyOf(variables);
  }

  /** How many tokens there are, counting every copy. */
  public long size() {
    return tokens.stream().mapToLong(Token::copies).reduce(0, Math::addExact);
  }
}
