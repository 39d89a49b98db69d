package org.cpnverify.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cpnverify.NetRun;
import org.cpnverify.examples.Example;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Code that does only what it is asked to follows every net and every run. */
class IdleCodeTest extends WithModels {
  static Stream<Example> examples() {
    return Stream.of("patterns", "systems", "processes", "progress")
        .flatMap(folder -> Example.in(folder).stream())
        // The first takes no step with plain colors, and the start of the second is slow to find.
        .filter(example -> !example.name().matches(".*(rendezvous|printed-reader-writer)"));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void followsEachExampleWhetherOrNotItAsksForValues(Example example) {
    IdleCode code = new IdleCode(EXAMPLES.resolve(example.name() + ".cpn"));
    Model model = code.instance();

    for (boolean asks : List.of(false, true)) {
      assertThat(code.driver(model, asks).runs(1).steps(15).check().taken().values())
          .anyMatch(count -> count > 0);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "data/maps, unwritten always holds",
    "data/references, held always holds",
    "data/weights, few always holds"
  })
  void followsACounterexample(String net, String lemma) {
    IdleCode code = new IdleCode(Path.of("src/test/resources/cases", net + ".cpn"));
    NetRun run = code.model().counterexample(lemma);

    assertThat(code.driver(code.model(), true).replay(run)).isNotEmpty();
  }
}
