package org.cpnverify.infer.clauses;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Work;
import org.jspecify.annotations.Nullable;

/**
 * Finds the simplest clause that is false in a marking and true in all the samples. The clause
 * forbids a conjunction of literals that are true of some tokens of the marking. For each tuple of
 * tokens in the samples, one of those literals must be false. So they are a hitting set of the
 * atoms on which the two tuples differ, and the clauses never need to be listed.
 */
final class Separator {
  /** The sets that one search may try, so that a marking with no simple clause is soon given up. */
  private static final int MOST_BRANCHES = 60_000;

  /**
   * A tuple of the marking's tokens, and the atoms on which each tuple of the samples differs from
   * it.
   */
  private record Tuple(List<Place> places, BitSet truths, List<long[]> differences) {}

  private final AtomIndex atoms;
  private final Level level;
  private final Table samples;
  private final Set<Set<Integer>> banned;
  private final Work work;
  private final Deque<Integer> chosen = new ArrayDeque<>();
  private @Nullable Clause best;
  private int bestCost = Integer.MAX_VALUE;
  private int branches;

  /** A separator for one marking. It never returns a clause whose atoms are a banned set. */
  Separator(AtomIndex atoms, Level level, Table samples, Set<Set<Integer>> banned, Work work) {
    this.atoms = atoms;
    this.level = level;
    this.samples = samples;
    this.banned = banned;
    this.work = work;
  }

  Optional<Clause> separate(Table marking) {
    List<Tuple> tuples = new ArrayList<>();
    for (int size = 0; size <= level.tokens() + level.literals() && best == null; size++) {
      for (List<Place> places : marking.tuples()) {
        if (places.size() == size && (size < 3 || places.get(1).index() <= places.get(2).index())) {
          marking.rows(places).forEach(truths -> tuples.add(tuple(places, truths)));
        }
      }
      for (Tuple tuple : tuples) {
        int literals = size - tuple.places().size();
        if (literals <= level.literals()) {
          branches = MOST_BRANCHES / tuples.size();
          hit(tuple, tuple.differences(), literals, Atoms.OWN * tuple.places().size());
        }
      }
    }
    return Optional.ofNullable(best).map(this::widened);
  }

  private Tuple tuple(List<Place> places, long[] truths) {
    List<long[]> differences = new ArrayList<>();
    for (long[] row : samples.rows(places)) {
      long[] difference = row.clone();
      for (int i = 0; i < row.length; i++) {
        difference[i] ^= truths[i];
      }
      differences.add(difference);
    }
    for (AtomIndex.Partners partners : atoms.partners()) {
      if (partners.arity() <= places.size()) {
        gather(partners, truths, differences);
      }
    }
    work.spend((30L + truths.length * atoms.partners().size() / 4) * differences.size());
    differences.sort(Comparator.comparingInt(Separator::count));
    return new Tuple(places, BitSet.valueOf(truths), differences);
  }

  /**
   * Replaces the atoms "some token in this place satisfies the condition" by their head, which
   * stands for all those that are false of the tuple.
   */
  private void gather(AtomIndex.Partners partners, long[] truths, List<long[]> differences) {
    long[] members = new long[truths.length];
    atoms.net().places().forEach(p -> AtomIndex.set(members, partners.head() + 1 + p.index()));
    for (long[] difference : differences) {
      long differs = 0;
      for (int i = 0; i < members.length; i++) {
        differs |= difference[i] & members[i] & ~truths[i];
        difference[i] &= ~members[i];
      }
      if (differs != 0) {
        AtomIndex.set(difference, partners.head());
      }
    }
  }

  /** Tries each way to hit the missed sets with at most {@code more} further atoms. */
  private void hit(Tuple tuple, List<long[]> missed, int more, int cost) {
    if (missed.isEmpty()) {
      propose(tuple, cost);
      return;
    } else if (more == 0 || cost + more * Atoms.OWN >= bestCost || --branches < 0) {
      return;
    }
    long[] options = more == 1 ? common(missed) : missed.get(0);
    for (int atom : BitSet.valueOf(options).stream().toArray()) {
      int total = cost + atoms.atom(atom).cost(tuple.truths().get(atom));
      if (more != 2 || mayFinish(missed, atom)) {
        chosen.push(atom);
        hit(tuple, more == 1 ? List.of() : without(missed, atom, work), more - 1, total);
        chosen.pop();
      }
    }
  }

  /**
   * Whether one more atom can hit all the sets that this one misses. Usually a few sets show that
   * none can.
   */
  private boolean mayFinish(List<long[]> missed, int atom) {
    long[] common = new long[missed.get(0).length];
    Arrays.fill(common, -1);
    for (long[] difference : missed) {
      work.spend(1);
      if (!AtomIndex.has(difference, atom) && !narrow(common, difference)) {
        return false;
      }
    }
    return true;
  }

  private long[] common(List<long[]> sets) {
    long[] common = sets.get(0).clone();
    for (int i = 1; i < sets.size() && narrow(common, sets.get(i)); i++) {
      work.spend(1);
    }
    return common;
  }

  static boolean narrow(long[] common, long[] set) {
    long any = 0;
    for (int i = 0; i < common.length; i++) {
      common[i] &= set[i];
      any |= common[i];
    }
    return any != 0;
  }

  static List<long[]> without(List<long[]> sets, int atom, Work work) {
    work.spend(sets.size());
    List<long[]> rest = new ArrayList<>();
    for (long[] set : sets) {
      if (!AtomIndex.has(set, atom)) {
        rest.add(set);
      }
    }
    return rest;
  }

  private void propose(Tuple tuple, int cost) {
    if (cost >= bestCost) {
      return;
    }
    List<PlaceSet> places = tuple.places().stream().map(PlaceSet::of).toList();
    Map<Integer, Boolean> literals = new TreeMap<>();
    chosen.forEach(atom -> literals.put(atom, tuple.truths().get(atom)));
    List<Integer> members = new ArrayList<>();
    for (AtomIndex.Partners partners : atoms.partners()) {
      if (literals.remove(partners.head()) != null) {
        atoms.net().places().forEach(p -> members.add(partners.head() + 1 + p.index()));
      }
    }
    members.removeIf(tuple.truths()::get);
    members.forEach(member -> literals.put(member, false));
    for (int member : members) {
      literals.remove(member);
      if (samples.refutes(new Clause(places, literals))) {
        literals.put(member, false);
      }
    }
    if (!banned.contains(literals.keySet())) {
      best = new Clause(places, literals);
      bestCost = cost;
    }
  }

  /**
   * The clause, extended to as many places as the samples allow, but not to those of its witness.
   */
  private Clause widened(Clause clause) {
    List<PlaceSet> places = new ArrayList<>(clause.places());
    for (Place place : atoms.net().places()) {
      boolean hasWitness =
          atoms.partners().stream()
              .anyMatch(
                  some ->
                      some.arity() > 0
                          && clause.literals().containsKey(some.head() + 1 + place.index()));
      for (int i = 0; i < places.size() && !hasWitness; i++) {
        PlaceSet before = places.set(i, PlaceSet.of(place));
        boolean fits = !samples.refutes(new Clause(places, clause.literals()));
        places.set(i, fits ? before.union(PlaceSet.of(place)) : before);
      }
    }
    return new Clause(places, clause.literals());
  }

  static int count(long[] bits) {
    int count = 0;
    for (long word : bits) {
      count += Long.bitCount(word);
    }
    return count;
  }
}
