package org.cpnverify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Two threads in one Z3 context end the JVM, so a failure here is likely to be a crash. */
class ParallelExplanationsTest {
  /** The runs are too long to be shrunk, and it takes a solver to judge their markings. */
  @Test
  void runsThatOneSolverHasFoundAreExplainedOnSeveralWorkers() {
    StringBuilder net = new StringBuilder("net Even var x: Int = 0 transition inc do x++");
    for (int bound = 100; bound < 112; bound++) {
      net.append(" safety s%1$d: forall k in Int: k > %1$d => 2 * k != x".formatted(bound));
    }

    NetReport report =
        Cpn.verifyText(Options.builder().threads(4).build(), net.toString()).nets().get(0);

    List<LemmaReport> violated =
        report.lemmas().stream().filter(lemma -> lemma.outcome() == Outcome.VIOLATED).toList();
    assertThat(violated)
        .hasSize(12)
        .allSatisfy(lemma -> assertThat(lemma.explanation()).contains("What happens"));
  }
}
