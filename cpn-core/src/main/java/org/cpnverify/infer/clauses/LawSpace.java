package org.cpnverify.infer.clauses;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Machine;
import org.cpnverify.simulate.State;
import org.cpnverify.smt.Solver;

/**
 * The clauses of another space, and the claims of some {@link Law}s. A step that tests a counter is
 * answered with a law about that counter if there is one. The clauses then supply what the law
 * rests on, such as that no tally is negative.
 */
final class LawSpace implements ClauseSpace {
  private static final int STATES = 4_000;
  private static final int STEPS = 600;
  private static final int MOST_ROUNDS = 4;
  private static final int FEWEST_FIRINGS = 5;
  private static final long SAMPLING = Work.SECOND / 12;

  /** What a query costs on top of the usual once it counts tokens. */
  private static final long COUNTING = Work.SECOND / 200;

  private final ClauseSpace clauses;
  private final Expr property;
  private final Solver solver;
  private final Work work;
  private final Machine machine;
  private final LongWalks walks;
  private final List<LawFinder> finders = new ArrayList<>();
  private final List<State> states = new ArrayList<>();
  private final Set<Expr> banned = new HashSet<>();
  private final List<Claimed> claims = new ArrayList<>();

  LawSpace(
      ClauseSpace clauses, List<Ledger> ledgers, SafetyProblem problem, Solver solver, Work work) {
    this.clauses = clauses;
    this.solver = solver;
    this.work = work;
    property = problem.property();
    machine = new Machine(problem.net(), property);
    PlaceColors colors = new PlaceColors(problem.net(), List.of(property));
    walks = new LongWalks(property, machine, colors, true, work);
    ledgers.forEach(ledger -> finders.add(new LawFinder(ledger, machine, work)));
    walk(1);
  }

  /** Each transition gets the same share of the steps that are read, however seldom it fires. */
  private void walk(int effort) {
    Multiset<List<Transition>> taken = HashMultiset.create();
    int share = STEPS / (1 + machine.layout().net().transitions().size());
    // A law knows nothing of a transition that has not fired, so that is worth more walks.
    for (int round = 0; round == 0 || (round < MOST_ROUNDS && isScarce(taken)); round++) {
      for (State state : walks.sample(STATES * effort, SAMPLING * effort)) {
        if (taken.add(last(1, state.transitions()), 1) < share) {
          states.add(state);
          List<State> step = last(2, state.path());
          for (LawFinder finder : finders) {
            if (!finder.isFull() && finder.add(step)) {
              // A threshold is reached from where the counters are high.
              walks.favor(state);
            }
          }
        }
      }
    }
    findLaws();
  }

  private boolean isScarce(Multiset<List<Transition>> taken) {
    return machine.layout().net().transitions().stream()
        .anyMatch(step -> taken.count(List.of(step)) < FEWEST_FIRINGS);
  }

  private static <T> List<T> last(int size, List<T> items) {
    return items.subList(Math.max(0, items.size() - size), items.size());
  }

  private void findLaws() {
    claims.clear();
    for (LawFinder finder : finders) {
      for (Ledger.Pivot pivot : finder.ledger().pivots()) {
        List<Expr> valid = new ArrayList<>(finder.find(pivot).map(Law::claims).orElse(List.of()));
        valid.removeIf(claim -> states.stream().anyMatch(machine.test(claim, false)));
        if (!valid.isEmpty()) {
          claims.add(new Claimed(this, Exprs.and(valid), finder, pivot));
        }
      }
    }
  }

  @Override
  public void sample(SafetyProblem problem, int effort) {
    clauses.sample(problem, effort);
    walk(effort);
  }

  @Override
  public Optional<Guess> separate(Run step, Expr broken, List<Expr> assumed) {
    if (claims.stream().anyMatch(claim -> assumed.contains(claim.formula))) {
      work.spend(COUNTING);
    }
    List<Expr> tested = new ArrayList<>(List.of(broken));
    step.firings().forEach(firing -> tested.add(firing.transition().guard()));
    Optional<Claimed> law =
        claims.stream().filter(claim -> claim.formula.equals(broken)).findFirst();
    if (law.isPresent()
        && packed(step)
            .filter(both -> law.get().finder.withstand(both, law.get().pivot))
            .isPresent()) {
      findLaws();
      if (law.get().isRefuted()) {
        return Optional.empty();
      }
    }
    Predicate<Claimed> isLikely =
        claim ->
            law.isEmpty()
                && tested.stream().anyMatch(test -> Tallies.reads(test, claim.pivot.counter()));
    return against(step, isLikely)
        .or(() -> clauseAgainst(step, broken, assumed))
        .or(() -> against(step, isLikely.negate()));
  }

  private Optional<Guess> clauseAgainst(Run step, Expr broken, List<Expr> assumed) {
    Optional<Guess> clause = clauses.separate(step, broken, assumed);
    while (clause.isPresent() && countsARange(clause.get().formula())) {
      clause.get().ban();
      clause = clauses.separate(step, broken, assumed);
    }
    return clause;
  }

  /**
   * If each number in a range has a token, and the tokens are no more than the numbers, then no two
   * share a number. No solver sees that, and each query would search in vain for an exception.
   */
  private boolean countsARange(Expr clause) {
    return Exprs.contains(clause, Expr.Count.class::isInstance)
        && claims.stream()
            .anyMatch(
                claim ->
                    claim.pivot.tokenSign() < 0 && Tallies.reads(clause, claim.pivot.counter()));
  }

  private Optional<Guess> against(Run step, Predicate<Claimed> among) {
    Evaluator evaluator =
        new Evaluator(machine.layout().net(), step.interpretation(), work.deadline());
    try {
      return claims.stream()
          .filter(claim -> among.test(claim) && !banned.contains(claim.formula))
          .filter(claim -> !evaluator.holds(claim.formula, step.first()))
          .findFirst()
          .map(Guess.class::cast);
    } catch (CannotJudgeException e) {
      return Optional.empty();
    }
  }

  @Override
  public void concede(Run run) {
    clauses.concede(run);
    List<State> step = packed(run).orElse(List.of());
    if (claims.stream()
        .anyMatch(claim -> step.stream().anyMatch(machine.test(claim.formula, false)))) {
      states.addAll(step);
      finders.forEach(finder -> finder.add(step));
      findLaws();
    }
  }

  private Optional<List<State>> packed(Run run) {
    List<State> step = new ArrayList<>();
    run.markings()
        .forEach(marking -> machine.pack(run.interpretation(), marking).ifPresent(step::add));
    return Optional.of(step).filter(all -> all.size() == run.markings().size());
  }

  @Override
  public boolean isHopeless() {
    return clauses.isHopeless() || walks.violation().isPresent();
  }

  @Override
  public Optional<Run> bug() {
    return walks.bug(solver);
  }

  /** What a law about this pivot claims. */
  private record Claimed(LawSpace space, Expr formula, LawFinder finder, Ledger.Pivot pivot)
      implements Guess {
    @Override
    public int complexity() {
      return Atoms.FAR * Atoms.subterms(List.of(formula), Expr.class).size();
    }

    @Override
    public boolean isRefuted() {
      return space.claims.stream().noneMatch(claim -> claim.formula.equals(formula));
    }

    @Override
    public boolean isHard() {
      return true;
    }

    @Override
    public boolean isCostly() {
      return Exprs.contains(formula, Expr.FilteredCount.class::isInstance);
    }

    @Override
    public void ban() {
      space.banned.add(formula);
    }
  }
}
