package org.cpnverify.infer.clauses;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.induction.Goal;
import org.cpnverify.induction.InductionChecker;
import org.cpnverify.induction.Obligation;
import org.cpnverify.infer.ProofMinimizer;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.logic.Simplifier;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Work;

/**
 * The Houdini algorithm over all the clauses of one {@link ClauseSpace} that hold in the samples,
 * without listing those clauses. A clause becomes a candidate only when it rules out the first
 * marking of a counterexample to induction. If no clause rules that marking out, then every
 * inductive set of clauses allows it and its successor, so both become samples and the candidates
 * that they break are dropped. That ends in a proof if the space has one.
 */
final class Houdini {
  /** Where the search stands. */
  enum Status {
    OPEN,
    PROVED,
    FAILED
  }

  /**
   * A clause that is believed to be an invariant.
   *
   * @param helps the goal whose counterexample it rules out; it is dropped when that goal is
   * @param step the transition of that counterexample, if it had one
   */
  private record Candidate(
      ClauseSpace.Guess clause, Goal goal, Goal helps, Optional<Transition> step) {}

  /**
   * Each time that a candidate has been broken so often, it is asked whether it is still needed.
   */
  private static final int PATIENCE = 3;

  private static final long MINIMIZING = 3 * Work.SECOND;

  private final Net net;

  private final Work work;
  private final Decider decider;
  private final ClauseSpace space;
  private final InductionChecker checker;
  private final Goal property;
  private final Demand demand;
  private final List<Candidate> candidates = new ArrayList<>();

  /** How often each goal has been broken. Patterns make way for each other instead. */
  private final Multiset<Goal> breaks = HashMultiset.create();

  private final boolean prunes;

  private SafetyProblem problem;
  private Status status = Status.OPEN;

  Houdini(SafetyProblem problem, Level level, Demand demand, Decider decider, Work work) {
    this.demand = demand;
    this.problem = problem;
    this.net = problem.net();

    this.work = work;
    this.decider = decider;
    prunes = !level.equals(Level.PATTERNS);
    property = new Goal(problem.property());
    space = level.space(problem, decider, work);
    checker = new InductionChecker(decider, this::limit);
    dropRefuted();
  }

  private Deadline limit(Query query) {
    work.spend(ProofMinimizer.estimatedWork(query));
    return problem.deadline().withinWork(InnerLimits.SEARCH_QUERY);
  }

  /** Once the search has failed, a run that shows why, if it has met one. */
  Optional<Run> bug() {
    return space.bug();
  }

  int size() {
    return candidates.size();
  }

  /** Prepares another turn at the same problem, of which more may be established by now. */
  void resume(SafetyProblem later, int effort) {
    problem = later;
    space.sample(later, effort);
    dropRefuted();
  }

  /** Goes on while work remains. */
  Status search() {
    while (status == Status.OPEN && work.remains()) {
      checker
          .counterexample(problem.established(), goals())
          .ifPresentOrElse(this::ruleOut, this::serveDemand);
    }
    return status;
  }

  /** The goals are inductive, so the search ends unless the demand needs more. */
  private void serveDemand() {
    Answer answer = demand.check(Obligation.assuming(problem.established(), goals()), this::limit);
    if (answer instanceof Answer.Impossible) {
      status = Status.PROVED;
      return;
    }
    ruleOut(
        new InductionChecker.Failure(Obligation.implication(List.of(), List.of(property)), answer));
    if (status == Status.FAILED
        && answer instanceof Answer.Found found
        && demand.concede(found.run())) {
      status = Status.OPEN;
    }
  }

  /**
   * At most so many clauses with which this one transition preserves the property. They hold
   * initially and in the samples, but need not be preserved themselves.
   */
  Optional<List<Expr>> support(Transition transition, int mostClauses) {
    while (status == Status.OPEN && work.remains() && size() <= mostClauses) {
      List<Expr> assumed = Obligation.assuming(problem.established(), goals());
      Obligation step = Obligation.consecution(assumed, transition, List.of(property));
      Answer answer = checker.decide(step);
      if (answer instanceof Answer.Impossible) {
        return Optional.of(simplified(candidates.stream().map(Candidate::goal).toList()));
      }
      ruleOut(new InductionChecker.Failure(step, answer));
    }
    return Optional.empty();
  }

  /** Once the property is proved, the clauses that are needed to make it inductive. */
  List<Expr> neededClauses() {
    if (candidates.stream().anyMatch(candidate -> candidate.clause().isCostly())) {
      return simplified(candidates.stream().map(Candidate::goal).toList());
    }
    List<Goal> hardestFirst =
        candidates.stream()
            .sorted(Comparator.comparingInt(candidate -> -candidate.clause().complexity()))
            .map(Candidate::goal)
            .toList();
    List<Goal> needed = new ArrayList<>(goals());
    needed.retainAll(
        new ProofMinimizer(decider, problem, MINIMIZING).needed(List.of(property), hardestFirst));
    return simplified(needed);
  }

  /**
   * Once the property is proved, the needed clauses, and the property unless they imply it. A
   * demand may need them all.
   */
  List<Expr> proof() {
    if (demand != Demand.NONE) {
      return Stream.concat(simplified(goals()).stream(), demand.guesses().stream())
          .filter(formula -> !Exprs.is(formula, true))
          .toList();
    }
    List<Expr> proof = new ArrayList<>(neededClauses());
    List<Expr> assumed = Obligation.assuming(problem.established(), Goal.of(proof));
    // Keeping the property costs the user one line, so the question gets only a glimpse.
    Deadline brief = problem.deadline().withinWork(InnerLimits.QUICK_TRY);
    if (!new InductionChecker(decider, query -> brief)
        .holds(Obligation.implication(assumed, List.of(property)))) {
      proof.add(property.formula());
    }
    return proof;
  }

  private List<Expr> simplified(List<Goal> goals) {
    Set<Goal> costly = new HashSet<>();
    candidates.stream()
        .filter(one -> one.clause().isCostly())
        .forEach(one -> costly.add(one.goal()));
    return goals.stream()
        .flatMap(
            goal ->
                costly.contains(goal)
                    ? Exprs.conjuncts(goal.formula()).stream()
                    : Stream.of(Simplifier.simplify(goal.formula())))
        .toList();
  }

  private List<Goal> goals() {
    List<Goal> goals = new ArrayList<>(List.of(property));
    candidates.forEach(candidate -> goals.add(candidate.goal()));
    return goals;
  }

  /** Changes the candidates so that the failure does not come again, or gives up. */
  private void ruleOut(InductionChecker.Failure failure) {
    problem.deadline().check();
    if (!(failure.answer() instanceof Answer.Found found)) {
      banHardest();
      return;
    }
    Run step = found.run();
    Goal broken = failure.obligation().goals().get(0);
    if (prunes && breaks.add(broken, 1) % PATIENCE == PATIENCE - 1 && dropNeedless(broken)) {
      return;
    }
    Optional<ClauseSpace.Guess> clause =
        space.separate(step, broken.formula(), Obligation.assuming(problem.established(), goals()));
    if (candidates.stream()
        .anyMatch(other -> other.goal() == broken && other.clause().isRefuted())) {
      dropRefuted();
    } else if (clause.isPresent()) {
      add(
          new Candidate(
              clause.get(),
              new Goal(clause.get().formula()),
              broken,
              failure.obligation().transition()));
    } else if (space.wasCutShort()) {
      problem.deadline().check();
    } else if (broken == property) {
      growOrFail();
    } else {
      space.concede(step);
      candidates.stream()
          .filter(candidate -> candidate.goal() == broken && !candidate.clause().isRefuted())
          .forEach(candidate -> candidate.clause().ban());
      dropRefuted();
      drop(candidate -> candidate.goal() == broken);
    }
  }

  /**
   * A clause may be true and yet need one clause after another, while later ones have long done its
   * job. This drops such a candidate, if the goal is one or helps one.
   */
  private boolean dropNeedless(Goal goal) {
    for (Candidate candidate : candidates) {
      if (candidate.goal() == goal
          && candidate.step().isPresent()
          && !candidate.clause().isCostly()) {
        List<Goal> rest = goals();
        rest.removeAll(dependents(candidate::equals));
        List<Expr> assumed = Obligation.assuming(problem.established(), rest);
        Query query =
            Obligation.consecution(assumed, candidate.step().get(), List.of(candidate.helps()))
                .query();
        if (!decider.refutes(query, limit(query).turn(InnerLimits.QUICK_TRY))) {
          return dropNeedless(candidate.helps());
        }
        drop(candidate::equals);
        return true;
      }
    }
    return false;
  }

  private void growOrFail() {
    status = space.grow() ? Status.OPEN : Status.FAILED;
  }

  private void add(Candidate candidate) {
    ClauseSpace.Guess clause = candidate.clause();
    Answer answer = checker.decide(Obligation.initiation(net, List.of(candidate.goal())));
    if (answer instanceof Answer.Impossible
        && candidates.stream().noneMatch(other -> other.clause().equals(clause))) {
      dropReplaced(candidate);
      candidates.add(candidate);
      dropCycles(candidate);
      return;
    } else if (answer instanceof Answer.Found found) {
      space.concede(found.run());
      dropRefuted();
    }
    // The solver and the samples may disagree on a marking with huge numbers or many tokens.
    if (!clause.isRefuted()) {
      clause.ban();
    }
  }

  /**
   * A clause may have ruled out a marking for a reason that is beside the point. Once a new one
   * rules that marking out too, the old one goes, unless others have been added for its sake.
   */
  private void dropReplaced(Candidate newer) {
    Set<Goal> helped = new HashSet<>(List.of(newer.helps()));
    candidates.forEach(candidate -> helped.add(candidate.helps()));
    drop(older -> !helped.contains(older.goal()) && newer.clause().takesOver(older.clause()));
  }

  /**
   * Two clauses that ask for witnesses in each other's places make queries very slow. So the older
   * goes for good if the newer does its job.
   */
  private void dropCycles(Candidate newer) {
    Expr formula = newer.goal().formula();
    if (!prunes || !InductionChecker.hasExists(formula)) {
      return;
    }
    for (Candidate older : List.copyOf(candidates)) {
      if (older.goal() != newer.goal()
          && InductionChecker.hasExists(older.goal().formula())
          && new WitnessGraph(List.of(formula)).closesCycle(older.goal().formula())
          && dropNeedless(older.goal())) {
        older.clause().ban();
      }
    }
  }

  /**
   * When the solver cannot answer, the latest clause with a quantifier or count inside is to blame.
   */
  private void banHardest() {
    for (int i = candidates.size() - 1; i >= 0; i--) {
      ClauseSpace.Guess clause = candidates.get(i).clause();
      if (clause.isHard()) {
        clause.ban();
        drop(candidate -> candidate.clause().equals(clause));
        return;
      }
    }
    status = Status.FAILED;
  }

  private void dropRefuted() {
    drop(candidate -> candidate.clause().isRefuted());
    if (space.isHopeless()) {
      growOrFail();
    }
  }

  /** Drops candidates, and with them those that were added for their sake. */
  private void drop(Predicate<Candidate> wrong) {
    Set<Goal> dropped = dependents(wrong);
    candidates.removeIf(candidate -> dropped.contains(candidate.goal()));
  }

  private Set<Goal> dependents(Predicate<Candidate> wrong) {
    Set<Goal> dropped = new HashSet<>();
    for (Candidate candidate : candidates) {
      if (dropped.contains(candidate.helps()) || wrong.test(candidate)) {
        dropped.add(candidate.goal());
      }
    }
    return dropped;
  }
}
