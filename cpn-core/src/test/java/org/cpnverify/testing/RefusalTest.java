package org.cpnverify.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/**
 * An attempt that returns false needs a real reason, and not merely a marking that lacks the step.
 */
class RefusalTest extends WithModels {
  private static Model buffer() {
    return Model.load(EXAMPLES, "BoundedBuffer")
        .with("capacity", 1)
        .tokens("Producer", 1)
        .tokens("Consumer", 1);
  }

  private static Recording.Body refusing(String step) {
    return thread -> thread.attempt(step, () -> false);
  }

  @Test
  void aThreadIsNotExcusedAsAnInstanceOfAnotherProcess() {
    record(buffer(), refusing("take"));

    assertThat(failure(() -> record(buffer(), refusing("put")))).contains("The code refused put");
  }

  @Test
  void aRefusedCallKeepsToTheOrderOfTheProcessToo() {
    Recording.Body putThenTake =
        thread -> {
          thread.step("put", () -> {});
          refusing("take").run(thread);
        };

    assertThat(failure(() -> record(buffer(), putThenTake)))
        .contains("The net cannot try take here", "the thread cannot get to it next");
  }

  @Test
  void aThreadIsNotExcusedByAnotherKindOfTokenOrByHavingNone() {
    Model model =
        model("net N place reader, writer transition read: reader(p) -> reader(p)")
            .callers("reader", "writer");

    assertThat(
            failure(() -> record(model.tokens("reader", 1).tokens("writer", 1), refusing("read"))))
        .contains("The code refused read");
    assertThat(failure(() -> record(model, refusing("read"))))
        .contains("no token is left for this thread");
  }

  @Test
  void whatADriverHasToldTheCodeMustHoldWhereItRefuses() {
    IntFunction<Driver<Object>> driver =
        least ->
            model(
                    "net N var clock: Int = 0 transition tick when clock < 3 do clock++ transition ring when clock = 1 or clock = 2")
                .hide("tick")
                .drive(Object::new)
                .attempt(
                    "ring",
                    (object, step) -> least <= step.getInt("clock") && step.getInt("clock") < 3)
                .runs(5);

    assertThat(driver.apply(1).check().refused().get("ring")).isPositive();
    assertThat(failure(driver.apply(2)::check)).contains("ring with clock = 1, which is refused");
  }

  @Test
  void aTokenThatWasOfferedIsNotSwappedForOneWithOtherColors() {
    IntFunction<Driver<Object>> driver =
        most ->
            model("net N place a color n: Int transition t: a(p) -> a(p) when p.n < 2")
                .tokens("a", List.of(Map.of("n", 1), Map.of("n", 2)))
                .drive(Object::new)
                .attempt("t", (object, step) -> step.get("p") != null && step.getInt("p.n") <= most)
                .steps(1)
                .runs(30);

    assertThat(driver.apply(1).check().refused().get("t")).isPositive();
    assertThat(failure(driver.apply(0)::check)).contains("p.n = 1, which is refused");
  }

  @Test
  void aHiddenChoiceTriesTheNumbersOfTheGuards() {
    Model model =
        model(
                "net N var x: Int = 0 transition set(v: Int) do x := v transition take when x = 777 do x := 0")
            .hide("set");

    assertThat(
            model.drive(Object::new).on("take", (object, step) -> {}).runs(1).check().neverTaken())
        .isEmpty();
    assertThat(failure(() -> record(model, refusing("take")))).contains("after the hidden set");
  }

  @Test
  void endlessHiddenStepsThatCannotEnableTheCallAreLeftOut() {
    Model model =
        model(
                """
                net N
                var ticks: Int = 0
                var open: Bool = false
                process Timer[1] { while (true) ticks++; }
                process Guest[1] { enter: await open; }
                """)
            .hide("Timer");

    record(
        model,
        thread -> {
          assertThat(thread.read("ticks", () -> 2)).isEqualTo(2);
          refusing("enter").run(thread);
        });
    assertThat(failure(() -> record(model, thread -> thread.step("enter", () -> {}))))
        .contains("it cannot end");
  }

  @Test
  void anArgumentOfTheWrongClassIsNoExcuse() {
    Model model = model("net N transition write(v: Int)");

    assertThatThrownBy(
            () -> record(model, thread -> refusing("write").run(thread.with("v", "seven"))))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("seven is none of its values");
  }
}
