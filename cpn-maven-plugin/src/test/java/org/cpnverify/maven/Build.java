package org.cpnverify.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.maven.plugin.surefire.log.api.NullConsoleLogger;
import org.apache.maven.plugins.surefire.report.ReportTestCase;
import org.apache.maven.plugins.surefire.report.ReportTestSuite;
import org.apache.maven.plugins.surefire.report.SurefireReportParser;

/** What an Invoker project left behind, for the scripts in src/it. Paths are from its root. */
public final class Build {
  private static final String PROGRESS = "\\[INFO] (Download|(?!Lemmas)\\w+: ).*";

  private final Path root;

  public Build(File root) {
    this.root = root.toPath();
  }

  /** By {@code classname#name}, "Passed" or the failure's type, as Surefire's parser reads them. */
  public Map<String, String> lemmas(String directory) {
    SurefireReportParser parser =
        new SurefireReportParser(
            List.of(root.resolve(directory).toFile()), new NullConsoleLogger());
    Map<String, String> lemmas = new LinkedHashMap<>();
    for (ReportTestSuite suite : parser.parseXMLReportFiles()) {
      for (ReportTestCase lemma : suite.getTestCases()) {
        lemmas.put(
            lemma.getFullClassName() + "#" + lemma.getName(),
            lemma.isSuccessful() ? "Passed" : lemma.getFailureType());
      }
    }
    return lemmas;
  }

  /** The files at any depth under a directory, in order; none if it does not exist. */
  public List<String> files(String directory) throws IOException {
    Path start = root.resolve(directory);
    if (Files.notExists(start)) {
      return List.of();
    }
    try (Stream<Path> paths = Files.walk(start)) {
      return paths
          .filter(Files::isRegularFile)
          .map(path -> start.relativize(path).toString().replace('\\', '/'))
          .sorted()
          .toList();
    }
  }

  public String text(String file) throws IOException {
    return new String(Files.readAllBytes(root.resolve(file)), UTF_8);
  }

  /** The text with a placeholder for each time. */
  public String timeless(String file) throws IOException {
    return text(file).replaceAll("\\d+\\.\\d{3}\\b", "TIME");
  }

  /** The log of the invocation that was given {@code -l name.log}. */
  public String log(String name) throws IOException {
    return text(name + ".log");
  }

  /** The lines of that log which the plugin's first goal wrote, without times or progress. */
  public List<String> console(String name) throws IOException {
    List<String> lines = new ArrayList<>();
    boolean started = false;
    for (String line : timeless(name + ".log").lines().toList()) {
      if (started && line.startsWith("[INFO] -----")) {
        break;
      } else if (started && !line.matches(PROGRESS)) {
        lines.add(line);
      }
      started |= line.matches("\\[INFO] --- cpn.*");
    }
    return lines;
  }
}
