package org.cpnverify.infer.counts;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpnverify.infer.IntVector;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Work;
import org.jspecify.annotations.Nullable;

/**
 * Random walks on vectors of counts. They store nothing, so they are long and quick, and they judge
 * the property as it is written. Each walk has a habit of its own in choosing rules, as in swarm
 * verification, since no one habit suits every net.
 */
final class CounterWalks {
  private static final int SHORTEST_WALK = 64;

  /** A counter that {@code init} leaves open starts with up to so many more than it must. */
  private static final int MOST_EXTRA = 6;

  private static final int STEPS_PER_FIRING = 8;

  /** How many of the enabled rules are drawn where the best of several is taken. */
  private static final int DRAWN = 4;

  private enum Habit {
    UNIFORM,
    /** Repeats the last rule while it can, which empties and fills places. */
    REPEATING,
    /** Follows a token, by taking the rule that was enabled last. */
    NEWEST,
    /** Ranks the rules at random for the whole walk, which starves some of them. */
    RANKED,
    /** Prefers the rules that have fired least in all walks. */
    RAREST
  }

  private static final List<Habit> HABITS = List.of(Habit.values());

  private final CounterSystem system;
  private final Work work;
  private final ThresholdCircuit circuit;
  private final ThresholdCircuit.Gate target;
  private final List<CounterRule> rules;
  private final Random random = new Random(1);

  /** The indices of the enabled rules come first, and {@link #positions} is the inverse. */
  private final int[] order;

  private final int[] positions;
  private final long[] fired;
  private int enabled;
  private long walks;
  private long steps;

  CounterWalks(CounterSystem system, Collection<CounterRule> live, Expr property, Work work) {
    this.system = system;
    this.work = work;
    rules = system.rules().stream().filter(live::contains).toList();
    order = IntStream.range(0, rules.size()).toArray();
    positions = order.clone();
    fired = new long[rules.size()];
    circuit = new ThresholdCircuit(system.counters(), work);
    for (int rule : order.clone()) {
      circuit.inside(
          rules.get(rule).guard(), change -> moveTo(rule, change > 0 ? enabled++ : --enabled));
    }
    target = circuit.where(property, false, change -> {});
  }

  /** Whether only counts and variables decide what the net does, and whether the property holds. */
  static boolean suits(Net net, Expr property) {
    return Stream.concat(
            Stream.of(property),
            net.transitions().stream()
                .flatMap(
                    transition ->
                        Stream.concat(
                            Stream.of(transition.guard()),
                            transition.broadcasts().stream().map(Transition.Broadcast::condition))))
        .noneMatch(term -> Exprs.contains(term, CounterWalks::isData));
  }

  private static boolean isData(Expr term) {
    return term instanceof Expr.ColorOf
        || term instanceof Expr.Entry
        || term instanceof Expr.Application
        || term instanceof Expr.Bound;
  }

  private void moveTo(int rule, int position) {
    int other = order[position];
    order[positions[rule]] = other;
    positions[other] = positions[rule];
    order[position] = rule;
    positions[rule] = position;
  }

  /** How many steps all the walks have taken. */
  long steps() {
    return steps;
  }

  /** The transitions that have fired in some walk. */
  Set<Transition> fired() {
    return IntStream.range(0, fired.length)
        .filter(rule -> fired[rule] > 0)
        .mapToObj(rule -> rules.get(rule).transition())
        .collect(Collectors.toSet());
  }

  /**
   * Walks until the turn ends or a walk breaks the property. Then it takes so much more work to
   * find a shorter one.
   */
  Optional<CounterTrace> search(long shortening) {
    Walk best = shorterThan(CounterTrace.LONGEST);
    if (best == null) {
      return Optional.empty();
    }
    work.allow(shortening / 2, work.deadline());
    for (Walk next = best; next != null; next = shorterThan(best.rules().size())) {
      best = next;
    }
    work.allow(shortening / 2, work.deadline());
    return Optional.of(
        new CounterTrace(best.start(), trimmed(best).stream().map(rules::get).toList()));
  }

  /** A start, and the indices of the rules that lead from it to the target. */
  private record Walk(IntVector start, List<Integer> rules) {}

  private @Nullable Walk shorterThan(int limit) {
    while (limit > 0 && work.remains() && !system.starts().isEmpty()) {
      // Each length gets the same share of the work.
      long length = (long) SHORTEST_WALK << Long.numberOfTrailingZeros(++walks);
      Walk walk = walk(start(), (int) Math.min(length, limit - 1));
      if (target.isOn()) {
        return walk;
      }
    }
    return null;
  }

  private IntVector start() {
    Counters counters = system.counters();
    Box box = system.starts().get(random.nextInt(system.starts().size()));
    IntVector point = counters.corner(box);
    int most = random.nextInt(MOST_EXTRA + 1);
    work.spend(3L * counters.size());
    for (int counter = 0; counter < counters.size(); counter++) {
      long bound = box.on(Box.down(counter));
      if (counters.isSum(counter)) {
        point = point.with(counter, counters.expand(IntVector.of(counter, 1)).at(point));
      } else if (!counters.isFlag(counter) && bound != -point.get(counter)) {
        long value = point.get(counter) + random.nextInt(most + 1);
        point = point.with(counter, bound == Box.UNBOUNDED ? value : Math.min(value, -bound));
      }
    }
    return point;
  }

  private void restart(IntVector start) {
    work.spend(system.counters().size());
    for (int counter = 0; counter < system.counters().size(); counter++) {
      circuit.set(counter, start.get(counter));
    }
  }

  private Walk walk(IntVector start, int length) {
    restart(start);
    Habit habit = HABITS.get(random.nextInt(HABITS.size()));
    long ranking = random.nextLong() | 1;
    int oddsOfLapse = 4 << random.nextInt(8);
    List<Integer> taken = new ArrayList<>();
    int last = -1;
    while (!target.isOn() && enabled > 0 && taken.size() < length) {
      last = choose(random.nextInt(oddsOfLapse) == 0 ? Habit.UNIFORM : habit, last, ranking);
      taken.add(last);
      fired[last]++;
      steps++;
      if (!fire(rules.get(last))) {
        break;
      }
    }
    return new Walk(start, taken);
  }

  private int choose(Habit habit, int last, long ranking) {
    return switch (habit) {
      case UNIFORM -> any();
      case REPEATING -> last >= 0 && positions[last] < enabled ? last : any();
      case NEWEST -> order[enabled - 1];
      case RANKED -> least(rule -> (rule + 1L) * (rule + 1L) * ranking);
      case RAREST -> least(rule -> fired[rule]);
    };
  }

  private int any() {
    return order[random.nextInt(enabled)];
  }

  private int least(IntToLongFunction rank) {
    int best = any();
    for (int i = 1; i < DRAWN; i++) {
      int other = any();
      best = rank.applyAsLong(other) < rank.applyAsLong(best) ? other : best;
    }
    return best;
  }

  /** Moves the point, and tells whether its counters are still far from overflowing. */
  private boolean fire(CounterRule rule) {
    work.spend(STEPS_PER_FIRING);
    boolean isSmall = true;
    if (!rule.transfers().isEmpty()) {
      Map<Integer, Long> values =
          new TreeMap<>(Maps.transformValues(rule.transfers(), circuit::valueOf));
      values.forEach(circuit::set);
      isSmall = values.values().stream().allMatch(value -> Math.abs(value) < KarpMillerSearch.MANY);
    }
    IntVector shift = rule.shift();
    for (int i = 0; i < shift.size(); i++) {
      circuit.set(shift.index(i), circuit.get(shift.index(i)) + shift.value(i));
    }
    return isSmall;
  }

  /** Leaves out stretches of steps, from long ones to single steps, with all that rests on them. */
  private List<Integer> trimmed(Walk walk) {
    List<Integer> best = walk.rules();
    for (int stretch = Math.max(1, best.size() / 2); stretch > 0; stretch /= 2) {
      for (int from = 0; from + stretch <= best.size() && work.remains(); ) {
        restart(walk.start());
        List<Integer> kept = new ArrayList<>();
        for (int rule :
            Iterables.concat(best.subList(0, from), best.subList(from + stretch, best.size()))) {
          if (!target.isOn() && positions[rule] < enabled) {
            fire(rules.get(rule));
            kept.add(rule);
          }
        }
        if (target.isOn()) {
          best = kept;
        } else {
          from += stretch;
        }
      }
    }
    return best;
  }
}
