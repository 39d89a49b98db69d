package org.cpnverify.report;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.NetResult;

/**
 * The files of one build, by absolute path.
 *
 * @param xml a Surefire report for each net
 * @param inferred by the name of its net, a spec file with the invariants that inference found
 * @param smtLib the exported lemmas, all in one directory
 */
public record ReportFiles(
    List<Path> xml, Path page, Map<String, Path> inferred, List<Path> smtLib) {
  private static final String PAGE = "index.html";
  private static final String SMT_LIB = "smtlib/";
  private static final String SMT_LIB_SUFFIX = ".smt2";
  private static final String INFERRED_SUFFIX = "-inferred.cml";

  /** Lists the exported and inferred files, so that the next build removes just those. */
  private static final String INVENTORY = ".written";

  public ReportFiles {
    xml = List.copyOf(xml);
    inferred = Map.copyOf(inferred);
    smtLib = List.copyOf(smtLib);
  }

  /**
   * Writes the files on these nets. Those on other nets stay, until {@link #removeStale}.
   *
   * @param reportsDirectory shared with Surefire, such as target/surefire-reports
   * @param outputDirectory for all but the XML, such as target/cpn
   */
  public static ReportFiles write(List<NetResult> nets, Path reportsDirectory, Path outputDirectory)
      throws IOException {
    List<Path> xml = writeXml(nets, reportsDirectory.toAbsolutePath());
    Path output = outputDirectory.toAbsolutePath();
    FileNames names = new FileNames();
    Map<String, String> texts = new LinkedHashMap<>();
    Map<String, Path> inferred = new HashMap<>();
    List<Path> smtLib = new ArrayList<>();
    for (NetResult net : nets) {
      if (net.inferred().isPresent()) {
        String name = names.next("", net.name(), INFERRED_SUFFIX);
        texts.put(name, net.inferred().get());
        inferred.put(net.name(), output.resolve(name));
      }
      for (LemmaResult result : net.lemmas()) {
        if (result.smtLib().isPresent()) {
          String name =
              names.next(SMT_LIB, net.name() + "-" + result.lemma().name(), SMT_LIB_SUFFIX);
          texts.put(name, result.smtLib().get());
          smtLib.add(output.resolve(name));
        }
      }
    }
    writeListed(texts, output);
    WholeFile.write(output.resolve(PAGE), new HtmlPage(nets));
    return new ReportFiles(xml, output.resolve(PAGE), inferred, smtLib);
  }

  /** Removes what an earlier build wrote, and nothing else. The directories need not exist. */
  public static void removeStale(Path reportsDirectory, Path outputDirectory) throws IOException {
    for (Path file : namedLikeOurs(reportsDirectory)) {
      if (!SurefireXml.isForeign(file)) {
        Files.deleteIfExists(file);
      }
    }
    Path page = outputDirectory.resolve(PAGE);
    if (HtmlPage.isOurs(page)) {
      Files.deleteIfExists(page);
    }
    Path inventory = outputDirectory.resolve(INVENTORY);
    for (String name : listed(inventory)) {
      if (name.matches("(" + SMT_LIB + ")?[\\w$-]+\\.(smt2|cml)")) {
        Files.deleteIfExists(outputDirectory.resolve(name));
      }
    }
    if (Files.isRegularFile(inventory)) {
      Files.delete(inventory);
    }
  }

  private static List<String> listed(Path inventory) throws IOException {
    return Files.isRegularFile(inventory)
        ? Files.readAllLines(inventory, StandardCharsets.ISO_8859_1)
        : List.of();
  }

  private static List<Path> writeXml(List<NetResult> nets, Path directory) throws IOException {
    FileNames names = new FileNames();
    for (Path file : namedLikeOurs(directory)) {
      if (SurefireXml.isForeign(file)) {
        names.reserve(String.valueOf(file.getFileName()));
      }
    }
    List<Path> files = new ArrayList<>();
    for (NetResult net : nets) {
      Path file = directory.resolve(names.next(SurefireXml.PREFIX, net.name(), SurefireXml.SUFFIX));
      WholeFile.write(file, new SurefireXml(net));
      files.add(file);
    }
    return files;
  }

  /** The inventory comes first, so that a build that is cut short leaves no file unlisted. */
  private static void writeListed(Map<String, String> texts, Path directory) throws IOException {
    if (!texts.isEmpty()) {
      Path inventory = directory.resolve(INVENTORY);
      Set<String> names = new LinkedHashSet<>(listed(inventory));
      names.addAll(texts.keySet());
      WholeFile.write(inventory, String.join("\n", names) + "\n");
    }
    for (Map.Entry<String, String> text : texts.entrySet()) {
      WholeFile.write(directory.resolve(text.getKey()), text.getValue());
    }
  }

  private static List<Path> namedLikeOurs(Path directory) throws IOException {
    List<Path> files = new ArrayList<>();
    if (Files.isDirectory(directory)) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
        for (Path entry : entries) {
          String name = String.valueOf(entry.getFileName());
          if (name.startsWith(SurefireXml.PREFIX) && name.endsWith(SurefireXml.SUFFIX)) {
            files.add(entry);
          }
        }
      }
    }
    return files;
  }
}
