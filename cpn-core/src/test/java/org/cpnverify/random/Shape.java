package org.cpnverify.random;

/** How the token quantifiers of a random formula may alternate. */
enum Shape {
  NONE,
  SIGMA1,
  PI1,
  /** Boolean combinations of Σ1. */
  BOOLEAN,
  SIGMA2,
  PI2,
  ANY;

  Shape negated() {
    return switch (this) {
      case SIGMA1 -> PI1;
      case PI1 -> SIGMA1;
      case SIGMA2 -> PI2;
      case PI2 -> SIGMA2;
      default -> this;
    };
  }

  /** What may stand where it counts both as it is and negated. */
  Shape eitherWay() {
    return switch (this) {
      case NONE, SIGMA1, PI1 -> NONE;
      case ANY -> ANY;
      default -> BOOLEAN;
    };
  }

  /** What may stand beneath a quantifier; NONE if one over tokens may not stand here itself. */
  Shape beneath(boolean universal) {
    if (universal) {
      return negated().beneath(false).negated();
    }
    return switch (this) {
      case NONE, PI1 -> NONE;
      case BOOLEAN, PI2 -> SIGMA1;
      default -> this;
    };
  }
}
