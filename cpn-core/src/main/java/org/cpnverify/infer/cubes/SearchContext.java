package org.cpnverify.infer.cubes;

import java.util.function.Predicate;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Net;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Layout;
import org.cpnverify.simulate.Simulator;

/** What the parts of one search share. */
final class SearchContext {
  /** More {@link Work} than setting up or tidying up takes, unless the cases explode. */
  static final long PLENTY = 10 * Work.SECOND;

  /** About how much {@link Work} an easy query takes. */
  private static final long SOLVER_CALL = 300_000;

  final Net net;
  final Expr property;
  final Simulator simulator;
  final Cells cells;
  final CubeFormulas formulas;

  final Subsumption subsumption;

  final CubeLimits limits;

  /** The most tokens that a candidate may name. */
  final int mostTokens;

  /** The largest number that a candidate may hold. */
  final long mostOffset;

  /** Whether a candidate must also hold in a sample from which some tokens were removed. */
  final boolean mayRestrict;

  /** Whether the net has arithmetic, counts, maps or functions. */
  final boolean computes;

  private final Decider decider;
  private final Work work;
  private long spent;
  private long limit = PLENTY;

  SearchContext(SafetyProblem problem, Simulator simulator, Decider decider, CubeLimits limits) {
    this.net = problem.net();
    this.property = problem.property();
    this.work = new Work(problem.deadline());
    this.simulator = simulator;
    this.decider = decider;
    this.limits = limits;
    cells = new Cells(simulator.machine().layout(), property);
    formulas = new CubeFormulas(cells);
    subsumption = new Subsumption(this);
    int named = Math.max(2, Witnesses.needed(property, false));
    mostTokens = named + limits.slack();
    mostOffset = cells.layout.largestNumber() + (1L << (2 * limits.slack())) - 3;
    computes = CubeSearch.computes(net, property);
    mayRestrict =
        !limits.tracksOthers()
            && hasUniversals()
            && !mentions(term -> term instanceof Expr.Count || term instanceof Expr.FilteredCount);
  }

  /** Whether the net or the property has a term that passes the test. */
  private boolean mentions(Predicate<Expr> test) {
    return Layout.terms(net, property).stream().anyMatch(term -> Exprs.contains(term, test));
  }

  /** Whether a guard, or the negation of the property, says something of every token. */
  boolean hasUniversals() {
    return Witnesses.needed(property, true) > 0
        || net.transitions().stream()
            .anyMatch(transition -> Witnesses.needed(transition.condition(), false) > 0);
  }

  FormulaTranslator translator(int tokens) {
    return new FormulaTranslator(this, tokens, limits.tracksOthers());
  }

  /**
   * Whether the test accepts every consistent branch of the region. It stops at the first that
   * fails.
   */
  boolean everyBranch(Preimages.Region region, Predicate<Conjunction> visitor) {
    return new CaseSplitter(this, facts -> false, visitor)
        .visit(new Conjunction(cells, region.tokens()), region.formula());
  }

  Answer decide(Query query) {
    spend(SOLVER_CALL);
    Answer answer = decider.decide(query, work.deadline().withinWork(InnerLimits.SEARCH_QUERY));
    work.deadline().check();
    return answer;
  }

  /** The steps of {@link Work} that this search has taken. */
  long spent() {
    return spent;
  }

  /** Makes {@link #spend} throw {@link TooManyCases} once so many more steps are taken. */
  void limitTo(long steps) {
    limit = spent + steps;
  }

  void spend(long steps) {
    spent += steps;
    work.spend(steps);
    if (spent > limit) {
      throw new TooManyCases();
    }
  }
}
