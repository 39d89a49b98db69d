package org.cpnverify.smt;

/** A solver's answer. */
public enum Status {
  SATISFIABLE,
  UNSATISFIABLE,
  /** The solver gave up, and {@link Session#reason} says why. */
  UNKNOWN
}
