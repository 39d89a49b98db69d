package org.cpnverify.conform;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** That a term of the net, read as the guard of a step is, has the value that the code has. */
public record Equation(String term, @Nullable Object value) {
  public Equation {
    Objects.requireNonNull(term);
  }

  @Override
  public String toString() {
    return term + " = " + JavaValues.text(value);
  }
}
