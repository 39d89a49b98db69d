package org.cpnverify.infer.portfolio;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpnverify.decide.Decider;
import org.cpnverify.induction.Goal;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.Engine;
import org.cpnverify.infer.ProofMinimizer;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.infer.clauses.ClauseSearch;
import org.cpnverify.infer.clauses.Demand;
import org.cpnverify.infer.clauses.GuessingDemand;
import org.cpnverify.infer.clauses.HolderGuesses;
import org.cpnverify.infer.counts.Coverability;
import org.cpnverify.infer.counts.LinearInvariants;
import org.cpnverify.infer.cubes.CubeSearch;
import org.cpnverify.model.Cores;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Simulator;

/**
 * Runs the engines in a fixed order, round after round, with twice the effort each time. What one
 * establishes, the others may assume.
 *
 * <p>The {@link IsolatedEngine}s come last in the order, but may take their turns early, on spare
 * cores. What they may assume is fixed at one point of the round, and claims count in the order of
 * the seats. So the result does not depend on who finishes first, or on the number of cores.
 */
public final class Portfolio {
  private static final int MOST_EFFORT = 1 << 20;
  private static final long MINIMIZING = Work.SECOND;

  /** By the round with this effort, new findings are no longer a sign that the end is near. */
  private static final int AMPLE_EFFORT = 16;

  private final SafetyProblem problem;
  private final Decider decider;
  private final Simulator explorer;
  private final Sampler sampler;
  private final List<Seat> seats = new ArrayList<>();
  private final List<Expr> established = new ArrayList<>();

  /** What the engines have established, in order: each rests only on itself and earlier ones. */
  private final List<Expr> learned = new ArrayList<>();

  private final int rivals;
  private Cores cores = new Cores(1);
  private int turn;
  private int effort = 1;
  private int effortOfLastFinding;

  /** Many problems end in the short turns before this one, so the first round waits for those. */
  private int firstLongTurn;

  /** An engine and how it stands. */
  private static final class Seat {
    final Engine engine;
    final Set<Expr> own = Collections.newSetFromMap(new IdentityHashMap<>());
    String reached = "";
    boolean retired;

    /** What it may assume in its present turn. */
    List<Expr> given = List.of();

    /** How many formulas it had to go on when it ran out of ideas; -1 if it has not. */
    int exhaustedWith = -1;

    Seat(Engine engine) {
      this.engine = engine;
    }
  }

  /**
   * @param rivals how many portfolios share the memory, this one included
   */
  public Portfolio(
      Expr property, Decider decider, int rivals, Deadline deadline, Consumer<String> progress) {
    this.decider = decider;
    this.rivals = rivals;
    explorer = new Simulator(decider.net(), property, rivals, deadline);
    sampler = new Sampler(explorer, decider, 1);
    problem = new SafetyProblem(decider.net(), List.of(), property, explorer, deadline, progress);
  }

  /**
   * Lets the engines go on from formulas that are inductive together with the proved ones. A proof
   * includes only those that it needs. Call this before seating any engine.
   */
  public void startFrom(List<Expr> leads) {
    if (!leads.isEmpty()) {
      learned.addAll(leads);
      seat(new Implication(decider));
    }
  }

  /** Seats the usual engines. The calling thread has one of the cores. */
  public void seatAll(Cores available) {
    use(available);
    seat(new Coverability(decider));
    // Cubes suit a net without arithmetic better than sums do, and as a rule need no solver.
    boolean sumsFirst = CubeSearch.computes(problem.net(), problem.property());
    if (sumsFirst) {
      seat(new LinearInvariants(decider));
    }
    seat(sampler);
    firstLongTurn = seats.size();
    seat(new CubeSearch(explorer, decider));
    if (!sumsFirst) {
      seat(new LinearInvariants(decider));
    }
    seat(
        new IsolatedEngine(
            decider,
            own -> new SelfSampling(new ClauseSearch(own.solver()), problem, own, rivals)));
    seat(new IsolatedEngine(decider, BoundedModelChecking::new));
  }

  void use(Cores available) {
    // Threads that spend from one amount of work would race for it.
    if (problem.deadline().remainingWork() == Long.MAX_VALUE) {
      cores = available;
    }
  }

  /**
   * Seats a search for invariants that meet the demand, which must be enough for the property. It
   * never assumes the property, which may be hard to decide in a step. It sits right after the
   * sampler.
   */
  public void seatDemand(Demand demand) {
    ClauseSearch clauses =
        new ClauseSearch(
            decider.solver(),
            () -> new GuessingDemand(demand, decider, HolderGuesses.of(decider.net(), explorer)));
    int after = Iterables.indexOf(seats, seat -> seat.engine == sampler);
    seats.add(
        after + 1, new Seat((given, effort) -> clauses.attempt(given.about(Exprs.TRUE), effort)));
  }

  public void seat(Engine engine) {
    seats.add(new Seat(engine));
  }

  /**
   * Goes on to the end of the round, or until an engine makes a claim. That engine then retires, so
   * that the others can go on if the claim is not confirmed.
   *
   * @param proved formulas that hold in every reachable marking; the list only grows
   * @return a proof that includes all that it needs beyond those formulas, or a run
   */
  public Optional<Claim> round(List<Expr> proved) {
    established.addAll(proved.subList(established.size(), proved.size()));
    while (effort == 1 && turn < firstLongTurn) {
      Optional<Claim> claim = takeTurn(seats.get(turn++));
      if (claim.isPresent()) {
        return claim.map(this::completed);
      }
    }
    Optional<Claim> claim = restOfRound();
    if (claim.isEmpty()) {
      turn = 0;
      effort = Math.min(2 * effort, MOST_EFFORT);
    }
    return claim.map(this::completed);
  }

  private Optional<Claim> restOfRound() {
    List<Seat> early =
        seats.subList(turn, seats.size()).stream()
            .filter(seat -> seat.engine instanceof IsolatedEngine && !isDone(seat))
            .toList();
    Optional<Claim> claim = Optional.empty();
    // Most problems end in the first round, during which the JIT compiler needs a core of its own.
    int reserved = effort == 1 ? 1 : 0;
    try (Lookahead ahead =
        new Lookahead(early.stream().map(this::prepare).toList(), cores, reserved)) {
      try {
        while (claim.isEmpty() && turn < seats.size()) {
          Seat seat = seats.get(turn++);
          if (early.contains(seat)) {
            claim = record(seat, ahead.claim(early.indexOf(seat)));
          } else if (!(seat.engine instanceof IsolatedEngine)) {
            claim = takeTurn(seat);
          }
        }
      } catch (Deadline.Expired e) {
        // No result is promised once time has run out, so one that came early is better than none.
        int first =
            IntStream.range(0, early.size())
                .filter(i -> !early.get(i).retired && ahead.hasDecided(i))
                .findFirst()
                .orElseThrow(() -> e);
        claim = record(early.get(first), ahead.claim(first));
      }
    }
    // Whether their turns had begun depends on the cores, and must not show if the claim fails.
    for (Seat seat : seats.subList(turn, seats.size())) {
      if (seat.engine instanceof IsolatedEngine isolated) {
        isolated.forget();
        seat.own.clear();
      }
    }
    return claim;
  }

  private List<Expr> assumptions(Seat seat) {
    List<Expr> assumptions = new ArrayList<>(established);
    learned.stream().filter(formula -> !seat.own.contains(formula)).forEach(assumptions::add);
    return assumptions;
  }

  private boolean isDone(Seat seat) {
    return seat.retired || seat.exhaustedWith == assumptions(seat).size();
  }

  private Optional<Claim> takeTurn(Seat seat) {
    return isDone(seat) ? Optional.empty() : record(seat, prepare(seat).get());
  }

  /** The seat's turn, with what is known now. It touches nothing of the portfolio. */
  private Supplier<Claim> prepare(Seat seat) {
    seat.given = assumptions(seat);
    SafetyProblem task = problem.assuming(seat.given);
    int allowed = effort;
    return () -> {
      task.deadline().check();
      return task.deadline().enforce(() -> seat.engine.attempt(task, allowed));
    };
  }

  private Optional<Claim> record(Seat seat, Claim outcome) {
    if (outcome instanceof Claim.GaveUp open) {
      seat.own.addAll(open.invariants());
      if (learned.addAll(open.invariants())) {
        effortOfLastFinding = effort;
      }
      seat.exhaustedWith = open.exhausted() ? seat.given.size() : -1;
      if (!open.reached().isEmpty()) {
        seat.reached = open.reached();
        problem.progress().accept(seat.reached);
      }
      return sampler.bug(problem);
    }
    seat.retired = true;
    return Optional.of(outcome);
  }

  private Claim completed(Claim claim) {
    return claim instanceof Claim.Proved proof ? complete(proof) : claim;
  }

  /** The proof, and those findings of the other engines that it needs. */
  private Claim.Proved complete(Claim.Proved proof) {
    Set<Expr> own = Collections.newSetFromMap(new IdentityHashMap<>());
    own.addAll(proof.invariants());
    List<Expr> borrowed = new ArrayList<>(learned);
    borrowed.removeIf(own::contains);
    if (borrowed.isEmpty() || proof.hints().exclude(borrowed)) {
      return proof;
    }
    List<Goal> required = new ArrayList<>(Goal.of(proof.invariants()));
    required.add(new Goal(problem.property()));
    List<Expr> all =
        Goal.formulas(
            new ProofMinimizer(decider, problem.assuming(established), MINIMIZING)
                .needed(required, Goal.of(borrowed)));
    all.addAll(proof.invariants());
    return new Claim.Proved(all, proof.hints());
  }

  /** Whether no engine has anything left to try. */
  public boolean isExhausted() {
    return seats.stream().allMatch(this::isDone);
  }

  /**
   * Whether more time is unlikely to help: the engines have nothing left to try, or have had a
   * whole round since they last established something, or have had many rounds.
   */
  public boolean isStuck() {
    return isExhausted() || effort > Math.max(1, 2 * effortOfLastFinding) || effort >= AMPLE_EFFORT;
  }

  /** How far the engines have got, a clause for each that has something to say. */
  public List<String> reached() {
    return seats.stream().map(seat -> seat.reached).filter(clause -> !clause.isEmpty()).toList();
  }

  /** Formulas that the engines claim to be inductive together with the proved ones. */
  public List<Expr> learned() {
    return List.copyOf(learned);
  }

  /** Whether the transition with this index was seen to fire on a run from {@code init}. */
  public boolean hasFired(int transition) {
    return explorer.hasFired(transition);
  }
}
