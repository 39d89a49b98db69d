package org.cpnverify.infer.clauses;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.decide.Decider;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.infer.counts.LinearInvariants;
import org.cpnverify.logic.NormalForm;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Value;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Layout;
import org.cpnverify.simulate.Samples;

/**
 * The clauses of one {@link Level}, with a {@link Table} of what its atoms say of all the samples.
 */
final class TableSpace implements ClauseSpace {
  private static final int FIRST_SAMPLES = 800;
  private static final int MOST_SAMPLES = 3_000;
  private static final int MOST_TESTED = 4_000;
  private static final long FINDING_KEYS = Work.SECOND / 100;

  private final Net net;
  private final Level level;
  private final Work work;
  private final AtomIndex atomIndex;
  private final Walks walks;
  private final Samples shared;
  private final Table samples;
  private final DeepSamples deep;
  private final Expr property;
  private final NarrowedGoal narrowed;

  private final Set<Set<Integer>> banned = new HashSet<>();

  /** The keys at which the step that was last separated had to be read. */
  private List<Value> stepKeys = new ArrayList<>();

  TableSpace(SafetyProblem problem, Level level, Decider decider, Work work) {
    this.net = problem.net();
    this.level = level;
    this.work = work;
    walks = new Walks(problem, work);
    shared = problem.samples();
    property = problem.property();
    deep = new DeepSamples(net, property, work);
    narrowed = new NarrowedGoal(net, property, guess -> sampleAgainst(guess).isPresent(), work);
    List<Expr> formulas = new ArrayList<>(problem.established());
    if (level.rich()) {
      formulas.addAll(new LinearInvariants(decider).find(problem));
    }
    Atoms atoms = new Atoms(net, problem.property(), formulas, level);
    List<Atom> all = new ArrayList<>(atoms.list());
    KeyNames keys = atoms.keys();
    List<Samples.Sample> first = moreSamples(problem, 1, keys);
    List<Atom> conditions =
        all.stream()
            .filter(atom -> atom.weight() < Atoms.FAR && !keys.areIn(atom.is(true)))
            .toList();
    AtomIndex phases = new AtomIndex(net, 1, KeyNames.NONE, conditions, t -> List.of());
    all.addAll(Equations.find(phases, atoms.counts(), first, work));
    if (!level.equals(Iterables.getLast(Level.ALL)) && pairsTokensOnly()) {
      all.removeIf(atom -> Exprs.contains(atom.is(true), Expr.Count.class::isInstance));
    }
    atomIndex = new AtomIndex(net, level.tokens(), keys, all, atoms::partners);
    samples = new Table(atomIndex, work);
    admit(first);
  }

  /**
   * Whether the property asks for a partner of each token, and nothing counts tokens. A count then
   * seldom helps, and beside such claims it makes queries very slow.
   */
  private boolean pairsTokensOnly() {
    return Atoms.subterms(List.of(NormalForm.of(property)), Expr.TokenQuantifier.class).stream()
            .anyMatch(some -> !some.universal() && !Exprs.freeLocals(some).isEmpty())
        && Atoms.subterms(Layout.terms(net, property), Expr.Count.class).isEmpty();
  }

  private List<Samples.Sample> moreSamples(SafetyProblem problem, int effort, KeyNames keys) {
    // Each name of keys multiplies what one sample shows, and what it costs.
    int wanted =
        (int) Math.min(MOST_SAMPLES, (long) FIRST_SAMPLES * effort) >> keys.locals().size();
    List<Samples.Sample> more = new ArrayList<>(walks.fromStarts(wanted));
    more.addAll(problem.samples().spread(wanted / 2));
    return more;
  }

  private void admit(List<Samples.Sample> markings) {
    markings.forEach(marking -> samples.add(marking, List.of()));
  }

  @Override
  public void sample(SafetyProblem problem, int effort) {
    admit(moreSamples(problem, effort, atomIndex.keys()));
  }

  @Override
  public Optional<Guess> separate(Run step, Expr broken, List<Expr> assumed) {
    Samples.Sample before = new Samples.Sample(step.interpretation(), step.first());
    stepKeys = new ArrayList<>(StepKeys.chosen(step));
    Optional<Guess> goal = broken.equals(property) ? narrowed.against(before) : Optional.empty();
    if (goal.isPresent()) {
      return goal;
    }
    Optional<Clause> clause = separate(before);
    if (clause.isEmpty() && atomIndex.keys().hasIntegers()) {
      work.spend(FINDING_KEYS);
      stepKeys.addAll(0, StepKeys.breaking(broken, step, net, work.deadline()));
      clause = separate(before);
    }
    return clause.map(found -> new Tabled(this, found));
  }

  /** Only a few samples are in the table, so the others get to refute each clause. */
  private Optional<Clause> separate(Samples.Sample marking) {
    Table rows = new Table(atomIndex, work).add(marking, stepKeys);
    while (true) {
      Optional<Clause> clause =
          new Separator(atomIndex, level, samples, banned, work).separate(rows);
      Optional<Samples.Sample> against =
          clause.flatMap(found -> sampleAgainst(found.formula(atomIndex)));
      if (against.isEmpty() || !samples.add(against.get(), List.of()).refutes(clause.get())) {
        return clause;
      }
    }
  }

  private Optional<Samples.Sample> sampleAgainst(Expr formula) {
    int quantifiers = Atoms.subterms(List.of(formula), Expr.Quantified.class).size();
    work.spend(20L * MOST_TESTED);
    return shared
        .against(formula, MOST_TESTED / Math.max(1, quantifiers * quantifiers))
        .or(() -> deep.against(formula));
  }

  @Override
  public void concede(Run run) {
    List<Value> keys = run.firings().isEmpty() ? List.of() : stepKeys;
    run.markings()
        .forEach(marking -> samples.add(new Samples.Sample(run.interpretation(), marking), keys));
    admit(walks.from(run));
    narrowed.concede(run);
    if (level.rich() && !run.firings().isEmpty()) {
      deep.grow();
    }
  }

  @Override
  public boolean isHopeless() {
    return walks.brokeProperty();
  }

  private record Tabled(TableSpace space, Clause clause) implements Guess {
    @Override
    public Expr formula() {
      return clause.formula(space.atomIndex);
    }

    @Override
    public int complexity() {
      int complexity = Atoms.OWN * clause.places().size();
      for (int atom : clause.literals().keySet()) {
        complexity += space.atomIndex.atom(atom).weight();
      }
      return complexity;
    }

    @Override
    public boolean isRefuted() {
      return space.samples.refutes(clause);
    }

    @Override
    public boolean isHard() {
      return Exprs.contains(
          clause.clause(space.atomIndex),
          term ->
              term instanceof Expr.Quantified
                  || term instanceof Expr.Count
                  || term instanceof Expr.FilteredCount);
    }

    @Override
    public void ban() {
      space.banned.add(clause.literals().keySet());
    }
  }
}
