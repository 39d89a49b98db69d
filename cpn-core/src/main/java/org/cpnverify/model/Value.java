package org.cpnverify.model;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A concrete value. Its number is 0 or 1 for a Bool, the member's index for an enum, and an
 * arbitrary integer label for an element of an opaque type.
 */
public record Value(Type type, Rational number) {
  public static final Value FALSE = new Value(Type.BOOL, Rational.ZERO);
  public static final Value TRUE = new Value(Type.BOOL, Rational.ONE);

  /** The reference to no token. */
  public static final Value NULL = new Value(Type.REFERENCE, Rational.ZERO);

  public static Value of(boolean truth) {
    return truth ? TRUE : FALSE;
  }

  public static Value of(Type type, long number) {
    return new Value(type, Rational.of(number));
  }

  /** Every value of a Bool or an enum. */
  public static List<Value> all(Type finite) {
    int size = finite == Type.BOOL ? 2 : finite.members().size();
    return IntStream.range(0, size).mapToObj(index -> of(finite, index)).toList();
  }

  public boolean isTrue() {
    return number.signum() != 0;
  }

  /** The number of a Bool or of an enum member. */
  public int index() {
    return number.numerator().intValueExact();
  }

  /**
   * The value as the public API gives it: a Boolean, a Long or else a BigInteger, an exact Number
   * for a Real, or the name of an enum's member. An opaque value has no name of its own.
   */
  public Object toJava(Function<Value, Object> ifOpaque) {
    BigInteger whole = number.numerator();
    return switch (type.kind()) {
      case BOOL -> isTrue();
      case INT -> whole.bitLength() < Long.SIZE ? Long.valueOf(whole.longValue()) : whole;
      case REAL -> number;
      case ENUM -> toString();
      case OPAQUE, TOKEN -> ifOpaque.apply(this);
    };
  }

  // Written out, like those of the other records on the path of every build, because the
  // generated methods are linked on first use at a cost of milliseconds each.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Value that && type == that.type && number.equals(that.number);
  }

  @Override
  public int hashCode() {
    return number.hashCode();
  }

  @Override
  public String toString() {
    return switch (type.kind()) {
      case BOOL -> Boolean.toString(isTrue());
      case ENUM -> type.members().get(index());
      case OPAQUE -> equals(NULL) ? "null" : type.name() + "#" + number;
      case INT, REAL, TOKEN -> number.toString();
    };
  }
}
