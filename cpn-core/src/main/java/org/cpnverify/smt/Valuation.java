package org.cpnverify.smt;

import java.util.List;
import java.util.Map;
import org.cpnverify.model.Rational;

/** Where a {@link SmtModel} gets the values of the terms that it cannot work out from others. */
interface Valuation {
  /** Leaves everything open. */
  Valuation EMPTY = (leaf, arguments) -> Rational.ZERO;

  /** The value of a variable, of a closed quantifier, or of an application at these literals. */
  Rational read(Term leaf, List<Term> arguments);

  /** The function everywhere, given the model's values for the applications that have been made. */
  default Definition definition(
      Terms terms, Symbol function, Map<List<Rational>, Rational> points) {
    return Definition.table(terms, function, points, Map.of());
  }

  /** How many elements the declared sort has, numbered from 0; or 0 if it is the integers. */
  default int size(Sort sort) {
    return 0;
  }

  /** Frees what it holds of a solver's memory. It cannot be read after that. */
  default void close() {}
}
