package org.cpnverify.logic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Expr.Operation;
import org.cpnverify.model.Expr.Quantified;
import org.cpnverify.model.Expr.TokenQuantifier;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Type;

/**
 * Negation normal form with quantifiers pushed inward, so that an existential mentions only the
 * universals that it really depends on. Equivalent on every marking, the empty one included.
 *
 * <p>The result is made of {@code and}, {@code or}, quantifiers and possibly negated atoms. A
 * quantifier inside an atom, as in a condition or an argument, is left as it is.
 */
public final class NormalForm {
  /** Each level of {@code <=>} that is spelled out doubles the formula. */
  private static final int EQUIVALENCE_DEPTH = 3;

  private NormalForm() {}

  public static Expr of(Expr formula) {
    return normalize(formula, true, false, EQUIVALENCE_DEPTH);
  }

  private static Expr normalize(Expr formula, boolean positive, boolean underForall, int depth) {
    if (formula instanceof Quantified quantified) {
      boolean universal = quantified.universal() == positive;
      return push(quantified, universal, normalize(quantified.body(), positive, universal, depth));
    }
    if (formula instanceof Operation operation) {
      List<Expr> operands = operation.operands();
      switch (operation.operator()) {
        case NOT -> {
          return normalize(operands.get(0), !positive, underForall, depth);
        }
        case AND, OR -> {
          List<Expr> parts = new ArrayList<>();
          for (Expr operand : operands) {
            parts.add(normalize(operand, positive, underForall, depth));
          }
          return Exprs.junction((operation.operator() == Operator.AND) == positive, parts);
        }
        case IMPLIES -> {
          Expr either = Exprs.or(Exprs.not(operands.get(0)), operands.get(1));
          return normalize(either, positive, underForall, depth);
        }
        case IF, EQUAL, NOT_EQUAL -> {
          if (operands.get(1).type() == Type.BOOL && quantifiesTokens(operation)) {
            boolean doubles = quantifiesTokens(operands.get(0)) || operands.size() == 2;
            if (depth > 0 || !doubles) {
              Expr cases = cases(operation, underForall == positive);
              return normalize(cases, positive, underForall, doubles ? depth - 1 : depth);
            }
          }
        }
        default -> {}
      }
    }
    return positive ? formula : Exprs.not(formula);
  }

  /** A Boolean condition or equation as two clauses, or else as two alternatives. */
  private static Expr cases(Operation operation, boolean clauses) {
    Expr condition = operation.operand(0);
    Expr second = operation.operand(1);
    Expr then = operation.operator() == Operator.NOT_EQUAL ? Exprs.not(second) : second;
    Expr otherwise = operation.operator() == Operator.IF ? operation.operand(2) : Exprs.not(then);
    return clauses
        ? Exprs.and(Exprs.or(Exprs.not(condition), then), Exprs.or(condition, otherwise))
        : Exprs.or(Exprs.and(condition, then), Exprs.and(Exprs.not(condition), otherwise));
  }

  /** Whether there is a quantifier over tokens anywhere in the term. */
  public static boolean quantifiesTokens(Expr expr) {
    return Exprs.contains(expr, inner -> inner instanceof TokenQuantifier);
  }

  /** The quantifier over a body in normal form, pushed as far inward as it goes. */
  private static Expr push(Quantified binder, boolean universal, Expr body) {
    // Parts that it cannot enter stay together unless they depend on different names.
    Map<Set<Local>, List<Expr>> together = new LinkedHashMap<>();
    List<Expr> pushed = new ArrayList<>();
    for (Expr part : universal ? Exprs.conjuncts(body) : Exprs.disjuncts(body)) {
      Optional<Expr> narrower = narrow(binder, universal, part);
      if (narrower.isPresent()) {
        pushed.add(narrower.get());
      } else {
        together.computeIfAbsent(Exprs.freeLocals(part), names -> new ArrayList<>()).add(part);
      }
    }
    for (List<Expr> parts : together.values()) {
      pushed.add(bind(binder, universal, Exprs.junction(universal, parts)));
    }
    return Exprs.junction(universal, pushed);
  }

  /**
   * The quantifier over a clause (or for an existential, a conjunction), if some of that can be
   * taken out of it or turned into its places.
   */
  private static Optional<Expr> narrow(Quantified binder, boolean universal, Expr clause) {
    List<Expr> outside = new ArrayList<>();
    List<Expr> inside = new ArrayList<>();
    Quantified narrowed = binder;
    for (Expr part : universal ? Exprs.disjuncts(clause) : Exprs.conjuncts(clause)) {
      if (!Exprs.freeLocals(part).contains(binder.local())) {
        outside.add(part);
      } else if (narrowed instanceof TokenQuantifier tokens && onlyLocates(part, binder.local())) {
        PlaceSet holding = placesWhere(part, tokens.places());
        PlaceSet places = universal ? tokens.places().minus(holding) : holding;
        narrowed = new TokenQuantifier(universal, tokens.local(), places, part, tokens.position());
      } else {
        inside.add(part);
      }
    }
    if (outside.isEmpty() && narrowed == binder) {
      return Optional.empty();
    }
    Expr rest = Exprs.junction(!universal, inside);
    outside.add(
        inside.isEmpty() ? bind(narrowed, universal, rest) : push(narrowed, universal, rest));
    return Optional.of(Exprs.junction(!universal, outside));
  }

  private static Expr bind(Quantified binder, boolean universal, Expr body) {
    if (binder instanceof TokenQuantifier tokens) {
      return tokens.places().isEmpty() || Exprs.is(body, universal)
          ? Exprs.bool(universal)
          : Exprs.quantify(binder, universal, body);
    }
    // No type is empty, so unlike a token quantifier this one goes if its name is not used.
    return body instanceof Expr.Literal ? body : Exprs.quantify(binder, universal, body);
  }

  /** Whether the formula, in normal form, says nothing but where the token is. */
  private static boolean onlyLocates(Expr formula, Local token) {
    if (formula instanceof Operation operation) {
      Operator operator = operation.operator();
      return (operator == Operator.NOT || operator == Operator.AND || operator == Operator.OR)
          && operation.operands().stream().allMatch(operand -> onlyLocates(operand, token));
    }
    return formula instanceof Expr.InPlaces in && in.token() == token;
  }

  private static PlaceSet placesWhere(Expr location, PlaceSet among) {
    if (location instanceof Expr.InPlaces in) {
      return among.intersection(in.places());
    }
    Operation operation = (Operation) location;
    PlaceSet places = placesWhere(operation.operand(0), among);
    for (Expr operand : operation.operands().subList(1, operation.operands().size())) {
      PlaceSet next = placesWhere(operand, among);
      places =
          operation.operator() == Operator.AND ? places.intersection(next) : places.union(next);
    }
    return operation.operator() == Operator.NOT ? among.minus(places) : places;
  }
}
