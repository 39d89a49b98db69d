package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;

/**
 * A conjunct, in normal form, of what a query starts from.
 *
 * @param topics a bit for each place, variable, constant, function and opaque type that it is about
 * @param nesting how many of its universals stand inside one another
 * @param costly whether it may slow a query down badly, or keep it from being decided
 */
record Assumption(Expr formula, BitSet topics, int nesting, boolean costly) {
  private static final int CHEAP_NESTING = 4;
  private static final int FEASIBLE_NESTING = 6;

  static Assumption of(Net net, Expr formula) {
    BitSet topics = new BitSet();
    addTopics(net, formula, topics);
    int nesting = nesting(formula);
    return new Assumption(
        formula, topics, nesting, nesting > CHEAP_NESTING || isCostly(formula, false));
  }

  /** Whether its instances may well be too many to ground, or to evaluate. */
  boolean isHuge() {
    return nesting > FEASIBLE_NESTING;
  }

  private static int nesting(Expr expr) {
    int deepest = 0;
    for (Expr child : Exprs.children(expr)) {
      deepest = Math.max(deepest, nesting(child));
    }
    return expr instanceof Expr.Quantified any && any.universal() ? deepest + 1 : deepest;
  }

  /**
   * Groups assumptions in the order in which to try them: the cheap ones that bear on the query,
   * the costly ones that do, and the rest with the huge ones. Having no model with some of them is
   * already a proof.
   */
  static List<List<Assumption>> inTiers(Net net, List<Assumption> assumptions, Query query) {
    BitSet topics = topics(net, query);
    boolean[] related = new boolean[assumptions.size()];
    boolean grown = true;
    for (boolean forward = true; grown; forward = !forward) {
      grown = false;
      for (int step = 0; step < related.length; step++) {
        int i = forward ? step : related.length - 1 - step;
        BitSet own = assumptions.get(i).topics;
        if (!related[i] && (own.isEmpty() || own.intersects(topics))) {
          related[i] = true;
          topics.or(own);
          grown = true;
        }
      }
    }
    List<List<Assumption>> tiers = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < related.length; i++) {
      Assumption assumption = assumptions.get(i);
      tiers.get(!related[i] || assumption.isHuge() ? 2 : assumption.costly ? 1 : 0).add(assumption);
    }
    return tiers;
  }

  private static BitSet topics(Net net, Query query) {
    BitSet topics = new BitSet();
    addTopics(net, query.end(), topics);
    for (List<Transition> step : query.steps()) {
      for (Transition transition : step) {
        for (Transition.Input input : transition.inputs()) {
          topics.or(input.places().indices());
        }
        for (Transition.Broadcast broadcast : transition.broadcasts()) {
          topics.or(broadcast.places().indices());
        }
        for (Expr term : transition.terms()) {
          addTopics(net, term, topics);
        }
      }
    }
    return topics;
  }

  private static void addTopics(Net net, Expr expr, BitSet topics) {
    int variables = net.places().size();
    int constants = variables + net.variables().size();
    int functions = constants + net.constants().size();
    int types = functions + net.functions().size();
    if (expr instanceof Expr.TokenQuantifier quantifier) {
      topics.or(quantifier.places().indices());
    } else if (expr instanceof Expr.Count count) {
      topics.or(count.places().indices());
    } else if (expr instanceof Expr.Variable variable) {
      topics.set(variables + variable.index());
    } else if (expr instanceof Expr.Constant constant) {
      topics.set(constants + constant.index());
    } else if (expr instanceof Expr.Application application) {
      topics.set(functions + application.function().index());
    }
    if (expr.type().kind() == Type.Kind.OPAQUE) {
      topics.set(types + net.types().indexOf(expr.type()));
    }
    for (Expr child : Exprs.children(expr)) {
      addTopics(net, child, topics);
    }
  }

  private static boolean isCostly(Expr expr, boolean underUniversal) {
    boolean inner = underUniversal;
    if (expr instanceof Expr.Quantified quantified) {
      boolean tokens = quantified instanceof Expr.TokenQuantifier;
      if (quantified.universal()) {
        inner = true;
        if (!tokens && !quantified.local().type().isFinite()) {
          return true;
        }
      } else if (tokens && underUniversal && !Exprs.freeLocals(quantified).isEmpty()) {
        return true;
      }
    } else if (expr instanceof Expr.Operation product && product.operator() == Operator.MULTIPLY) {
      if (product.operands().stream().filter(f -> !(f instanceof Expr.Literal)).count() > 1) {
        return true;
      }
    }
    for (Expr child : Exprs.children(expr)) {
      if (isCostly(child, inner)) {
        return true;
      }
    }
    return false;
  }
}
