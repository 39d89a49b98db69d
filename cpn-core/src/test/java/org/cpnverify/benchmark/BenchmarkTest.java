package org.cpnverify.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cpnverify.benchmark.Attempt.Answer;
import org.cpnverify.benchmark.Checker.Outcome;
import org.cpnverify.examples.Bug;
import org.cpnverify.model.Net;
import org.cpnverify.syntax.NetReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the benchmark's figures rest on. Nothing is timed here. */
class BenchmarkTest {
  static List<Bug> bugs() {
    return Bug.in("paper");
  }

  @ParameterizedTest
  @MethodSource("bugs")
  void theBaselineRefutesTheLemmasThatABugBreaks(Bug bug) {
    Net net = bug.example().net();
    try (Checker baseline = new QuantifiedBaseline()) {
      assertThat(baseline.check(List.of(net)).entrySet())
          .filteredOn(lemma -> lemma.getValue() != Outcome.PASSED)
          .containsExactlyInAnyOrderElementsOf(
              bug.failingLemmas().stream()
                  .map(lemma -> Map.entry(net.name() + "#" + lemma, Outcome.FAILED))
                  .toList());
    }
  }

  @Test
  void bothSidesProveTheSameLemmasOfTheStagesNet() {
    List<Net> nets = List.of(NetReader.parse(Workloads.stagesNet(2)));
    Map<String, Outcome> ours = Pass.of(() -> new Ours(1), nets).outcomes();

    assertThat(ours).hasSize(1 + 6 + 8 * (1 + 6) + 2);
    assertThat(ours.values()).containsOnly(Outcome.PASSED);
    assertThat(Pass.of(QuantifiedBaseline::new, nets).outcomes()).isEqualTo(ours);
  }

  @ParameterizedTest
  @EnumSource(LongProcess.class)
  void theInvariantsOfALongProcessProveItAndAreNeeded(LongProcess shape) {
    String text = shape.net(20);
    assertThat(outcomes(text))
        .containsEntry("Long20#mutex always holds", Outcome.PASSED)
        .doesNotContainValue(Outcome.FAILED)
        .doesNotContainValue(Outcome.UNDECIDED);
    assertThat(outcomes(text.replaceFirst("invariant exclusive.*", "")))
        .containsEntry("Long20#mutex always holds", Outcome.FAILED);
  }

  private static Map<String, Outcome> outcomes(String net) {
    return Pass.of(() -> new Ours(1), List.of(NetReader.parse(net))).outcomes();
  }

  @Test
  void stopsWhenTheSidesDisagree() {
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                CheckingTimes.requireAgreement(
                    Map.of("N#a", Outcome.FAILED), Map.of("N#a", Outcome.PASSED)))
        .withMessageContaining("N#a");
  }

  @Test
  void theMedianIgnoresAnOutlier() {
    Times times = new Times();
    List.of(90.0, 1.0, 2.0).forEach(times::add);
    assertThat(times.median()).isEqualTo(2.0);
    times.add(3.0);
    assertThat(times.median()).isEqualTo(2.5);
  }

  @Test
  void readsAnAnswerOnlyFromACommandThatFinishedAndGaveOne() {
    assertThat(answer(true, "The system is SAFE")).isEqualTo(Answer.SAFE);
    assertThat(answer(true, "UNSAFE !")).isEqualTo(Answer.UNSAFE);
    assertThat(answer(true, "Spurious trace")).isEqualTo(Answer.UNDECIDED);
    assertThat(answer(false, "SAFE")).isEqualTo(Answer.UNDECIDED);
  }

  private static Answer answer(boolean finished, String output) {
    return Attempt.of(new Execution(finished, 0, 1, output)).answer();
  }

  @Test
  void pairsSpecsWithTheNetThatTheyName(@TempDir Path folder) throws IOException {
    Path first = Files.writeString(folder.resolve("a.cpn"), "net A");
    Path second = Files.writeString(folder.resolve("b.cpn"), "// net A\nnet B");
    Path spec = Files.writeString(folder.resolve("a.cml"), "spec B");

    assertThat(NetFiles.under(folder))
        .extracting(NetFiles::files)
        .containsExactly(List.of(first), List.of(second, spec));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bulids", "--repeats=0", "--against=true", "--limit=0", "--limit=30"})
  void refusesAnArgumentThatItCannotUse(String argument) {
    assertThatIllegalArgumentException().isThrownBy(() -> new Benchmark(List.of(argument)));
  }
}
