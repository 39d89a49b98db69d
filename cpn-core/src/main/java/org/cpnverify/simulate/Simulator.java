package org.cpnverify.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cpnverify.logic.NormalForm;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Work;
import org.jspecify.annotations.Nullable;

/**
 * Collects reachable states of small instances by random walks, and watches for one that breaks the
 * property. Once its deadline has passed, its methods throw {@link Deadline.Expired}.
 */
public final class Simulator implements Samples {
  /** Keeps the stored states within some tens of megabytes. */
  private static final long MOST_CELLS = 8_000_000;

  private static final int CELLS_OF_OVERHEAD = 16;
  private static final int CELLS_OF_TABLE = 12;
  private static final int LARGEST_START = 12;
  private static final int WALK_LENGTH = 40;

  /** How many successors a step looks at in search of a new one. */
  private static final int MOST_LOOKS = 3;

  /** After so many steps in a row to known states, a walk ends. */
  private static final int MOST_STALE_STEPS = 4;

  /** After so many walks in a row that meet nothing new, exploring ends. */
  private static final int MOST_BARREN_WALKS = 300;

  /** How many more tokens than {@code init} needs a start has, with their frequencies. */
  private static final int[] EXTRA_TOKENS = {0, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4};

  private final Machine machine;
  private final SeededRandom random;
  private final Deadline deadline;
  private final Predicate<State> breaksProperty;
  private final List<State> states = new ArrayList<>();
  private final Fingerprints seen = new Fingerprints();

  /** For each rule, the new states that it led to. Walks resume from each list equally often. */
  private final Map<CompiledTransition, List<State>> reachedBy = new HashMap<>();

  private final List<List<State>> frontiers = new ArrayList<>();
  private final List<State> starts = new ArrayList<>();
  private final CompiledTransition[] rules;
  private final long[] order;
  private final long mostCells;
  private int fewestTokens = -1;
  private long mostTokens;
  private long storedCells;
  private long visited;
  private int compressed;
  private @Nullable State violation;

  public Simulator(Net net, Expr property, Deadline deadline) {
    this(net, property, 1, deadline);
  }

  /** One of so many simulators that share the memory. */
  public Simulator(Net net, Expr property, int rivals, Deadline deadline) {
    this.mostCells = MOST_CELLS / rivals;
    this.machine = new Machine(net, property);
    this.random = machine.random;
    this.deadline = deadline;
    // With its quantifiers pushed inward, most tuples of tokens are ruled out early.
    this.breaksProperty = machine.test(NormalForm.of(property), false);
    this.rules = machine.rules.toArray(new CompiledTransition[0]);
    this.order = LongStream.range(0, machine.rules.size()).toArray();
  }

  public Machine machine() {
    return machine;
  }

  /** The reachable states stored so far. The list only grows. */
  public List<State> states() {
    return Collections.unmodifiableList(states);
  }

  /** A reachable state that breaks the property, if one has been met. */
  public Optional<State> violation() {
    return Optional.ofNullable(violation);
  }

  public boolean hasFired(int transition) {
    return reachedBy.containsKey(machine.rules.get(transition));
  }

  /** How far it has got, as a clause. */
  public String reached() {
    return "none of " + visited + " markings with up to " + mostTokens + " tokens breaks it";
  }

  /**
   * Takes random walks for so many steps of {@link Work}, or until the property breaks.
   *
   * @param spread how many more tokens than usual an instance may have
   */
  public void sample(long steps, int spread) {
    deadline.enforce(() -> walkFor(steps, spread));
  }

  /** Takes walks until the work is spent, and returns the violation if it has met one. */
  private @Nullable State walkFor(long steps, int spread) {
    if (fewestTokens < 0) {
      findFewestTokens();
    }
    long end = machine.work() + steps;
    int barren = 0;
    while (violation == null && machine.work() < end && barren < MOST_BARREN_WALKS) {
      deadline.check();
      long before = visited;
      int tokens = Math.max(fewestTokens, 0) + EXTRA_TOKENS[random.below(EXTRA_TOKENS.length)];
      if (spread > 0 && random.oneIn(2)) {
        tokens += 1 + random.below(spread);
      }
      State from = frontiers.isEmpty() || random.oneIn(4) ? start(tokens) : resumed();
      if (from != null) {
        walk(from, WALK_LENGTH << random.below(1 + spread), tokens + random.below(3), null);
        from.compress();
      }
      compressNew();
      barren = visited == before ? barren + 1 : 0;
    }
    return violation;
  }

  private void findFewestTokens() {
    for (int tokens = 0; tokens <= LARGEST_START && fewestTokens < 0; tokens++) {
      for (int attempt = 0; attempt < 4 && fewestTokens < 0; attempt++) {
        deadline.check();
        fewestTokens = machine.start(tokens).map(machine::tokens).orElse(-1);
      }
    }
  }

  private @Nullable State start(int tokens) {
    Optional<State> start = Optional.empty();
    if (!frontiers.isEmpty() && random.oneIn(2)) {
      start = machine.vary(resumed().path().get(0), tokens);
    }
    if (start.isEmpty() && fewestTokens >= 0) {
      start = machine.start(tokens).or(() -> machine.start(fewestTokens));
    }
    start.ifPresent(this::add);
    return start.orElseGet(() -> starts.isEmpty() ? null : pick(starts));
  }

  /** A state to resume from. Those that rare transitions reached, and recent ones, are favored. */
  private State resumed() {
    List<State> among = pick(frontiers);
    return among.get(among.size() - 1 - random.below(1 + random.below(among.size())));
  }

  private <T> T pick(List<T> items) {
    return items.get(random.below(items.size()));
  }

  /**
   * Takes about so many random steps near a state, and returns the distinct states met, that one
   * included. Those that are reachable become samples.
   */
  public List<State> around(State state, int steps) {
    return deadline.enforce(() -> walkAround(state, steps));
  }

  private List<State> walkAround(State state, int steps) {
    List<State> met = new ArrayList<>(List.of(state));
    Fingerprints distinct = new Fingerprints();
    add(state);
    int tokens = Math.max(machine.tokens(state), fewestTokens + 3) + 1;
    List<State> walked = new ArrayList<>();
    for (int taken = 0; taken < steps && violation == null; taken += WALK_LENGTH / 4) {
      deadline.check();
      walked.clear();
      walk(random.oneIn(4) ? state : pick(met), WALK_LENGTH / 4, tokens, walked);
      for (State next : walked) {
        if (distinct.add(machine.fingerprint(next))) {
          met.add(next);
        }
      }
    }
    compressNew();
    return met;
  }

  private void compressNew() {
    while (compressed < states.size()) {
      states.get(compressed++).compress();
    }
  }

  /** Walks at random, and keeps to new states where it can. */
  private void walk(State from, int length, int tokens, @Nullable List<State> walked) {
    List<State> next = new ArrayList<>();
    State state = from;
    int stale = 0;
    for (int step = 0; step < length && violation == null && stale < MOST_STALE_STEPS; step++) {
      next.clear();
      boolean isNew = false;
      int known = 0;
      for (int i = 0; i < order.length && !isNew && known < MOST_LOOKS; i++) {
        CompiledTransition rule = rules[(int) random.draw(order, i, order.length)];
        if (machine.fits(rule, state, tokens) && machine.fire(rule, state, 1, known + 1, next)) {
          isNew = add(next.get(known++));
        }
      }
      if (known == 0) {
        return;
      }
      state = next.get(next.size() - 1);
      stale = isNew ? 0 : stale + 1;
      if (walked != null) {
        walked.add(state);
      }
    }
  }

  /** Takes note of a state, and tells whether it may be new. */
  private boolean add(State state) {
    boolean full = storedCells > mostCells;
    if (!state.isReachable()) {
      return true;
    } else if (!full && !seen.add(machine.fingerprint(state))) {
      return false;
    }
    visited++;
    long tokens = state.copies == null ? machine.tokens(state) : Arrays.stream(state.copies).sum();
    mostTokens = Math.max(mostTokens, tokens);
    if (violation == null && breaksProperty.test(state)) {
      violation = state;
    }
    if (!full) {
      store(state);
    }
    return true;
  }

  private void store(State state) {
    states.add(state);
    storedCells +=
        state.cells().length + CELLS_OF_OVERHEAD + CELLS_OF_TABLE * (long) state.tables.length;
    if (state.step == null) {
      starts.add(state);
      return;
    }

    List<State> frontier = reachedBy.get(state.step.rule);
    if (frontier == null) {
      frontier = new ArrayList<>();
      reachedBy.put(state.step.rule, frontier);
      frontiers.add(frontier);
    }
    frontier.add(state);
  }

  @Override
  public List<Sample> spread(int limit) {
    return evenly(limit).stream().map(machine::sample).toList();
  }

  @Override
  public Optional<Sample> against(Expr formula, int limit) {
    return deadline.enforce(
        () ->
            evenly(limit).stream()
                .filter(machine.test(formula, false))
                .findFirst()
                .map(machine::sample));
  }

  private List<State> evenly(int limit) {
    if (states.size() <= limit) {
      return states;
    }
    return IntStream.range(0, limit)
        .mapToObj(index -> states.get((int) ((long) index * states.size() / limit)))
        .toList();
  }
}
