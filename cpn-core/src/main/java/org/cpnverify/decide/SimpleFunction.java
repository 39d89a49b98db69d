package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Rational;
import org.cpnverify.smt.Definition;
import org.cpnverify.smt.SmtModel;
import org.cpnverify.smt.Sort;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;

/**
 * A template for an unknown function: linear, but for a few points. Solvers cannot find a function
 * that an axiom such as {@code forall n in Int: f(n) > n} allows, but can fill in such a template.
 */
final class SimpleFunction {
  private static final int[] SLOPES = {0, 1, -1, 2};

  private final Terms terms;
  private final List<Sort> parameters;
  private final Sort result;
  private final Term offset;
  private final List<Term> slopes = new ArrayList<>();

  /** For each exception, its arguments and then its value. */
  private final List<List<Term>> points = new ArrayList<>();

  SimpleFunction(Terms terms, FunctionSymbol function, int exceptions) {
    this.terms = terms;
    parameters = function.parameters().stream().map(Signature::numberSort).toList();
    result = Signature.numberSort(function.result());
    // A predicate compares a linear term with 0.
    boolean real = result == Sort.REAL || (result == Sort.BOOL && parameters.contains(Sort.REAL));
    offset = terms.variable(real ? Sort.REAL : Sort.INT, function.name());
    parameters.forEach(parameter -> slopes.add(terms.choice(SLOPES.length, function.name())));
    while (points.size() < exceptions) {
      points.add(
          Stream.concat(parameters.stream(), Stream.of(result))
              .map(sort -> terms.variable(sort, function.name()))
              .toList());
    }
  }

  Term apply(List<Term> arguments) {
    Sort sort = offset.sort();
    List<Term> summands = new ArrayList<>(List.of(offset));
    for (int i = 0; i < arguments.size(); i++) {
      if (parameters.get(i) == sort) {
        summands.add(scaled(arguments.get(i), slopes.get(i)));
      }
    }
    Term sum = terms.add(sort, summands);
    Term value = result == Sort.BOOL ? terms.atMost(sum, terms.literal(sort, Rational.ZERO)) : sum;
    for (List<Term> point : points) {
      List<Term> matches = new ArrayList<>();
      for (int i = 0; i < arguments.size(); i++) {
        matches.add(terms.equal(arguments.get(i), point.get(i)));
      }
      value = terms.ite(terms.and(matches), point.get(arguments.size()), value);
    }
    return value;
  }

  private Term scaled(Term argument, Term slope) {
    Term scaled = terms.literal(argument.sort(), Rational.ZERO);
    for (int i = 1; i < SLOPES.length; i++) {
      Term factor = terms.literal(argument.sort(), Rational.of(SLOPES[i]));
      scaled = terms.ite(terms.is(slope, i), terms.multiply(factor, argument), scaled);
    }
    return scaled;
  }

  /** The function that the model makes of the template. */
  Definition in(SmtModel model) {
    List<Term> variables = parameters.stream().map(sort -> terms.variable(sort, "x")).toList();
    return model.definition(variables, apply(variables));
  }
}
