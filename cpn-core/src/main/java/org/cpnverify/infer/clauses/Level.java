package org.cpnverify.infer.clauses;

import java.util.List;
import org.cpnverify.decide.Decider;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.model.Work;

/**
 * How complex a clause may be. A low level fails fast, and the samples seldom mislead it.
 *
 * <p>Every level has the net's comparisons and assignments as atoms; {@code =} and {@code <=}
 * between variables, constants, colors, keys, entries, function terms, numbers and {@code null};
 * {@code empty}; and the {@link Equations}. A rich level adds offsets, remainders, the property's
 * bounds with a variable added, the linear invariants, and "some token there has this color". It
 * also has the {@link Law}s, as every level does in a net that is likely to need them.
 *
 * @param tokens how many tokens a clause speaks of
 * @param keys how many keys of each sort it speaks of, at least
 * @param literals how many comparisons it has
 */
record Level(int tokens, int keys, int literals, boolean rich) {
  static final List<Level> ALL =
      List.of(new Level(2, 1, 2, false), new Level(2, 1, 3, true), new Level(3, 2, 4, true));

  /** Stands for the {@link PatternSpace}, which has other atoms and raises its own limits. */
  static final Level PATTERNS = new Level(0, 0, 0, false);

  ClauseSpace space(SafetyProblem problem, Decider decider, Work work) {
    if (equals(PATTERNS)) {
      return new PatternSpace(problem, decider.solver(), work);
    }
    ClauseSpace table = new TableSpace(problem, this, decider, work);
    Tallies tallies = new Tallies(problem.net(), problem.property());
    List<Ledger> ledgers =
        rich || tallies.arePromising()
            ? LedgerBuilder.all(problem.net(), problem.property(), tallies)
            : List.of();
    return ledgers.isEmpty()
        ? table
        : new LawSpace(table, ledgers, problem, decider.solver(), work);
  }
}
