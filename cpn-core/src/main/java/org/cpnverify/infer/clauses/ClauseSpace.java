package org.cpnverify.infer.clauses;

import java.util.List;
import java.util.Optional;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Expr;

/**
 * The clauses from which {@link Houdini} takes its candidates, and the samples that they must fit.
 */
interface ClauseSpace {
  /** A clause that held in all the samples when it was made. */
  interface Guess {
    /** The clause as a closed formula. */
    Expr formula();

    int complexity();

    /** Whether it is false in one of the samples by now. */
    boolean isRefuted();

    /** Whether it has a quantifier or a count inside, which may keep the solver from answering. */
    boolean isHard();

    /**
     * Whether it rules out all the markings that the other was guessed for, which then count as its
     * own.
     */
    default boolean takesOver(Guess other) {
      return false;
    }

    /**
     * Whether queries about it are so slow that a proof with it is best left as it is, and not
     * simplified or minimized.
     */
    default boolean isCostly() {
      return false;
    }

    /** Keeps it from being guessed again. */
    void ban();
  }

  /** Adds samples, in proportion to the effort. */
  void sample(SafetyProblem problem, int effort);

  /**
   * A simple clause that is false in the first marking of a step which breaks a formula.
   *
   * @param assumed the formulas that it will be assumed with
   */
  Optional<Guess> separate(Run step, Expr broken, List<Expr> assumed);

  /**
   * Takes the markings of a run, and some that they lead to, as samples. A run of no steps is a
   * start.
   */
  void concede(Run run);

  /** Whether a sample breaks the property, so that no clauses of this space can prove it. */
  boolean isHopeless();

  /** Whether the last search for a clause ended only because the turn was over. */
  default boolean wasCutShort() {
    return false;
  }

  /** Allows larger clauses and forgets the steps that were conceded, if it can. */
  default boolean grow() {
    return false;
  }

  /** A run from {@code init} that breaks the property, if sampling has met one. */
  default Optional<Run> bug() {
    return Optional.empty();
  }
}
