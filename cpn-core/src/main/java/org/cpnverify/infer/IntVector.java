package org.cpnverify.infer;

import com.google.common.math.LongMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sparse vector of integers. Each search numbers its own unknowns from 0, and with an
 * entry at {@link #CONSTANT} the vector is an affine term over them. Arithmetic that overflows
 * throws {@link ArithmeticException}.
 */
public final class IntVector {
  public static final int CONSTANT = -1;
  public static final IntVector ZERO = new IntVector(new int[0], new long[0]);

  private final int[] indices;
  private final long[] values;

  private IntVector(int[] indices, long[] values) {
    this.indices = indices;
    this.values = values;
  }

  public static IntVector of(int index, long value) {
    return value == 0 ? ZERO : new IntVector(new int[] {index}, new long[] {value});
  }

  /** The vector with these entries from index 0 on. */
  public static IntVector of(long[] entries) {
    int[] indices = IntStream.range(0, entries.length).filter(i -> entries[i] != 0).toArray();
    return new IntVector(indices, Arrays.stream(indices).mapToLong(i -> entries[i]).toArray());
  }

  public static IntVector constant(long value) {
    return of(CONSTANT, value);
  }

  /** How many entries are not zero. {@link #index} and {@link #value} list them in order. */
  public int size() {
    return indices.length;
  }

  public int index(int position) {
    return indices[position];
  }

  public long value(int position) {
    return values[position];
  }

  public long get(int index) {
    int position = Arrays.binarySearch(indices, index);
    return position < 0 ? 0 : values[position];
  }

  /** The constant of this affine term. */
  public long offset() {
    return get(CONSTANT);
  }

  /** Whether this affine term has no unknowns. */
  public boolean isConstant() {
    return size() == 0 || indices[size() - 1] == CONSTANT;
  }

  public IntVector with(int index, long value) {
    return plus(of(index, Math.subtractExact(value, get(index))));
  }

  public IntVector plus(IntVector other) {
    return plus(1, other);
  }

  /** This vector and {@code factor} times the other. */
  public IntVector plus(long factor, IntVector other) {
    Deadline.poll();
    int[] sumIndices = new int[size() + other.size()];
    long[] sumValues = new long[sumIndices.length];
    int size = 0;
    int mine = 0;
    int theirs = 0;
    while (mine < size() || theirs < other.size()) {
      int left = mine < size() ? indices[mine] : Integer.MAX_VALUE;
      int right = theirs < other.size() ? other.indices[theirs] : Integer.MAX_VALUE;
      long sum = left <= right ? values[mine++] : 0;
      if (right <= left) {
        sum = Math.addExact(sum, Math.multiplyExact(factor, other.values[theirs++]));
      }
      if (sum != 0) {
        sumIndices[size] = Math.min(left, right);
        sumValues[size++] = sum;
      }
    }
    return size == sumIndices.length
        ? new IntVector(sumIndices, sumValues)
        : new IntVector(Arrays.copyOf(sumIndices, size), Arrays.copyOf(sumValues, size));
  }

  public IntVector times(long factor) {
    return factor == 1 ? this : ZERO.plus(factor, this);
  }

  public long dot(IntVector other) {
    if (other.size() < size()) {
      return other.dot(this);
    }
    long sum = 0;
    for (int i = 0; i < size(); i++) {
      sum = Math.addExact(sum, Math.multiplyExact(values[i], other.get(indices[i])));
    }
    return sum;
  }

  /**
   * One step of Gaussian elimination: a positive multiple of this vector, plus the multiple of the
   * pivot that makes some linear measure zero.
   *
   * @param mine what the measure gives for this vector
   * @param theirs what it gives for the pivot, which is not zero
   */
  public IntVector cancelled(long mine, IntVector pivot, long theirs) {
    return mine == 0
        ? this
        : times(Math.absExact(theirs)).plus(theirs < 0 ? mine : -mine, pivot).reduced();
  }

  /** The value of this affine term at a point. */
  public long at(IntVector point) {
    return Math.addExact(dot(point), offset());
  }

  /** The greatest common divisor of the entries, which is 0 for the zero vector. */
  public long gcd() {
    long divisor = 0;
    for (long value : values) {
      divisor = LongMath.gcd(divisor, Math.absExact(value));
    }
    return divisor;
  }

  /** This vector divided by a common divisor of its entries. */
  public IntVector dividedBy(long divisor) {
    if (divisor == 1) {
      return this;
    }
    long[] quotients = new long[values.length];
    for (int i = 0; i < quotients.length; i++) {
      quotients[i] = values[i] / divisor;
    }
    return new IntVector(indices, quotients);
  }

  /** This vector in lowest terms. */
  public IntVector reduced() {
    return dividedBy(gcd());
  }

  /**
   * The entries that are positive, as a sum in the net's language. Comparing it with that of the
   * negated vector writes a constraint without minus signs.
   *
   * @param unknowns gives the term for each index; in a sum of numbers, a formula counts as 1 if it
   *     is true
   */
  public Expr positivePart(IntFunction<Expr> unknowns, Type type) {
    Map<Long, List<Place>> counted = new TreeMap<>();
    List<Expr> summands = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      if (values[i] > 0 && indices[i] != CONSTANT) {
        Expr unknown = unknowns.apply(indices[i]);
        if (unknown instanceof Expr.Count count) {
          counted
              .computeIfAbsent(values[i], factor -> new ArrayList<>())
              .addAll(count.places().list());
        } else {
          summands.add(multiple(values[i], unknown, type));
        }
      }
    }
    counted.forEach(
        (factor, places) ->
            summands.add(multiple(factor, new Expr.Count(PlaceSet.of(places)), type)));
    if (offset() > 0 || summands.isEmpty()) {
      summands.add(new Expr.Literal(Value.of(type, Math.max(0, offset()))));
    }
    return Exprs.sum(summands);
  }

  private static Expr multiple(long factor, Expr unknown, Type type) {
    Expr number = new Expr.Literal(Value.of(type, factor));
    if (unknown.type() != type) {
      return Exprs.choice(unknown, number, Exprs.integer(0));
    }
    return factor == 1 ? unknown : Exprs.operation(Operator.MULTIPLY, number, unknown);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IntVector that
        && Arrays.equals(indices, that.indices)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    long hash = 0;
    for (int i = 0; i < size(); i++) {
      hash = ((hash + indices[i]) * 1_000_003 + values[i]) * 0x9E3779B97F4A7C15L;
    }
    return Long.hashCode(hash);
  }
}
