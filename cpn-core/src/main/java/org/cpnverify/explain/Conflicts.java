package org.cpnverify.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.explain.Conflict.Condition;
import org.cpnverify.logic.Images;
import org.cpnverify.model.Check;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Position;
import org.cpnverify.model.Transition;
import org.cpnverify.smt.Solver;

/** Cuts conditions that are known to have no model down to those that are at fault. */
public final class Conflicts {
  private final Net net;
  private final Solver solver;
  private final Deadline deadline;

  public Conflicts(Net net, Solver solver, Deadline deadline) {
    this.net = net;
    this.solver = solver;
    this.deadline = deadline;
  }

  public Conflict inInit() {
    List<Condition> conditions = new ArrayList<>();
    net.inits().forEach(init -> conditions.addAll(split("init", init.position(), init.formula())));
    return narrow(conditions, formula -> Query.marking(List.of(), formula));
  }

  public Conflict in(Check.Logic check) {
    return narrow(
        split(check.name(), check.position(), check.formula()),
        formula -> Query.marking(List.of(), new Images(net).expand(formula)));
  }

  public Conflict in(Transition transition) {
    return narrow(
        split("guard", transition.position(), transition.condition()),
        guard -> Query.step(List.of(), withGuard(transition, guard), Exprs.TRUE));
  }

  private static Transition withGuard(Transition like, Expr guard) {
    return new Transition(
        like.name(),
        like.parameters(),
        like.inputs(),
        like.outputs(),
        guard,
        List.of(),
        List.of(),
        like.position());
  }

  private static List<Condition> split(String origin, Position position, Expr formula) {
    return Exprs.conjuncts(formula).stream()
        .map(conjunct -> new Condition(origin, position, conjunct, false))
        .toList();
  }

  /** Leaves out stretches of conditions, from long ones to single ones, while time lasts. */
  private Conflict narrow(List<Condition> own, Function<Expr, Query> query) {
    List<Condition> kept = new ArrayList<>();
    for (Net.Fact axiom : net.axioms()) {
      for (Expr conjunct : Exprs.conjuncts(axiom.formula())) {
        kept.add(new Condition("axiom", axiom.position(), conjunct, true));
      }
    }
    kept.addAll(own);
    for (int stretch = Integer.highestOneBit(kept.size()); stretch > 0; stretch /= 2) {
      for (int end = kept.size(); end >= stretch && !deadline.hasExpired(); end -= stretch) {
        List<Condition> fewer = new ArrayList<>(kept);
        fewer.subList(end - stretch, end).clear();
        if (!fewer.isEmpty() && isImpossible(fewer, query)) {
          kept = fewer;
        }
      }
    }
    return new Conflict(kept);
  }

  private boolean isImpossible(List<Condition> conditions, Function<Expr, Query> query) {
    List<Net.Fact> axioms = new ArrayList<>();
    List<Expr> others = new ArrayList<>();
    for (Condition condition : conditions) {
      if (condition.isAxiom()) {
        axioms.add(new Net.Fact(condition.formula(), condition.position()));
      } else {
        others.add(condition.formula());
      }
    }
    Decider decider = new Decider(Nets.with(net, axioms, net.transitions()), solver);
    return decider.decide(query.apply(Exprs.and(others)), deadline) instanceof Answer.Impossible;
  }
}
