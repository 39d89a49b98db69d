package org.cpnverify.explain;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cpnverify.model.Net;
import org.cpnverify.model.Source;
import org.cpnverify.report.ConsoleReport;
import org.cpnverify.report.PlainText;
import org.cpnverify.report.ReportFiles;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.syntax.Reading;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.Listener;
import org.cpnverify.verify.NetResult;
import org.cpnverify.verify.Settings;
import org.cpnverify.verify.Verdict;
import org.cpnverify.verify.Verifier;

/** Verifies sources as a build would, with so much time that no search is cut short. */
public final class Builds {
  static final Path RESOURCES = Path.of("src", "test", "resources");
  private static final Duration AMPLE = Duration.ofHours(1);

  private Builds() {}

  public static Source source(String name, String text) {
    return new Source(Path.of(name), text);
  }

  /** A file of the test resources. */
  public static Source source(String path) {
    Path file = RESOURCES.resolve(path);
    return new Source(file.getFileName(), read(file));
  }

  /** The ticket lock, with one piece of its text replaced. */
  public static List<Source> ticketLock(String from, String to) {
    return List.of(source("cases/core/ticket.cpn"), source("cases/core/ticket.cml")).stream()
        .map(
            file ->
                new Source(
                    file.path(),
                    file.text().replace(from, to).replace("mutex:", "mutex by invariants:")))
        .toList();
  }

  static String read(Path file) {
    try {
      return Files.readString(file).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static NetResult verify(List<Source> sources) {
    return verify(sources, Settings.defaults().traceDepth());
  }

  public static NetResult verify(List<Source> sources, int traceDepth) {
    Reading reading = NetReader.read(sources).get(0);
    Net net = reading.net().orElseThrow(() -> new AssertionError(reading.errors()));
    Settings usual = Settings.defaults();
    Settings settings =
        new Settings(
            usual.solver(),
            usual.threads(),
            AMPLE,
            traceDepth,
            AMPLE,
            usual.solverMemory(),
            false,
            usual.selection());
    try (Verifier verifier = new Verifier(settings, new Listener() {})) {
      return verifier.verify(List.of(net)).get(0);
    }
  }

  static List<LemmaResult> broken(NetResult net) {
    return net.lemmas().stream().filter(lemma -> lemma.verdict() != Verdict.PASSED).toList();
  }

  static String text(LemmaResult lemma) {
    return PlainText.of(lemma.explanation().orElseThrow());
  }

  /** The console report, without its levels, times and directories. */
  static String console(NetResult net) {
    ReportFiles files = new ReportFiles(List.of(), Path.of("index.html"), Map.of(), List.of());
    return ConsoleReport.lines(List.of(net), files).stream()
        .map(line -> line.text() + "\n")
        .collect(Collectors.joining())
        .replace(Path.of("").toAbsolutePath() + File.separator, "")
        .replaceAll(" \\([0-9.]+ s\\)", "");
  }
}
