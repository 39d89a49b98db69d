package org.cpnverify.decide;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;
import org.jspecify.annotations.Nullable;

/**
 * The values worth trying for a universal over an infinite type whose instances need token
 * witnesses. Any choice is sound, since an instance follows from its universal.
 */
final class ValueCandidates {
  /** A value, and the lineage of the witness that it comes from. */
  record Candidate(Type type, Term value, @Nullable Lineage lineage) {}

  private final Grounding grounding;
  private final List<Candidate> witnesses = new ArrayList<>();

  ValueCandidates(Grounding grounding) {
    this.grounding = grounding;
  }

  /** Notes the witness of an existential over values. */
  void add(Type type, Term value, @Nullable Lineage lineage) {
    witnesses.add(new Candidate(type, value, lineage));
  }

  /**
   * Witnesses and terms in the universal itself; with more effort, colors and parameters. If it
   * counts tokens, the colors that it reads are tried at once, as they tell which counts matter.
   */
  List<Candidate> of(
      Expr.Quantified universal, Environment scope, SymbolicMarking marking, int effort) {
    Type type = universal.local().type();
    List<Candidate> found = new ArrayList<>(witnesses);
    found.removeIf(candidate -> candidate.type != type);
    Candidate zero = new Candidate(type, grounding.signature().literal(Value.of(type, 0)), null);
    if (grounding.detail() != Detail.FULL) {
      if (found.isEmpty() || grounding.detail().includes(Detail.GOAL_POINTS)) {
        addTestPoints(universal, scope, marking, found);
      }
      found.addAll(found.isEmpty() ? List.of(zero) : List.of());
      return found;
    }
    found.add(zero);
    List<Expr> ownTerms = new ArrayList<>();
    collect(universal.body(), type, grounding.formulas().freeLocals(universal), ownTerms);
    for (Expr expr : ownTerms) {
      Term value = grounding.encoder().term(expr, scope, marking);
      found.add(new Candidate(type, value, null));
      // Its neighbours are the first values past a strict bound.
      for (int offset : type.isNumeric() ? List.of(-1, 1) : List.<Integer>of()) {
        found.add(neighbour(type, value, offset));
      }
    }
    boolean counts = Exprs.contains(universal, Expr.FilteredCount.class::isInstance);
    for (Color color : grounding.net().colors()) {
      if (color.type() == type && (effort > 1 || (counts && reads(universal, color)))) {
        for (Slot slot : List.copyOf(grounding.slots().all())) {
          if (slot.lineage == null && (effort > 1 || !grounding.remainders().isSpare(slot))) {
            found.add(new Candidate(type, marking.color(slot, color), null));
          }
        }
      }
    }
    // A step changes a count at the keys that it names, so those are worth trying at once.
    if (effort > 1 || counts) {
      for (SymbolicStep step : grounding.steps()) {
        step.options().forEach(option -> addNamedBy(option, step, type, found));
      }
    }
    found.removeIf(candidate -> candidate.type != type);
    return found;
  }

  /**
   * Adds the terms with which the universal compares its name. At first these are read at the end
   * of the run, of which the goal speaks. Then they are read where the universal holds, with a
   * number in each gap between them, which are all the values that named tokens can tell apart.
   */
  private void addTestPoints(
      Expr.Quantified universal,
      Environment scope,
      SymbolicMarking marking,
      List<Candidate> found) {
    Type type = universal.local().type();
    Terms terms = grounding.terms();
    boolean all = grounding.detail().includes(Detail.TEST_POINTS);
    Set<Expr> equated = new LinkedHashSet<>();
    Set<Expr> ordered = new LinkedHashSet<>();
    collectCompared(universal.body(), new Expr.Bound(universal.local()), equated, ordered);
    Term least = null;
    for (Expr other : Sets.union(equated, ordered)) {
      if (equated.contains(other) || !(other instanceof Expr.ColorOf)) {
        values(other, universal, scope, grounding.last())
            .forEach(value -> found.add(new Candidate(type, value, null)));
      }
      for (Term value : all ? values(other, universal, scope, marking) : List.<Term>of()) {
        found.add(new Candidate(type, value, null));
        if (ordered.contains(other)) {
          found.add(neighbour(type, value, 1));
        }
        if (type.isNumeric()) {
          least = least == null ? value : terms.ite(terms.less(value, least), value, least);
        }
      }
    }
    if (least != null) {
      found.add(neighbour(type, least, -1));
    }
  }

  /** The value of a term inside the universal, or for a color that of each token. */
  private List<Term> values(
      Expr term, Expr.Quantified universal, Environment scope, SymbolicMarking marking) {
    if (grounding.formulas().freeLocals(universal).containsAll(Exprs.freeLocals(term))) {
      return List.of(grounding.encoder().term(term, scope, marking));
    }
    return term instanceof Expr.ColorOf read
        ? List.copyOf(grounding.slots().all()).stream()
            .filter(slot -> slot.lineage == null)
            .map(slot -> marking.color(slot, read.color()))
            .toList()
        : List.of();
  }

  private Candidate neighbour(Type type, Term value, int offset) {
    Term step = grounding.signature().literal(Value.of(type, offset));
    return new Candidate(type, grounding.terms().add(value, step), null);
  }

  /** Notes the terms that are compared with the name, by equality or by their order. */
  private static void collectCompared(Expr expr, Expr name, Set<Expr> equated, Set<Expr> ordered) {
    List<Expr> parts = Exprs.children(expr);
    if (expr instanceof Expr.Operation && expr.type() == Type.BOOL && parts.contains(name)) {
      boolean equates = Exprs.is(expr, Operator.EQUAL) || Exprs.is(expr, Operator.NOT_EQUAL);
      parts.stream()
          .filter(other -> !Exprs.quantifiesTokens(other))
          .forEach((equates ? equated : ordered)::add);
    }
    parts.forEach(part -> collectCompared(part, name, equated, ordered));
  }

  /** Adds the parameters of a transition, and the colors of the tokens that it takes. */
  private void addNamedBy(
      SymbolicStep.Option option, SymbolicStep step, Type type, List<Candidate> found) {
    for (Local parameter : option.transition().parameters()) {
      found.add(new Candidate(parameter.type(), option.scope().value(parameter), null));
    }
    for (Transition.Input input : option.transition().inputs()) {
      for (Color color : grounding.net().colors()) {
        if (color.type() == type) {
          Expr own = new Expr.ColorOf(input.token(), color);
          Term value = grounding.encoder().term(own, option.scope(), step.before());
          found.add(new Candidate(type, value, null));
        }
      }
    }
  }

  private static boolean reads(Expr formula, Color color) {
    return Exprs.contains(
        formula, part -> part instanceof Expr.ColorOf read && read.color().equals(color));
  }

  /** The largest terms of the type that have no quantifier and mention only these locals. */
  private static void collect(Expr expr, Type type, List<Local> known, List<Expr> found) {
    if (expr.type() == type
        && known.containsAll(Exprs.freeLocals(expr))
        && !Exprs.contains(expr, inner -> inner instanceof Expr.Quantified)) {
      found.add(expr);
    } else {
      Exprs.children(expr).forEach(child -> collect(child, type, known, found));
    }
  }
}
