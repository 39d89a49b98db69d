package org.cpnverify.smt;

/** The solvers' types. */
public enum Sort {
  BOOL,
  INT,
  REAL
}
