package org.cpnverify.infer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.logic.Printer;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Check;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.simulate.Simulator;
import org.cpnverify.smt.Solver;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.cpnverify.syntax.NetReader;

/** Runs one engine alone on a net's only safety check, and holds it to whatever it claims. */
public final class Referee implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Solvers solvers = new Solvers(SolverKind.Z3, 1024);
  private final Solver solver = solvers.open();
  private final Function<Decider, Engine> engines;

  public Referee(Function<Decider, Engine> engines) {
    this.engines = engines;
  }

  public Engine engine(Net net) {
    return engines.apply(new Decider(net, solver));
  }

  /** The invariants of the engine's proof, as text. Fails if it has none or they prove nothing. */
  public List<String> proof(String text) {
    Net net = NetReader.parse(text);
    Claim outcome = judge(net, 32);
    assertThat(outcome).as(text).isInstanceOf(Claim.Proved.class);
    return ((Claim.Proved) outcome).invariants().stream().map(new Printer(net)::print).toList();
  }

  /** The engine's run. Fails if it has none or the run does not break the property. */
  public Run run(String text) {
    Claim outcome = judge(NetReader.parse(text), 32);
    assertThat(outcome).as(text).isInstanceOf(Claim.Violated.class);
    return ((Claim.Violated) outcome).run();
  }

  /** Whether the engine says, within that effort, that more would be in vain. */
  public boolean givesUp(String text, int effort) {
    return judge(NetReader.parse(text), effort) instanceof Claim.GaveUp open && open.exhausted();
  }

  /** The engine's last word after rounds up to that effort. Fails if it is a false claim. */
  public Claim judge(Net net, int mostEffort) {
    solver.restart();
    Expr property = ((Check.Safety) net.checks().get(net.checks().size() - 1)).formula();
    List<Expr> given = net.invariants().stream().map(Check.Invariant::formula).toList();
    Deadline deadline = Deadline.after(PATIENCE);
    Simulator none = new Simulator(net, property, deadline);
    SafetyProblem problem = new SafetyProblem(net, given, property, none, deadline, progress -> {});
    Engine engine = engine(net);
    Claim outcome = engine.attempt(problem, 1);
    for (int effort = 2;
        effort <= mostEffort && outcome instanceof Claim.GaveUp open && !open.exhausted();
        effort *= 2) {
      outcome = engine.attempt(problem, effort);
    }
    if (outcome instanceof Claim.Proved proof) {
      check(proof.invariants(), problem);
    } else if (outcome instanceof Claim.Violated bug) {
      check(bug.run(), problem);
    }
    return outcome;
  }

  private void check(List<Expr> invariants, SafetyProblem problem) {
    Net net = problem.net();
    List<Expr> assumed = new ArrayList<>(problem.established());
    assumed.addAll(invariants);
    Expr broken = Exprs.not(Exprs.and(invariants));
    List<Query> lemmas = new ArrayList<>();
    lemmas.add(Query.marking(List.of(net.init()), broken));
    lemmas.add(Query.marking(assumed, Exprs.not(problem.property())));
    net.transitions().forEach(transition -> lemmas.add(Query.step(assumed, transition, broken)));
    Decider decider = new Decider(net, solver);
    for (Query lemma : lemmas) {
      assertThat(decider.decide(lemma, problem.deadline()))
          .as(() -> lemma.steps() + " " + new Printer(net).print(lemma.end()))
          .isInstanceOf(Answer.Impossible.class);
    }
  }

  private static void check(Run run, SafetyProblem problem) {
    Net net = problem.net();
    Evaluator evaluator = new Evaluator(net, run.interpretation());
    assertThat(evaluator.holds(Exprs.and(net.axiom(), net.init()), run.first())).isTrue();
    assertThat(evaluator.replays(run)).isTrue();
    assertThat(evaluator.holds(problem.property(), run.last())).isFalse();
  }

  @Override
  public void close() {
    solver.close();
    solvers.close();
  }
}
