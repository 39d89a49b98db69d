package org.cpnverify.verify;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.StuckExplanations;
import org.cpnverify.induction.Goal;
import org.cpnverify.induction.InductionChecker;
import org.cpnverify.induction.Obligation;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.counts.Coverability;
import org.cpnverify.infer.portfolio.Portfolio;
import org.cpnverify.model.Check;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Transition;
import org.cpnverify.smt.Solver;
import org.jspecify.annotations.Nullable;

/**
 * The plain {@code safety} and {@code progress} checks of one net that its established invariants
 * do not imply, and its {@code eventually} checks. They take turns within the net's time, and each
 * claim of the search is checked before it counts.
 */
final class InferredChecks {
  /** The search leaves one part in so many of the time for checking what it has established. */
  private static final int SHARE_FOR_FINDINGS = 10;

  private static final int MOST_SHOWN = 10;

  /** With more transitions, it is cheaper to see them fire than to ask whether they are dead. */
  private static final int WORTH_A_WALK = 100;

  private final Plan plan;
  private final Worker worker;
  private final Consumer<Portfolio> seating;
  private final Deadline deadline;
  private final Deadline end;
  private final InferredSpec spec;
  private final List<Search> searches = new ArrayList<>();

  private final Established established;
  private boolean hasGuessed;
  private List<Expr> guessed = List.of();
  private final InferenceCache cache;

  /**
   * The solver of the searches. What the worker's own has done before depends on the number of
   * threads, and would sway its models. This one costs nothing until a search asks it.
   */
  private final Solver solver;

  /** The work on one check. */
  private static final class Search {
    final Case subject;
    final Check check;
    @Nullable SafetyProperty property;
    @Nullable Eventuality eventuality;
    @Nullable Portfolio portfolio;
    int impliedTriedWith;
    boolean unconfirmed;

    Search(Case subject, int established) {
      this.subject = subject;
      this.check = subject.lemma().check().orElseThrow();
      this.impliedTriedWith = established;
    }
  }

  private InferredChecks(
      Plan plan,
      List<Case> cases,
      Worker worker,
      InferenceCache cache,
      Consumer<Portfolio> seating) {
    this.plan = plan;
    this.worker = worker;
    this.seating = seating;
    this.cache = cache;
    solver = worker.decider(plan.net()).solver().solvers().open();
    established = new Established(plan);
    spec = new InferredSpec(plan.net(), established.formulas());
    // This comes before the searches' time starts.
    cache.recall(plan, cases, worker, established, spec);
    Duration time = plan.settings().inferenceTimeout();
    deadline = Deadline.after(time.minus(time.dividedBy(SHARE_FOR_FINDINGS)));
    end = Deadline.after(time.plus(InnerLimits.GRACE));
  }

  /** Closes each of the cases, with the engines that {@code seating} puts in each portfolio. */
  static void check(
      Plan plan,
      List<Case> cases,
      Worker worker,
      InferenceCache cache,
      Consumer<Portfolio> seating) {
    InferredChecks checks = new InferredChecks(plan, cases, worker, cache, seating);
    try {
      checks.run(cases);
    } finally {
      checks.solver.close();
    }
  }

  private void run(List<Case> cases) {
    for (Case subject : cases) {
      if (subject.isOpen()) {
        searches.add(new Search(subject, plan.established().size()));
      }
    }
    List<Search> open = new ArrayList<>(searches);
    while (!open.isEmpty()) {
      for (Search search : List.copyOf(open)) {
        new Trial(plan, search.subject, worker, end).run(trial -> advance(search, trial, open));
        if (!search.subject.isOpen()) {
          open.remove(search);
        }
      }
    }
    // What the code suggests is not worth a file if it has proved nothing.
    if (spec.hasFindings() || cases.stream().anyMatch(Case::hasPassed)) {
      spec.text().ifPresent(plan::infer);
    }
    cache.finish(cases);
    warnOfDeadTransitions();
  }

  /** Searches for a round, or to the end if no other check is waiting; null if it is still open. */
  private @Nullable Finding advance(Search search, Trial trial, List<Search> open) {
    if (!hasGuessed) {
      hasGuessed = true;
      establishGuesses(trial);
    }
    if (search.check instanceof Check.Eventually eventually) {
      if (search.eventuality == null) {
        search.eventuality =
            new Eventuality(trial, eventually, established, spec, cache, solver, deadline);
      }
      return search.eventuality.advance(trial);
    }
    if (search.property == null) {
      search.property = SafetyProperty.of(plan, search.check);
    }
    SafetyProperty claimed = search.property;
    Expr property = claimed.goal();
    if (search.impliedTriedWith < established.formulas().size()) {
      search.impliedTriedWith = established.formulas().size();
      if (implies(List.of(), property, trial)) {
        remember(search, new Claim.Proved(List.of()));
        return established.pass(property, Optional.empty());
      }
    }
    if (search.portfolio == null) {
      Decider decider = new Decider(plan.net(), solver);
      search.portfolio =
          new Portfolio(claimed.formula(), decider, open.size(), deadline, worker::detail);
      search.portfolio.startFrom(cache.leads(established.formulas()));
      seating.accept(search.portfolio);
      if (search.check instanceof Check.Progress
          && !(claimed.facts().isEmpty() && plan.net().maps().isEmpty())) {
        search.portfolio.seatDemand(claimed.demand(decider));
      }
    }
    Portfolio portfolio = search.portfolio;
    try {
      do {
        if (portfolio.isExhausted()) {
          return undecided(search, portfolio, trial, Answer.Cause.UNKNOWN);
        }
        Claim claim = portfolio.round(established.formulas()).orElse(null);
        if (claim instanceof Claim.Proved proof && confirm(search, proof, claimed, trial)) {
          return established.pass(property, Optional.empty());
        } else if (claim instanceof Claim.Violated bug && plan.breaks(bug.run(), property)) {
          return search.check instanceof Check.Progress progress
              ? plan.failures().stuck(progress, claimed, bug.run())
              : plan.failures().violatedBySearch((Check.Safety) search.check, bug.run());
        }
        search.unconfirmed |= claim != null;
      } while (open.size() == 1);
      return null;
    } catch (Deadline.Expired e) {
      return undecided(search, portfolio, trial, Answer.Cause.TIMEOUT);
    }
  }

  /** Gives the searches what the lowering of processes expects to hold, as far as it passes. */
  private void establishGuesses(Trial trial) {
    List<Goal> guesses = new ArrayList<>(Goal.of(plan.net().program().guesses()));
    if (guesses.isEmpty() || establish(guesses, trial)) {
      return;
    }
    // The lowering does not know what written transitions do.
    InductionChecker checker = trial.checker();
    checker
        .failures(Obligation.initiation(plan.net(), guesses))
        .forEach(failure -> guesses.removeAll(failure.obligation().goals()));
    Optional<InductionChecker.Failure> failure;
    do {
      failure = checker.counterexample(established.formulas(), guesses);
      failure.ifPresent(broken -> guesses.removeAll(broken.obligation().goals()));
    } while (failure.isPresent());
    establish(guesses, trial);
  }

  private boolean establish(List<Goal> guesses, Trial trial) {
    List<Expr> formulas = Goal.formulas(guesses);
    boolean holds =
        established.add(new Claim.Proved(formulas), List.of(), trial) instanceof Answer.Impossible;
    if (holds) {
      spec.addGuessed(formulas);
      guessed = formulas;
    }
    return holds;
  }

  /** Whether the established formulas and some more imply the property. */
  private boolean implies(List<Expr> more, Expr property, Trial trial) {
    List<Expr> assumed = Obligation.assuming(established.formulas(), Goal.of(more));
    return trial.checker().holds(Obligation.implication(assumed, List.of(new Goal(property))));
  }

  private boolean confirm(Search search, Claim.Proved claim, SafetyProperty claimed, Trial trial) {
    Expr property = claimed.goal();
    List<Expr> invariants = new ArrayList<>(claim.invariants());
    if (!claim.hints().reachProperty() && !implies(invariants, property, trial)) {
      // It may be inductive together with them all the same.
      invariants.add(claimed.formula());
    }
    Claim.Proved proof = new Claim.Proved(invariants, claim.hints().or(cache.hints()));
    if (!(established.add(proof, List.of(property), trial) instanceof Answer.Impossible)) {
      return false;
    }
    spec.add(search.check, invariants, true);
    remember(search, proof);
    return true;
  }

  /** The next build checks the proof before it guesses anything, so the guesses are part of it. */
  private void remember(Search search, Claim.Proved proof) {
    List<Expr> invariants = new ArrayList<>(guessed);
    invariants.addAll(proof.invariants());
    cache.add(search.check, new Claim.Proved(invariants, proof.hints()), true);
  }

  private Finding undecided(Search search, Portfolio portfolio, Trial trial, Answer.Cause cause) {
    List<String> reached = new ArrayList<>(portfolio.reached());
    if (search.unconfirmed) {
      reached.add("a proof or a run was proposed, but could not be confirmed");
    }
    String reason =
        "inference found neither a proof of "
            + plan.net().program().subject(search.check)
            + " nor a run that breaks it";
    Finding plain =
        trial.undecided(
            new Answer.Undecided(
                cause, cause == Answer.Cause.TIMEOUT ? reason + " in time" : reason, List.of()));
    List<Explanation.Part> news = new ArrayList<>();
    if (!reached.isEmpty()) {
      news.add(new Explanation.Heading("How far the search got"));
      news.add(new Explanation.Items(reached));
    }
    addFindings(keepFindings(search, portfolio, trial), news);
    // A claim that was not confirmed may only have lacked the time for its check.
    Explanation words =
        portfolio.isStuck() && !search.unconfirmed
            ? StuckExplanations.of(
                plan.net(),
                reason,
                search.check instanceof Check.Safety safety
                    ? StuckStep.find(trial, safety.formula(), established.formulas())
                    : Optional.empty())
            : plain.explanation().orElseThrow();
    List<Explanation.Part> parts = new ArrayList<>(words.parts());
    // After the opening sentence, and before the advice.
    parts.addAll(1, news);
    return Finding.of(plain.verdict(), new Explanation(words.headline(), parts));
  }

  /** Establishes what the engines have found on the way, if it passes, and gives its text. */
  private List<String> keepFindings(Search search, Portfolio portfolio, Trial trial) {

    Claim.Proved findings = new Claim.Proved(portfolio.learned(), cache.hints());
    boolean kept =
        !findings.invariants().isEmpty()
            && established.add(findings, List.of(), trial) instanceof Answer.Impossible;
    if (!kept) {
      return List.of();
    }
    cache.add(search.check, findings, false);
    return spec.add(search.check, findings.invariants(), false);
  }

  private static void addFindings(List<String> declarations, List<Explanation.Part> parts) {
    if (!declarations.isEmpty()) {
      List<String> shown =
          new ArrayList<>(declarations.subList(0, Math.min(MOST_SHOWN, declarations.size())));
      if (shown.size() < declarations.size()) {
        shown.add("// and " + (declarations.size() - shown.size()) + " more in the inferred file");
      }
      parts.add(new Explanation.Heading("What it established"));
      parts.add(new Explanation.Code(String.join("\n", shown)));
    }
  }

  private void warnOfDeadTransitions() {
    if (established.formulas().size() > plan.established().size()) {
      List<Transition> all = plan.net().transitions();
      List<Transition> unseen = new ArrayList<>();
      IntStream.range(0, all.size())
          .filter(i -> !hasFired(i))
          .mapToObj(all::get)
          .forEach(unseen::add);
      if (unseen.size() > WORTH_A_WALK) {
        unseen.removeAll(Coverability.seenToFire(plan.net(), end));
      }
      Vacuity.warnOfDead(plan, unseen, established.formulas(), worker.decider(plan.net()), end);
    }
  }

  private boolean hasFired(int transition) {
    return searches.stream()
        .anyMatch(search -> search.portfolio != null && search.portfolio.hasFired(transition));
  }
}
