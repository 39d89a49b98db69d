package org.cpnverify.simulate;

import java.util.List;
import java.util.Optional;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.Marking;
import org.cpnverify.model.Expr;

/**
 * Reachable markings of small instances of a net, with which to refute candidate invariants. May be
 * empty.
 */
public interface Samples {
  /** A reachable marking, with the constants and functions under which it was reached. */
  record Sample(Interpretation interpretation, Marking marking) {}

  /** At most {@code limit} of the samples, spread evenly over all of them. */
  List<Sample> spread(int limit);

  /**
   * Whether the closed formula is false in one of at most {@code limit} samples, spread evenly. The
   * formula is compiled, so this is much faster than the evaluator.
   */
  default boolean refute(Expr formula, int limit) {
    return against(formula, limit).isPresent();
  }

  /** A sample that {@linkplain #refute refutes} the formula. */
  Optional<Sample> against(Expr formula, int limit);
}
