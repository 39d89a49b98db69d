package org.cpnverify.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cpnverify.report.Results.explained;
import static org.cpnverify.report.Results.net;
import static org.cpnverify.report.Results.passed;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.Explanation.Excerpt;
import org.cpnverify.explain.Explanation.Paragraph;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.NetResult;
import org.cpnverify.verify.Verdict;
import org.junit.jupiter.api.Test;

class ConsoleReportTest {
  private static final String AT = Results.POSITION.source().path() + ":[2,8] ";

  private static List<String> console(NetResult... nets) {
    Map<String, Path> inferred = Map.of("Pool", Path.of("Pool-inferred.cml"));
    ReportFiles files = new ReportFiles(List.of(), Path.of("index.html"), inferred, List.of());
    return ConsoleReport.lines(List.of(nets), files).stream()
        .map(line -> line.level() + " " + line.text())
        .toList();
  }

  @Test
  void aPassingBuildHasALineForEachNetAndTheTotal() {
    assertThat(console(net("A", passed("x")), net("B", passed("x"), passed("y"))))
        .containsExactly(
            "INFO Net A: 1 lemma passed (1.002 s)",
            "INFO Net B: 2 lemmas passed (2.004 s)",
            "INFO Lemmas: 3, Failures: 0, Errors: 0");
  }

  @Test
  void aBrokenLemmaIsLocatedAndExplained() {
    Explanation explanation = Explanation.of("broken", new Paragraph("how"));

    assertThat(console(net("A", passed("x"), explained("y", Verdict.VIOLATED, explanation))))
        .containsExactly(
            "ERROR Net A: 1 of 2 lemmas passed, 1 failure (2.004 s)",
            "ERROR " + AT + "y [Violated]: broken",
            "ERROR   how",
            "ERROR ",
            "ERROR The full report, with pictures: index.html",
            "ERROR Lemmas: 2, Failures: 1, Errors: 0");
  }

  @Test
  void eachSourceErrorStartsItsLineWithItsPosition() {
    Excerpt error = new Excerpt(new Diagnostic(Results.POSITION, "expected a colon"));
    Explanation explanation = Explanation.of("2 errors", error, error);

    assertThat(console(net("A", explained("sources compile", Verdict.INVALID_SOURCE, explanation))))
        .containsSubsequence(
            "ERROR " + AT + "expected a colon",
            "ERROR     safety s",
            "ERROR            ^",
            "ERROR " + AT + "expected a colon");
  }

  @Test
  void saysWhereTheInferredInvariantsAreAndWhatToDoWithThem() {
    assertThat(String.join("\n", console(Results.inferred("Pool", "spec Pool"))))
        .contains("Pool-inferred.cml", "into src/main/cpn to make the next build a plain check");
  }

  @Test
  void isCappedHoweverMuchFails() {
    Explanation lengthy = Explanation.of("broken", new Paragraph("line\n".repeat(900) + "advice"));
    LemmaResult[] lemmas =
        IntStream.range(0, 500)
            .mapToObj(i -> explained("l" + i, Verdict.REFUTED, lengthy))
            .toArray(LemmaResult[]::new);

    assertThat(console(net("A", lemmas)))
        .hasSizeLessThan(1100)
        .contains("ERROR   advice", "ERROR ... and 475 more broken lemmas, in the reports.")
        .endsWith("ERROR Lemmas: 500, Failures: 500, Errors: 0");
  }
}
