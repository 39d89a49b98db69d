package org.cpnverify.infer.fair;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.induction.Goal;
import org.cpnverify.induction.InductionChecker;
import org.cpnverify.induction.Obligation;
import org.cpnverify.induction.Ranking;
import org.cpnverify.induction.RankingFault;
import org.cpnverify.induction.RankingRule;
import org.cpnverify.induction.WatchedNet;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.infer.clauses.ClauseSearch;
import org.cpnverify.infer.clauses.Demand;
import org.cpnverify.infer.clauses.GuessingDemand;
import org.cpnverify.infer.clauses.HolderGuesses;
import org.cpnverify.infer.portfolio.Portfolio;
import org.cpnverify.logic.AlphaEquivalence;
import org.cpnverify.logic.Enabledness;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Lasso;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Cores;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Transition;
import org.cpnverify.simulate.Replayer;
import org.cpnverify.simulate.Simulator;
import org.cpnverify.simulate.StateGraph;
import org.cpnverify.simulate.StateGraph.Edge;
import org.cpnverify.simulate.StateGraph.Node;
import org.cpnverify.smt.Solver;
import org.jspecify.annotations.Nullable;

/**
 * The search for one {@code eventually}. It goes round by round, with twice the effort each time.
 */
public final class EventuallySearch {
  /** Past this effort, nothing more is explored, and no marking to pause in is looked for. */
  private static final int MOST_EXPLORING = 32;

  /** The search for a marking to pause in is costly, so it gets only some of the rounds. */
  private static final int LEAST_FOR_PAUSES = 2;

  private static final int MOST_FOR_PAUSES = 8;
  private static final int MOST_EFFORT = 1 << 20;
  private static final int LOOPS_PER_TURN = 4;
  private static final int SAMPLES_PER_SIZE = 400;

  /** With so many samples, more would seldom change the ranking. */
  private static final int ENOUGH_SAMPLES = 200;

  private static final long SAMPLING = 2_000_000;

  /** With the established formulas, the invariants of the watched net make the ranking a proof. */
  public record Proof(Ranking ranking, List<Expr> invariants) {}

  private final WatchedNet watched;
  private final Decider decider;
  private final Deadline deadline;
  private final Consumer<String> progress;
  private final Watcher watcher;
  private final Observer observer;
  private final StateGraph graph;
  private final SmallInstances instances;
  private final FairLoops loops;
  private final Replayer replayer;
  private final Simulator sampler;

  /** Invariants of the watched net that the search has found. */
  private final List<Expr> learned = new ArrayList<>();

  private Observer.@Nullable Findings findings;
  private @Nullable ClauseSearch clauses;
  private @Nullable RankingDemand demand;
  private @Nullable Portfolio pauses;
  private List<Expr> assumedByPauses = List.of();
  private @Nullable Proof outdated;
  private boolean isOutOfClauses;
  private int effort = 1;

  public EventuallySearch(
      WatchedNet watched, Solver solver, Deadline deadline, Consumer<String> progress) {
    this.watched = watched;
    this.deadline = deadline;
    this.progress = progress;
    decider = new Decider(watched.net(), solver);
    watcher = new Watcher(watched);
    observer = new Observer(watcher);
    graph = new StateGraph(watcher.machine);
    instances = new SmallInstances(watcher.machine, graph);
    loops = new FairLoops(watcher, graph);
    replayer = new Replayer(watcher.machine, solver);
    sampler = new Simulator(watched.net(), Exprs.TRUE, deadline);
    watched.check().subject().ifPresent(token -> learned.add(watched.oneAtATime()));
  }

  /** Has the first round try what still holds of the proof for an earlier version of the net. */
  public void startFrom(Proof earlier) {
    outdated = earlier;
  }

  /** The first half of a round: a lasso that passes the test, if one is found. */
  public Optional<Lasso> refute(List<Expr> established, Predicate<Lasso> isConfirmed) {
    if (effort > MOST_EXPLORING) {
      return Optional.empty();
    }
    instances.addStarts(effort);
    if (effort == 1 && instances.sizes().isEmpty()) {
      addStartBySolver();
    }
    for (int size : instances.sizes()) {
      Optional<Lasso> lasso =
          instances.explore(size, effort) || effort == 1
              ? loops
                  .find()
                  .limit(LOOPS_PER_TURN)
                  .flatMap(loop -> lasso(loop).stream())
                  .filter(isConfirmed)
                  .findFirst()
              : Optional.empty();
      if (lasso.isPresent()) {
        return lasso;
      }
    }
    progress.accept("no fair loop among " + graph.nodes().size() + " markings");
    return effort < LEAST_FOR_PAUSES || effort > MOST_FOR_PAUSES
        ? Optional.empty()
        : pause(established).filter(isConfirmed);
  }

  private void addStartBySolver() {
    if (decider.decide(Query.marking(List.of(), watched.net().init()), limit())
        instanceof Answer.Found found) {
      watcher.machine.start(found.run()).ifPresent(start -> instances.add(start, 2));
    }
  }

  private Optional<Lasso> lasso(FairLoops.Loop loop) {
    return ifJudged(
        () -> Optional.of(watched.lasso(runTo(loop.start(), loop.edges()), loop.edges().size())));
  }

  /** What the evaluator cannot judge is as good as not found. */
  private static <T> Optional<T> ifJudged(Supplier<Optional<T>> work) {
    try {
      return work.get();
    } catch (CannotJudgeException e) {
      return Optional.empty();
    }
  }

  private Run runTo(Node node, List<Edge> further) {
    List<Edge> path = node.path();
    Node start = path.isEmpty() ? node : path.get(0).from();
    return replayer.runAlong(
        start,
        Stream.concat(path.stream(), further.stream()).toList(),
        Deadline.enforced().orElse(deadline));
  }

  /**
   * That something fair is enabled while the goal is owed is a safety property. Its engines find
   * runs that need rare values or many steps, and invariants that a ranking may need too.
   */
  private Optional<Lasso> pause(List<Expr> established) {
    if (effort == LEAST_FOR_PAUSES) {
      List<Transition> fair =
          watcher.fairness.stream().flatMap(one -> one.transitions().stream()).toList();
      pauses =
          new Portfolio(
              watched.whilePending(new Enabledness(watched.original()).of(fair)),
              decider,
              2,
              deadline,
              progress);
      pauses.seatAll(new Cores(1));
      assumedByPauses = known(established);
    }
    Claim claim = pauses == null ? null : pauses.round(assumedByPauses).orElse(null);
    if (claim != null) {
      pauses = null;
    }
    if (claim instanceof Claim.Proved proof) {
      learned.addAll(proof.invariants());
    }
    return claim instanceof Claim.Violated bug
        ? ifJudged(() -> Optional.of(watched.lasso(bug.run(), 0)))
        : Optional.empty();
  }

  /** The second half of a round: a proof, if one is found. */
  public Optional<Proof> prove(List<Expr> established) {
    try {
      return mend(established)
          .or(() -> rankAnew(established))
          .or(() -> inferInvariants(established));
    } finally {
      effort = Math.min(2 * effort, MOST_EFFORT);
    }
  }

  /** Learns the outdated invariants that still hold, and tries the outdated ranking with them. */
  private Optional<Proof> mend(List<Expr> established) {
    Proof old = outdated;
    if (old == null) {
      return Optional.empty();
    }
    outdated = null;
    Set<AlphaEquivalence> seen =
        new HashSet<>(Lists.transform(known(established), AlphaEquivalence::new));
    List<Expr> candidates =
        old.invariants().stream().filter(one -> seen.add(new AlphaEquivalence(one))).toList();
    learned.addAll(
        Goal.formulas(
            new InductionChecker(decider, query -> limit())
                .largestInductiveSubset(known(established), Goal.of(candidates))));
    RankingRule rule = new RankingRule(watched, old.ranking());
    InductionChecker checker = new InductionChecker(decider.about(rule.net()), query -> limit());
    return rule.obligations(known(established)).stream().allMatch(checker::holds)
        ? Optional.of(new Proof(old.ranking(), List.copyOf(learned)))
        : Optional.empty();
  }

  /**
   * Looks for a ranking if the samples are new, and tries it with the invariants that are known.
   */
  private Optional<Proof> rankAnew(List<Expr> established) {
    int had = findings == null ? -1 : findings.states().size();
    List<Node> samples = had < ENOUGH_SAMPLES ? samples() : List.of();
    if (samples.size() <= 2 * had) {
      return Optional.empty();
    }
    Observer.Findings seen = observer.observe(samples);
    findings = seen;
    Optional<Ranking> ranking = new RankingSearch(observer, seen).find();
    clauses = null;
    demand = null;
    if (ranking.isEmpty()) {
      return Optional.empty();
    }
    sampler.sample(SAMPLING, 0);
    List<Expr> guesses = new ArrayList<>(PendingGuesses.of(watcher, samples, seen.steps()));
    guesses.addAll(HolderGuesses.of(watched.net(), sampler));
    Supplier<Demand> demands =
        () ->
            new GuessingDemand(
                new RankingDemand(
                    observer, seen, ranking.get(), decider.solver(), checked -> demand = checked),
                decider,
                guesses);
    clauses = new ClauseSearch(decider.solver(), demands);
    isOutOfClauses = false;
    Demand first = demands.get();
    return first.check(known(established), query -> limit()) instanceof Answer.Impossible
        ? proof(first.guesses())
        : Optional.empty();
  }

  /** The proof of the demand that has just been met with these further invariants. */
  private Optional<Proof> proof(List<Expr> invariants) {
    RankingDemand met = Objects.requireNonNull(demand);
    clauses = null;
    return Optional.of(
        new Proof(met.ranking(), Stream.concat(learned.stream(), invariants.stream()).toList()));
  }

  /** Pending nodes, spread evenly over those of each size. */
  private List<Node> samples() {
    List<Node> samples = new ArrayList<>();
    for (List<Node> nodes : instances.expanded()) {
      List<Node> pending = nodes.stream().filter(watcher::isPending).toList();
      int count = Math.min(SAMPLES_PER_SIZE, pending.size());
      IntStream.range(0, count)
          .forEach(i -> samples.add(pending.get((int) ((long) i * pending.size() / count))));
    }
    return samples;
  }

  private Optional<Proof> inferInvariants(List<Expr> established) {
    if (clauses == null) {
      return Optional.empty();
    }
    sampler.sample(
        SAMPLING * Math.min(effort, MOST_EXPLORING), Integer.numberOfTrailingZeros(effort));
    Claim claim =
        clauses.attempt(
            new SafetyProblem(
                watched.net(), known(established), Exprs.TRUE, sampler, deadline, progress),
            effort);
    isOutOfClauses = claim instanceof Claim.GaveUp open && open.exhausted();
    return claim instanceof Claim.Proved found ? proof(found.invariants()) : Optional.empty();
  }

  private List<Expr> known(List<Expr> established) {
    return Obligation.assuming(established, Goal.of(learned));
  }

  private Deadline limit() {
    deadline.check();
    return deadline.withinWork(InnerLimits.SEARCH_QUERY);
  }

  /** Whether more rounds would be in vain. */
  public boolean isExhausted() {
    return effort > MOST_EXPLORING && (clauses == null || isOutOfClauses);
  }

  /** How far the search has got. */
  public Impasse impasse() {
    int tokens = graph.nodes().stream().mapToInt(Node::tokens).max().orElse(0);
    if (findings == null || demand != null) {
      Optional<RankingDemand> last = Optional.ofNullable(demand);
      return new Impasse(
          graph.nodes().size(),
          tokens,
          last.map(one -> one.ranking().major()),
          List.of(),
          last.flatMap(one -> ifJudged(one::fault)));
    }
    RankingSearch search = new RankingSearch(observer, findings);
    Optional<ObservedStep> raising = search.raisingStep();
    List<ObservedStep> obstacles = raising.map(List::of).orElseGet(search::obstacles);
    Optional<RankingFault> fault =
        obstacles.stream()
            .findFirst()
            .flatMap(step -> ifJudged(() -> Optional.of(fault(step, raising.isPresent()))));
    return new Impasse(
        graph.nodes().size(),
        tokens,
        Optional.empty(),
        obstacles.stream().map(step -> step.edge().transition()).distinct().toList(),
        fault);
  }

  private RankingFault fault(ObservedStep step, boolean raises) {
    Run run = runTo(step.edge().from(), List.of(step.edge()));
    RankingRule.Condition condition =
        raises
            ? RankingRule.Condition.NO_STEP_RAISES
            : RankingSearch.isFair(step)
                ? RankingRule.Condition.HELPFUL_STEP_LOWERS
                : RankingRule.Condition.HELP_STAYS;
    return new RankingFault(
        condition,
        watched.check().ranking(),
        watched.strip(run),
        true,
        watched.subject(run.last()),
        Optional.empty());
  }
}
