package org.cpnverify.infer.counts;

import java.util.Arrays;
import java.util.List;
import org.cpnverify.infer.IntVector;
import org.cpnverify.model.Work;

/**
 * Minimizes {@code cost·x} subject to {@code x ≥ 0} and {@code Ax ≥ b}, for one matrix and many
 * {@code b}, by the dual simplex method. Each call starts from the basis of the last, so it mostly
 * takes a few pivots; that is why this is not left to the solver. It computes in floating point,
 * and whatever a proof takes from it is checked exactly.
 */
public final class Simplex {
  private static final double EPSILON = 1e-6;

  /** How a call ended. */
  public enum Result {
    SOLVED,
    INFEASIBLE,
    STALLED
  }

  private final List<IntVector> columns;
  private final double[] costs;
  private final int width;

  // Variables below the width are those of x, and the others are the rows of Ax. Each basic
  // variable is a combination of the others, which are at their lower bounds.
  private final double[][] tableau;
  private final double[] reducedCosts;
  private final int[] basic;
  private final int[] nonbasic;
  private final double[] values;
  private final double[] floors;
  private final int[] filled;
  private int stuck;

  public Simplex(int height, List<IntVector> columns, double[] costs) {
    this.columns = columns;
    this.costs = costs;
    width = columns.size();
    tableau = new double[height][width];
    reducedCosts = new double[width];
    basic = new int[height];
    nonbasic = new int[width];
    values = new double[height];
    floors = new double[width + height];
    filled = new int[width];
    reset();
  }

  private void reset() {
    for (int row = 0; row < basic.length; row++) {
      Arrays.fill(tableau[row], 0);
      basic[row] = width + row;
    }
    for (int j = 0; j < width; j++) {
      IntVector column = columns.get(j);
      for (int i = 0; i < column.size(); i++) {
        tableau[column.index(i)][j] = (double) column.value(i);
      }
      nonbasic[j] = j;
      // Slightly uneven costs break the ties on which the method could cycle.
      reducedCosts[j] = costs[j] + 1e-4 * (1 + j * 0.6180339887 % 1);
    }
  }

  public Result solve(double[] bounds, Work work) {
    System.arraycopy(bounds, 0, floors, width, bounds.length);
    Arrays.fill(values, 0);
    for (int j = 0; j < width; j++) {
      double floor = floors[nonbasic[j]];
      if (floor != 0) {
        work.spend(basic.length / 4);
        for (int row = 0; row < basic.length; row++) {
          values[row] += tableau[row][j] * floor;
        }
      }
    }
    for (int pivots = 0; pivots < 100 + 10 * basic.length; pivots++) {
      work.spend(basic.length + width / 2);
      stuck = lowestRow();
      if (stuck < 0) {
        return Result.SOLVED;
      }
      int column = cheapestColumn(tableau[stuck]);
      if (column < 0) {
        return Result.INFEASIBLE;
      }
      pivot(stuck, column, work);
    }
    reset();
    return Result.STALLED;
  }

  /** After {@link Result#SOLVED}, the best {@code x}. */
  public double[] solution() {
    double[] solution = new double[width];
    for (int row = 0; row < basic.length; row++) {
      if (basic[row] < width) {
        solution[basic[row]] = values[row];
      }
    }
    return solution;
  }

  /** After {@link Result#INFEASIBLE}, a {@code y ≥ 0} with {@code yA ≤ 0} and {@code y·b > 0}. */
  double[] refutation() {
    double[] weights = new double[basic.length];
    if (basic[stuck] >= width) {
      weights[basic[stuck] - width] = 1;
    }
    for (int j = 0; j < width; j++) {
      if (nonbasic[j] >= width && tableau[stuck][j] < -EPSILON) {
        weights[nonbasic[j] - width] = -tableau[stuck][j];
      }
    }
    return weights;
  }

  private int lowestRow() {
    int lowest = -1;
    double gap = 10 * EPSILON;
    for (int row = 0; row < basic.length; row++) {
      if (floors[basic[row]] - values[row] > gap) {
        gap = floors[basic[row]] - values[row];
        lowest = row;
      }
    }
    return lowest;
  }

  private int cheapestColumn(double[] row) {
    int cheapest = -1;
    double price = Double.POSITIVE_INFINITY;
    for (int j = 0; j < width; j++) {
      if (row[j] > EPSILON && reducedCosts[j] / row[j] < price) {
        price = reducedCosts[j] / row[j];
        cheapest = j;
      }
    }
    return cheapest;
  }

  private void pivot(int row, int column, Work work) {
    double[] solved = tableau[row];
    double pivot = solved[column];
    double step = (floors[basic[row]] - values[row]) / pivot;
    solved[column] = -1;
    int size = 0;
    for (int j = 0; j < width; j++) {
      if (solved[j] != 0) {
        solved[j] /= -pivot;
        filled[size++] = j;
      }
    }
    for (int other = 0; other < basic.length; other++) {
      if (other != row && tableau[other][column] != 0) {
        values[other] += tableau[other][column] * step;
        substitute(tableau[other], column, solved, size);
        work.spend(size / 4);
      }
    }
    substitute(reducedCosts, column, solved, size);
    values[row] = floors[nonbasic[column]] + step;
    int leaving = basic[row];
    basic[row] = nonbasic[column];
    nonbasic[column] = leaving;
  }

  private void substitute(double[] into, int column, double[] solved, int size) {
    double factor = into[column];
    into[column] = 0;
    for (int i = 0; i < size; i++) {
      double sum = into[filled[i]] + factor * solved[filled[i]];
      into[filled[i]] = Math.abs(sum) < 1e-11 ? 0 : sum;
    }
  }
}
