package org.cpnverify;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.cpnverify.examples.Example;
import org.cpnverify.report.CacheFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The proof of an {@code eventually} is remembered too. A call with no time to search shows that.
 */
class RememberedRankingTest {
  static final String TICKET =
      """
      net Ticket
      place idle
      place waiting, critical = 0
      color ticket: Int
      var next, serving: Int = 0
      transition take: idle(p) -> waiting(p) do p.ticket := next, next++
      transition enter: waiting(p) -> critical(p) when p.ticket = serving
      transition leave: critical(p) -> idle(p) do serving++
      fair enter, leave
      eventually served for p: p in waiting leads to p in critical
      """;

  private static final String DRAIN =
      """
      net Drain
      var level: int = 9
      transition drain when level > 0 do level--
      fair drain
      eventually dry: level > 0 leads to level = 0
      """;

  @TempDir Path cache;

  private NetReport verify(String net, Duration inference) {
    Options options = Options.builder().cacheDirectory(cache).inferenceTimeout(inference).build();
    return Cpn.verifyText(options, net).nets().get(0);
  }

  private NetReport search(String net) {
    return verify(net, Duration.ofMinutes(5));
  }

  private NetReport recall(String net) {
    return verify(net, Duration.ofNanos(1));
  }

  private Path file() throws IOException {
    try (Stream<Path> files = Files.list(cache)) {
      return Iterables.getOnlyElement(files.toList());
    }
  }

  static Stream<String> nets() {
    return Stream.concat(
        Stream.of(TICKET, DRAIN, DRAIN.strip() + " by level + 1"),
        Stream.of("barrier", "executor", "lock-free", "spin-lock", "waking-pool")
            .map(name -> Example.named("progress/" + name))
            .map(example -> example.model() + example.spec().replaceFirst("spec \\w+", "")));
  }

  @ParameterizedTest
  @MethodSource("nets")
  void theSecondCallPassesWithoutSearchingAndLeavesTheFileAlone(String net) throws IOException {
    NetReport first = search(net);
    String remembered = Files.readString(file());
    NetReport second = recall(net);

    assertThat(first.passed()).isTrue();
    assertThat(second.passed()).as(remembered).isTrue();
    assertThat(second.lemmas()).hasSameSizeAs(first.lemmas());
    assertThat(file()).hasContent(remembered);
  }

  @Test
  void aStarvingRunIsFoundDespiteTheProofWhichServesAgainOnceItIsMended() {
    Optional<String> inferred = search(TICKET).inferredSpec();
    NetReport unfair = search(TICKET.replace("fair enter, leave", "fair enter"));

    assertThat(unfair.lemma("served eventually holds").outcome()).isEqualTo(Outcome.VIOLATED);
    assertThat(unfair.inferredSpec().orElse("")).doesNotContain("These prove");
    assertThat(recall(TICKET).inferredSpec()).isPresent().isEqualTo(inferred);
  }

  @Test
  void theSearchGoesOnFromWhatStillHolds() throws IOException {
    // No search would write this rank or the second invariant, and the first is false.
    plant(
        "invariant level = 9",
        "invariant -1 < level < 55",
        "ranking major level + 77 = 0",
        "ranking helpful drain true = true");

    assertThat(search(DRAIN).passed()).isTrue();
    assertThat(file()).content().contains("77", "55").doesNotContain("level = 9");
    assertThat(recall(DRAIN).passed()).isTrue();
  }

  @Test
  void theRanksOfTheSourcesTakeThePlaceOfRememberedOnes() {
    assertThat(search(DRAIN + "by level").passed()).isTrue();
    assertThat(recall(DRAIN + "by -level").passed()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "invariant level <= 0",
        "ranking watched forall watched in Bool: (not watched) = true",
        "ranking watched forall watched in Bool: false = true",
        "ranking watched forall n in Int: n = n",
        "ranking major level = 0\nranking helpful drain true = true",
        "ranking major true = true\nranking minor pre(drain, false)\nranking helpful drain level = 0",
        "ranking major forall n in Int: n = 0\nranking helpful refill true = true\nranking "
      })
  void noRememberedLineProvesAFalseClaim(String lines) throws IOException {
    plant(lines);

    NetReport report = search(DRAIN + "transition refill do level := 9");

    assertThat(report.lemma("dry eventually holds").outcome()).isEqualTo(Outcome.VIOLATED);
  }

  @Test
  void aHugeRememberedRankingDoesNotKeepTheSearchFromItsProof() throws IOException {
    plant("ranking helpful drain true = true\n" + "ranking major -level = 0\n".repeat(39_000));

    assertThat(search(DRAIN).passed()).isTrue();
    assertThat(file()).content().hasSizeLessThan(1_000);
  }

  private void plant(String... lines) throws IOException {
    new CacheFile(cache, "Drain")
        .write(
            "cpn inference cache, format 1, for net Drain\nproof dry:\n"
                + String.join("\n", lines)
                + "\n");
  }
}
