package org.cpnverify.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.cpnverify.explain.Builds;
import org.cpnverify.report.PlainText;
import org.cpnverify.report.ReportWriter;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.NetResult;
import org.cpnverify.verify.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole builds of nets whose bugs lie beyond long loops. */
class StrideSearchTest {
  private static NetResult verify(String name, String from, String to) {
    return Builds.verify(
        List.of(
            Builds.source(
                name + ".cpn",
                Builds.source("strides/" + name + ".cpn").text().replace(from, to))));
  }

  private static String failure(NetResult result) {
    LemmaResult broken =
        Iterables.getOnlyElement(
            result.lemmas().stream().filter(lemma -> lemma.verdict() != Verdict.PASSED).toList());
    assertThat(broken.verdict()).isEqualTo(Verdict.VIOLATED);
    return PlainText.of(broken.explanation().orElseThrow());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "any-size      | position = -2147483647",
        "backlog       | #queue is 1000000000",
        "balancer      | p.index is -2",
        "batches       | #crate is 3",
        "clock         | wraps round to -92233720368547",
        "counter       | a run of 2,147,483,648 steps",
        "entry         | is -2147483648",
        "factory       | a run of 550,000,000 steps",
        "messages      | last is 2147483647",
        "needle        | x = 864197523",
        "phases        | a run of 10,000,001 steps",
        "race          | used is 1000000001",
        "reentrant     | holds is -2147483648",
        "ring          | tail is -2147483648",
        "tickets       | #critical is 2",
        "toggle        | a run of 2,000,000,000 steps",
        "visitors      | #inside is 1000000",
        "wide-balancer | p.index is -648"
      })
  void findsTheBug(String name, String detail) {
    assertThat(failure(verify(name, "", "")))
        .contains(detail, " times in all")
        .doesNotContain("No shorter run");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "counter  | hit do             | hit when hits != 1000000000 and hits < 2000000000 do",
        "balancer | Math.abs(p.ticket) | (p.ticket & 0x7fffffff)",
        "race     | <= 1000000000      | <= 1000000001",
        "factory  | < 250000000        | <= 300000000"
      })
  void leavesTheMendedNetToBeProved(String name, String from, String to) {
    assertThat(verify(name, from, to).lemmas())
        .allMatch(lemma -> lemma.verdict() == Verdict.PASSED);
  }

  @Test
  void takesARemainderRoundThatIsTooShortForAStride() {
    assertThat(failure(verify("packed", "", ""))).contains("a run of 256 steps");
  }

  @Test
  void showsThatAnInvariantIsReallyBroken() {
    assertThat(failure(verify("counter", "safety", "invariant")))
        .contains("a run of 2,147,483,648 steps")
        .doesNotContain("No shorter run");
  }

  @Test
  void showsTheStrideInTheXmlAndOnThePage(@TempDir Path directory) throws IOException {
    NetResult result = verify("balancer", "", "");
    ReportWriter writer = new ReportWriter(directory, directory, file -> true);
    writer.writeNet(result);
    writer.writePage(List.of(result));

    for (Path file :
        List.of(writer.files().xml().get(0), Objects.requireNonNull(writer.files().page()))) {
      assertThat(Files.readString(file))
          .contains("steps 1 to 3 are repeated 2,147,483,647 times in all");
    }
  }
}
