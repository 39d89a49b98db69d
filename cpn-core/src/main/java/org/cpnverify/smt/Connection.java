package org.cpnverify.smt;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sosy_lab.java_smt.api.BooleanFormula;
import org.sosy_lab.java_smt.api.ProverEnvironment;
import org.sosy_lab.java_smt.api.SolverException;

/** A session's prover in one context, and how much of the session it has been told. */
final class Connection {
  private final Context context;
  private final Translation translation;
  private @Nullable ProverEnvironment shared;
  private @Nullable ProverEnvironment fresh;
  private @Nullable SolverModel model;
  private int toldAssertions;
  private int toldScopes;
  private boolean assumptionsPushed;

  Connection(Context context) {
    this.context = context;
    translation = new Translation(context);
  }

  Context context() {
    return context;
  }

  /**
   * Checks on a shared prover.
   *
   * @param scopes for each open scope, how many assertions came before it
   * @return the assumptions that conflict, or nothing if there is a model
   */
  Optional<List<Term>> checkIncrementally(
      List<Term> assertions, List<Integer> scopes, List<Term> assumptions)
      throws InterruptedException, SolverException {
    forgetLastCheck();
    if (shared == null) {
      shared = context.borrow();
    }
    while (toldAssertions < assertions.size() || toldScopes < scopes.size()) {
      if (toldScopes < scopes.size() && scopes.get(toldScopes) == toldAssertions) {
        shared.push();
        toldScopes++;
      } else {
        shared.addConstraint(translation.formula(assertions.get(toldAssertions++)));
      }
    }
    if (assumptions.isEmpty()) {
      return shared.isUnsat() ? Optional.of(List.of()) : Optional.empty();
    }
    List<BooleanFormula> assumed = new ArrayList<>();
    for (Term assumption : assumptions) {
      assumed.add(translation.formula(assumption));
    }
    Optional<List<BooleanFormula>> core = conflict(shared, assumed);
    if (core.isEmpty()) {
      return Optional.empty();
    }
    Set<BooleanFormula> conflicting = new HashSet<>(core.get());
    List<Term> kept = new ArrayList<>(assumptions);
    kept.removeIf(assumption -> !conflicting.contains(translation.formula(assumption)));
    return Optional.of(kept);
  }

  private Optional<List<BooleanFormula>> conflict(
      ProverEnvironment prover, List<BooleanFormula> assumed)
      throws InterruptedException, SolverException {
    if (context.kind() == SolverKind.Z3) {
      return prover.unsatCoreOverAssumptions(assumed);
    }
    // SMTInterpol has no assumptions. Their scope stays open for the sake of the model.
    prover.push();
    assumptionsPushed = true;
    for (BooleanFormula assumption : assumed) {
      prover.addConstraint(assumption);
    }
    return prover.isUnsat() ? Optional.of(prover.getUnsatCore()) : Optional.empty();
  }

  /**
   * Checks on a prover of its own, which lets Z3 choose a procedure for the whole problem. After a
   * push it stalls even on trivial quantified arithmetic.
   *
   * @return whether the formulas are unsatisfiable
   */
  boolean refutesAfresh(List<Term> formulas, boolean eliminateQuantifiers)
      throws InterruptedException, SolverException {
    forgetLastCheck();
    fresh = context.newProver();
    for (Term term : formulas) {
      BooleanFormula formula = translation.formula(term);
      fresh.addConstraint(
          eliminateQuantifiers && term.quantified
              ? context.formulas().getQuantifiedFormulaManager().eliminateQuantifiers(formula)
              : formula);
    }
    return fresh.isUnsat();
  }

  /** The model of the last check, which was satisfiable. */
  SolverModel model() throws SolverException {
    if (model == null) {
      ProverEnvironment prover = Objects.requireNonNull(fresh != null ? fresh : shared);
      model = new SolverModel(context, translation, prover.getModel());
    }
    return model;
  }

  /** Follows the session, which is left with this many scopes and assertions. */
  void pop(int scopes, int assertions) {
    forgetLastCheck();
    if (shared != null && toldScopes > scopes) {
      shared.pop();
      toldScopes = scopes;
      toldAssertions = assertions;
    }
  }

  void close() {
    forgetLastCheck();
    if (shared != null) {
      context.release(shared);
    }
  }

  private void forgetLastCheck() {
    if (model != null) {
      model.close();
      model = null;
    }
    if (fresh != null) {
      context.discard(fresh);
      fresh = null;
    }
    if (assumptionsPushed && shared != null) {
      shared.pop();
      assumptionsPushed = false;
    }
  }
}
