package org.cpnverify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each program in docs/api.md in a JVM of its own. */
class ApiManualTest {
  static Stream<Arguments> programs() throws IOException {
    String manual = Files.readString(Path.of("../docs/api.md")).replace("\r\n", "\n");
    return Pattern.compile("(?s)```java\n(.*?class (\\w+).*?)```.*?```text\n(.*?)```")
        .matcher(manual)
        .results()
        .map(match -> Arguments.of(match.group(2), match.group(1), match.group(3)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("programs")
  void printsWhatTheManualShows(String name, String program, String shown, @TempDir Path directory)
      throws Exception {
    Path source = Files.writeString(directory.resolve(name + ".java"), program);
    Path errors = directory.resolve("errors");
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString())
            .redirectError(errors.toFile())
            .start();

    String printed = new String(java.getInputStream().readAllBytes(), UTF_8);

    assertThat(java.waitFor()).as(Files.readString(errors)).isZero();
    assertThat(printed).isEqualToNormalizingNewlines(shown);
  }
}
