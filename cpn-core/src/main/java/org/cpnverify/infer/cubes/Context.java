package org.cpnverify.infer.cubes;

import java.util.function.Predicate;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.infer.Problem;
import org.cpnverify.infer.explore.Explorer;
import org.cpnverify.infer.explore.Layout;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;

/** What the parts of one search share. */
final class Context {
  final Net net;
  final Expr property;
  final Explorer explorer;
  final Symbols symbols;
  final Wording wording;
  final Budget budget;
  final Cover cover;

  /** Whether the net orders or adds numbers, and does not only tell them apart. */
  final boolean ordersNumbers;

  /** Whether cubes may speak of all the tokens that they do not name. */
  final boolean tracksOthers;

  private final Decider decider;
  private final Deadline deadline;

  Context(Problem problem, Explorer explorer, Decider decider, boolean tracksOthers) {
    this.net = problem.net();
    this.property = problem.property();
    this.deadline = problem.deadline();
    this.explorer = explorer;
    this.decider = decider;
    this.tracksOthers = tracksOthers;
    symbols = new Symbols(explorer.machine().layout());
    wording = new Wording(symbols);
    budget = new Budget(deadline);
    cover = new Cover(symbols, budget);
    ordersNumbers = mentions(Context::ordersNumbers);
  }

  private static boolean ordersNumbers(Expr expr) {
    return expr instanceof Expr.Operation operation
        && operation.operand(0).type().isNumeric()
        && operation.operator() != Operator.EQUAL
        && operation.operator() != Operator.NOT_EQUAL;
  }

  /** Whether the net or the property has a term that passes the test. */
  boolean mentions(Predicate<Expr> test) {
    return Layout.terms(net, property).stream().anyMatch(term -> Exprs.contains(term, test));
  }

  Translator translator(int tokens) {
    return new Translator(symbols, budget, tokens, tracksOthers);
  }

  /**
   * Visits each consistent branch of a region until the visitor says to stop, which gives false.
   */
  boolean everyBranch(Preimages.Region region, Predicate<Facts> visitor) {
    return new Branches(budget, facts -> false, visitor)
        .visit(new Facts(symbols, region.tokens()), region.formula());
  }

  Answer decide(Query query) {
    budget.spend(Budget.SOLVER_CALL);
    Answer answer = decider.decide(query, deadline);
    deadline.check();
    return answer;
  }

  boolean refutes(Query query) {
    budget.spend(Budget.SOLVER_CALL / 2);
    boolean refuted = decider.refutes(query, deadline);
    deadline.check();
    return refuted;
  }
}
