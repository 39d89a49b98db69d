package org.cpnverify.maven;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.cpnverify.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParametersTest {
  @Test
  void readsValuesInAnyCaseAndWithSpacesAround() throws Exception {
    assertThat(Parameters.flag("f", " TRUE ")).isTrue();
    assertThat(Parameters.flag("f", "false")).isFalse();
    assertThat(Parameters.integer("i", " 8", 1, 8)).isEqualTo(8);
    assertThat(Parameters.seconds("s", "0.25")).isEqualTo(Duration.ofMillis(250));
    assertThat(Parameters.solver("s", "SMTInterpol")).isEqualTo(Options.Solver.SMTINTERPOL);
    assertThat(Parameters.charset("c", "latin1")).isEqualTo(StandardCharsets.ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "9", "-1", "1.5", "many", "", "99999999999999999999"})
  void refusesANumberWithItsRange(String value) {
    assertThatThrownBy(() -> Parameters.integer("cpn.threads", value, 1, 8))
        .hasMessage("cpn.threads is '" + value + "', but must be a whole number from 1 to 8.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-3", "30s", "1,5", "NaN", "1e999999999"})
  void refusesATimeWithItsUnit(String value) {
    assertThatThrownBy(() -> Parameters.seconds("cpn.timeout", value))
        .hasMessageEndingWith("must be a number of seconds from 0.001 to 1000000.");
  }

  @Test
  void neverTakesAnotherWordForFalse() {
    assertThatThrownBy(() -> Parameters.flag("cpn.skip", "yes"))
        .hasMessage("cpn.skip is 'yes', but must be true or false.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-9", "not a name"})
  void refusesAnUnknownCharset(String value) {
    assertThatThrownBy(() -> Parameters.charset("cpn.encoding", value))
        .hasMessageContainingAll(value, "such as UTF-8");
  }
}
