package org.cpnverify.infer.clauses;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cpnverify.infer.IntVector;
import org.cpnverify.infer.counts.Simplex;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Place;
import org.cpnverify.model.Type;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Layout;
import org.cpnverify.simulate.Machine;
import org.cpnverify.simulate.OpenTerm;
import org.cpnverify.simulate.State;

/**
 * Finds weights for the measures of a {@link Ledger} such that their sum starts at 0 or less and no
 * sampled step raises it. That is a linear program. Of its many solutions, the one wanted is the
 * tightest that bounds a given counter: the one whose sum is on average nearest to 0.
 */
final class LawFinder {
  /**
   * By how much one more measure must tighten a law on average. They are tried in turn until the
   * weights come out simple.
   */
  private static final double[] GAINS = {0.02, 0.2, 2};

  /** A sum is valued as if it were greater by 1 in one of so many markings. */
  private static final int RARE = 8;

  private static final int LARGEST_SCALE = 2;
  private static final int LARGEST_WEIGHT = 3;
  private static final int MOST_ROWS = 1_200;

  /** A larger change is taken for an overflow. */
  private static final long LARGEST_CHANGE = 1 << 20;

  private static final int[] TOKEN_AND_KEY = {0, 1};

  /** The measures after a step, and what the step has added to them. */
  private record Reading(IntVector after, IntVector change) {}

  private record Compiled(int index, OpenTerm code, boolean keyed) {}

  private final Ledger ledger;
  private final Machine machine;
  private final Work work;

  /** By the index of their place; those of no place are under -1. */
  private final ListMultimap<Integer, Compiled> measures = ArrayListMultimap.create();

  /** The measures of initial markings, and what steps add to them. */
  private final Set<IntVector> rows = new LinkedHashSet<>();

  /** The measures added up over so many markings, each at a key that its last step has touched. */
  private IntVector total = IntVector.ZERO;

  private int markings;

  /** Further rows, which only the law of one pivot has to satisfy. */
  private final ListMultimap<Ledger.Pivot, IntVector> withstood = ArrayListMultimap.create();

  /** For the measures of the pivots, by their indices, the highest values so far. */
  private final Map<Integer, Long> peaks = new TreeMap<>();

  LawFinder(Ledger ledger, Machine machine, Work work) {
    this.ledger = ledger;
    this.machine = machine;
    this.work = work;
    for (Ledger.Pivot pivot : ledger.pivots()) {
      pivot.measures().forEach(measure -> peaks.put(ledger.measures().indexOf(measure), 2L));
    }
    for (Ledger.Measure measure : ledger.measures()) {
      Expr term = Exprs.choice(measure.condition(), measure.amount(), Exprs.integer(0));
      measures.put(
          measure.place().map(Place::index).orElse(-1),
          new Compiled(
              measures.size(),
              machine.compile(List.of(Ledger.TOKEN, ledger.key()), term),
              measure.mentions(ledger.key())));
    }
  }

  Ledger ledger() {
    return ledger;
  }

  /**
   * Takes note of an initial state, or of the two states of a step.
   *
   * @return whether the step takes a counter as high as any step has
   */
  boolean add(List<State> step) {
    boolean isPeak = false;
    for (Reading reading : read(step)) {
      rows.add(reading.change);
      if (isSmall(reading.after)) {
        total = total.plus(reading.after);
        markings++;
        isPeak |= notePeaks(reading.after, reading.change);
      }
    }
    return isPeak;
  }

  /**
   * Has the pivot's law withstand a step that need not be reachable, if that leaves it as tight on
   * the samples. It then covers cases that the samples lack. Tells whether the law has changed.
   */
  boolean withstand(List<State> step, Ledger.Pivot pivot) {
    Optional<IntVector> old = weights(pivot);
    List<IntVector> changes = Lists.transform(read(step), Reading::change);
    withstood.putAll(pivot, changes);
    Optional<IntVector> better = weights(pivot);
    if (old.isPresent()
        && better.isPresent()
        && !better.equals(old)
        && total.dot(better.get()) >= total.dot(old.get())) {
      return true;
    }
    List<IntVector> all = withstood.get(pivot);
    all.subList(all.size() - changes.size(), all.size()).clear();
    return false;
  }

  /** One reading for each key at which the step changes something. */
  private List<Reading> read(List<State> step) {
    List<Reading> readings = new ArrayList<>();
    long[] keys = keys(step);
    for (int i = 0; i < (ledger.keyed() ? keys.length : 1); i++) {
      long[] at = ledger.keyed() ? new long[] {keys[i]} : keys;
      IntVector after = measure(step.get(step.size() - 1), at);
      IntVector change = step.size() == 1 ? after : after.plus(-1, measure(step.get(0), at));
      if (change.size() > 0 && isSmall(change)) {
        readings.add(new Reading(after, change));
      }
    }
    return readings;
  }

  private boolean notePeaks(IntVector after, IntVector change) {
    boolean isPeak = false;
    for (Map.Entry<Integer, Long> peak : peaks.entrySet()) {
      if (change.get(peak.getKey()) > 0 && after.get(peak.getKey()) >= peak.getValue()) {
        peak.setValue(after.get(peak.getKey()));
        isPeak = true;
      }
    }
    return isPeak;
  }

  private static boolean isSmall(IntVector vector) {
    return IntStream.range(0, vector.size())
        .allMatch(i -> Math.abs(vector.value(i)) < LARGEST_CHANGE);
  }

  boolean isFull() {
    return rows.size() >= MOST_ROWS;
  }

  /** The keys that the states hold, and some beside them. */
  private long[] keys(List<State> states) {
    Layout layout = machine.layout();
    Type type = ledger.key().type();
    if (layout.isListed(type)) {
      return machine.elements(states.get(0), type);
    }
    LongStream.Builder held = LongStream.builder().add(0);
    for (State state : states) {
      for (Expr holder : ledger.holders()) {
        int copies = holder instanceof Expr.ColorOf ? machine.tokens(state) : 1;
        for (int token = 0; token < copies; token++) {
          held.add(state.get(layout.firstCell(holder) + token * layout.width()));
        }
      }
    }
    int gaps = type == Type.INT ? 1 : 0;
    return held.build()
        .flatMap(key -> LongStream.of(key, key + gaps, key - gaps))
        .distinct()
        .toArray();
  }

  private IntVector measure(State state, long[] keys) {
    long[] sums = new long[measures.size()];
    long[] names = new long[2];
    for (int token = -1; token < machine.tokens(state); token++) {
      names[0] = machine.layout().cell(token, Layout.PLACE);
      List<Compiled> own = measures.get(token < 0 ? -1 : (int) state.get((int) names[0]));
      work.spend(3L * own.size());
      for (Compiled measure : own) {
        for (int i = 0; i < (measure.keyed ? keys.length : 1); i++) {
          names[1] = keys[i];
          sums[measure.index] += measure.code.value(state, names, TOKEN_AND_KEY);
        }
      }
    }
    // Numbers this large are only kept from overflowing; no row is made of them.
    return IntVector.of(Arrays.stream(sums).map(sum -> sum % (Long.MAX_VALUE / 4)).toArray());
  }

  /** The tightest law that bounds the counter. */
  Optional<Law> find(Ledger.Pivot pivot) {
    return weights(pivot).map(weights -> new Law(ledger, weights));
  }

  private Optional<IntVector> weights(Ledger.Pivot pivot) {
    List<IntVector> changes = new ArrayList<>(rows);
    changes.addAll(withstood.get(pivot));
    return solve(changes, pivot, true)
        .or(() -> pivot.tokenSign() > 0 ? solve(changes, pivot, false) : Optional.empty());
  }

  /** In a {@code plain} law the counts have the pivot's sign, and no other weight is beyond 1. */
  private Optional<IntVector> solve(List<IntVector> changes, Ledger.Pivot pivot, boolean plain) {
    // The columns are the positive and the negative part of each weight, and then the slack. After
    // the rows of the samples, one row gives the slack, one makes the counter take part, and the
    // others limit weights.
    int slack = changes.size();
    long[][] matrix = new long[measures.size()][slack];
    int row = 0;
    for (IntVector change : changes) {
      for (int i = 0; i < change.size(); i++) {
        matrix[change.index(i)][row] = -change.value(i);
      }
      row++;
    }
    List<IntVector> columns = new ArrayList<>();
    int height = slack + 2;
    for (int i = 0; i < matrix.length; i++) {
      Ledger.Measure measure = ledger.measures().get(i);
      boolean isCount = measure.place().isPresent() && measure.amount().equals(Ledger.ONE);
      boolean isSum = measure.place().isPresent() && !isCount;
      // A token that has passed a threshold is rare in the samples, and matters most.
      long bonus = isSum && !pivot.measures().contains(measure) ? markings / RARE : 0;
      IntVector column =
          IntVector.of(matrix[i]).with(slack, total.get(i) + Long.signum(total.get(i)) * bonus);
      if (pivot.measures().contains(measure) && total.get(i) != 0) {
        column = column.with(slack + 1, pivot.sign());
      }
      IntVector limit = plain && !isCount ? IntVector.of(height++, -1) : IntVector.ZERO;
      for (int sign : List.of(1, -1)) {
        boolean allowed = !plain || !isCount || sign == pivot.tokenSign();
        columns.add(allowed ? limit.plus(sign, column) : IntVector.ZERO);
      }
    }
    columns.add(IntVector.of(slack, Math.max(1, markings)));
    double[] bounds = new double[height];
    Arrays.fill(bounds, slack + 2, height, -1);
    bounds[slack + 1] = 1;
    for (double gain : GAINS) {
      Simplex program = new Simplex(bounds.length, columns, costs(gain));
      if (program.solve(bounds, work) != Simplex.Result.SOLVED) {
        break;
      }
      Optional<IntVector> weights = whole(program.solution(), changes);
      if (weights.isPresent()) {
        return weights;
      }
    }
    return Optional.empty();
  }

  private double[] costs(double gain) {
    double[] costs = new double[2 * measures.size() + 1];
    for (int i = 0; i < costs.length - 1; i++) {
      Expr condition = ledger.measures().get(i / 2).condition();
      costs[i] = Exprs.is(condition, true) ? 1 : 1 + Exprs.conjuncts(condition).size() / 4.0;
    }
    costs[costs.length - 1] = 1 / gain;
    return costs;
  }

  /** The solution in small whole numbers, checked exactly. */
  private Optional<IntVector> whole(double[] solution, List<IntVector> changes) {
    for (int scale = 1; scale <= LARGEST_SCALE; scale++) {
      long[] weights = new long[measures.size()];
      boolean fits = true;
      for (int i = 0; i < weights.length; i++) {
        double weight = scale * (solution[2 * i] - solution[2 * i + 1]);
        weights[i] = Math.round(weight);
        fits &= Math.abs(weight - weights[i]) < 1e-4 && Math.abs(weight) <= LARGEST_WEIGHT;
      }
      IntVector whole = IntVector.of(weights);
      if (fits && changes.stream().allMatch(change -> change.dot(whole) <= 0)) {
        return Optional.of(whole);
      }
    }
    return Optional.empty();
  }
}
