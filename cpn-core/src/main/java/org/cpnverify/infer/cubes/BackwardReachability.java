package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Work;
import org.jspecify.annotations.Nullable;

/**
 * Grows a set of candidate cubes until it covers the bad markings and its own preimage. If the
 * preimage of a candidate holds a sample, that sample's successor refutes the candidate and becomes
 * a sample too. Only the obligations that used a refuted candidate are proved again.
 */
final class BackwardReachability {
  /** The {@link Work} that one obligation may take before its candidate is banned. */
  private static final long PER_OBLIGATION = 40_000_000;

  private static final long FOR_THE_GOAL = 4 * PER_OBLIGATION;

  private static final long COST_OF_BAN = 4_000_000;
  private static final int WEIGHT_OF_COMPUTING = 25;
  private static final long BETWEEN_REPORTS = Work.SECOND / 20;

  enum Status {
    OPEN,
    PROVED,
    VIOLATED,
    /**
     * It has withdrawn nearly as many candidates as it has kept, so a restart is likely to be
     * quicker.
     */
    THRASHING,
    /** It can find no proof within its {@link CubeLimits}. */
    STUCK
  }

  final SearchContext context;
  final ProofObligations obligations;
  private final CandidateCube goal;
  private final CubeLimits limits;
  private final ReachabilityOracle oracle;

  /** The known cubes, and then the candidates that have not been withdrawn. */
  private final List<CandidateCube> pool = new ArrayList<>();

  /** Cubes that hold no sample, and that could be neither proved nor refuted. */
  private final List<Conjunction> banned = new ArrayList<>();

  /** The goal and all the candidates that its proof uses. */
  private final Set<CandidateCube> needed = new LinkedHashSet<>();

  /**
   * The candidates with open obligations. Those with few tokens come first, since the candidates
   * that they lead to often make larger ones unnecessary.
   */
  private final Queue<CandidateCube> agenda =
      new PriorityQueue<>(
          Comparator.comparingInt((CandidateCube candidate) -> candidate.cube.tokens)
              .thenComparingInt(candidate -> candidate.rank));

  /** The candidates that have left the pool, and that some proofs may still mention. */
  private final Set<CandidateCube> dropped = new HashSet<>();

  private boolean stuck;
  private int withdrawn;
  private int bans;
  private long nextReport;

  BackwardReachability(SearchContext context) {
    this.context = context;
    limits = context.limits;
    obligations = new ProofObligations(context);
    goal = obligations.goal;
    oracle = new ReachabilityOracle(context, obligations.effects(), this::withdrawRefuted);
    need(goal);
  }

  String reached() {
    return "candidate invariants: "
        + needed.stream().filter(candidate -> candidate != goal && !candidate.isKnown()).count()
        + " standing, "
        + agenda.stream().filter(candidate -> candidate != goal).count()
        + " of them unchecked, "
        + withdrawn
        + " withdrawn";
  }

  /**
   * The work done so far, weighted so that the turn ends sooner where other engines tend to do
   * better: after bans, and in nets with arithmetic whose bad markings involve no token references.
   */
  long cost() {
    int weight = context.computes && !oracle.goalHasReferences() ? WEIGHT_OF_COMPUTING : 1;
    return weight * (context.spent() + COST_OF_BAN * bans);
  }

  /** Searches until its {@link #cost} has grown by so much. */
  Status run(List<Expr> established, long work, Consumer<String> progress) {

    long end = cost() + work;
    context.limitTo(SearchContext.PLENTY);
    if (obligations.establish(established)) {
      banned.clear();
      stuck = false;
    }
    pool.removeIf(CandidateCube::isKnown);
    pool.addAll(0, obligations.known);
    oracle.catchUp();
    while (context.simulator.violation().isEmpty()) {
      reopenDropped();
      if (agenda.isEmpty()) {
        return Status.PROVED;
      } else if (stuck || oracle.spuriousRefutations() > limits.mostSpuriousRefutations()) {
        return Status.STUCK;
      } else if (cost() > end) {
        return Status.OPEN;
      } else if (context.spent() > limits.patience() && 3 * withdrawn > 2 * needed.size()) {
        return Status.THRASHING;
      }
      step(agenda.element(), progress);
    }
    return Status.VIOLATED;
  }

  private void step(CandidateCube candidate, Consumer<String> progress) {
    int transition = candidate.firstOpen();
    if (transition < 0) {
      agenda.remove();
      if (context.spent() >= nextReport) {
        nextReport = context.spent() + BETWEEN_REPORTS;
        progress.accept(reached());
      }
      return;
    }
    context.limitTo(candidate == goal ? FOR_THE_GOAL : PER_OBLIGATION);
    try {
      if (transition == 0 && candidate != goal && replace(candidate)) {
        drop(candidate);
      } else {
        discharge(candidate, transition);
      }
    } catch (TooManyCases e) {
      ban(candidate);
    } finally {
      context.limitTo(SearchContext.PLENTY);
    }
  }

  /**
   * Whether the others can take over all that a candidate is used for, before any work is spent on
   * it.
   */
  private boolean replace(CandidateCube spare) {
    List<CandidateCube> others = new ArrayList<>(pool);
    others.remove(spare);
    return obligations.replace(spare, needed, others);
  }

  /**
   * Reopens the obligations that used dropped candidates, and forgets the candidates that are no
   * longer needed.
   */
  private void reopenDropped() {
    if (dropped.isEmpty()) {
      return;
    }
    pool.forEach(this::reopen);
    reopen(goal);
    dropped.clear();
    needed.clear();
    agenda.clear();
    need(goal);
    pool.removeIf(candidate -> !candidate.isKnown() && !needed.contains(candidate));
    context.spend(pool.size() * (40 + 2L * context.net.transitions().size()));
  }

  private void reopen(CandidateCube candidate) {
    for (CandidateCube gone : dropped) {
      for (int transition : candidate.uses(gone)) {
        candidate.setSupport(transition, null);
      }
    }
  }

  private void need(CandidateCube root) {
    if (!needed.contains(root)) {
      for (CandidateCube candidate : root.closure()) {
        if (needed.add(candidate) && candidate.firstOpen() >= 0) {
          candidate.rank = needed.size();
          agenda.add(candidate);
        }
      }
    }
  }

  private void discharge(CandidateCube candidate, int transition) {
    Set<CandidateCube> support =
        obligations.cover(
            candidate, transition, pool, facts -> exclude(candidate, transition, facts));
    if (support != null) {
      candidate.setSupport(transition, support);
      support.forEach(this::need);
    }
  }

  /**
   * A new candidate that covers one branch of a preimage. It is null if the candidate whose
   * preimage this is has been refuted or banned instead.
   */
  private @Nullable CandidateCube exclude(
      CandidateCube candidate, int transition, Conjunction facts) {
    Cube predecessors = Cube.of(context.cells, facts);
    if (candidate == goal) {
      oracle.seed(predecessors, true);
    }
    while (!dropped.contains(candidate) && context.simulator.violation().isEmpty()) {
      SampleIndex.Hit hit = oracle.samples.find(predecessors);
      Cube cube =
          hit == null ? new Generalization(context, oracle, this::isBanned, facts).find() : null;
      if (cube == null) {
        if (hit == null || candidate == goal || !oracle.follow(hit, transition, candidate.cube)) {
          ban(candidate);
        }
        return null;
      } else if (!oracle.seed(cube, false) && isOutsideInit(cube)) {
        CandidateCube made =
            new CandidateCube(context.cells, cube, context.net.transitions().size());
        pool.add(made);
        return made;
      }
    }
    return null;
  }

  private boolean isOutsideInit(Cube cube) {
    ReachabilityOracle.Initially initially = oracle.tryStart(cube);
    if (initially == ReachabilityOracle.Initially.UNSURE) {
      banned.add(Conjunction.of(context.cells, cube));
    }
    return initially == ReachabilityOracle.Initially.OUTSIDE;
  }

  private boolean isBanned(Cube cube) {
    context.spend(10L * banned.size());
    for (Conjunction facts : banned) {
      if (context.subsumption.subsumes(cube, facts)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Gives up on a candidate that can be neither proved nor refuted, and on all cubes that contain
   * it.
   */
  private void ban(CandidateCube candidate) {
    bans++;
    stuck |= candidate == goal || banned.size() > limits.mostBans();
    if (pool.contains(candidate)) {
      banned.add(Conjunction.of(context.cells, candidate.cube));
      withdraw(candidate);
    }
  }

  private void withdrawRefuted() {
    for (CandidateCube candidate : List.copyOf(pool)) {
      if (!candidate.isKnown() && oracle.samples.hasNew(candidate.cube)) {
        withdraw(candidate);
      }
    }
  }

  private void withdraw(CandidateCube candidate) {
    withdrawn++;
    drop(candidate);
  }

  private void drop(CandidateCube candidate) {
    pool.remove(candidate);
    dropped.add(candidate);
  }

  /** The candidates whose proofs are complete, and which are therefore invariants. */
  List<CandidateCube> settled() {
    reopenDropped();
    Set<CandidateCube> settled = new LinkedHashSet<>(pool);
    settled.removeIf(candidate -> candidate.isKnown() || candidate.firstOpen() >= 0);
    boolean shrunk = true;
    while (shrunk) {
      context.spend(10L * settled.size());
      shrunk = settled.removeIf(candidate -> !usesOnly(candidate, settled));
    }
    return List.copyOf(settled);
  }

  private static boolean usesOnly(CandidateCube candidate, Set<CandidateCube> settled) {
    return candidate.used().stream().allMatch(other -> other.isKnown() || settled.contains(other));
  }
}
