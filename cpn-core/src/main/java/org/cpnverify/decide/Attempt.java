package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Net;
import org.cpnverify.smt.Session;
import org.cpnverify.smt.Status;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;
import org.cpnverify.smt.UnreadableModelException;

/** One grounding of a query, with one effort, and the checks on it. */
final class Attempt implements AutoCloseable {
  /** The models that an attempt found were not runs, and more effort may settle the query. */
  static final Answer.Undecided INCONCLUSIVE = Answer.Undecided.unknown("no model is a run");

  private final Decider decider;
  private final Effort effort;
  private final Deadline deadline;
  private final Grounding grounding;
  private final List<List<Assumption>> tiers;

  /** Grounded with the first tier. The evaluator has a quicker check of its own for it. */
  private final List<Assumption> typeInvariant = new ArrayList<>();

  private final List<Expr> grounded = new ArrayList<>();
  private List<Term> assumed = List.of();
  private boolean copied;

  /** Grounds nothing yet; the query tells which assumptions, types and places matter. */
  Attempt(Decider decider, Query query, Effort effort, Deadline deadline) {
    this(decider, query, effort, true, deadline);
  }

  /** If {@code bySymmetry}, tokens start in only one of any places that the query treats alike. */
  Attempt(Decider decider, Query query, Effort effort, boolean bySymmetry, Deadline deadline) {
    this.decider = decider;
    this.effort = effort;
    this.deadline = deadline;
    Net net = decider.net();
    List<Assumption> assumptions = new ArrayList<>();
    for (Net.Fact axiom : net.axioms()) {
      assumptions.addAll(decider.formulas(effort).assumptions(axiom.formula()));
    }
    for (Expr formula : net.typeInvariant()) {
      typeInvariant.addAll(decider.formulas(effort).assumptions(formula));
    }
    for (Expr formula : query.start()) {
      assumptions.addAll(decider.formulas(effort).assumptions(formula));
    }
    tiers = Assumption.inTiers(net, assumptions, query);
    if (effort.relations()) {
      // Nothing is multiplied out here, and showing that a part has a model is the costly thing.
      tiers.get(0).addAll(tiers.get(1));
      tiers.get(0).addAll(tiers.get(2));
      tiers.get(1).clear();
      tiers.get(2).clear();
    }
    BitSet occupied = occupied(net, assumptions);
    if (bySymmetry) {
      occupied.and(
          PlaceSymmetry.representatives(
              net.places().size(), decider.formulas(effort).placeSets(query)));
    }
    grounding = new Grounding(decider, query, effort, occupied, deadline);
  }

  Grounding grounding() {
    return grounding;
  }

  private static BitSet occupied(Net net, List<Assumption> assumptions) {
    BitSet occupied = new BitSet();
    occupied.set(0, net.places().size());
    for (Assumption assumption : assumptions) {
      if (assumption.formula() instanceof Expr.TokenQuantifier all
          && all.universal()
          && Exprs.is(all.body(), false)) {
        occupied.andNot(all.places().indices());
      }
    }
    return occupied;
  }

  /** Grounds the query's steps and its end. */
  void ground(Query query) {
    ground(query, grounding.terms().bool(true));
  }

  /** Grounds the query's steps, and its end for where the goal holds. */
  void ground(Query query, Term goal) {
    query.steps().forEach(grounding::step);
    grounding.requireAtEnd(goal, query.end(), null);
  }

  /**
   * The session, with all that the query says, for an effort that takes all assumptions at once.
   */
  Session completed() {
    assume(0);
    grounding.complete();
    return grounding.session();
  }

  /** Whether the first model without the goal is a run of the query, if that is cheap to ask. */
  boolean findsAtOnce(Query query, Term goal) {
    Term without = grounding.terms().not(goal);
    Deadline limit =
        decider.templates(query).isEmpty() ? deadline : deadline.turn(InnerLimits.QUICK_TRY);
    return !hasHugeAssumption()
        && !decider.traits(query).favoursTemplates()
        && checkRelated(without, OptionalLong.empty(), limit) == Status.SATISFIABLE
        && replay(query, limit) instanceof Answer.Found;
  }

  /** Whether the related assumptions alone prove that no run reaches the goal. */
  boolean refutes(Term goal) {
    Status status;
    do {
      status = checkRelated(goal, OptionalLong.empty(), deadline);
    } while (status == Status.SATISFIABLE && grounding.refine());
    return status == Status.UNSATISFIABLE
        && refutation(OptionalLong.empty()) instanceof Answer.Impossible;
  }

  private boolean hasHugeAssumption() {
    return tiers.get(2).stream().anyMatch(Assumption::isHuge);
  }

  /** Grounds the assumptions of one tier, unless that is done; true if there were any. */
  private boolean assume(int tier) {
    grounding.assumeAtStart(typeInvariant);
    typeInvariant.clear();
    List<Assumption> assumptions = tiers.get(tier);
    grounding.assumeAtStart(assumptions);
    assumptions.forEach(assumption -> grounded.add(assumption.formula()));
    boolean any = !assumptions.isEmpty();
    assumptions.clear();
    return any;
  }

  /** Checks with the assumptions that bear on the query, the costly ones only if need be. */
  private Status checkRelated(Term goal, OptionalLong mostTokens, Deadline limit) {
    assume(0);
    Status status = check(goal, mostTokens, limit);
    return status != Status.UNSATISFIABLE && assume(1) ? check(goal, mostTokens, limit) : status;
  }

  /**
   * Looks for a run of the query, which has been grounded under the goal.
   *
   * @return a verdict, or why there is none, which may be {@link #INCONCLUSIVE}
   */
  Answer solve(Query query, Term goal, OptionalLong mostTokens, Deadline deadline) {
    Answer answer;
    do {
      answer = solveAsGrounded(query, goal, mostTokens, deadline);
    } while (answer == INCONCLUSIVE && grounding.refine());
    return answer;
  }

  private Answer solveAsGrounded(
      Query query, Term goal, OptionalLong mostTokens, Deadline deadline) {
    boolean huge = hasHugeAssumption();
    Status status;
    try {
      Deadline limit = huge ? deadline.turn(InnerLimits.BEFORE_HUGE_ASSUMPTIONS) : deadline;
      status = checkRelated(goal, mostTokens, limit);
    } catch (Deadline.Expired e) {
      deadline.check();
      status = Status.UNKNOWN;
      assume(1);
    }
    if (status == Status.SATISFIABLE && !huge && !tiers.get(2).isEmpty()) {
      // The unrelated assumptions often hold of the model's empty places and values of 0.
      if (replay(query, deadline) instanceof Answer.Found found) {
        return found;
      } else if (realize(() -> replay(grounded, query.end(), deadline), deadline) == INCONCLUSIVE) {
        return INCONCLUSIVE;
      }
    }
    if (status != Status.UNSATISFIABLE && assume(2)) {
      status = check(goal, mostTokens, deadline);
    }
    return switch (status) {
      case UNSATISFIABLE -> refutation(mostTokens);
      case UNKNOWN -> Answer.Undecided.unknown(grounding.session().reason());
      case SATISFIABLE -> realize(() -> replay(query, deadline), deadline);
    };
  }

  private Status check(Term goal, OptionalLong mostTokens, Deadline limit) {
    Terms terms = grounding.terms();
    assumed = new ArrayList<>(List.of(goal, grounding.complete()));
    if (mostTokens.isPresent()) {
      assumed.add(terms.atMost(grounding.size(), terms.integer(mostTokens.getAsLong())));
    }
    if (effort.boundsTokens()) {
      assumed.add(grounding.remainders().allNamed());
    }
    copied = false;
    return grounding.session().check(limit, assumed);
  }

  /**
   * The answer after a check that found no model. Only here does a query become impossible, and the
   * transcript gets the check if it holds for any number of tokens.
   */
  private Answer refutation(OptionalLong mostTokens) {
    boolean allFit = effort.tokenBound() >= mostTokens.orElse(Long.MAX_VALUE);
    if (allFit ? effort.template().narrows() : !effort.canProve()) {
      return INCONCLUSIVE;
    } else if (mostTokens.isEmpty()) {
      decider.transcript().noteRefuted(grounding.session());
    }
    return new Answer.Impossible();
  }

  /** Tries to make the nameless tokens of a satisfiable check into real ones. */
  private Answer realize(Supplier<Answer> replay, Deadline deadline) {
    Answer answer = replay.get();
    if (answer == INCONCLUSIVE && grounding.remainders().count() > 0) {
      List<Term> common = assumed;
      copied = true;
      for (Term way : waysToName()) {
        assumed = new ArrayList<>(common);
        assumed.add(way);
        if (grounding.session().check(deadline, assumed) == Status.SATISFIABLE) {
          answer = replay.get();
          if (answer != INCONCLUSIVE) {
            break;
          }
        }
      }
    }
    return answer;
  }

  /** Those of the remainders, and the same again with room in the maps for what weights create. */
  private Set<Term> waysToName() {
    Terms terms = grounding.terms();
    Term room =
        terms.and(
            grounding.steps().stream().map(step -> step.weights().namelessMayBeNew()).toList());
    List<Term> plain = grounding.remainders().waysToName();
    Set<Term> ways = new LinkedHashSet<>(plain);
    plain.forEach(way -> ways.add(terms.and(way, room)));
    return ways;
  }

  /** Has the evaluator judge the last model, against the query as it was asked. */
  Answer replay(Query query, Deadline limit) {
    List<Expr> start = new ArrayList<>(query.start());
    start.add(decider.net().axiom());

    Answer answer = replay(start, query.end(), limit);
    if (answer instanceof Answer.Found) {
      decider.transcript().noteSatisfied(grounding.session());
    }
    return answer;
  }

  private Answer replay(List<Expr> start, Expr end, Deadline limit) {
    try {
      Candidate candidate = new Candidate(decider, grounding, copied, limit);
      Optional<Run> run = candidate.replay(start, end, limit);
      return run.isPresent() ? new Answer.Found(run.get()) : INCONCLUSIVE;
    } catch (UnreadableModelException | CannotJudgeException e) {
      return Answer.Undecided.unknown(
          "the solver's example could not be confirmed: " + e.getMessage());
    }
  }

  /** What the last check assumed. */
  List<Term> assumed() {
    return assumed;
  }

  @Override
  public void close() {
    grounding.close();
  }
}
