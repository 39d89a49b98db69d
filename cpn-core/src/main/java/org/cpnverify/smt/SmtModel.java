package org.cpnverify.smt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Rational;
import org.cpnverify.smt.Term.Kind;
import org.jspecify.annotations.Nullable;

/**
 * The values that satisfy a session's last check. It can be read until the session is next used;
 * what the solver left open is 0 or false. Reading may throw {@link UnreadableModelException}.
 */
public final class SmtModel {
  private final Terms terms;
  private final Valuation valuation;
  private final UnaryOperator<Term> literals = this::literal;
  private final BiFunction<Term, List<Term>, Term> leaves = this::read;

  /** The literals that have been worked out, by the ids of their terms. */
  private @Nullable Term[] values;

  SmtModel(Terms terms, Valuation valuation) {
    this.terms = terms;
    this.valuation = valuation;
    values = new Term[terms.size()];
  }

  /** How many elements the declared sort has, numbered from 0; or 0 if it is the integers. */
  public int size(Sort sort) {
    return valuation.size(sort);
  }

  public boolean holds(Term formula) {
    return literal(formula).isTrue();
  }

  /** The value of a closed term, with 0 and 1 for false and true. */
  public Rational value(Term term) {
    return literal(term).number();
  }

  /** The value of a {@link Terms#choice} or of another integer term that is known to be small. */
  public int index(Term term) {
    return value(term).numerator().intValueExact();
  }

  /** The function's value everywhere. The result outlives the model. */
  public Definition definition(Symbol function) {
    Map<List<Rational>, Rational> points = new LinkedHashMap<>();
    for (Term application : function.applications()) {
      if (!application.quantified) {
        List<Rational> point = new ArrayList<>();
        for (Term argument : application.operands) {
          point.add(value(argument));
        }
        points.put(point, value(application));
      }
    }
    return valuation.definition(terms, function, points);
  }

  /** The function that a term describes, with the model's values for its other variables. */
  public Definition definition(List<Term> parameters, Term body) {
    Map<Term, Term> kept = new HashMap<>();
    parameters.forEach(parameter -> kept.put(parameter, parameter));
    return Definition.rule(Map.of(), parameters, terms.substitute(body, kept, this::literal));
  }

  Term literal(Term term) {
    if (term.isLiteral()) {
      return term;
    }
    if (term.id >= values.length) {
      values = Arrays.copyOf(values, 2 * term.id);
    }
    Term value = values[term.id];
    if (value == null) {
      Deadline.poll();
      value = evaluate(terms, term, literals, leaves);
      values[term.id] = value;
    }
    return value;
  }

  private Term read(Term leaf, List<Term> arguments) {
    return terms.literal(leaf.sort, valuation.read(leaf, arguments));
  }

  /**
   * The literal that a term comes to, given those of its operands. It asks only for the operands
   * that it needs.
   *
   * @param leaves the literal of a variable, a quantifier, or an application to literals
   */
  static Term evaluate(
      Terms terms,
      Term term,
      UnaryOperator<Term> value,
      BiFunction<Term, List<Term>, Term> leaves) {
    return switch (term.kind) {
      case TRUTH, NUMBER -> term;
      case VARIABLE, FORALL -> leaves.apply(term, List.of());
      case APPLY -> leaves.apply(term, operands(term, value));
      case IF -> value.apply(term.operands[value.apply(term.operands[0]).isTrue() ? 1 : 2]);
      case AND, OR -> {
        Term decisive = terms.bool(term.kind == Kind.OR);
        for (Term operand : term.operands) {
          if (value.apply(operand) == decisive) {
            yield decisive;
          }
        }
        yield terms.not(decisive);
      }
      case NOT -> terms.not(value.apply(term.operands[0]));
      case EQUAL -> terms.bool(value.apply(term.operands[0]) == value.apply(term.operands[1]));
      case AT_MOST, ADD, MULTIPLY, DIV, MOD -> terms.rebuild(term, operands(term, value));
    };
  }

  static List<Term> operands(Term term, UnaryOperator<Term> value) {
    List<Term> operands = new ArrayList<>(term.operands.length);
    for (Term operand : term.operands) {
      operands.add(value.apply(operand));
    }
    return operands;
  }
}
