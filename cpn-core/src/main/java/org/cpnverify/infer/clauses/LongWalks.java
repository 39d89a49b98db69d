package org.cpnverify.infer.clauses;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Layout;
import org.cpnverify.simulate.Machine;
import org.cpnverify.simulate.RunShortener;
import org.cpnverify.simulate.State;
import org.cpnverify.smt.Solver;
import org.jspecify.annotations.Nullable;

/**
 * Random walks that go far enough to finish a round of a protocol. Each favors some transitions at
 * random, and none spends steps on tokens that only repeat others.
 */
final class LongWalks {
  private static final int STEPS = 20;
  private static final int MOST_KEPT = 50_000;
  private static final int WALKS_BESIDE = 3;
  private static final int MOST_TOKENS_AT_START = 7;
  private static final int MOST_DISTINCT_TOKENS = 14;
  private static final int MOST_TUPLES = 40;

  private final Expr property;
  private final Machine machine;
  private final boolean distinct;
  private final Work work;
  private final Predicate<State> breaksProperty;
  private final Random random = new Random(1);
  private final List<List<Color>> colors;
  private final Set<Long> seen = new HashSet<>();
  private final List<State> starts = new ArrayList<>();

  /**
   * For each transition, the new states that it led to. Walks resume from each list equally often.
   */
  private final List<List<State>> reachedBy = new ArrayList<>();

  private final List<State> rare = new ArrayList<>();
  private @Nullable State violation;

  /** Unless the tokens are {@code distinct}, alike ones count as one. */
  LongWalks(Expr property, Machine machine, PlaceColors meaningful, boolean distinct, Work work) {
    this.property = property;
    this.machine = machine;
    this.distinct = distinct;
    this.work = work;
    breaksProperty = machine.test(property, false);
    Net net = machine.layout().net();
    colors = net.places().stream().map(meaningful::of).toList();
    net.transitions().forEach(transition -> reachedBy.add(new ArrayList<>()));
  }

  /** A reachable state that breaks the property, if one has been met. */
  Optional<State> violation() {
    return Optional.ofNullable(violation);
  }

  /** The run to that state, shortened. */
  Optional<Run> bug(Solver solver) {
    try {
      return violation().map(new RunShortener(machine, property, solver, work.deadline())::replay);
    } catch (CannotJudgeException e) {
      return Optional.empty();
    }
  }

  /** Has later walks resume from a reachable state that shows what few others do. */
  void favor(State state) {
    rare.add(state);
  }

  /** About so many new reachable states, or those that so many steps of work yield. */
  List<State> sample(int wanted, long steps) {
    List<State> found = new ArrayList<>();
    long end = machine.work() + steps;
    long forStarts = steps / 3;
    for (int walks = 0;
        walks < wanted && found.size() < wanted && machine.work() < end && violation == null;
        walks++) {
      int source = reachedBy.isEmpty() ? 0 : random.nextInt(4);
      List<State> among = source < 2 ? starts : source == 2 ? pick(reachedBy) : rare;
      if (forStarts > 0 && (starts.isEmpty() || random.nextBoolean())) {
        long before = machine.work();
        Optional<State> start = machine.start(someTokens());
        forStarts -= machine.work() - before;
        start.ifPresent(state -> found.addAll(from(state, true)));
      } else if (!among.isEmpty()) {
        walk(pick(among), true, found);
      }
    }
    Collections.shuffle(found, random);
    return found;
  }

  /** Some reachable states with the types, constants and functions of a solver's marking. */
  List<State> beside(State packed) {
    List<State> found = new ArrayList<>();
    for (int tries = 0; tries < WALKS_BESIDE; tries++) {
      machine.startLike(packed, someTokens()).ifPresent(start -> found.addAll(from(start, true)));
    }
    return found;
  }

  private int someTokens() {
    return colors.isEmpty() ? 0 : random.nextInt(MOST_TOKENS_AT_START);
  }

  /** The state and some that it leads to. Unless it is initial, they are not remembered. */
  List<State> from(State state, boolean initial) {
    List<State> found = new ArrayList<>();
    if (!initial || note(state, fingerprint(state), starts)) {
      found.add(state);
    }
    walk(state, initial, found);
    return found;
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private void walk(State from, boolean reachable, List<State> found) {
    // A walk that resumes leaves some transitions out, so that what they fill can run empty.
    int divisor = from.path().size() > 1 ? 2 : 1;
    List<Integer> urn = new ArrayList<>();
    for (int transition = 0; transition < reachedBy.size(); transition++) {
      urn.addAll(Collections.nCopies((1 << random.nextInt(5)) / divisor, transition));
    }
    int mostTokens = distinct ? MOST_DISTINCT_TOKENS : MOST_TUPLES;
    Set<Long> visited = new HashSet<>(List.of(fingerprint(from)));
    State state = from;
    int steps = STEPS << random.nextInt(3);
    for (int idle = 0; idle < Math.min(urn.size(), 8 * reachedBy.size()) && steps > 0; idle++) {
      work.deadline().check();
      int transition = pick(urn);
      State next = machine.successor(state, transition).orElse(state);
      long fingerprint = next == state ? 0 : fingerprint(next);
      if (next != state && machine.tokens(next) <= mostTokens && visited.add(fingerprint)) {
        state = next;
        idle = -1;
        steps--;
        if (!reachable || note(state, fingerprint, reachedBy.get(transition))) {
          found.add(state);
        }
      }
    }
  }

  private boolean note(State state, long fingerprint, List<State> list) {
    if (!seen.add(fingerprint)) {
      return false;
    }
    if (seen.size() < MOST_KEPT || list.isEmpty()) {
      list.add(state);
    }
    if (violation == null && breaksProperty.test(state)) {
      violation = state;
    }
    return true;
  }

  /** A hash that ignores the colors which mean nothing and, in a relation, repeated tokens. */
  private long fingerprint(State state) {
    Layout layout = machine.layout();
    long sum = machine.fingerprint(machine.restrict(state, new int[0]));
    Set<Long> tuples = new HashSet<>();
    for (int token = 0; token < machine.tokens(state); token++) {
      int place = (int) state.get(layout.cell(token, Layout.PLACE));
      long hash = mixed(place + 1L);
      for (Color color : colors.get(place)) {
        hash = mixed(hash + state.get(layout.cell(token, Layout.field(color))));
      }
      sum += distinct || tuples.add(hash) ? hash : 0;
    }
    return sum;
  }

  private static long mixed(long number) {
    long product = number * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 29);
  }
}
