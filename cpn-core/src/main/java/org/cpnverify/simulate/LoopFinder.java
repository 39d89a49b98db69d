package org.cpnverify.simulate;

import com.google.common.math.LongMath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cpnverify.model.Deadline;

/** Spots the stretches of paths that may be loops which only add constants. */
final class LoopFinder {
  private static final int LONGEST_LOOP = 64;

  /**
   * The last so many steps to a state.
   *
   * @param direction a hash of what they add, which is the same for any multiple of that
   */
  record Loop(State end, int length, long direction) {}

  /**
   * What a loop has to restore or may add to.
   *
   * @param control a hash of the variables that are no numbers
   * @param crowds how many tokens there are, by a hash of their place and of such colors
   */
  private record Outline(long control, Map<Long, Long> crowds) {}

  private final Layout layout;
  private final IdentityHashMap<State, Outline> outlines = new IdentityHashMap<>();
  private final Fingerprints offered = new Fingerprints();

  LoopFinder(Layout layout) {
    this.layout = layout;
  }

  /** The loops that end in the state, shortest first, but for any like one that it gave before. */
  List<Loop> endingIn(State end) {
    List<Loop> loops = new ArrayList<>();
    Outline last = outline(end);
    long rules = last.control();
    int length = 0;
    for (State.Step step = end.step;
        step != null && length++ < LONGEST_LOOP;
        step = step.from.step) {
      Deadline.poll();
      rules = SeededRandom.mix(rules + step.rule.transition.name().hashCode());
      Outline first = outline(step.from);
      if (first.control() == last.control() && canGoOn(first, last)) {
        long direction = direction(step.from, end);
        if (offered.add(SeededRandom.mix(rules + direction))) {
          loops.add(new Loop(end, length, direction));
        }
      }
    }
    return loops;
  }

  private Outline outline(State state) {
    return outlines.computeIfAbsent(
        state,
        unseen -> {
          Map<Long, Long> crowds = new HashMap<>();
          for (int token = 0; token < layout.tokens(state.cells()); token++) {
            long kind =
                control(
                    state, layout.cell(token, Layout.PLACE), layout.cell(token + 1, Layout.PLACE));
            crowds.merge(kind, state.copies == null ? 1 : state.copies[token], Long::sum);
          }
          return new Outline(control(state, 0, layout.globals()), crowds);
        });
  }

  private long control(State state, int from, int to) {
    long hash = 1;
    for (int cell = from; cell < to; cell++) {
      hash =
          layout.type(cell).isNumeric() ? hash : SeededRandom.mix(31 * hash + state.cells()[cell]);
    }
    return hash;
  }

  /** Whether there are tokens for many more rounds. */
  private static boolean canGoOn(Outline first, Outline last) {
    for (Map.Entry<Long, Long> crowd : first.crowds().entrySet()) {
      long left = last.crowds().getOrDefault(crowd.getKey(), 0L);
      if (left / Landmarks.FEWEST_ROUNDS < crowd.getValue() - left) {
        return false;
      }
    }
    return true;
  }

  /** Colors count only if nothing else changes, since they often just keep what was last read. */
  private long direction(State from, State to) {
    Map<Long, Long> gains = new TreeMap<>(outline(to).crowds());
    outline(from).crowds().forEach((kind, count) -> gains.merge(kind, -count, Long::sum));
    for (int cell = 0; cell < layout.globals(); cell++) {
      gains.put((long) cell, to.cells()[cell] - from.cells()[cell]);
    }
    if (gains.values().stream().allMatch(gain -> gain == 0)) {
      addColors(to, 1, gains);
      addColors(from, -1, gains);
    }
    long divisor =
        gains.values().stream()
            .reduce(0L, (gcd, gain) -> LongMath.gcd(gcd, Math.abs(gain) & Long.MAX_VALUE));
    if (divisor == 0) {
      return layout.fingerprint(to) - layout.fingerprint(from);
    }
    return gains.entrySet().stream()
        .mapToLong(gain -> SeededRandom.mix(gain.getKey() + 1) * (gain.getValue() / divisor))
        .sum();
  }

  private void addColors(State state, int sign, Map<Long, Long> gains) {
    for (int cell = layout.globals(); cell < state.cells().length; cell++) {
      gains.merge(
          (long) layout.globals() + layout.fieldOf(cell), sign * state.cells()[cell], Long::sum);
    }
  }
}
