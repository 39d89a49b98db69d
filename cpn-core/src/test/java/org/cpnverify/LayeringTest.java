package org.cpnverify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the sources to the table of packages in docs/architecture.md. */
class LayeringTest {
  private static final Path SOURCES = Path.of("src/main/java/org/cpnverify");

  @Test
  void packagesImportOnlyThoseListedBeforeThem() throws IOException {
    String page = Files.readString(Path.of("../docs/architecture.md"));
    List<String> layers =
        find("(?m)^\\| `([a-z]+)` \\|", page.substring(page.indexOf("## Packages")));

    for (Path file : internalSources()) {
      String layer = SOURCES.relativize(file).getName(0).toString();
      assertThat(layers).contains(layer);
      assertThat(find("import (?:static )?org\\.cpnverify\\.(\\w+)", Files.readString(file)))
          .as("the imports of %s", file)
          .isSubsetOf(layers.subList(0, layers.indexOf(layer) + 1));
    }
  }

  @Test
  void onlySmtSeesTheSolvers() throws IOException {
    List<Path> seeing = new ArrayList<>();
    for (Path file : internalSources()) {
      if (!find("(org\\.sosy_lab|com\\.microsoft)", Files.readString(file)).isEmpty()) {
        seeing.add(file.getParent());
      }
    }

    assertThat(seeing).containsOnly(SOURCES.resolve("smt"));
  }

  @Test
  void noTwoClassesShareAName() throws IOException {
    try (Stream<Path> core = Files.walk(SOURCES);
        Stream<Path> plugin = Files.walk(Path.of("../cpn-maven-plugin/src/main/java"))) {
      assertThat(Stream.concat(core, plugin).map(file -> file.getFileName().toString()))
          .filteredOn(name -> name.endsWith(".java") && !name.equals("package-info.java"))
          .contains("Cpn.java", "VerifyInvariantsMojo.java")
          .doesNotHaveDuplicates();
    }
  }

  private static List<Path> internalSources() throws IOException {
    try (Stream<Path> files = Files.walk(SOURCES)) {
      return files
          .filter(Files::isRegularFile)
          .filter(f -> !List.of(SOURCES, SOURCES.resolve("testing")).contains(f.getParent()))
          .toList();
    }
  }

  private static List<String> find(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
