package org.cpnverify.verify;

import java.time.Duration;
import java.util.function.BiPredicate;
import org.cpnverify.smt.SolverKind;

/**
 * How lemmas are checked.
 *
 * @param timeout for each lemma
 * @param traceDepth the longest run to look for after a failed induction step; 0 for none
 * @param inferenceTimeout for each net
 * @param solverMemory in megabytes, for all threads together
 * @param exportsSmtLib whether results carry their solver queries
 * @param selection given a net's name and a lemma's, whether to check that lemma
 */
public record Settings(
    SolverKind solver,
    int threads,
    Duration timeout,
    int traceDepth,
    Duration inferenceTimeout,
    int solverMemory,
    boolean exportsSmtLib,
    BiPredicate<String, String> selection) {

  public static Settings defaults() {
    return new Settings(
        SolverKind.Z3,
        Runtime.getRuntime().availableProcessors(),
        Duration.ofSeconds(30),
        8,
        Duration.ofSeconds(60),
        2048,
        false,
        (net, lemma) -> true);
  }
}
