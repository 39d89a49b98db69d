package org.cpnverify.smt;

/** The solvers on offer. */
public enum SolverKind {
  Z3,
  SMTINTERPOL
}
