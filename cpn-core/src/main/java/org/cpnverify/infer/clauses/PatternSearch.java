package org.cpnverify.infer.clauses;

import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cpnverify.model.Work;

/**
 * Finds literals of one row that no sample makes true together. As for the {@link Separator}, they
 * are a hitting set of the atoms on which other rows differ. But the samples are not read in
 * advance: a set that hits all known rows is tried on them, and the first match gives one more row.
 */
final class PatternSearch {
  private final Shape shape;
  private final long[] truths;
  private final Work work;
  private final Function<Map<Integer, Boolean>, Optional<long[]>> refutation;
  private final Predicate<Map<Integer, Boolean>> isBanned;

  /**
   * The atoms that cost 1, those that cost at most 2, and those that claim one of several places.
   */
  private final long[] cheap;

  private final long[] affordable;
  private final long[] witnesses;
  private final Deque<Integer> chosen = new ArrayDeque<>();

  /** For the first so many of the chosen atoms, the differences that those do not hit. */
  private final Deque<List<long[]>> unhit = new ArrayDeque<>();

  /**
   * @param refutation gives the row of a sample in which all the literals are true
   */
  PatternSearch(
      Shape shape,
      long[] truths,
      Function<Map<Integer, Boolean>, Optional<long[]>> refutation,
      Predicate<Map<Integer, Boolean>> isBanned,
      Work work) {
    this.shape = shape;
    this.truths = truths;
    this.refutation = refutation;
    this.isBanned = isBanned;
    this.work = work;
    cheap = new long[truths.length];
    affordable = new long[truths.length];
    witnesses = new long[truths.length];
    for (int atom = 0; atom < shape.atoms(); atom++) {
      int cost = shape.template(atom).cost(AtomIndex.has(truths, atom));
      if (cost == 1) {
        AtomIndex.set(cheap, atom);
      }
      if (cost <= 2) {
        AtomIndex.set(affordable, atom);
      }
    }
    for (int atom : shape.families.keySet()) {
      if (!AtomIndex.has(truths, atom)) {
        AtomIndex.set(witnesses, atom);
      } else if (!shape.template(atom).holes.isEmpty()) {
        // With a binder instead, the same pattern is extended to other places.
        affordable[atom / Long.SIZE] &= ~(1L << atom);
      }
    }
    work.spend(shape.atoms());
  }

  /** Literals that cost at most so much together. It gives up when the turn is over. */
  Optional<Map<Integer, Boolean>> find(int budget) {
    List<long[]> differences = new ArrayList<>();
    Iterables.concat(shape.rows, shape.concededRows)
        .forEach(row -> differences.add(difference(row)));
    work.spend((10L + truths.length) * differences.size());
    return hit(smallestFirst(differences), affordable, budget)
        ? Optional.of(trimmed(literals()))
        : Optional.empty();
  }

  private static List<long[]> smallestFirst(List<long[]> sets) {
    long[] keys = new long[sets.size()];
    Arrays.setAll(keys, i -> (long) Separator.count(sets.get(i)) << Integer.SIZE | i);
    Arrays.sort(keys);
    List<long[]> sorted = new ArrayList<>();
    for (long key : keys) {
      sorted.add(sets.get((int) key));
    }
    return sorted;
  }

  /** Of the places in which a witness is lacking, the first stands for them all. */
  private long[] difference(long[] row) {
    long[] difference = new long[row.length];
    for (int i = 0; i < row.length; i++) {
      difference[i] |= (row[i] ^ truths[i]) & affordable[i] & ~witnesses[i];
      for (long rest = row[i] & witnesses[i]; rest != 0; rest &= rest - 1) {
        int first =
            shape.families.getOrDefault(i * Long.SIZE + Long.numberOfTrailingZeros(rest), 0);
        while (!AtomIndex.has(witnesses, first)) {
          first++;
        }
        AtomIndex.set(difference, first);
      }
    }
    return difference;
  }

  private Map<Integer, Boolean> literals() {
    Map<Integer, Boolean> literals = new TreeMap<>();
    for (int atom : chosen) {
      literals.put(atom, AtomIndex.has(truths, atom));
      Integer family = AtomIndex.has(witnesses, atom) ? shape.families.get(atom) : null;
      for (int next = atom; family != null && family.equals(shape.families.get(next)); next++) {
        if (AtomIndex.has(witnesses, next)) {
          literals.put(next, false);
        }
      }
    }
    return literals;
  }

  /** Leaves out the places in which no sample needs its witness. */
  private Map<Integer, Boolean> trimmed(Map<Integer, Boolean> literals) {
    for (int atom : List.copyOf(literals.keySet())) {
      if (AtomIndex.has(witnesses, atom)) {
        literals.remove(atom);
        if (isBanned.test(literals) || refutation.apply(literals).isPresent()) {
          literals.put(atom, false);
        }
      }
    }
    return literals;
  }

  /** Whether some of the allowed atoms complete the chosen ones, which it then leaves chosen. */
  private boolean hit(List<long[]> missed, long[] allowed, int budget) {
    unhit.push(missed);
    if (missed.isEmpty()) {
      Map<Integer, Boolean> literals = literals();
      Optional<long[]> row = refutation.apply(literals);
      if (row.isEmpty() && !isBanned.test(literals)) {
        return true;
      }
      row.map(this::difference)
          .ifPresent(difference -> unhit.forEach(sets -> sets.add(difference)));
    }
    long[] options =
        missed.isEmpty() || budget == 0 ? new long[0] : options(missed, allowed, budget);
    long[] rest = allowed.clone();
    for (int i = 0; i < options.length; i++) {
      for (long bits = options[i]; bits != 0 && work.remains(); bits &= bits - 1) {
        int atom = i * Long.SIZE + Long.numberOfTrailingZeros(bits);
        // The sets that hold this atom are all tried now, so later branches can do without it.
        rest[i] &= ~(1L << atom);
        int left = budget - (AtomIndex.has(cheap, atom) ? 1 : 2);
        if (left > 1 || mayFinish(missed, atom, rest, left)) {
          chosen.push(atom);
          if (hit(Separator.without(missed, atom, work), rest, left)) {
            return true;
          }
          chosen.pop();
        }
      }
    }
    unhit.pop();
    return false;
  }

  /** The allowed atoms of the set that has the fewest, or none if too many sets share no atom. */
  private long[] options(List<long[]> missed, long[] allowed, int budget) {
    long[] best = missed.get(0);
    int fewest = Integer.MAX_VALUE;
    long[] taken = new long[allowed.length];
    int disjoint = 0;
    for (int at = 0; at < missed.size() && disjoint <= budget && fewest > 0; at++) {
      long[] set = missed.get(at);
      int count = 0;
      long shared = 0;
      for (int i = 0; i < set.length; i++) {
        count += Long.bitCount(set[i] & allowed[i]);
        shared |= set[i] & taken[i];
      }
      for (int i = 0; i < set.length && shared == 0; i++) {
        taken[i] |= set[i] & allowed[i];
      }
      disjoint += shared == 0 ? 1 : 0;
      best = count < fewest ? set : best;
      fewest = Math.min(fewest, count);
      work.spend(1 + set.length / 2);
    }
    long[] options = new long[disjoint > budget ? 0 : best.length];
    for (int i = 0; i < options.length; i++) {
      options[i] = best[i] & allowed[i] & (budget == 1 ? cheap[i] : -1);
    }
    return options;
  }

  /** Whether so many more atoms, 0 or 1, can hit all the sets that this one misses. */
  private boolean mayFinish(List<long[]> missed, int atom, long[] allowed, int more) {
    long[] common = more == 0 ? new long[0] : allowed.clone();
    for (int at = 0; at < missed.size(); at++) {
      work.spend(1);
      if (!AtomIndex.has(missed.get(at), atom) && !Separator.narrow(common, missed.get(at))) {
        return false;
      }
    }
    return true;
  }
}
