package org.cpnverify.infer.cubes;

import com.google.common.math.LongMath;
import org.cpnverify.infer.IntVector;
import org.jspecify.annotations.Nullable;

/** A linear sum compared with zero, in lowest terms. Opaque values count as integers. */
final class LinearConstraint implements Literal {
  /** The term that stands for the number 0 in a difference. */
  static final int ORIGIN = Integer.MAX_VALUE;

  enum Kind {
    EQUAL,
    DIFFERENT,
    AT_MOST,
    LESS;

    boolean holds(long sum) {
      return switch (this) {
        case EQUAL -> sum == 0;
        case DIFFERENT -> sum != 0;
        case AT_MOST -> sum <= 0;
        case LESS -> sum < 0;
      };
    }

    boolean isOrder() {
      return this == AT_MOST || this == LESS;
    }
  }

  /** The multiples of terms, without the constant. */
  final IntVector sum;

  final long constant;
  final Kind kind;
  final boolean integral;

  /** Whether the sum is {@code plus - minus} and a constant. */
  final boolean isDifference;

  final int plus;
  final int minus;

  private LinearConstraint(IntVector sum, long constant, Kind kind, boolean integral) {
    this.sum = sum;
    this.constant = constant;
    this.kind = kind;
    this.integral = integral;
    int positive = ORIGIN;
    int negative = ORIGIN;
    boolean simple = true;
    for (int i = 0; i < sum.size(); i++) {
      if (sum.value(i) == 1 && positive == ORIGIN) {
        positive = sum.index(i);
      } else if (sum.value(i) == -1 && negative == ORIGIN) {
        negative = sum.index(i);
      } else {
        simple = false;
      }
    }
    isDifference = simple && Math.abs(constant) < 1L << 40;
    plus = positive;
    minus = negative;
  }

  /** That the affine term compares so with zero. */
  static GroundFormula of(IntVector affine, Kind kind, boolean integral) {
    return affine.isConstant()
        ? GroundFormula.of(kind.holds(affine.offset()))
        : of(affine.with(IntVector.CONSTANT, 0), affine.offset(), kind, integral);
  }

  /** The same for a sum that has some terms, and the constant apart. */
  private static GroundFormula of(IntVector sum, long constant, Kind kind, boolean integral) {
    long factor = sum.gcd();
    if (integral && kind.isOrder()) {
      long bound = kind == Kind.LESS ? Math.addExact(constant, 1) : constant;
      return new LinearConstraint(
          sum.dividedBy(factor), -Math.floorDiv(-bound, factor), Kind.AT_MOST, true);
    } else if (integral && constant % factor != 0) {
      return GroundFormula.of(kind == Kind.DIFFERENT);
    }
    factor = LongMath.gcd(factor, Math.absExact(constant));
    factor = !kind.isOrder() && sum.value(0) < 0 ? -factor : factor;
    return new LinearConstraint(sum.dividedBy(factor), constant / factor, kind, integral);
  }

  /** {@code plus - minus} compared with the bound; the two terms differ. */
  static LinearConstraint difference(int plus, int minus, Kind kind, long bound, boolean integral) {
    IntVector left = IntVector.of(plus, plus == ORIGIN ? 0 : 1);
    IntVector right = IntVector.of(minus, minus == ORIGIN ? 0 : 1);
    return (LinearConstraint) of(left.plus(-1, right), Math.negateExact(bound), kind, integral);
  }

  /** The sum with its constant. */
  IntVector affine() {
    return sum.with(IntVector.CONSTANT, constant);
  }

  GroundFormula with(IntVector affine) {
    return of(affine, kind, integral);
  }

  @Override
  public int[] terms() {
    int[] terms = new int[sum.size()];
    for (int i = 0; i < terms.length; i++) {
      terms[i] = sum.index(i);
    }
    return terms;
  }

  /** The largest magnitude among the coefficients and the constant. */
  long largestNumber() {
    long largest = Math.abs(constant);
    for (int i = 0; i < sum.size(); i++) {
      largest = Math.max(largest, Math.abs(sum.value(i)));
    }
    return largest;
  }

  LinearConstraint negate() {
    return switch (kind) {
      case EQUAL -> new LinearConstraint(sum, constant, Kind.DIFFERENT, integral);
      case DIFFERENT -> new LinearConstraint(sum, constant, Kind.EQUAL, integral);
      case AT_MOST -> reversed(Kind.LESS);
      case LESS -> reversed(Kind.AT_MOST);
    };
  }

  private LinearConstraint reversed(Kind order) {
    return (LinearConstraint) of(sum.times(-1), Math.negateExact(constant), order, integral);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LinearConstraint that
        && kind == that.kind
        && constant == that.constant
        && sum.equals(that.sum);
  }

  @Override
  public int hashCode() {
    return (sum.hashCode() * 31 + (int) constant) * 2 + (kind.isOrder() ? 1 : 0);
  }
}
