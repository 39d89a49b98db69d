package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Layout;

/**
 * A growing conjunction of literals about some distinct tokens, which tells quickly what it
 * implies. It may miss a consequence or a contradiction, but never invents one.
 */
final class Conjunction {
  final int tokens;
  private final Cells cells;

  /**
   * The values that each masked cell may still have. The last row stands for all unnamed tokens.
   */
  private final long[] allowed;

  private List<LinearConstraint> constraints = List.of();
  private DifferenceBoundMatrix differences = DifferenceBoundMatrix.NONE;
  private boolean onlyDifferences = true;

  Conjunction(Cells cells, int tokens) {
    this.cells = cells;
    this.tokens = tokens;
    allowed = cells.allOfEach(tokens + 1);
  }

  Conjunction(Conjunction original) {
    cells = original.cells;
    tokens = original.tokens;
    allowed = original.allowed.clone();
    constraints = original.constraints;
    differences = original.differences;
    onlyDifferences = original.onlyDifferences;
  }

  /** The facts of a cube that is not contradictory. */
  static Conjunction of(Cells cells, Cube cube) {
    Conjunction facts = new Conjunction(cells, cube.tokens);
    cube.literals.forEach(facts::add);
    return facts;
  }

  /** About how much {@link Work} it takes to add a constraint. */
  int costOfConstraint() {
    return onlyDifferences ? 100 : 100 + 120 * constraints.size();
  }

  Truth judge(int cell, long mask) {
    long left = allowed[cell];
    return (left & ~mask) == 0 ? Truth.TRUE : (left & mask) == 0 ? Truth.FALSE : Truth.OPEN;
  }

  Truth judge(Literal literal) {
    if (literal instanceof Literal.Member member) {
      return judge(member.cell, member.mask);
    } else if (literal instanceof Literal.Others others) {
      boolean implied =
          allowed[othersCell(Layout.PLACE)] == 0
              || judge(othersCell(others.field()), others.mask()) == Truth.TRUE;
      return implied ? Truth.TRUE : Truth.OPEN;
    }
    LinearConstraint constraint = (LinearConstraint) literal;
    if (constraint.isDifference) {
      return differences.judge(
          constraint.plus, constraint.minus, constraint.kind, -constraint.constant);
    } else if (onlyDifferences) {
      return Truth.OPEN;
    }
    return constraints.contains(constraint)
        ? Truth.TRUE
        : constraints.contains(constraint.negate()) ? Truth.FALSE : Truth.OPEN;
  }

  /** Judges the constraint for token {@code map[i]} in place of each token {@code i}. */
  Truth judge(LinearConstraint constraint, int[] map) {
    if (constraint.isDifference) {
      return differences.judge(
          cells.rename(constraint.plus, map),
          cells.rename(constraint.minus, map),
          constraint.kind,
          -constraint.constant);
    }
    return judge(cells.rename(constraint, map));
  }

  private int othersCell(int field) {
    return cells.layout.cell(tokens, field);
  }

  /**
   * Adds the literal. If it returns false, the facts are contradictory and must not be used again.
   */
  boolean add(Literal literal) {
    Truth truth = judge(literal);
    if (truth != Truth.OPEN) {
      return truth == Truth.TRUE;
    } else if (literal instanceof Literal.Member member) {
      allowed[member.cell] &= member.mask;
    } else if (literal instanceof Literal.Others others) {
      allowed[othersCell(others.field())] &= others.mask();
    } else {
      return addConstraint((LinearConstraint) literal);
    }
    return true;
  }

  private boolean addConstraint(LinearConstraint constraint) {
    List<LinearConstraint> earlier = constraints;
    constraints = new ArrayList<>(earlier);
    constraints.add(constraint);
    onlyDifferences &= constraint.isDifference;
    if (constraint.isDifference && !addDifference(constraint)) {
      return false;
    } else if (onlyDifferences) {
      return true;
    }
    for (LinearConstraint other : earlier) {
      if (!(constraint.isDifference && other.isDifference) && !addResolvents(constraint, other)) {
        return false;
      }
    }
    return true;
  }

  private boolean addDifference(LinearConstraint constraint) {
    DifferenceBoundMatrix next = differences.with(constraint);
    differences = next == null ? differences : next;
    return next != null;
  }

  /** Adds the differences that follow from two constraints when a term that they share cancels. */
  private boolean addResolvents(LinearConstraint one, LinearConstraint other) {
    for (int term : one.terms()) {
      if (other.sum.get(term) != 0) {
        Collection<LinearConstraint> resolvents = FourierMotzkin.without(term, List.of(one, other));
        if (resolvents == null
            || !resolvents.stream().allMatch(each -> !each.isDifference || addDifference(each))) {
          return false;
        }
      }
    }
    return true;
  }

  /** The literals that were added, merged where they are about one cell. */
  List<Literal> literals() {
    List<Literal> literals = finiteLiterals();
    literals.addAll(constraints);
    return literals;
  }

  private List<Literal> finiteLiterals() {
    List<Literal> literals = new ArrayList<>();
    long[] unconstrained = cells.allOfEach(tokens + 1);
    for (int cell = 0; cell < allowed.length; cell++) {
      long all = unconstrained[cell];
      if (allowed[cell] != all) {
        literals.add(
            cell < othersCell(0)
                ? new Literal.Member(cell, allowed[cell], all)
                : new Literal.Others(cell - othersCell(0), allowed[cell]));
      }
    }
    return literals;
  }

  /** See {@link DifferenceBoundMatrix#consequences}. */
  List<LinearConstraint> consequences() {
    return differences.consequences(cells);
  }

  /** What these facts say of the marking alone, without choices. Empty if that is contradictory. */
  @SuppressWarnings("ReferenceEquality") // The same list means that there were no choices.
  Optional<Conjunction> ofMarking() {
    Collection<LinearConstraint> left = FourierMotzkin.withoutChoices(constraints);
    if (left == null || left == constraints) {
      return left == null ? Optional.empty() : Optional.of(this);
    }
    Conjunction facts = new Conjunction(cells, tokens);
    finiteLiterals().forEach(facts::add);
    return left.stream().allMatch(facts::add) ? Optional.of(facts) : Optional.empty();
  }
}
