package org.cpnverify.verify;

import java.util.ArrayList;
import java.util.List;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Query;
import org.cpnverify.explain.Explanation;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Check;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;

/**
 * Words the findings of one net. Each run is one that its query asks for, not yet made small. Any
 * worker may call it.
 */
final class Failures {
  Failures(Net net, Settings settings) {}

  Finding notPreserved(Trial trial, Invariant invariant, Query query, Run step) {
    return plain(Verdict.NOT_INDUCTIVE, "one step breaks " + invariant.name());
  }

  Finding brokenInitially(Trial trial, Invariant invariant, Query query, Run run) {
    return plain(Verdict.VIOLATED, "an initial marking breaks " + invariant.name());
  }

  Finding noStart(Trial trial) {
    return plain(Verdict.REFUTED, "no marking satisfies init and the axioms");
  }

  Finding cannotFire(Trial trial, Transition transition) {
    return plain(Verdict.REFUTED, "no marking enables " + transition.name());
  }

  /** The invariants allow a marking that breaks the property. */
  Finding notImplied(Trial trial, Check.Safety safety, Query query, Run run) {
    return plain(Verdict.REFUTED, "the invariants do not imply " + safety.name());
  }

  /** The property follows only with these invariants, which are not established. */
  Finding borrowed(Trial trial, Check.Safety safety, List<String> lenders) {
    return plain(Verdict.UNKNOWN, safety.name() + " needs " + String.join(", ", lenders));
  }

  /** A shortest run from init breaks the property. */
  Finding violated(Trial trial, Check.Safety safety, Query query, Run run) {
    return plain(Verdict.VIOLATED, "a run breaks " + safety.name());
  }

  Finding brokenTriple(Trial trial, Check.Triple triple, Query query, Run step) {
    return plain(Verdict.REFUTED, "one step breaks " + triple.name());
  }

  /** There is a run into the target: a pass with evidence, or a failure. */
  Finding reached(Trial trial, Check.Reachability check, Query query, Run run) {
    Verdict failure = check.from().isEmpty() ? Verdict.VIOLATED : Verdict.REFUTED;
    return plain(check.expected() ? Verdict.PASSED : failure, "a run reaches " + check.name());
  }

  /** There is no run into the target within the bound. */
  Finding notReached(Trial trial, Check.Reachability check) {
    return plain(
        check.expected() ? Verdict.REFUTED : Verdict.PASSED,
        "no run of at most " + check.bound() + " steps reaches " + check.name());
  }

  /** A marking satisfies the formula, or for {@code valid} its negation. */
  Finding example(Trial trial, Check.Logic check, Query query, Run run) {
    boolean wanted = check.claim() == Check.Logic.Claim.SATISFIABLE;
    return plain(wanted ? Verdict.PASSED : Verdict.REFUTED, "there is such a marking");
  }

  Finding noExample(Trial trial, Check.Logic check) {
    return plain(Verdict.REFUTED, "no marking satisfies " + check.name());
  }

  Finding inexpressible(Lemma lemma, Diagnostic why) {
    return undecided(
        lemma, new Answer.Undecided(Answer.Cause.OUTSIDE_FRAGMENT, why.message(), List.of(why)));
  }

  Finding undecided(Lemma lemma, Answer.Undecided why) {
    Verdict verdict =
        switch (why.cause()) {
          case TIMEOUT -> Verdict.TIMEOUT;
          case OUTSIDE_FRAGMENT -> Verdict.OUTSIDE_FRAGMENT;
          case UNKNOWN -> Verdict.UNKNOWN;
        };
    List<Explanation.Part> parts = new ArrayList<>();
    why.culprits().forEach(culprit -> parts.add(new Explanation.Excerpt(culprit)));
    return Finding.of(verdict, new Explanation(why.reason(), parts));
  }

  private static Finding plain(Verdict verdict, String headline) {
    return Finding.of(verdict, Explanation.of(headline));
  }
}
