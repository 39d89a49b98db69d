package org.cpnverify.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Query;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.Words;
import org.cpnverify.induction.Goal;
import org.cpnverify.induction.Obligation;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.infer.strengthening.Strengthening;
import org.cpnverify.model.Check;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.simulate.Samples;
import org.cpnverify.simulate.Simulator;
import org.jspecify.annotations.Nullable;

/**
 * The {@code always holds} and {@code is never stuck} lemmas, as far as they are settled without
 * inference.
 */
final class Safeties {
  private Safeties() {}

  /** Null for a plain {@code safety} that the established invariants do not imply. */
  static @Nullable Finding check(Trial trial, Check.Safety safety) {
    Expr property = trial.plan().expand(safety.formula());
    Established established = new Established(trial.plan());
    return switch (safety.method()) {
      case INVARIANTS -> byInvariants(trial, safety, property, established);
      case STRENGTHENING ->
          trial.plan().hasNoStart()
              ? vacuous(trial)
              : byStrengthening(trial, safety, property, established);
      case INFERENCE -> withoutInference(trial, property);
    };
  }

  /** Null unless the established invariants show that it is never stuck. */
  static @Nullable Finding check(Trial trial, Check.Progress progress) {
    Vacuity.warnIfAlwaysEnabled(trial, progress);
    return withoutInference(trial, SafetyProperty.of(trial.plan(), progress).goal());
  }

  private static @Nullable Finding withoutInference(Trial trial, Expr property) {
    if (trial.plan().hasNoStart()) {
      return vacuous(trial);
    }
    Obligation implied = implication(trial.plan().established(), property);
    return trial.checker().holds(implied)
        ? new Established(trial.plan()).pass(property, Optional.empty())
        : null;
  }

  /** A search would prove anything of a net with no initial marking, from the invariant false. */
  static Finding vacuous(Trial trial) {
    Query start = Query.marking(List.of(), trial.plan().init());
    Explanation note = Explanation.of("it holds only because no marking satisfies init; mend init");
    return Finding.of(Verdict.PASSED, note)
        .exporting(later -> later.decider().decide(start, later.deadline()));
  }

  private static Finding byInvariants(
      Trial trial, Check.Safety safety, Expr property, Established established) {
    Plan plan = trial.plan();
    Obligation obligation = implication(plan.established(), property);
    Answer answer = trial.decide(obligation);
    if (answer instanceof Answer.Impossible) {
      return established.pass(property, Optional.empty());
    } else if (plan.established().size() < plan.invariants().size()) {
      obligation = implication(plan.invariants(), property);
      answer = trial.decide(obligation);
    }
    if (answer instanceof Answer.Found found) {
      return trial.failures().notImplied(safety, obligation.query(), found.run());
    }
    return answer instanceof Answer.Undecided why
        ? trial.undecided(why)
        : trial.failures().borrowed(safety, lenders(trial, property));
  }

  /** Invariants that are not established, and with which the property would follow. */
  private static List<String> lenders(Trial trial, Expr property) {
    List<InvariantCases> needed = trial.plan().invariants();
    List<InvariantCases> lenders = new ArrayList<>(needed);
    lenders.removeAll(trial.plan().established());
    for (InvariantCases invariant : List.copyOf(lenders)) {
      List<InvariantCases> fewer = new ArrayList<>(needed);
      fewer.remove(invariant);
      if (trial.checker().tryTogether(implication(fewer, property)).refuted()) {
        needed = fewer;
        lenders.remove(invariant);
      }
    }
    return lenders.stream().map(InvariantCases::name).toList();
  }

  private static Obligation implication(List<InvariantCases> assumed, Expr property) {
    return Obligation.implication(InvariantCases.formulas(assumed), List.of(new Goal(property)));
  }

  private static Finding byStrengthening(
      Trial trial, Check.Safety safety, Expr property, Established established) {
    Net net = trial.plan().net();
    Strengthening search = new Strengthening(trial.decider(), safety.rounds(), safety.position());
    Samples none = new Simulator(net, property, trial.deadline());
    Claim claim =
        search.attempt(
            new SafetyProblem(
                net, established.formulas(), property, none, trial.deadline(), trial::progress),
            1);
    if (claim instanceof Claim.GaveUp) {
      return trial.undecided(search.whyNot());
    } else if (claim instanceof Claim.Violated bug && trial.plan().breaks(bug.run(), property)) {
      return trial.failures().violatedBySearch(safety, bug.run());
    } else if (claim instanceof Claim.Proved proof) {
      Answer answer = established.add(proof, List.of(property), trial);
      if (answer instanceof Answer.Impossible) {
        return established.pass(property, Optional.of(note(net, safety, search.rounds(), proof)));
      } else if (answer instanceof Answer.Undecided why) {
        return trial.undecided(why);
      }
    }
    throw new IllegalStateException("what strengthening found does not pass its check");
  }

  private static Explanation note(Net net, Check.Safety safety, int rounds, Claim.Proved proof) {
    String name = safety.name();
    if (proof.invariants().isEmpty()) {
      return Explanation.of(name + " holds with no invariants beyond the established ones");
    }
    List<String> declarations =
        new InferredSpec(net, List.of()).add(safety, proof.invariants(), true);
    return Explanation.of(
        name + " is proved by " + Words.count(rounds, "round") + " of strengthening",
        new Explanation.Paragraph(
            "Paste these invariants beside it, and 'safety "
                + name
                + " by invariants' needs no search:"),
        new Explanation.Code(String.join("\n", declarations)));
  }
}
