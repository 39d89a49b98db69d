package org.cpnverify.infer.clauses;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cpnverify.logic.Substitution;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Rational;

/** Terms and formulas about a map that is used as a ring, as in {@code slot[tail mod 8]}. */
final class Rings {
  private static final int MOST_UNROLLED = 16;

  private Rings() {}

  static boolean isRemainder(Expr term) {
    return Exprs.is(term, Operator.MOD) || Exprs.is(term, Operator.REMAINDER);
  }

  /** Whether it is an entry whose only key is a remainder. */
  static boolean isSlot(Expr term) {
    return term instanceof Expr.Entry entry
        && entry.keys().size() == 1
        && isRemainder(entry.keys().get(0));
  }

  /** The slot of the same ring for another position. */
  static Expr at(Expr.Entry slot, Expr position) {
    Expr.Operation key = (Expr.Operation) slot.keys().get(0);
    return new Expr.Entry(
        slot.map(), List.of(Exprs.operation(key.operator(), position, key.operand(1))));
  }

  /** That the position is in a window, as those of the filled slots are. */
  static Expr inWindow(Expr from, Expr position, Expr to) {
    return Exprs.and(
        Exprs.operation(Operator.AT_MOST, from, position),
        Exprs.operation(Operator.LESS, position, to));
  }

  /**
   * A clause about all the positions {@linkplain #inWindow in a window} of a small ring, spelled
   * out for each slot. Solvers find no examples for a quantifier over remainders.
   *
   * @return any other clause as it is
   */
  static Expr unrolled(Expr clause) {
    Optional<Rational> size =
        Atoms.subterms(List.of(clause), Expr.Entry.class).stream()
            .filter(Rings::isSlot)
            .map(slot -> Exprs.children(slot.keys().get(0)).get(1))
            .filter(Expr.Literal.class::isInstance)
            .map(divisor -> ((Expr.Literal) divisor).value().number())
            .filter(slots -> slots.signum() > 0 && slots.compareTo(Rational.of(MOST_UNROLLED)) <= 0)
            .findFirst();
    for (Expr way : size.isPresent() ? Exprs.disjuncts(clause) : List.<Expr>of()) {
      List<Expr> ends = Exprs.conjuncts(Exprs.not(way));
      if (ends.size() == 2
          && Exprs.is(ends.get(0), Operator.AT_MOST)
          && Exprs.children(ends.get(0)).get(1) instanceof Expr.Bound position) {
        Expr from = Exprs.children(ends.get(0)).get(0);
        List<Expr> rest = new ArrayList<>(Exprs.disjuncts(clause));
        rest.remove(way);
        List<Expr> cases = new ArrayList<>();
        for (int i = 0, slots = size.orElseThrow().numerator().intValueExact(); i <= slots; i++) {
          Expr next = i == 0 ? from : Exprs.sum(List.of(from, Exprs.integer(i)));
          // The window is no longer than the ring.
          Expr claim = Exprs.or(Exprs.not(ends.get(1)), i < slots ? Exprs.or(rest) : Exprs.FALSE);
          cases.add(Substitution.NONE.with(position.local(), next).apply(claim));
        }
        return Exprs.and(cases);
      }
    }
    return clause;
  }
}
