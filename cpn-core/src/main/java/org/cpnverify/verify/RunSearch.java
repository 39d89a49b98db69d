package org.cpnverify.verify;

import java.util.List;
import java.util.Optional;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.decide.Reach;
import org.cpnverify.explain.Cone;
import org.cpnverify.explain.Evidence;
import org.cpnverify.explain.Search;
import org.cpnverify.infer.explore.Explorer;
import org.cpnverify.infer.explore.Runs;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.jspecify.annotations.Nullable;

/**
 * Tells a real bug from invariants that are too weak, by looking for a run from {@code init} that
 * breaks one property. All its failed lemmas share the one search.
 */
final class RunSearch {
  /** In the explorer's units; about a quarter of a second. */
  static final long EXPLORATION = 300_000;

  private final Expr written;
  private final int depth;
  private final Allowance allowance;
  private @Nullable Search outcome;

  RunSearch(Expr written, int depth, Allowance allowance) {
    this.written = written;
    this.depth = depth;
    this.allowance = allowance;
  }

  synchronized Search outcome(Trial trial) {
    if (outcome == null) {
      outcome = depth == 0 ? new Search.Off() : search(trial);
    }
    return outcome;
  }

  private Search search(Trial trial) {
    trial.progress("it fails; looking for a run from init that shows it");

    Net net = trial.plan().net();
    List<Expr> init = List.of(trial.plan().init());
    Expr property = trial.plan().expand(written);
    Expr broken = Exprs.not(property);
    Decider decider = Cone.of(trial.decider(), property, depth);
    Reach reach = allowance.spend(deadline -> decider.shortest(init, broken, depth, deadline));
    Optional<Run> run =
        reach.answer() instanceof Answer.Found found
            ? Optional.of(found.run())
            : allowance.spend(deadline -> explore(net, property, deadline));
    Optional<String> obstacle =
        reach.answer() instanceof Answer.Undecided why
            ? Optional.of(obstacle(why))
            : Optional.empty();
    Search.Clear clear = new Search.Clear(reach.excluded(), obstacle);
    if (run.isEmpty()) {
      return clear;
    }
    int length = run.get().firings().size();
    if (length > depth) {
      return new Search.Deeper(clear, length);
    }
    boolean shortest = length == reach.excluded() + 1;
    Query query = (shortest ? decider : trial.decider()).runsOf(init, length, broken);
    Run small = trial.failures().smallest(trial, query, run.get());
    Evidence evidence = Evidence.of(net, small, Evidence.FROM_INIT, Exprs.TRUE, written);
    return new Search.Found(evidence, shortest);
  }

  private static String obstacle(Answer.Undecided why) {
    return why.cause() == Answer.Cause.TIMEOUT
        ? "its time ran out; a much larger cpn.timeout gives it more"
        : why.reason();
  }

  /** Random runs of a few tokens get far deeper than the solver does, but rule nothing out. */
  private static Optional<Run> explore(Net net, Expr property, Deadline deadline) {
    try {
      Explorer explorer = new Explorer(net, property, deadline);
      explorer.explore(EXPLORATION, 0);
      return explorer
          .violation()
          .map(new Runs(explorer.machine(), property, deadline)::replay)
          .filter(run -> breaks(net, run, property));
    } catch (Deadline.Expired | CannotJudgeException e) {
      return Optional.empty();
    }
  }

  private static boolean breaks(Net net, Run run, Expr property) {
    Evaluator evaluator = new Evaluator(net, run.interpretation());
    return evaluator.holds(Exprs.and(net.axiom(), net.init()), run.first())
        && evaluator.replays(run)
        && !evaluator.holds(property, run.last());
  }
}
