package org.cpnverify.infer.counts;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.cpnverify.infer.IntVector;
import org.cpnverify.model.Deadline;

/**
 * Unions of boxes. Where a set is no union of a few boxes, the result is a larger set, which keeps
 * proofs sound.
 */
final class Regions {
  static final List<Box> ALL = List.of(Box.ALL);

  /** Bounds stay far below {@link KarpMillerSearch#MANY}, which has to exceed them all. */
  private static final long LARGEST_BOUND = 1L << 34;

  private static final int MOST_BOXES = 1_000;
  private static final int MOST_MEETS = 100_000;
  private static final int MOST_SPLITS = 200;
  private static final int MOST_COMPARED = 200;

  private final Counters counters;
  private final Set<IntVector> approximated = new LinkedHashSet<>();

  private boolean isCoarse;

  Regions(Counters counters) {
    this.counters = counters;
  }

  /** The sums of counters whose bounds it could only approximate. */
  Set<IntVector> approximated() {
    return approximated;
  }

  /** Whether an intersection had too many boxes, so that one of its sides was left out. */
  boolean isCoarse() {
    return isCoarse;
  }

  /** The union, without the boxes that lie in others if there are few enough to compare. */
  static List<Box> union(List<Box> boxes) {
    if (boxes.size() < 2 || boxes.size() > MOST_COMPARED) {
      return boxes;
    }
    List<Box> kept = new ArrayList<>();
    for (Box box : boxes) {
      Deadline.poll();
      if (kept.stream().noneMatch(other -> other.contains(box))) {
        kept.removeIf(box::contains);
        kept.add(box);
      }
    }
    return kept;
  }

  List<Box> both(List<Box> left, List<Box> right) {
    List<Box> smaller = left.size() <= right.size() ? left : right;
    if (smaller.size() > 1 && (long) left.size() * right.size() > MOST_MEETS) {
      isCoarse = true;
      return smaller;
    }
    List<Box> meets = new ArrayList<>();
    for (Box one : left) {
      for (Box other : right) {
        Box meet = one.meet(other);
        if (counters.admits(meet)) {
          meets.add(meet);
        }
      }
    }
    if (smaller.size() > 1 && meets.size() > MOST_BOXES) {
      isCoarse = true;
      return smaller;
    }
    return union(meets);
  }

  /** The intersection. It is taken by halves, as an {@code init} may have thousands of parts. */
  List<Box> all(List<List<Box>> regions) {
    if (regions.size() < 2) {
      return regions.isEmpty() ? ALL : regions.get(0);
    }
    int half = regions.size() / 2;
    return both(all(regions.subList(0, half)), all(regions.subList(half, regions.size())));
  }

  /** Where the counter, taken along the axis, is at least the bound. */
  List<Box> bounded(int axis, long bound) {
    int counter = Box.counter(axis);
    if (counter >= counters.size() || Math.abs(bound) > LARGEST_BOUND) {
      return ALL;
    } else if (Box.sign(axis) > 0 && bound <= 0 && counters.isNatural(counter)) {
      return ALL;
    }
    Box box = Box.of(axis, bound);
    return counters.admits(box) ? List.of(box) : List.of();
  }

  /** Where the affine term is at least the bound. */
  List<Box> atLeast(IntVector term, long bound) {
    long needed = Math.subtractExact(bound, term.offset());
    IntVector sum = term.with(IntVector.CONSTANT, 0);
    if (sum.size() < 2) {
      return sum.size() == 1 ? share(sum, 0, needed) : needed <= 0 ? ALL : List.of();
    }
    int axis = counters.axisOf(sum);
    if (axis >= 0) {
      return bounded(axis, needed);
    }
    IntVector positive = IntVector.ZERO;
    for (int i = 0; i < sum.size(); i++) {
      if (!counters.isNatural(sum.index(i))) {
        approximated.add(sum);
        return ALL;
      } else if (sum.value(i) > 0) {
        positive = positive.with(sum.index(i), sum.value(i));
      }
    }
    if (positive.size() == 0) {
      return needed > 0 ? List.of() : spread(sum, needed);
    }
    if (positive.size() < sum.size()) {
      approximated.add(sum);
    }
    return needed <= 0 ? ALL : spread(positive, needed);
  }

  /** For a sum of natural counters whose factors all have the sign of {@code needed}. */
  private List<Box> spread(IntVector sum, long needed) {
    double ways = 1;
    for (int i = 1; i < sum.size(); i++) {
      ways *= (Math.abs((double) needed) + i) / i;
    }
    if (ways < MOST_SPLITS || Math.abs(needed) <= 1) {
      return splits(sum, 0, needed);
    }
    approximated.add(sum);
    return ALL;
  }

  /** The ways in which the summands from a position on can make up what is needed. */
  private List<Box> splits(IntVector sum, int from, long needed) {
    long factor = sum.value(from);
    if (factor > 0 && needed <= 0) {
      return ALL;
    } else if (from == sum.size() - 1) {
      return share(sum, from, needed);
    } else if (needed == 0) {
      return all(IntStream.range(from, sum.size()).mapToObj(i -> share(sum, i, 0)).toList());
    }
    List<Box> boxes = new ArrayList<>();
    long most = factor > 0 ? ceiling(needed, factor) : needed / factor;
    for (long amount = 0; amount <= most; amount++) {
      long part = amount * factor;
      boxes.addAll(both(share(sum, from, part), splits(sum, from + 1, needed - part)));
    }
    return boxes;
  }

  /** Where one summand is at least what is needed. */
  private List<Box> share(IntVector sum, int position, long needed) {
    int counter = sum.index(position);
    long factor = sum.value(position);
    return bounded(
        factor > 0 ? Box.up(counter) : Box.down(counter), ceiling(needed, Math.abs(factor)));
  }

  private static long ceiling(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}
