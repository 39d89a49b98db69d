package org.cpnverify.examples;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The blocks of docs/testing.md, which these tests hold to what really happens. */
final class Manual {
  private Manual() {}

  static List<String> blocks(String language) {
    return Pattern.compile("(?s)```" + language + "\\R(.*?)```")
        .matcher(read(Path.of("../docs/testing.md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** The failure that it shows, given its first words. */
  static String output(String start) {
    return blocks("text").stream()
        .filter(block -> block.startsWith(start))
        .findFirst()
        .orElseThrow();
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
