package org.cpnverify.infer.counts;

import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sparse vector of integers, indexed by counter. With an entry at {@link #CONSTANT} it
 * is an affine term. Arithmetic that overflows throws {@link ArithmeticException}.
 */
final class Vector {
  static final int CONSTANT = -1;
  static final Vector ZERO = new Vector(new int[0], new long[0]);

  private final int[] indices;
  private final long[] values;

  private Vector(int[] indices, long[] values) {
    this.indices = indices;
    this.values = values;
  }

  static Vector of(int index, long value) {
    return value == 0 ? ZERO : new Vector(new int[] {index}, new long[] {value});
  }

  static Vector constant(long value) {
    return of(CONSTANT, value);
  }

  /** How many entries are not zero. {@link #index} and {@link #value} list them in order. */
  int size() {
    return indices.length;
  }

  int index(int position) {
    return indices[position];
  }

  long value(int position) {
    return values[position];
  }

  long get(int index) {
    int position = Arrays.binarySearch(indices, index);
    return position < 0 ? 0 : values[position];
  }

  Vector with(int index, long value) {
    return plus(of(index, Math.subtractExact(value, get(index))));
  }

  Vector plus(Vector other) {
    return plus(1, other);
  }

  /** This vector and {@code factor} times the other. */
  Vector plus(long factor, Vector other) {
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
    return new Vector(Arrays.copyOf(sumIndices, size), Arrays.copyOf(sumValues, size));
  }

  Vector times(long factor) {
    return ZERO.plus(factor, this);
  }

  long dot(Vector other) {
    if (other.size() < size()) {
      return other.dot(this);
    }
    long sum = 0;
    for (int i = 0; i < size(); i++) {
      sum = Math.addExact(sum, Math.multiplyExact(values[i], other.get(indices[i])));
    }
    return sum;
  }

  /** The value of this affine term at a point. */
  long at(Vector point) {
    return Math.addExact(dot(point), get(CONSTANT));
  }

  /** This vector divided by the greatest common divisor of its entries. */
  Vector reduced() {
    BigInteger divisor = BigInteger.ZERO;
    for (long value : values) {
      divisor = divisor.gcd(BigInteger.valueOf(value));
    }
    long[] reduced = values.clone();
    for (int i = 0; i < reduced.length; i++) {
      reduced[i] /= divisor.longValueExact();
    }
    return new Vector(indices, reduced);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Vector that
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
