package org.cpnverify.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {
  @Test
  void eachSnippetIsPartOfATestHere() {
    String tests =
        Stream.of("PermitsTest", "PoolTest", "BufferTest")
            .map(
                name ->
                    Manual.read(Path.of("src/test/java/org/cpnverify/examples", name + ".java")))
            .collect(Collectors.joining());

    assertThat(Manual.blocks("java"))
        .isNotEmpty()
        .allSatisfy(snippet -> assertThat(tests).containsIgnoringWhitespaces(snippet));
  }
}
