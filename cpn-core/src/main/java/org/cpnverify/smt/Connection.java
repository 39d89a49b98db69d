package org.cpnverify.smt;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sosy_lab.java_smt.api.ProverEnvironment;
import org.sosy_lab.java_smt.api.SolverException;

/** A session's provers in one context, and how much of the session they have been told. */
final class Connection {
  private final Context context;
  private final Translation translation;
  private @Nullable ProverEnvironment shared;
  private @Nullable ProverEnvironment fresh;
  private @Nullable Valuation model;
  private int told;

  /** If {@code direct}, the solver must be Z3, and gets declared sorts as such. */
  Connection(Context context, boolean direct) {
    this.context = context;
    translation = direct ? new Z3Translation(context) : new JavaSmtTranslation(context);
  }

  boolean isDirect() {
    return translation instanceof Z3Translation;
  }

  Context context() {
    return context;
  }

  /**
   * Whether the assertions, which begin with those of earlier checks, contradict the assumptions.
   */
  boolean refutes(boolean afresh, List<Term> assertions, List<Term> assumptions) {
    forgetLastCheck();
    try {
      return afresh
          ? refutesAfresh(assertions, assumptions)
          : refutesIncrementally(assertions, assumptions);
    } catch (InterruptedException | SolverException e) {
      throw SolverFailure.gaveUp(e);
    }
  }

  private boolean refutesIncrementally(List<Term> assertions, List<Term> assumptions)
      throws InterruptedException, SolverException {
    if (shared == null) {
      shared = context.borrow();
    }
    translation.add(shared, assertions.subList(told, assertions.size()));
    told = assertions.size();
    return translation.refutes(shared, assumptions);
  }

  private boolean refutesAfresh(List<Term> assertions, List<Term> assumptions)
      throws InterruptedException, SolverException {
    fresh = context.newProver();
    translation.add(fresh, assertions);
    translation.add(fresh, assumptions);
    return translation.refutes(fresh, List.of());
  }

  /** The model of the last check, which was satisfiable. */
  Valuation model(boolean quantified) {
    if (model == null) {
      ProverEnvironment prover = Objects.requireNonNull(fresh != null ? fresh : shared);
      try {
        model = translation.model(prover, quantified);
      } catch (SolverException e) {
        throw SolverFailure.gaveUp(e);
      }
    }
    return model;
  }

  /** Gives the provers back, and returns whether that leaves the context worn out. */
  boolean close() {
    forgetLastCheck();
    if (shared != null) {
      context.release(shared);
    }
    return context.isWornOut();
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
    if (shared != null && shared.size() > 1) {
      shared.pop();
    }
  }
}
