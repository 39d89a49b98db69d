package org.cpnverify.benchmark;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Params;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Status;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cpnverify.model.Check;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.verify.Settings;

/**
 * Hands a net's lemmas to Z3 with their quantifiers, on one incremental solver, as Ivy and mypyvy
 * do. The invariants are asserted once for each net, and a step once for each transition. It takes
 * invariants, and safety properties that they imply.
 */
final class QuantifiedBaseline implements Checker {
  private final Context z3 = new Context();
  private final Solver solver = z3.mkSolver();

  QuantifiedBaseline() {
    Params limits = z3.mkParams();
    limits.add("timeout", (int) Settings.defaults().timeout().toMillis());
    solver.setParameters(limits);
  }

  @Override
  public Map<String, Outcome> check(List<Net> nets) {
    Map<String, Outcome> outcomes = new TreeMap<>();
    for (Net net : nets) {
      new NetLemmas(net, outcomes).check();
    }
    return outcomes;
  }

  @Override
  public void close() {
    z3.close();
  }

  private void assuming(BoolExpr assumption, Runnable lemmas) {
    solver.push();
    solver.add(new BoolExpr[] {assumption});
    lemmas.run();
    solver.pop();
  }

  private final class NetLemmas {
    private final Net net;
    private final Map<String, Outcome> outcomes;
    private final Translation before;

    NetLemmas(Net net, Map<String, Outcome> outcomes) {
      this.net = net;
      this.outcomes = outcomes;
      before = new Translation(z3, new Vocabulary(z3, net));
    }

    void check() {
      BoolExpr invariants =
          z3.mkAnd(
              net.invariants().stream()
                  .map(invariant -> before.formula(invariant.formula()))
                  .toArray(BoolExpr[]::new));
      assuming(
          before.formula(net.axiom()),
          () -> {
            assuming(before.formula(net.init()), this::checkInit);
            net.transitions().forEach(this::checkCanFire);
            assuming(invariants, this::checkStepsAndSafety);
          });
    }

    private void checkInit() {
      expect(Status.SATISFIABLE, "init is satisfiable");
      for (Check.Invariant invariant : net.invariants()) {
        prove(before.formula(invariant.formula()), invariant.name() + " holds initially");
      }
    }

    private void checkCanFire(Transition transition) {
      assuming(
          before.step(transition).enabled(),
          () -> expect(Status.SATISFIABLE, transition.name() + " can fire"));
    }

    private void checkStepsAndSafety() {
      for (Transition transition : net.transitions()) {
        Translation.Step step = before.step(transition);
        assuming(step.enabled(), () -> checkPreserved(transition, step.after()));
      }
      for (Check check : net.checks()) {
        if (check instanceof Check.Safety safety) {
          prove(before.formula(safety.formula()), safety.name() + " always holds");
        }
      }
    }

    private void checkPreserved(Transition transition, Translation after) {
      for (Check.Invariant invariant : net.invariants()) {
        prove(
            after.formula(invariant.formula()),
            invariant.name() + " is preserved by " + transition.name());
      }
    }

    private void prove(BoolExpr goal, String lemma) {
      assuming(z3.mkNot(goal), () -> expect(Status.UNSATISFIABLE, lemma));
    }

    private void expect(Status expected, String lemma) {
      Status status = solver.check();
      Outcome decided = status == expected ? Outcome.PASSED : Outcome.FAILED;
      outcomes.put(
          net.name() + "#" + lemma, status == Status.UNKNOWN ? Outcome.UNDECIDED : decided);
    }
  }
}
