package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Cuts a finished proof down, by leaving out each guess for which the others can stand in. */
final class Trimming {
  private static final long MOST_WORK = 10_000_000;

  private final Obligations obligations;
  private final Budget budget;
  private Set<Guess> needed;

  private record Change(Guess guess, int transition, Set<Guess> support) {}

  private Trimming(Search search) {
    obligations = search.obligations;
    budget = search.context.budget;
    needed = obligations.goal.closure();
  }

  /** The goal and the guesses that it still rests on, the nearest first. */
  static Set<Guess> trim(Search search) {
    Trimming trimming = new Trimming(search);
    List<Guess> candidates = new ArrayList<>(trimming.needed);
    candidates.removeIf(guess -> guess == search.obligations.goal || guess.supports.isEmpty());
    Collections.reverse(candidates);
    candidates.sort(
        Comparator.comparingInt(guess -> -guess.cube.tokens - guess.cube.literals.size()));
    long end = trimming.budget.spent() + MOST_WORK;
    trimming.budget.allow(Long.MAX_VALUE / 2);
    for (Guess candidate : candidates) {
      if (trimming.budget.spent() < end && trimming.needed.contains(candidate)) {
        trimming.tryWithout(candidate);
      }
    }
    return trimming.needed;
  }

  private void tryWithout(Guess spare) {
    List<Guess> pool = new ArrayList<>(obligations.known);
    for (Guess guess : needed) {
      if (guess != spare && guess != obligations.goal && !guess.supports.isEmpty()) {
        pool.add(guess);
      }
    }
    List<Change> changes = new ArrayList<>();
    for (Guess guess : needed) {
      for (int transition = 0; transition < guess.supports.size(); transition++) {
        Set<Guess> old = guess.supports.get(transition);
        if (old != null && !old.isEmpty() && old.contains(spare)) {
          Set<Guess> support = obligations.cover(guess, transition, pool, facts -> null);
          if (support == null) {
            return;
          }
          changes.add(new Change(guess, transition, support));
        }
      }
    }
    changes.forEach(change -> change.guess().supports.set(change.transition(), change.support()));
    needed = obligations.goal.closure();
  }
}
