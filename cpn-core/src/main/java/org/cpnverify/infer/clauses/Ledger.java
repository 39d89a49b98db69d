package org.cpnverify.infer.clauses;

import java.util.List;
import java.util.Optional;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Place;

/**
 * The quantities that a {@link Law} may add up. Most ledgers have a key, such as the term of an
 * election, and their laws hold for each value of it.
 *
 * @param key the name of the key
 * @param otherKey a second name, for claims about two entries
 * @param holders the variables and the colors whose values are keys
 * @param keyed whether the measures are taken at one key
 * @param totals whether the entries of maps are summed over all keys
 * @param pivots the quantities that are worth a law
 */
record Ledger(
    Local key,
    Local otherKey,
    List<Expr> holders,
    boolean keyed,
    boolean totals,
    List<Measure> measures,
    List<Pivot> pivots) {
  /** The name of the token in a measure. */
  static final Local TOKEN = Local.token("t");

  static final Expr ONE = Exprs.integer(1);

  /**
   * An amount that counts only where a condition holds. With a place, it is the sum of that over
   * the place's tokens.
   */
  record Measure(Optional<Place> place, Expr condition, Expr amount) {
    boolean mentions(Local name) {
      return Exprs.freeLocals(condition).contains(name) || Exprs.freeLocals(amount).contains(name);
    }
  }

  /**
   * A counter to be bounded, and the measures that change when it is counted up or down.
   *
   * @param sign 1 for a bound from above, and -1 for one from below
   * @param tokenSign the sign that counts of tokens should have in the law. With 1, a few tokens
   *     are enough to break it, but another law will do. With -1, it says that tokens exist.
   */
  record Pivot(Expr.Target counter, List<Measure> measures, int sign, int tokenSign) {}
}
