package org.cpnverify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cpnverify.CacheDirectoryTest.LOCK;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WriteInvariantsTest {
  private static final String GENERATED = "lock-inferred.cml";
  private static final String CALM = "safety calm: forall p in idle: not p.key\n";

  @TempDir Path sources;
  private Charset encoding = StandardCharsets.UTF_8;

  private void put(String name, String text) throws IOException {
    Files.writeString(sources.resolve(name), text, encoding);
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(sources)) {
      return files.sorted().toList();
    }
  }

  /** The bytes of each file, a character for each. */
  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    for (Path file : files()) {
      contents.put(
          file.getFileName().toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
    }
    return contents;
  }

  private Options options() {
    return Options.builder().encoding(encoding).inferenceTimeout(Duration.ofMinutes(5)).build();
  }

  /** Writes, and checks that nothing is left to infer or to write afterwards. */
  private Map<String, String> write() throws IOException {
    assertThat(Cpn.writeInvariants(options(), files()).passed()).isTrue();
    Map<String, String> written = contents();
    Results next = Cpn.verify(options(), files());
    assertThat(next.passed()).isTrue();
    assertThat(next.nets()).allMatch(net -> net.inferredSpec().isEmpty());
    assertThat(Cpn.writeInvariants(options(), files()).passed()).isTrue();
    assertThat(contents()).isEqualTo(written);
    return written;
  }

  @Test
  void writesBesideTheNetAndAddsWhatANewPropertyNeeds() throws IOException {
    put("lock.cpn", LOCK);
    Map<String, String> first = write();
    put("more.cml", "spec Lock " + CALM);
    Map<String, String> second = write();

    assertThat(first).containsOnlyKeys("lock.cpn", GENERATED).containsEntry("lock.cpn", LOCK);
    assertThat(second.get(GENERATED).lines())
        .containsSequence(first.get(GENERATED).lines().skip(1).toList())
        .contains("// These prove calm.");
  }

  @Test
  void replacesItsOwnFileOnceAnEditHasOutdatedIt() throws IOException {
    put("lock.cpn", LOCK);
    put(GENERATED, write().get(GENERATED).replace("\n", "\r\n"));
    put("lock.cpn", LOCK.replace("taken", "held"));
    assertThat(write().get(GENERATED)).contains("held").doesNotContain("taken");

    // Now the old invariants still compile, but are false.
    put(
        "lock.cpn",
        LOCK.replace("not taken", "held")
            .replace("taken := true", "held := false")
            .replace("taken := false", "held := true")
            .replace("taken", "held"));
    write();

    put("lock.cpn", "net Lock valid plain: true");
    assertThat(write()).containsOnlyKeys("lock.cpn");
  }

  @Test
  void neverTouchesAFileThatAUserWroteOrEdited() throws IOException {
    put("lock.cpn", LOCK);
    put(GENERATED, "spec Lock // mine");
    String edited = write().get("lock-inferred-2.cml") + "// mine too\n";
    put("lock-inferred-2.cml", edited);
    put("lock.cpn", LOCK + CALM);

    assertThat(write())
        .containsEntry(GENERATED, "spec Lock // mine")
        .containsEntry("lock-inferred-2.cml", edited)
        .containsKey("lock-inferred-3.cml");

    put("lock.cpn", LOCK.replace("taken", "held"));
    Map<String, String> before = contents();
    assertThat(Cpn.writeInvariants(options(), files()).passed()).isFalse();
    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void leavesANetThatFailsAsItIsAndStillServesTheOthers() throws IOException {
    put("lock.cpn", LOCK);
    String generated = write().get(GENERATED);
    put("lock.cpn", LOCK.replace("when not taken", ""));
    put("other.cpn", LOCK.replace("Lock", "Other"));
    Results results = Cpn.writeInvariants(options(), files());

    assertThat(results.net("Lock").lemma("mutex always holds").outcome())
        .isEqualTo(Outcome.VIOLATED);
    assertThat(contents()).containsEntry(GENERATED, generated).containsKey("other-inferred.cml");
  }

  @Test
  void writesTheInvariantsOfAnEventuallyOnceWithOrWithoutACache(@TempDir Path cache)
      throws IOException {
    put("ticket.cpn", RememberedRankingTest.TICKET);
    Options remembering = options().toBuilder().cacheDirectory(cache).build();

    Results results = Cpn.writeInvariants(remembering, files());
    Map<String, String> written = contents();

    assertThat(results.net("Ticket").lemma("served eventually holds").outcome())
        .isEqualTo(Outcome.PASSED);
    assertThat(written.get("ticket-inferred.cml")).contains("// These prove served.");
    assertThat(Cpn.writeInvariants(remembering, files()).passed()).isTrue();
    assertThat(write()).isEqualTo(written);
  }

  @Test
  void writesNamesThatAreReadBackInAnyEncoding() throws IOException {
    encoding = Charset.forName("Shift_JIS");
    put("lock.cpn", LOCK.replace("taken", "使用中"));

    assertThat(write()).containsKey(GENERATED);
  }
}
