package org.cpnverify.infer.cubes;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cpnverify.analysis.SortInference;
import org.cpnverify.analysis.SortInference.InferredSort;
import org.cpnverify.analysis.SortInference.Use;
import org.cpnverify.infer.IntVector;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Type;
import org.cpnverify.simulate.Layout;

/**
 * What the literals of cubes are about. A term in a literal is a number: that of a cell of the
 * simulator's {@link Layout}, or from {@link #FIRST_CHOICE} on a choice. A choice is a value that
 * is not in the marking, such as a parameter; it is eliminated before a cube is made.
 */
final class Cells {
  static final int FIRST_CHOICE = 1 << 30;

  final Layout layout;

  /** For the global cells and those of the first token, their sorts; the place has none. */
  private final Map<Integer, InferredSort> sorts = new HashMap<>();

  private final long[] allValues;

  /** Requires that no finite type has more values than a mask has bits. */
  Cells(Layout layout, Expr property) {
    this.layout = layout;
    SortInference inference =
        new SortInference(SortInference.formulasOf(layout.net(), List.of(property)));
    allValues = new long[layout.cell(1, 0)];
    for (int cell = 0; cell < allValues.length; cell++) {
      boolean masked = layout.type(cell).isFinite();
      if (!isPlace(cell)) {
        sorts.put(cell, inference.sortOf(layout.term(cell, token -> Local.token("p"))));
        masked &= sort(cell).use() != Use.COPIED;
      }
      allValues[cell] = masked ? all(layout.type(cell)) : 0;
    }
  }

  /** A mask with a bit for each value of a finite type. */
  static long all(Type finite) {
    int size = Layout.size(finite);
    return size == 0 ? 0 : -1L >>> (Long.SIZE - size);
  }

  /**
   * The mask of a cell's values, or 0 if constraints describe the cell instead. They also describe
   * finite values that the net only copies and compares, so that one cube covers all of them.
   */
  long all(int cell) {
    return allValues[inFirstRow(cell)];
  }

  /** For the global cells and so many tokens, {@link #all(int)} of each cell. */
  long[] allOfEach(int tokens) {
    long[] all = Arrays.copyOf(allValues, layout.cell(tokens, 0));
    for (int token = 1; token < tokens; token++) {
      System.arraycopy(allValues, layout.globals(), all, layout.cell(token, 0), layout.width());
    }
    return all;
  }

  /** The sort of a cell that is not a place. */
  InferredSort sort(int cell) {
    return Objects.requireNonNull(sorts.get(inFirstRow(cell)));
  }

  private int inFirstRow(int cell) {
    return cell < layout.globals() ? cell : layout.cell(0, layout.fieldOf(cell));
  }

  boolean isPlace(int cell) {
    return cell >= layout.globals() && layout.fieldOf(cell) == Layout.PLACE;
  }

  /** Whether masks describe the term's values. */
  boolean isMasked(Expr expr) {
    Deadline.poll();
    if (expr instanceof Expr.Operation choice && choice.operator() == Operator.IF) {
      return isMasked(choice.operand(1)) || isMasked(choice.operand(2));
    }
    int cell = layout.firstCell(expr);
    return cell < 0 ? expr.type().isFinite() : all(cell) != 0;
  }

  /** What the constraint compares its sum with, as a cell would hold it. */
  long bound(LinearConstraint constraint) {
    return -constraint.constant * (constraint.integral ? 1 : layout.unit(Type.REAL));
  }

  /** A bit for each token that the literal mentions. */
  int tokens(Literal literal) {
    int tokens = 0;
    for (int term : literal.terms()) {
      tokens |= term < layout.globals() || term >= FIRST_CHOICE ? 0 : 1 << layout.tokenOf(term);
    }
    return tokens;
  }

  /** Adds the cells that the literal mentions, with the first token in place of any other. */
  void addInFirstRow(Literal literal, BitSet cells) {
    for (int cell : literal.terms()) {
      cells.set(inFirstRow(cell));
    }
  }

  /** The term for token {@code map[i]}, if it was for token {@code i}. */
  int rename(int term, int[] map) {
    int token = term >= FIRST_CHOICE ? -1 : layout.tokenOf(term);
    return token < 0 ? term : term + (map[token] - token) * layout.width();
  }

  Literal rename(Literal literal, int[] map) {
    if (literal instanceof Literal.Member member) {
      return new Literal.Member(rename(member.cell, map), member.mask, member.all);
    } else if (literal instanceof LinearConstraint constraint && constraint.isDifference) {
      int plus = rename(constraint.plus, map);
      int minus = rename(constraint.minus, map);
      return plus == constraint.plus && minus == constraint.minus
          ? constraint
          : LinearConstraint.difference(
              plus, minus, constraint.kind, -constraint.constant, constraint.integral);
    } else if (literal instanceof LinearConstraint constraint) {
      IntVector sum = IntVector.constant(constraint.constant);
      for (int i = 0; i < constraint.sum.size(); i++) {
        sum = sum.plus(IntVector.of(rename(constraint.sum.index(i), map), constraint.sum.value(i)));
      }
      return (LinearConstraint) constraint.with(sum);
    }
    return literal;
  }
}
