package org.cpnverify.verify;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Query;
import org.cpnverify.model.Check;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.jspecify.annotations.Nullable;

/** The {@code always holds} lemmas, which rest on the established invariants. */
final class Safeties {
  private Safeties() {}

  /** Null for a plain {@code safety} that the established invariants do not imply. */
  static @Nullable Finding check(Trial trial) {
    Plan plan = trial.plan();
    Check.Safety safety = (Check.Safety) trial.lemma().check().orElseThrow();
    Expr property = plan.expand(safety.formula());
    if (safety.method() == Check.Safety.Method.STRENGTHENING) {
      return StrengthenedSafety.check(trial, safety, property);
    }
    Query query = breaking(plan.established(), property);
    Answer answer = trial.decide(query);
    if (answer instanceof Answer.Impossible) {
      return Finding.PASSED;
    } else if (safety.method() == Check.Safety.Method.INFERENCE) {
      return null;
    }
    if (plan.established().size() < plan.invariants().size()) {
      Query withAll = breaking(plan.invariants(), property);
      Answer lenient = trial.decider().decide(withAll, trial.deadline());
      if (lenient instanceof Answer.Impossible) {
        return trial.failures().borrowed(safety, lenders(trial, property));
      } else if (lenient instanceof Answer.Found found) {
        return plan.givenAllInvariants(
            trial.failures().notImplied(trial, safety, withAll, found.run()));
      }
      answer = lenient;
    }
    return answer instanceof Answer.Found found
        ? plan.givenAllInvariants(trial.failures().notImplied(trial, safety, query, found.run()))
        : trial.undecided((Answer.Undecided) answer);
  }

  /** Invariants that are not established, and with which the property would follow. */
  private static List<String> lenders(Trial trial, Expr property) {
    Plan plan = trial.plan();
    Set<String> established = new HashSet<>();
    plan.established().forEach(invariant -> established.add(invariant.name()));
    List<Invariant> needed = plan.invariants();
    for (Invariant invariant : plan.invariants()) {
      if (!established.contains(invariant.name())) {
        List<Invariant> fewer = new ArrayList<>(needed);
        fewer.removeIf(other -> other.name().equals(invariant.name()));
        if (trial.decider().refutes(breaking(fewer, property), trial.deadline())) {
          needed = fewer;
        }
      }
    }
    return needed.stream().map(Invariant::name).filter(n -> !established.contains(n)).toList();
  }

  private static Query breaking(List<Invariant> assumed, Expr property) {
    return Query.marking(Invariant.formulas(assumed), Exprs.not(property));
  }
}
