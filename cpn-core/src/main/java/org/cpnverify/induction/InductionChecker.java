package org.cpnverify.induction;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.decide.QuickAnswer;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;

/**
 * Checks {@link Obligation}s on one thread. The goals of an obligation are first tried in one
 * query, and those that remain one at a time.
 */
public final class InductionChecker {
  /** The most transitions in one query. With more, the solver's search outweighs what is saved. */
  private static final int STEPS_AT_ONCE = 32;

  /** Gives each query its deadline. It may count the query as work, or throw to stop the check. */
  public interface Limits {
    Deadline forQuery(Query query);
  }

  /**
   * An obligation that was not proved.
   *
   * @param obligation with only the goals that are at fault
   * @param answer a run that breaks them, or why they are undecided
   */
  public record Failure(Obligation obligation, Answer answer) {}

  private final Decider decider;
  private final Net net;
  private final Limits limits;
  private final Hints hints;

  /** For each transition, the goals that it was shown to preserve and what was assumed for that. */
  private final Map<Transition, Map<Goal, List<Expr>>> preserved = new HashMap<>();

  /** The index of the transition that failed last, which is the likeliest to fail next. */
  private int suspect;

  public InductionChecker(Decider decider, Limits limits, Hints hints) {
    this.decider = decider;
    this.net = decider.net();
    this.limits = limits;
    this.hints = hints;
  }

  public InductionChecker(Decider decider, Limits limits) {
    this(decider, limits, Hints.NONE);
  }

  public Net net() {
    return net;
  }

  /** Decides the obligation in one query. It holds if the answer is that no run breaks it. */
  public Answer decide(Obligation obligation) {
    if (obligation.goals().isEmpty()) {
      return new Answer.Impossible();
    }
    Query query = obligation.query();
    return decider.decide(query, limits.forQuery(query));
  }

  public boolean holds(Obligation obligation) {
    return decide(obligation) instanceof Answer.Impossible;
  }

  /** A quick try at the obligation in one query, which may also show that its step can be taken. */
  public QuickAnswer tryTogether(Obligation obligation) {
    if (obligation.transition().isEmpty() || obligation.goals().isEmpty()) {
      return new QuickAnswer(provesQuickly(obligation), false);
    }
    Query query = obligation.query();
    return decider.glance(query, limits.forQuery(query).turn(quickWork(obligation)));
  }

  /** A failure for each goal that is not proved. The stream is lazy: it checks as it is read. */
  public Stream<Failure> failures(Obligation obligation) {
    return leftOpen(obligation)
        .map(one -> new Failure(one, decide(one)))
        .filter(failure -> !(failure.answer() instanceof Answer.Impossible));
  }

  /** An obligation for each goal that quick tries do not prove. The stream is lazy. */
  public Stream<Obligation> leftOpen(Obligation obligation) {
    List<Goal> open = new ArrayList<>(obligation.goals());
    // Each exists that is assumed adds tokens to a query, so goals that need one go alone.
    List<Goal> together = open.stream().filter(goal -> !needsExists(obligation, goal)).toList();
    if (together.size() > 1 && provesQuickly(obligation.withGoals(together))) {
      open.removeAll(new HashSet<>(together));
    }
    return open.stream()
        .map(goal -> obligation.withGoals(List.of(goal)))
        .filter(one -> !provesQuickly(one));
  }

  /**
   * The goals that a few quick tries, each for many transitions, do not show to be preserved. The
   * assumptions are then grounded once, and not for each transition. Only goals with hints are
   * tried, since their lemmas are known to be easy.
   */
  List<Goal> notPreservedAtOnce(List<Expr> assumed, List<Goal> goals) {
    List<Goal> hinted =
        goals.stream().filter(goal -> !hints.ofSteps(goal.formula()).isEmpty()).toList();
    if (hinted.isEmpty()) {
      return goals;
    }
    List<Obligation> steps =
        net.transitions().stream()
            .map(transition -> Obligation.consecution(assumed, transition, hinted))
            .toList();
    Set<Goal> alone = new LinkedHashSet<>();
    for (Obligation step : steps) {
      step.goals().stream().filter(goal -> needsExists(step, goal)).forEach(alone::add);
    }
    List<Set<Goal>> groups = new ArrayList<>();
    groups.add(Sets.difference(Set.copyOf(hinted), alone));
    alone.forEach(goal -> groups.add(Set.of(goal)));
    List<Goal> open = new ArrayList<>(goals);
    for (Set<Goal> group : groups) {
      List<Obligation> affected =
          steps.stream()
              .map(step -> step.withGoals(step.goals().stream().filter(group::contains).toList()))
              .filter(step -> !step.goals().isEmpty())
              .toList();
      if (Lists.partition(affected, STEPS_AT_ONCE).stream().allMatch(this::provesAtOnce)) {
        open.removeAll(group);
      }
    }
    return open;
  }

  /**
   * Whether a short try shows that no step by any of the obligations' transitions breaks any of
   * their goals. They must all have the same assumptions.
   */
  private boolean provesAtOnce(List<Obligation> steps) {
    Set<Expr> needed = Obligation.identitySet(List.of());
    Set<Goal> goals = new LinkedHashSet<>();
    List<Transition> transitions = new ArrayList<>();
    for (Obligation step : steps) {
      needed.addAll(hinted(step));
      goals.addAll(step.goals());
      transitions.add(step.transition().orElseThrow());
    }
    Query query =
        new Query(
            steps.get(0).assumed().stream().filter(needed::contains).toList(),
            List.of(transitions),
            Exprs.not(Exprs.and(Goal.formulas(goals))));
    return decider.refutes(query, limits.forQuery(query).turn(InnerLimits.BATCH));
  }

  /**
   * The largest subset of the goals that holds initially and is preserved, assuming only itself and
   * the given formulas. A goal with a lemma that is undecided is left out.
   */
  public List<Goal> largestInductiveSubset(List<Expr> given, List<Goal> goals) {
    List<Goal> kept = new ArrayList<>(goals);
    dropFailures(Obligation.initiation(net, kept), kept);
    List<Transition> transitions = net.transitions();
    // It ends when every transition in a row has preserved all that is kept.
    for (int i = 0, passed = 0; passed < transitions.size(); i = (i + 1) % transitions.size()) {
      List<Expr> assumed = Obligation.assuming(given, kept);
      Obligation step = Obligation.consecution(assumed, transitions.get(i), kept);
      passed = dropFailures(step, kept) ? 0 : passed + 1;
    }
    return kept;
  }

  private boolean dropFailures(Obligation obligation, List<Goal> goals) {
    return goals.removeAll(
        failures(obligation).flatMap(failure -> failure.obligation().goals().stream()).toList());
  }

  /**
   * A counterexample to induction, or a step that is undecided; empty only if every transition
   * preserves every goal, assuming the goals and the given formulas. It is meant to be called again
   * and again while a search changes its goals, and does not repeat work that still stands.
   */
  public Optional<Failure> counterexample(List<Expr> given, List<Goal> goals) {
    List<Expr> assumed = Obligation.assuming(given, goals);
    Set<Expr> present = Obligation.identitySet(assumed);
    IdentityHashMap<List<Expr>, Boolean> stillAssumed = new IdentityHashMap<>();
    // A goal that was proved from an assumption which has since gone is likely to be proved again,
    // so the goals that were never proved go first.
    return counterexample(assumed, goals, used -> true)
        .or(
            () ->
                counterexample(
                    assumed,
                    goals,
                    used -> stillAssumed.computeIfAbsent(used, present::containsAll)));
  }

  private Optional<Failure> counterexample(
      List<Expr> assumed, List<Goal> goals, Predicate<List<Expr>> stands) {
    List<Transition> transitions = net.transitions();
    for (int i = 0; i < transitions.size(); i++) {
      Transition transition = transitions.get(suspect);
      Map<Goal, List<Expr>> proofs = preserved.computeIfAbsent(transition, key -> new HashMap<>());
      List<Goal> open = new ArrayList<>(goals);
      open.removeIf(goal -> proofs.containsKey(goal) && stands.test(proofs.get(goal)));
      Obligation obligation = Obligation.consecution(assumed, transition, open);
      Optional<Failure> failure = anyFailure(obligation);
      if (failure.isPresent()) {
        return failure;
      }
      obligation.goals().forEach(goal -> proofs.put(goal, assumed));
      suspect = (suspect + 1) % transitions.size();
    }
    return Optional.empty();
  }

  private Optional<Failure> anyFailure(Obligation obligation) {
    Answer answer = decide(obligation);
    if (answer instanceof Answer.Impossible) {
      return Optional.empty();
    } else if (obligation.goals().size() == 1) {
      return Optional.of(new Failure(obligation, answer));
    }
    List<Goal> broken =
        answer instanceof Answer.Found found
            ? brokenBy(found.run(), obligation.goals())
            : List.of();
    return broken.isEmpty()
        ? failures(obligation).findFirst()
        : Optional.of(new Failure(obligation.withGoals(broken), answer));
  }

  private List<Goal> brokenBy(Run run, List<Goal> goals) {
    Evaluator evaluator = new Evaluator(net, run.interpretation());
    try {
      return goals.stream().filter(goal -> !evaluator.holds(goal.formula(), run.last())).toList();
    } catch (CannotJudgeException e) {
      return List.of();
    }
  }

  /** Whether a short try proves the obligation from the assumptions that the hints name. */
  private boolean provesQuickly(Obligation obligation) {
    if (obligation.goals().isEmpty()) {
      return true;
    }
    List<Expr> needed = hinted(obligation);
    Query query = new Obligation(needed, obligation.transition(), obligation.goals()).query();
    // Without its hints, a goal may be far harder to prove.
    long work =
        needed.size() < obligation.assumed().size() ? InnerLimits.BATCH : quickWork(obligation);
    return decider.refutes(query, limits.forQuery(query).turn(work));
  }

  /**
   * The work for a quick try. One that fails may use it all, since solvers often stall where they
   * cannot prove, so it gets no more than a glimpse for each query that it could save.
   */
  private static long quickWork(Obligation obligation) {
    return Math.min(InnerLimits.BATCH, InnerLimits.QUICK_TRY * obligation.goals().size());
  }

  private List<Expr> hinted(Obligation obligation) {
    Set<Expr> needed = Obligation.identitySet(Goal.formulas(obligation.goals()));
    for (Goal goal : obligation.goals()) {
      Optional<List<Expr>> hint = hint(obligation, goal);
      if (hint.isEmpty()) {
        return obligation.assumed();
      }
      needed.addAll(hint.get());
    }
    return obligation.assumed().stream().filter(needed::contains).toList();
  }

  private Optional<List<Expr>> hint(Obligation obligation, Goal goal) {
    return obligation
        .transition()
        .flatMap(step -> hints.ofStep(goal.formula(), net.transitions().indexOf(step)));
  }

  private boolean needsExists(Obligation obligation, Goal goal) {
    return hint(obligation, goal)
        .filter(
            needed ->
                hasExists(goal.formula()) || needed.stream().anyMatch(InductionChecker::hasExists))
        .isPresent();
  }

  /** Whether assuming the formula may add tokens to a query. */
  public static boolean hasExists(Expr formula) {
    return Exprs.contains(
        formula, inner -> inner instanceof Expr.TokenQuantifier some && !some.universal());
  }
}
