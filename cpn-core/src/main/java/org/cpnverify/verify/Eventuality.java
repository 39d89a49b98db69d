package org.cpnverify.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cpnverify.decide.Answer;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.LassoExplanation;
import org.cpnverify.explain.RankingExplanations;
import org.cpnverify.induction.WatchedNet;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.fair.EventuallySearch;
import org.cpnverify.infer.fair.Impasse;
import org.cpnverify.marking.Lasso;
import org.cpnverify.model.Check;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.smt.Solver;
import org.jspecify.annotations.Nullable;

/**
 * The work on one {@code eventually holds} lemma. Each claim of its search is checked before it
 * counts.
 */
final class Eventuality {
  private final Plan plan;
  private final WatchedNet watched;
  private final Check.Eventually check;
  private final RankingExplanations words;
  private final Established established;
  private final RankingCertifier certifier;
  private final InferredSpec spec;
  private final InferenceCache cache;
  private final Deadline deadline;
  private final EventuallySearch search;

  /**
   * The search must end by the deadline, which leaves the trials some time to check what it finds.
   */
  Eventuality(
      Trial trial,
      Check.Eventually check,
      Established established,
      InferredSpec spec,
      InferenceCache cache,
      Solver solver,
      Deadline deadline) {
    this.plan = trial.plan();
    this.established = established;
    this.spec = spec;
    this.deadline = deadline;
    this.cache = cache;
    certifier = new RankingCertifier(plan, check, established);
    watched = certifier.watched();
    this.check = check;
    words = new RankingExplanations(plan.net(), check);
    search = new EventuallySearch(watched, solver, deadline, trial::progress);
    cache.outdatedProof(check).ifPresent(search::startFrom);
  }

  /** Searches for a round; null if the lemma is still open. */
  @Nullable Finding advance(Trial trial) {
    List<Expr> known = established.formulas();
    try {
      Optional<Lasso> lasso =
          deadline.enforce(
              () ->
                  search.refute(
                      known, found -> LassoChecker.confirms(plan, watched.check(), found)));
      if (lasso.isPresent()) {
        return violated(lasso.get(), trial);
      }
      Optional<EventuallySearch.Proof> proof = deadline.enforce(() -> search.prove(known));
      Optional<Finding> passed = proof.flatMap(found -> certifier.confirm(found, trial));
      if (passed.isPresent()) {
        keep(proof.orElseThrow(), trial);
        return passed.get();
      }
      return search.isExhausted() ? undecided(trial, false) : null;
    } catch (Deadline.Expired e) {
      return undecided(trial, true);
    }
  }

  /**
   * The lasso belongs to this thread's solver, so it is explained at once. If that fails, its
   * verdict stands.
   */
  private Finding violated(Lasso lasso, Trial trial) {
    LassoExplanation explanation = new LassoExplanation(plan.net(), check, lasso);
    Finding brief = Finding.of(Verdict.VIOLATED, Explanation.of(explanation.headline()));
    return trial.withOwnTime(
        () -> Finding.of(Verdict.VIOLATED, explanation.whole()), brief::cutShort);
  }

  /**
   * Establishes the invariants that are about the user's net, and has the whole proof remembered.
   */
  private void keep(EventuallySearch.Proof proof, Trial trial) {
    List<Expr> rest = new ArrayList<>(proof.invariants());
    List<Expr> lasting = rest.stream().filter(watched::isGhostFree).toList();
    try {
      if (!lasting.isEmpty()
          && established.add(new Claim.Proved(lasting), List.of(), trial)
              instanceof Answer.Impossible) {
        spec.add(check, lasting, true);
        rest.removeIf(watched::isGhostFree);
      }
      // The ranking may rest on all that has been inferred for other checks.
      List<Expr> all = established.formulas();
      cache.add(
          watched,
          all.subList(plan.established().size(), all.size()),
          new EventuallySearch.Proof(proof.ranking(), rest));
    } catch (Deadline.Expired e) {
      // The proof stands. It is only not kept for the next build.
    }
  }

  private Finding undecided(Trial trial, boolean late) {
    return trial.withOwnTime(() -> undecided(search.impasse(), late), trial::undecided);
  }

  /**
   * A ranking that is seen to fail is {@code Unknown}, however long the search for a loop went on.
   */
  private Finding undecided(Impasse impasse, boolean late) {
    boolean hasFailed =
        impasse.fault().isPresent()
            && (impasse.ranking().isEmpty() || !watched.check().ranking().isEmpty());
    return Finding.of(
        late && !hasFailed ? Verdict.TIMEOUT : Verdict.UNKNOWN,
        words.undecided(
            impasse, late ? Optional.of(plan.settings().inferenceTimeout()) : Optional.empty()));
  }
}
