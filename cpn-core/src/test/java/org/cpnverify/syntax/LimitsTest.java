package org.cpnverify.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cpnverify.syntax.Texts.PRELUDE;
import static org.cpnverify.syntax.Texts.errors;
import static org.cpnverify.syntax.Texts.read;
import static org.cpnverify.syntax.Texts.source;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsTest {
  private static final String DEEP = "nested too deeply";
  private static final String LARGE = "this formula is too large";

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.rangeClosed(1, count).mapToObj(line).collect(joining("\n", "\n", "\n"));
  }

  private static String doubling(int count) {
    return "define d0 = c"
        + lines(count, k -> "define d" + k + " = d" + (k - 1) + " or d" + (k - 1));
  }

  private static String squaring(String base) {
    return "define d0 = "
        + base
        + lines(15, k -> "define d" + k + " = d" + (k - 1) + " * d" + (k - 1));
  }

  private static Arguments excess(String name, String text, String cause) {
    return arguments(named(name, text), cause);
  }

  static Stream<Arguments> excesses() {
    int many = 100_000;
    return Stream.of(
        excess("parentheses", "init " + "(".repeat(many) + "c" + ")".repeat(many), DEEP),
        excess("negations", "init " + "!".repeat(many) + "c", DEEP),
        excess(
            "squares", squaring("99999") + "init i < d15", "product in this formula is too long"),
        excess("powers", squaring("i + 1") + "init 0 < d15", "product in this formula is too long"),
        excess("signs", "init i = " + "-".repeat(many) + "1", DEEP),
        excess("implications", "init c" + " => c".repeat(many), DEEP),
        excess("quotients", "init 0 = i" + " div 2".repeat(many), DEEP),
        excess("quantifiers", "init " + "forall p: ".repeat(many) + "c", DEEP),
        excess("binders", "init forall " + lines(5_000, k -> "p" + k + ",") + "p: c", DEEP),
        excess(
            "defines that use the next",
            lines(3_000, k -> "define d" + k + " = d" + (k + 1)) + "define d3001 = c",
            DEEP),
        excess(
            "defines that double their depth",
            "define d0(k: Bool) = not k"
                + lines(60, k -> "define d%d(k: Bool) = d%d(d%d(k))".formatted(k, k - 1, k - 1)),
            DEEP),
        excess("defines that double their size", doubling(60), LARGE),
        excess(
            "arguments that double",
            "define two(k: Bool) = k or k init " + "two(".repeat(60) + "c" + ")".repeat(60),
            LARGE),
        excess(
            "chains that double their middle",
            "init " + "0 < (if ".repeat(60) + "c" + " then 1 else 2) < 3".repeat(60),
            LARGE),
        excess("many large formulas", doubling(16) + "init d16\n".repeat(99), "net is too large"),
        excess("a long number", "init i = " + "9".repeat(many), "number is too long"),
        excess("a long name", "place " + "a".repeat(many), "name is too long"),
        excess("a bound", "reachable r within 99999999999999999999: c", "bound is too large"),
        excess("symbols", ";".repeat(Limits.LEXEMES), "words and symbols"));
  }

  @ParameterizedTest
  @MethodSource("excesses")
  void anExcessIsRefusedOnceWithItsLimit(String text, String cause) {
    assertThat(errors(read(PRELUDE + text))).singleElement().asString().contains(cause, "limit");
  }

  @Test
  void aSpecThatStartsRightAtTheLimitOnSymbolsIsNotDroppedInSilence() {
    String full = "net N" + ";".repeat(Limits.LEXEMES - 3);

    List<Reading> readings =
        NetReader.read(List.of(source("n.cpn", full), source("n.cml", "spec N valid v: false")));

    assertThat(errors(readings.get(0))).singleElement().asString().startsWith("n.cml:1:1 ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"c and ", "c or ", "1 + ", "1 - ", "2 * "})
  void aLongRunOfOneOperatorIsFlat(String link) {
    boolean logical = link.startsWith("c");

    Expr formula = read(PRELUDE).formula(link.repeat(20_000) + (logical ? "c" : "x = 0"));

    Expr run = logical ? formula : Exprs.children(formula).get(0);
    assertThat(Exprs.children(run)).hasSize(20_001);
  }

  @Test
  void deepFormulasWithinTheLimitReadOnATinyStack()
      throws InterruptedException, ExecutionException {
    int depth = Limits.NESTING - 10;
    String text =
        PRELUDE
            + ("init x = " + "if c then 1 else ".repeat(depth) + "2\n")
            + ("init c" + " => c".repeat(depth) + "\n")
            + ("init " + "(".repeat(depth) + "c" + ")".repeat(depth));
    FutureTask<Reading> task = new FutureTask<>(() -> read(text));

    new Thread(null, task, "tiny", 128 << 10).start();

    assertThat(task.get().net().orElseThrow().inits()).hasSize(3);
  }

  @Test
  void anInterruptedCallerGetsItsNetAndStaysInterrupted() {
    Thread.currentThread().interrupt();
    Reading reading = read(PRELUDE);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(reading.net()).isPresent();
  }

  @Test
  void theManualStatesEveryLimit() {
    assertThat(
            List.of(
                Limits.LEXEMES,
                Limits.WORD_LENGTH,
                Limits.NESTING,
                Limits.FORMULA_TERMS,
                Limits.NET_TERMS,
                Limits.BOUND))
        .allSatisfy(limit -> assertThat(Texts.manual()).contains("| " + Limits.text(limit) + " |"));
    assertThat(Texts.manual())
        .contains("| " + Limits.FILE_MEGABYTES + " MB |", "up to " + Limits.ERRORS + " for a net");
  }
}
