package org.cpnverify.smt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cpnverify.model.Rational;

/** What a model makes of a function: its values at some points, and a rule for all others. */
public final class Definition {
  private final Map<List<Rational>, Rational> points;
  private final List<Term> parameters;
  private final Term otherwise;

  Definition(Map<List<Rational>, Rational> points, List<Term> parameters, Term otherwise) {
    this.points = points;
    this.parameters = parameters;
    this.otherwise = otherwise;
  }

  /** The function's value as a term of any factory; a literal if the arguments are literals. */
  public Term apply(Terms terms, List<Term> arguments) {
    Map<Term, Term> replaced = new HashMap<>();
    for (int i = 0; i < arguments.size(); i++) {
      replaced.put(parameters.get(i), arguments.get(i));
    }
    Term value = terms.substitute(otherwise, replaced, variable -> variable);
    for (Map.Entry<List<Rational>, Rational> point : points.entrySet()) {
      List<Term> matches = new ArrayList<>();
      for (int i = 0; i < arguments.size(); i++) {
        Term argument = arguments.get(i);
        matches.add(terms.equal(argument, terms.literal(argument.sort, point.getKey().get(i))));
      }
      value = terms.ite(terms.and(matches), terms.literal(value.sort, point.getValue()), value);
    }
    return value;
  }
}
