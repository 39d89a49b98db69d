package org.cpnverify.verify;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cpnverify.decide.Answer;
import org.cpnverify.explain.RankingExplanations;
import org.cpnverify.induction.Certifier;
import org.cpnverify.induction.Goal;
import org.cpnverify.induction.Hints;
import org.cpnverify.induction.InductionChecker;
import org.cpnverify.induction.Obligation;
import org.cpnverify.induction.RankingRule;
import org.cpnverify.induction.WatchedNet;
import org.cpnverify.infer.fair.EventuallySearch;
import org.cpnverify.model.Check;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;

/** Checks the proofs of one {@code eventually}, whether a search has found them or a cache. */
final class RankingCertifier {
  private final WatchedNet watched;
  private final RankingExplanations words;
  private final Established established;

  RankingCertifier(Plan plan, Check.Eventually check, Established established) {
    this.established = established;
    watched = new WatchedNet(plan.net(), check.map(plan::expand));
    words = new RankingExplanations(plan.net(), check);
  }

  WatchedNet watched() {
    return watched;
  }

  /** The pass of the lemma, if the established formulas and the proof show it. */
  Optional<Finding> confirm(EventuallySearch.Proof proof, Trial trial) {
    List<Expr> known = established.formulas();
    if (!(certify(proof, known, trial) instanceof Answer.Impossible)) {
      return Optional.empty();
    }
    Function<Trial, Answer> ofKnown =
        established.pass(Exprs.TRUE, Optional.empty()).export().orElseThrow();
    return Optional.of(
        Finding.of(Verdict.PASSED, words.proved(proof.ranking()))
            .exporting(
                later -> {
                  Answer answer = ofKnown.apply(later);
                  return answer instanceof Answer.Impossible
                      ? certify(proof, known, later)
                      : answer;
                }));
  }

  /**
   * Checks the invariants and the conditions of the rule, with nothing carried over from the
   * search.
   */
  private Answer certify(EventuallySearch.Proof proof, List<Expr> known, Trial trial) {
    trial.progress("checking the lemmas of a ranking");
    RankingRule rule = new RankingRule(watched, proof.ranking());
    // The watched net lacks the rule's own ghosts, so no invariant can constrain those.
    Answer answer =
        new Certifier(trial.decider().about(watched.net()), trial::limit, 1)
            .check(known, proof.invariants(), List.of(), Hints.NONE);
    InductionChecker checker =
        new InductionChecker(trial.decider().about(rule.net()), trial::limit);
    for (Obligation obligation :
        rule.obligations(Obligation.assuming(known, Goal.of(proof.invariants())))) {
      answer = answer instanceof Answer.Impossible ? checker.decide(obligation) : answer;
    }
    return answer;
  }
}
