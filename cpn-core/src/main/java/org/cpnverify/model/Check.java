package org.cpnverify.model;

import java.util.List;
import java.util.Optional;

/** Something that a user asks to have proved of a net. Its formulas are closed. */
public sealed interface Check {
  String name();

  Position position();

  /** {@code invariant}. */
  record Invariant(String name, Expr formula, Position position) implements Check {}

  /** {@code safety}; {@code rounds} is the bound of {@code by strengthening}, and else 0. */
  record Safety(String name, Method method, int rounds, Expr formula, Position position)
      implements Check {
    /** How the property is to be proved. */
    public enum Method {
      INVARIANTS,
      STRENGTHENING,
      INFERENCE
    }
  }

  /** {@code triple}. */
  record Triple(
      String name, Expr before, List<Transition> transitions, Expr after, Position position)
      implements Check {
    public Triple {
      transitions = List.copyOf(transitions);
    }
  }

  /** {@code reachable} or {@code unreachable}; with no {@code from} it starts at {@code init}. */
  record Reachability(
      String name, boolean expected, int bound, Optional<Expr> from, Expr target, Position position)
      implements Check {}

  /** {@code satisfiable}, {@code unsatisfiable} or {@code valid}. */
  record Logic(String name, Claim claim, Expr formula, Position position) implements Check {
    /** What is claimed of the formula. */
    public enum Claim {
      SATISFIABLE,
      UNSATISFIABLE,
      VALID
    }
  }
}
