package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Type;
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
  private List<Term> assumed = List.of();
  private boolean copied;

  /** Grounds nothing yet; the query tells which assumptions and types matter. */
  Attempt(Decider decider, Query query, Effort effort, Deadline deadline) {
    this.decider = decider;
    this.effort = effort;
    this.deadline = deadline;
    Net net = decider.net();
    List<Assumption> assumptions = new ArrayList<>();
    for (Net.Fact axiom : net.axioms()) {
      assumptions.addAll(decider.formulas().assumptions(axiom.formula()));
    }
    for (Expr formula : query.start()) {
      assumptions.addAll(decider.formulas().assumptions(formula));
    }
    tiers = Assumption.inTiers(net, assumptions, query);
    grounding =
        new Grounding(
            decider, effort, occupied(net, assumptions), quantifiedTypes(net, query), deadline);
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

  /** The opaque types whose size the query can tell. */
  private static List<Type> quantifiedTypes(Net net, Query query) {
    List<Type> types = new ArrayList<>(net.types());
    types.removeIf(Type::isFinite);
    if (!types.isEmpty()) {
      List<Expr> terms = new ArrayList<>(query.start());
      terms.addAll(List.of(net.axiom(), query.end()));
      query.steps().forEach(step -> step.forEach(transition -> terms.addAll(transition.terms())));
      types.removeIf(type -> terms.stream().noneMatch(term -> quantifies(term, type)));
    }
    return types;
  }

  private static boolean quantifies(Expr term, Type type) {
    return Exprs.contains(
        term, inner -> inner instanceof Expr.Quantified any && any.local().type() == type);
  }

  /** Grounds the query's steps and its end. */
  void ground(Query query) {
    query.steps().forEach(grounding::step);
    grounding.requireAtEnd(grounding.terms().bool(true), query.end(), null);
  }

  /** Grounds the assumptions of one tier, unless that is done; true if there were any. */
  boolean assume(int tier) {
    List<Assumption> assumptions = tiers.get(tier);
    grounding.assumeAtStart(assumptions);
    boolean any = !assumptions.isEmpty();
    assumptions.clear();
    return any;
  }

  /** Checks with the assumptions that bear on the query, the costly ones only if need be. */
  Status checkRelated(Term goal, OptionalLong mostTokens) {
    assume(0);
    Status status = check(goal, mostTokens);
    return status != Status.UNSATISFIABLE && assume(1) ? check(goal, mostTokens) : status;
  }

  /**
   * Looks for a run of the query, which has been grounded under the goal.
   *
   * @return a verdict, or why there is none, which may be {@link #INCONCLUSIVE}
   */
  Answer solve(Query query, Term goal, OptionalLong mostTokens) {
    Status status = checkRelated(goal, mostTokens);
    if (status == Status.SATISFIABLE && !tiers.get(2).isEmpty() && effort.spares() == 0) {
      // What the query does not touch often holds as it is, of empty places and values of 0.
      Answer answer = replay(query);
      if (answer instanceof Answer.Found) {
        return answer;
      }
    }
    if (status != Status.UNSATISFIABLE && assume(2)) {
      status = check(goal, mostTokens);
    }
    return switch (status) {
      case UNSATISFIABLE -> effort.canProve() ? proof() : INCONCLUSIVE;
      case UNKNOWN -> Answer.Undecided.unknown(grounding.session().reason());
      case SATISFIABLE -> realize(query);
    };
  }

  private Status check(Term goal, OptionalLong mostTokens) {
    Terms terms = grounding.terms();
    assumed = new ArrayList<>(List.of(goal, grounding.complete()));
    if (mostTokens.isPresent()) {
      assumed.add(terms.atMost(grounding.size(), terms.integer(mostTokens.getAsLong())));
    }
    if (!effort.canProve()) {
      assumed.add(grounding.counts().allNamed());
    }
    copied = false;
    return grounding.session().check(deadline, assumed);
  }

  /** The answer after a check that found no model. */
  Answer proof() {
    decider.transcript().noteRefuted(grounding.session());
    return new Answer.Impossible();
  }

  /** Tries to make the nameless tokens of a satisfiable check into real ones. */
  private Answer realize(Query query) {
    Answer answer = replay(query);
    Counts counts = grounding.counts();
    if (answer == INCONCLUSIVE && counts.hasRemainders()) {
      List<Term> common = assumed;
      for (boolean copies : effort.spares() > 0 ? List.of(true, false) : List.of(false)) {
        copied = copies;
        assumed = new ArrayList<>(common);
        assumed.add(copies ? counts.allCopies() : counts.allNamed());
        if (grounding.session().check(deadline, assumed) == Status.SATISFIABLE) {
          answer = replay(query);
          if (answer != INCONCLUSIVE) {
            break;
          }
        }
      }
    }
    return answer;
  }

  /** The evaluator's view of the last model. */
  Answer replay(Query query) {
    try {
      Optional<Run> run =
          new Candidate(decider, grounding, copied, deadline).replay(query, deadline);
      if (run.isEmpty()) {
        return INCONCLUSIVE;
      }
      decider.transcript().noteSatisfied(grounding.session());
      return new Answer.Found(run.get());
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
