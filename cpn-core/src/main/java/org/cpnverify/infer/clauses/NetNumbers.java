package org.cpnverify.infer.clauses;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cpnverify.analysis.SortInference;
import org.cpnverify.analysis.SortInference.InferredSort;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * For each sort, the numbers that a net compares its terms with, and those that it adds to them.
 */
final class NetNumbers {
  private static final int MOST_NUMBERS = 6;

  private final SortInference sorts;
  private final Map<InferredSort, Set<Expr>> numbers = new HashMap<>();
  private final Map<InferredSort, Set<Expr>> offsets = new HashMap<>();

  NetNumbers(SortInference sorts) {
    this.sorts = sorts;
  }

  Set<Expr> comparedIn(InferredSort sort) {
    return numbers.getOrDefault(sort, Set.of());
  }

  Set<Expr> addedIn(InferredSort sort) {
    return offsets.getOrDefault(sort, Set.of());
  }

  /** Takes the numbers from the two sides of a comparison. */
  void note(Expr left, Expr right) {
    if (left.type().isNumeric() && !isRangeOfName(left, right) && !isRangeOfName(right, left)) {
      noteNumbers(left, Atoms.withoutCast(right));
      noteNumbers(right, Atoms.withoutCast(left));
    }
  }

  /**
   * Notes the number that a term is compared with or, if the other side is a sum, the numbers in
   * that sum. The divisor of a remainder counts, since it bounds the term.
   */
  private void noteNumbers(Expr term, Expr other) {
    if (Rings.isRemainder(other)) {
      noteNumbers(term, Exprs.children(other).get(1));
    }
    boolean sum = Exprs.is(other, Operator.ADD);
    Set<Expr> known =
        (sum ? offsets : numbers).computeIfAbsent(sorts.sortOf(term), key -> new LinkedHashSet<>());
    for (Expr part : sum ? Exprs.children(other) : List.of(other)) {
      if (part instanceof Expr.Literal literal && known.size() < MOST_NUMBERS) {
        Rational number = literal.value().number();
        known.add(
            sum && number.signum() < 0
                ? new Expr.Literal(new Value(part.type(), number.negate()))
                : part);
        // A counter that wraps round after 2^n - 1 comes back at -2^n.
        BigInteger next = number.numerator().add(BigInteger.ONE);
        if (!sum
            && part.type() == Type.INT
            && next.bitCount() == 1
            && next.bitLength() >= Byte.SIZE) {
          known.add(new Expr.Literal(new Value(Type.INT, number.add(Rational.ONE).negate())));
        }
      }
    }
  }

  /** Whether the comparison is one by which the reader keeps a name within an int or a long. */
  private static boolean isRangeOfName(Expr name, Expr number) {
    return name instanceof Expr.Bound bound
        && number instanceof Expr.Literal end
        && bound
            .local()
            .declared()
            .range()
            .filter(
                range -> List.of(range.least(), range.greatest()).contains(end.value().number()))
            .isPresent();
  }
}
