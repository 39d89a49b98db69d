package org.cpnverify.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.cpnverify.examples.Verifiers;
import org.cpnverify.explain.Explanation;
import org.cpnverify.syntax.NetReader;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nets with maps, references, counts and Java's integers, which state only their property. */
class InferredDataTest {
  private static final Verifier VERIFIER =
      Verifiers.open(1, 4, Duration.ofMinutes(5), (net, name) -> true);

  @AfterAll
  static void close() {
    VERIFIER.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "accounts",
        "admission",
        "ballot",
        "batches",
        "buffers",
        "cache",
        "cascade",
        "chunks",
        "clh",
        "commit",
        "election",
        "lease",
        "limiter",
        "log",
        "mail",
        "majority",
        "packed",
        "phaser",
        "propagate",
        "proposals",
        "queue",
        "quorum",
        "reentrant",
        "refcount",
        "ring",
        "robin",
        "seqlock",
        "turnstile"
      })
  void provesTheNetWithInvariantsThatReadBack(String name) throws IOException {
    String net = text(name);
    NetResult first = verify(net);
    assertThat(first.lemmas()).allMatch(lemma -> lemma.verdict() == Verdict.PASSED);

    for (String row : Files.readAllLines(Path.of("../docs/inference.md"))) {
      if (row.startsWith("| `" + name + "`")) {
        String shown = row.substring(row.lastIndexOf("| `") + 3, row.lastIndexOf('`'));
        assertThat(first.inferred().orElseThrow()).contains(shown);
      }
    }

    NetResult pasted =
        verify(
            net.replaceAll("(safety \\w+):", "$1 by invariants:"), first.inferred().orElseThrow());

    assertThat(pasted.lemmas()).allMatch(lemma -> lemma.verdict() == Verdict.PASSED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          accounts  | held[a] + spent[a] < | spent[a] <
          admission | p.seen <= limit      | p.seen <= limit + 1
          ballot    | mail(m) -> none      | mail(m) -> mail(m)
          batches   | body < 4096          | body < 8192
          buffers   | when b.refs > 0      | ''
          cache     | version[k]++,        | ''
          cascade   | c.before <= 1        | c.before <= 2
          chunks    | when p.index mod 2 = 0 | ''
          clh       | do locked[p] := true | ''
          commit    | when m.round = current | ''
          election  | v.votedFor = null and | ''
          lease     | if holder[p.resource] = p then null else holder[p.resource] | null
          limiter   | and last = p.wasAt   | ''
          log       | committed <= n       | 0 <= n
          mail      | p.votes >= 3         | p.votes >= 2
          majority  | > #voter             | >= #voter
          packed    | when state mod UNIT < UNIT - 1 | ''
          phaser    | do arrived := arrived - 1 | ''
          propagate | do status := Propagate | ''
          proposals | e.zxid = s.zxid + 1  | e.zxid >= s.zxid
          queue     | when tail - head     | when (long) tail - head
          quorum    | when not voted[n]    | ''
          reentrant | holds++,             | ''
          refcount  | refs[k] = 0          | refs[k] <= 1
          ring      | head < 8             | head <= 8
          robin     | (counter & 0x7fffffff) | Math.abs(counter)
          seqlock   | when p.stamp mod 2 = 0 | ''
          turnstile | , cancelled(c) do c.ticket := p.ticket | ''
          """)
  void findsTheBugOfAVariant(String name, String right, String wrong) throws IOException {
    List<LemmaResult> lemmas = verify(text(name).replace(right, wrong)).lemmas();

    assertThat(lemmas.get(lemmas.size() - 1).verdict()).isEqualTo(Verdict.VIOLATED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cache", "lease", "queue"})
  void suggestsInvariantsThatReadBack(String name) throws IOException {
    String net = text(name).replace("safety", "invariant");
    String suggested =
        verify(net).lemmas().stream()
            .flatMap(lemma -> lemma.explanation().stream())
            .flatMap(explanation -> explanation.parts().stream())
            .filter(Explanation.Code.class::isInstance)
            .map(part -> ((Explanation.Code) part).text())
            .filter(code -> code.startsWith("invariant "))
            .findFirst()
            .orElseThrow();

    assertThat(verify(net + suggested).lemmas())
        .allMatch(lemma -> lemma.verdict() == Verdict.PASSED);
  }

  private static String text(String name) throws IOException {
    return Files.readString(Path.of("src/test/resources/inference", name + ".cpn"));
  }

  private static NetResult verify(String... texts) {
    return VERIFIER.verify(List.of(NetReader.parse(texts))).get(0);
  }
}
