package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Marking;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Position;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Finds values for unknowns that make formulas true in one marking. It finds some if there are any,
 * or else throws {@link CannotJudgeException}. Where there are infinitely many, it says so.
 */
final class ValueSearch {
  /** Random choices are among so many opaque values, besides those that are in use. */
  private static final int FRESH_AT_RANDOM = 2;

  /** A conjunct, and the locals that it mentions and that stand for values. */
  record Clause(Expr formula, List<Local> locals) {
    static Clause of(Expr formula) {
      return new Clause(
          formula,
          Exprs.freeLocals(formula).stream().filter(local -> local.type() != Type.TOKEN).toList());
    }
  }

  private final TestInstance instance;
  private final Marking marking;
  private final ValueHints hints;
  private final @Nullable Random random;
  private final Set<Local> unexplored = new LinkedHashSet<>();

  /** A search that tries plain values first. */
  ValueSearch(TestInstance instance, Marking marking) {
    this(instance, marking, ValueHints.NONE, null);
  }

  /** A search that tries the hints first, or all values in a random order. */
  ValueSearch(TestInstance instance, Marking marking, ValueHints hints, @Nullable Random random) {
    this.instance = instance;
    this.marking = marking;
    this.hints = hints;
    this.random = random;
  }

  static List<Clause> clauses(List<Expr> formulas) {
    return Exprs.conjuncts(Exprs.and(formulas)).stream().map(Clause::of).toList();
  }

  /** The unknowns that may have further values in a solution, besides those that were found. */
  Set<Local> unexplored() {
    return unexplored;
  }

  /**
   * Up to {@code most} solutions, which extend the given bindings.
   *
   * @param mattering solutions that agree on so many of the first unknowns count as one
   */
  List<Bindings> find(
      List<Clause> clauses, List<Local> unknowns, int mattering, Bindings given, int most) {
    Attempt attempt = new Attempt(unknowns, mattering, most);
    attempt.extend(clauses, given, 0);
    if (attempt.solutions.size() >= most) {
      unexplored.addAll(unknowns.subList(0, mattering));
    }
    return attempt.solutions;
  }

  private final class Attempt {
    final List<Local> unknowns;
    final int mattering;
    final int most;
    final List<Bindings> solutions = new ArrayList<>(1);

    Attempt(List<Local> unknowns, int mattering, int most) {
      this.unknowns = unknowns;
      this.mattering = mattering;
      this.most = most;
    }

    /** The unknowns before {@code first} are bound already. */
    void extend(List<Clause> clauses, Bindings given, int first) {
      Bindings bindings = given;
      List<Clause> open = clauses;
      for (int before = -1; before != open.size(); ) {
        before = open.size();
        List<Clause> rest = new ArrayList<>();
        for (Clause clause : open) {
          bindings = withOnlyValue(clause, bindings);
          if (!bindsAll(bindings, clause.locals())) {
            rest.add(clause);
          } else if (!instance.evaluator.holds(clause.formula(), marking, bindings)) {
            return;
          }
        }
        open = rest;
      }
      int next = first;
      while (next < unknowns.size() && bindings.binds(unknowns.get(next))) {
        next++;
      }
      if (next == unknowns.size()) {
        solutions.add(bindings);
      } else {
        branch(open, bindings, next);
      }
    }

    private void branch(List<Clause> clauses, Bindings bindings, int index) {
      Local unknown = unknowns.get(index);
      List<Clause> about =
          clauses.stream().filter(each -> each.locals().contains(unknown)).toList();
      boolean matters = index < mattering;
      if (about.isEmpty() && !matters) {
        extend(clauses, bindings.with(unknown, instance.plainValue(unknown.type())), index + 1);
        return;
      }
      Set<Local> open = openLocals(about, bindings);
      Expr formula = instance.evaluator.residual(conjunction(about), open, marking, bindings);
      open.remove(unknown);
      TrialValues trials = trials(unknown, formula, matters);
      List<Value> values = new ArrayList<>(trials.values());
      if (random != null) {
        Collections.shuffle(values, random);
      }
      int known = solutions.size();
      for (Value value : values) {
        Bindings chosen = bindings.with(unknown, value);
        if (!Exprs.is(instance.evaluator.residual(formula, open, marking, chosen), false)) {
          if (matters && !trials.singular().contains(value)) {
            unexplored.add(unknown);
          }
          extend(clauses, chosen, index + 1);
        }
        if (solutions.size() >= (matters ? most : known + 1)) {
          return;
        }
      }
      if (!trials.exact()) {
        if (solutions.size() == known) {
          witness(clauses, bindings, unknown)
              .ifPresent(value -> extend(clauses, bindings.with(unknown, value), index + 1));
        }
        if (matters && solutions.size() > known) {
          unexplored.add(unknown);
        }
      }
    }
  }

  private static boolean bindsAll(Bindings bindings, List<Local> locals) {
    for (Local local : locals) {
      if (!bindings.binds(local)) {
        return false;
      }
    }
    return true;
  }

  /** If the clause equates an unknown with a known term, the bindings get that value for it. */
  private Bindings withOnlyValue(Clause clause, Bindings bindings) {
    if (clause.formula() instanceof Expr.Operation equation
        && equation.operator() == Operator.EQUAL) {
      for (int side = 0; side < 2; side++) {
        Expr other = equation.operand(1 - side);
        if (equation.operand(side) instanceof Expr.Bound unknown
            && !bindings.binds(unknown.local())
            && (clause.locals().size() == 1
                ? !Exprs.contains(other, unknown::equals)
                : bindings.bindsAll(other))) {
          return bindings.with(unknown.local(), instance.evaluator.value(other, marking, bindings));
        }
      }
    }
    return bindings;
  }

  private static Expr conjunction(List<Clause> clauses) {
    return Exprs.and(clauses.stream().map(Clause::formula).toList());
  }

  private static Set<Local> openLocals(List<Clause> clauses, Bindings bindings) {
    Set<Local> open = new LinkedHashSet<>();
    clauses.forEach(clause -> open.addAll(clause.locals()));
    open.removeIf(bindings::binds);
    return open;
  }

  private TrialValues trials(Local unknown, Expr formula, boolean matters) {
    Type type = unknown.type();
    Set<Value> known = new LinkedHashSet<>();
    if (matters && !type.isFinite()) {
      known.addAll(type == Type.REFERENCE ? List.of(Value.NULL) : hints.of(type));
      if (!type.isNumeric()) {
        Stream.concat(
                marking.variables().stream(),
                marking.tokens().stream().flatMap(token -> token.colors().stream()))
            .filter(value -> value.type() == type)
            .forEach(known::add);
      }
    }
    return TrialValues.of(instance, unknown, formula, known, random == null ? 1 : FRESH_AT_RANDOM);
  }

  /** The solver's value for the unknown, with which the clauses have a solution. */
  private Optional<Value> witness(List<Clause> clauses, Bindings bindings, Local unknown) {
    Expr formula = conjunction(clauses);
    for (Local other : openLocals(clauses, bindings)) {
      if (other != unknown) {
        formula = new Expr.ValueQuantifier(false, other, formula, Position.GENERATED);
      }
    }
    Expr residual = instance.evaluator.residual(formula, Set.of(unknown), marking, bindings);
    return instance.solver.witness(unknown, residual, instance);
  }
}
