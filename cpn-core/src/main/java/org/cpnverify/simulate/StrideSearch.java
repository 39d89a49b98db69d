package org.cpnverify.simulate;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Longs;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Extrapolation;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.smt.Solver;

/**
 * Looks for bugs that lie millions of steps away, such as an overflow, by accelerating loops. It
 * explores a little around a marking, takes each loop that only adds constants as far as a
 * {@linkplain Landmarks landmark} in one {@link Stride}, and does the same from there.
 */
public final class StrideSearch {
  private static final int MOST_STRIDES = 6;
  private static final int MOST_SAMPLE_STEPS = 4096;

  /** It takes up to so many rounds one by one, until a loop has settled. */
  private static final int MOST_WARM_UP = 16;

  /** A run with few tokens is easier to follow, so a start with large crowds waits its turn. */
  private static final int RANKS_BEFORE_CROWDS = 4;

  /** These limit what is done around one marking. They grow with the root of the effort. */
  private static final int STATES = 400;

  private static final int LOOPS = 6;

  /** About how much {@link Work} it takes to note a state, besides finding it. */
  private static final int STEPS_PER_STATE = 200;

  /** A marking to explore from. Those with a low rank come first. */
  private record Base(Prefix prefix, State state, int strides, int rank, int order) {}

  private final Net net;
  private final Expr property;
  private final Solver solver;
  private final Landmarks landmarks;

  public StrideSearch(Net net, Expr property, Solver solver) {
    this.net = net;
    this.property = property;
    this.solver = solver;
    landmarks = new Landmarks(net, property);
  }

  /**
   * A run that breaks the property, which the caller still has to check.
   *
   * @param samples has the initial states to start from
   * @param steps the {@link Work} that it may take
   * @param breadth 1 or more; how much to do around each marking
   */
  public Optional<Run> find(Simulator samples, long steps, int breadth, Deadline deadline) {
    if (!landmarks.areFar()) {
      return Optional.empty();
    }
    Deadline turn = deadline.withinWork(steps);
    try {
      return turn.enforce(() -> new Attempt(breadth, turn, deadline).search(samples));
    } catch (Deadline.Expired e) {
      deadline.check();
      return Optional.empty();
    }
  }

  /** One search from the starts, with states of its own. */
  private final class Attempt {
    private final int breadth;
    private final Deadline turn;
    private final Deadline deadline;
    private final Simulator scout;
    private final Machine machine;
    private final Predicate<State> breaksProperty;
    private final Fingerprints known = new Fingerprints();
    private final PriorityQueue<Base> bases =
        new PriorityQueue<>(Comparator.comparingInt(Base::rank).thenComparingInt(Base::order));
    private int added;

    Attempt(int breadth, Deadline turn, Deadline deadline) {
      this.breadth = breadth;
      this.turn = turn;
      this.deadline = deadline;
      scout = new Simulator(net, property, MOST_STRIDES, turn);
      machine = scout.machine();
      breaksProperty = machine.test(property, false);
    }

    Optional<Run> search(Simulator samples) {
      Replayer replayer = new Replayer(machine, solver);
      List<State> starts = variedStarts(samples);
      int started = 0;
      while (!bases.isEmpty() || started < starts.size()) {
        try {
          if (started < starts.size() && (bases.isEmpty() || bases.element().rank() > started)) {
            State start = starts.get(started);
            Base base =
                new Base(
                    new Prefix(replayer.startOf(start, deadline)), start, 0, started++, added++);
            bases.add(base);
            add(crowded(base.prefix().run()), 0, start, base.rank() + RANKS_BEFORE_CROWDS);
          }
          Optional<Run> run = explore(bases.remove());
          if (run.isPresent()) {
            return run;
          }
        } catch (CannotJudgeException e) {
          // Another marking may need no such judgment.
        }
      }
      return Optional.empty();
    }

    /**
     * Those with few tokens come first, but not all of them before one with more. Those that differ
     * from an earlier one only in functions and maps come last.
     */
    private List<State> variedStarts(Simulator samples) {
      List<State> starts = samples.states().stream().filter(state -> state.step == null).toList();
      Multiset<Integer> sizes = HashMultiset.create();
      Set<List<Long>> seen = new HashSet<>();
      IdentityHashMap<State, Integer> ranks = new IdentityHashMap<>();
      for (State start : starts) {
        int tokens = machine.tokens(start);
        ranks.put(
            start,
            seen.add(Longs.asList(start.cells()))
                ? tokens + sizes.add(tokens, 1)
                : Integer.MAX_VALUE);
      }
      return starts.stream()
          .sorted(Comparator.comparing(start -> Objects.requireNonNull(ranks.get(start))))
          .toList();
    }

    /** The start with a large crowd for each token of which {@code init} allows one, if any. */
    private Optional<Prefix> crowded(Run start) {
      Evaluator evaluator = new Evaluator(net, start.interpretation(), turn);
      Marking marking = start.first();
      for (int i = 0; i < marking.tokens().size() && net.identity().isEmpty(); i++) {
        List<Token> tokens = new ArrayList<>(marking.tokens());
        Token token = tokens.get(i);
        tokens.set(i, new Token(token.id(), token.place(), token.colors(), landmarks.crowd()));
        Marking larger = new Marking(tokens, marking.variables(), marking.maps());
        boolean isFirstOfItsKind =
            tokens.subList(0, i).stream().noneMatch(other -> other.kind().equals(token.kind()));
        marking = isFirstOfItsKind && evaluator.holds(net.init(), larger) ? larger : marking;
      }
      return marking.size() > start.first().size()
          ? Optional.of(new Prefix(new Run(start.interpretation(), List.of(marking), List.of())))
          : Optional.empty();
    }

    private Optional<Run> explore(Base base) {
      long before = machine.work();
      List<State> near = breadthFirst(base.state());
      Optional<State> bad = near.stream().filter(breaksProperty).findFirst();
      if (bad.isEmpty() && near.size() >= STATES * breadth) {
        near.addAll(scout.around(base.state(), STATES * breadth));
        bad = scout.violation();
      }
      if (bad.isPresent()) {
        State end = bad.get();
        return Optional.of(deadline.enforce(() -> runTo(end, base.prefix())));
      }
      turn.spend(machine.work() - before + (long) STEPS_PER_STATE * near.size());
      return base.strides() < MOST_STRIDES ? accelerateLoops(base, near) : Optional.empty();
    }

    private Run runTo(State bad, Prefix prefix) {
      Run rest = prefix.follow(bad, net, deadline).build();
      return prefix.then(
          new RunShortener(machine, property, solver, deadline).trim(rest, List.of()));
    }

    private List<State> breadthFirst(State start) {
      List<State> queue = new ArrayList<>(List.of(start));
      Fingerprints seen = new Fingerprints();
      seen.add(machine.fingerprint(start));
      int tokens = machine.tokens(start) + 2 * machine.layout().singles();
      for (int i = 0; i < queue.size() && queue.size() < STATES * breadth; i++) {
        turn.check();
        for (State next : machine.allSuccessors(queue.get(i), tokens)) {
          if (seen.add(machine.fingerprint(next))) {
            queue.add(next);
          }
        }
      }
      return queue;
    }

    /** It gives a run only if one of the loops breaks the property without a stride. */
    private Optional<Run> accelerateLoops(Base base, List<State> near) {
      LoopFinder finder = new LoopFinder(machine.layout());
      Set<Long> taken = new HashSet<>();
      int tries = 0;
      for (State state : near) {
        for (LoopFinder.Loop loop : finder.endingIn(state)) {
          if (!taken.contains(loop.direction())) {
            if (++tries > LOOPS * breadth) {
              return Optional.empty();
            }
            Optional<Run> run = walkRound(base, loop);
            if (run.isPresent()) {
              return run;
            } else if (accelerate(base, loop, taken.size())) {
              taken.add(loop.direction());
            }
          }
        }
      }
      return Optional.empty();
    }

    /** Adds the bases to which the loop leads, and tells whether it is a long one. */
    private boolean accelerate(Base base, LoopFinder.Loop loop, int earlier) {
      Run lead = base.prefix().follow(loop.end(), net, turn).build();
      int period = period(lastRound(lead, loop), new Evaluator(net, lead.interpretation(), turn));
      BigInteger rounds = accelerate(base, loop, 1, earlier);
      if (period > 1 && rounds.compareTo(BigInteger.valueOf(period)) <= 0) {
        rounds = rounds.max(accelerate(base, loop, period, earlier));
      }
      return rounds.signum() > 0;
    }

    /** A loop that is too short for a stride may still take a remainder round, step by step. */
    private Optional<Run> walkRound(Base base, LoopFinder.Loop loop) {
      RunBuilder path = base.prefix().follow(loop.end(), net, turn);
      Run lead = path.build();
      Run round = lastRound(lead, loop);
      Evaluator evaluator = new Evaluator(net, lead.interpretation(), turn);
      LoopRepeater repeater = new LoopRepeater(net, lead.interpretation(), turn);
      int period = period(round, evaluator);
      for (int i = 0;
          i < period && period >= Landmarks.FEWEST_ROUNDS && repeater.repeat(round, 1, path);
          i++) {
        if (!evaluator.holds(property, path.last())) {
          return Optional.of(base.prefix().then(path.build()));
        }
      }
      return Optional.empty();
    }

    /**
     * The same with samples of so many rounds. It gives how long the loop is, or 0 if it is short.
     */
    private BigInteger accelerate(Base base, LoopFinder.Loop loop, int period, int earlier) {
      Interpretation interpretation = base.prefix().run().interpretation();
      LoopRepeater repeater = new LoopRepeater(net, interpretation, turn);
      RunBuilder path = base.prefix().follow(loop.end(), net, turn);
      Run round = lastRound(path.build(), loop);
      for (int warmUp : new int[] {0, Math.min(Math.max(2, period), MOST_WARM_UP)}) {
        if (!repeater.repeat(round, warmUp, path)) {
          break;
        }
        Run lead = path.build();
        Extrapolation rounds = repeater.extrapolate(lastRound(lead, loop), period).orElse(null);
        BigInteger horizon = rounds == null ? BigInteger.ZERO : Landmarks.horizon(rounds);
        if (rounds != null
            && horizon.compareTo(BigInteger.valueOf(Math.max(Landmarks.FEWEST_ROUNDS, 2 * period)))
                >= 0) {
          Run before = base.prefix().then(lead);
          int rank = base.rank() + 1 + earlier;
          for (BigInteger stop :
              landmarks.stops(rounds, horizon, new Evaluator(net, interpretation, turn))) {
            add(Prefix.of(before, rounds, stop), base.strides() + 1, loop.end(), rank++);
            add(
                Prefix.of(before, rounds, stop.subtract(BigInteger.valueOf(Landmarks.RUN_UP))),
                base.strides() + 1,
                loop.end(),
                rank);
          }
          return horizon;
        }
      }
      return BigInteger.ZERO;
    }

    /** Adds a base, unless it is known. The earlier state tells which identities are used up. */
    private void add(Optional<Prefix> prefix, int strides, State earlier, int rank) {
      Optional<State> state = prefix.flatMap(far -> far.lastState(machine.layout(), earlier));
      if (state.isPresent() && known.add(machine.fingerprint(state.get()))) {
        bases.add(new Base(prefix.orElseThrow(), state.get(), strides, rank, added++));
      }
    }
  }

  private static Run lastRound(Run run, LoopFinder.Loop loop) {
    return run.part(run.firings().size() - loop.length(), run.firings().size());
  }

  /** A number of rounds after which the remainders by the small divisors of the loop recur. */
  private static int period(Run round, Evaluator evaluator) {
    SortedSet<BigInteger> divisors = new TreeSet<>();
    for (int i = 0; i < round.firings().size(); i++) {
      Marking marking = round.markings().get(i);
      Bindings bindings = evaluator.bindings(marking, round.firings().get(i)).orElseThrow();
      for (Expr term : round.firings().get(i).transition().terms()) {
        divisors(term)
            .filter(bindings::bindsAll)
            .forEach(
                divisor ->
                    divisors.add(
                        evaluator.value(divisor, marking, bindings).number().numerator().abs()));
      }
    }
    BigInteger period = BigInteger.ONE;
    for (BigInteger divisor : divisors.tailSet(BigInteger.TWO)) {
      BigInteger multiple = period.multiply(divisor).divide(period.gcd(divisor));
      period =
          multiple.compareTo(BigInteger.valueOf(MOST_SAMPLE_STEPS / round.firings().size())) <= 0
              ? multiple
              : period;
    }
    return period.intValueExact();
  }

  private static Stream<Expr> divisors(Expr term) {
    List<Expr> parts = Exprs.children(term);
    boolean divides =
        Stream.of(Operator.DIV, Operator.MOD, Operator.QUOTIENT, Operator.REMAINDER)
            .anyMatch(operator -> Exprs.is(term, operator));
    return Stream.concat(
        divides ? Stream.of(parts.get(1)) : Stream.empty(),
        parts.stream().flatMap(StrideSearch::divisors));
  }
}
