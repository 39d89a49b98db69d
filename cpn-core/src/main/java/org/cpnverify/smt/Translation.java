package org.cpnverify.smt;

import java.util.List;
import org.sosy_lab.java_smt.api.ProverEnvironment;
import org.sosy_lab.java_smt.api.SolverException;

/** How the terms of one factory get into the provers of one context, and values out of them. */
interface Translation {
  void add(ProverEnvironment prover, List<Term> assertions) throws InterruptedException;

  /** Checks a prover under assumptions. It may leave a scope open, for the sake of the model. */
  boolean refutes(ProverEnvironment prover, List<Term> assumptions)
      throws InterruptedException, SolverException;

  /** The model of the prover's last check. If {@code quantified}, that had quantifiers. */
  Valuation model(ProverEnvironment prover, boolean quantified) throws SolverException;
}
