package org.cpnverify.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.cpnverify.Cpn;
import org.cpnverify.NetRun;
import org.cpnverify.Options;
import org.cpnverify.Results;
import org.junit.jupiter.api.Test;

class ReplayTest extends WithModels {
  private static final String LEAKY =
      """
      net Leaky
      type Key
      place idle
      place holding = 0
      color key: Key
      const limit: Int
      axiom limit > 1
      var used[Key]: Int = 0
      transition acquire(k: Key): idle(p) -> holding(p) when used[k] <= limit do used[k]++, p.key := k
      transition release: holding(p) -> idle(p) do used[p.key]--
      safety bounded: forall k in Key: used[k] <= limit
      """;

  private static Driver<Map<Object, Integer>> leaky(Model model, int slack) {
    return model
        .<Map<Object, Integer>>driveFrom(
            start -> new HashMap<>(Map.of("limit", start.getInt("limit"))))
        .attempt(
            "acquire",
            (used, step) -> used.merge(step.get("k"), 1, Integer::sum) <= used.get("limit") + slack)
        .on("release", (used, step) -> used.merge(step.get("p.key"), -1, Integer::sum));
  }

  @Test
  void aCounterexampleIsData() {
    NetRun run =
        Cpn.verifyText(Options.builder().build(), LEAKY)
            .net("Leaky")
            .lemma("bounded always holds")
            .run()
            .orElseThrow();

    assertThat(run.net()).isEqualTo("Leaky");
    assertThat(run.isFromInit()).isTrue();
    assertThat(run.loopStart()).isEmpty();
    assertThat(run.constants()).isEqualTo(Map.of("limit", 2L));
    assertThat(run.start().tokens())
        .extracting(NetRun.Token::place)
        .containsExactly("idle", "idle", "idle");
    assertThat(run.steps())
        .extracting(NetRun.Step::transitions)
        .containsOnly(List.of("acquire"))
        .hasSize(3);
    NetRun.Step last = run.steps().get(2);
    assertThat(last.line()).isEqualTo(9);
    assertThat(last.choices()).containsEntry("p", "t3");
    assertThat(last.after().variables()).containsEntry("used[" + last.choices().get("k") + "]", 3L);
    assertThat(run.from(2).start()).isEqualTo(run.steps().get(1).after());
    assertThat(run.from(2).isFromInit()).isFalse();
  }

  @Test
  void aProofHasNoRun() {
    Results results =
        Cpn.verifyText(
            Options.builder().build(),
            "net N var x: Int = 0 transition t do x++ invariant i: x >= 0");

    assertThat(results.net("N").lemma("i is preserved by t").run()).isEmpty();
    assertThatThrownBy(() -> semaphore().counterexample("withinLimit always holds"))
        .hasMessageContaining("shows no run", "PASSED");
    assertThatThrownBy(() -> semaphore().counterexample("typo"))
        .hasMessageContaining("has no lemma 'typo'");
  }

  @Test
  void codeWithTheBugFollowsTheCounterexampleAndCodeWithoutItDeparts() {
    Model model = model(LEAKY);
    NetRun run = model.counterexample("bounded always holds");

    assertThat(leaky(model, 1).replay(run)).containsValue(3);
    assertThat(failure(() -> leaky(model, 0).replay(run)))
        .contains("at call 3", "The code refused acquire", "shows no bug in the code");
    assertThatThrownBy(() -> semaphore().drive(Object::new).replay(run))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("Leaky");
  }

  @Test
  void theCodeIsHeldToTheVeryRunAndNotToAnyThatTheNetHas() {
    Model model = model("net N var x: Int = 0 transition set do x := any safety small: x != 5");
    NetRun run = model.counterexample("small always holds");
    IntFunction<Driver<int[]>> driver =
        value ->
            model
                .drive(() -> new int[1])
                .on("set", (x, step) -> x[0] = value)
                .compare("x", x -> x[0]);

    assertThat(driver.apply(5).replay(run)).containsExactly(5);
    assertThat(failure(() -> driver.apply(1).replay(run)))
        .contains("x is 5 in the net, but 1 in the code.");
  }

  @Test
  void aLoopIsReplayedRoundByRoundOrElseLeftOut() {
    String net = "net Ring var next: int = 0 transition advance do next++ safety inRange: %s";
    Function<Model, Driver<int[]>> driver =
        model ->
            model
                .driveFrom(start -> new int[] {start.getInt("next")})
                .on("advance", (next, step) -> next[0]++)
                .compare("next", next -> next[0]);
    Model near = model(net.formatted("next != 3000"));
    Model far = model(net.formatted("next >= 0"));
    NetRun overflow = far.counterexample("inRange always holds");
    int loop = Iterables.indexOf(overflow.steps(), step -> step.rounds().longValue() > 1);

    assertThat(driver.apply(near).replay(near.counterexample("inRange always holds")))
        .containsExactly(3000);
    assertThatThrownBy(() -> driver.apply(far).replay(overflow))
        .isInstanceOf(UndecidedException.class)
        .hasMessageContaining("from(" + (loop + 1) + ")");
    assertThat(driver.apply(far).replay(overflow.from(loop + 1)))
        .containsExactly(Integer.MIN_VALUE);
  }

  private static final String PROCESS =
      """
      net Slots
      var free: Int = 2
      boolean take(Int n) {
        Int seen = 0;
        look: seen = free;
        if (n < 1 || n > seen + %s) return false;
        commit: free.addAndGet(-n);
        return true;
      }
      process Client[%s] { Int n = any; take(n); }
      safety enough: free >= 0
      """;

  @Test
  void theMethodsOfACounterexampleAreCalledWithItsArguments() {
    Model model = model(PROCESS.formatted(1, 1));
    NetRun run = model.counterexample("enough always holds");
    IntFunction<Driver<int[]>> driver =
        slack ->
            model
                .drive(() -> new int[] {2})
                .attempt(
                    "take",
                    (free, step) ->
                        step.getInt("n") <= free[0] + slack && (free[0] -= step.getInt("n")) < 9)
                .compare("free", free -> free[0]);

    assertThat(driver.apply(1).replay(run)).containsExactly(-1);
    assertThat(failure(() -> driver.apply(0).replay(run)))
        .contains("result is true in the net, but false in the code.");
  }

  @Test
  void aRaceIsReplayedByLabelsSinceWholeCallsCannotOverlap() {
    Model model = model(PROCESS.formatted(0, 2));
    NetRun race = model.counterexample("enough always holds");

    assertThatThrownBy(() -> model.drive(Object::new).on("take", (object, step) -> {}).replay(race))
        .isInstanceOf(UndecidedException.class)
        .hasMessageContaining("falls within a call of take");
    assertThat(
            model
                .drive(() -> new int[] {2})
                .on("look", (free, step) -> step.expect("seen", free[0]))
                .on("commit", (free, step) -> free[0] -= step.getInt("n"))
                .compare("free", free -> free[0])
                .replay(race)[0])
        .isNegative();
  }

  @Test
  void theCallThatFailsAnAssertionIsMadeThoughTheRunStopsShortOfIt() {
    for (String body : List.of("assert n != 50;", "x = 7 / (n - 50);")) {
      Model model =
          model(
              "net N var x: Int = 0 void f(Int n) { %s } process P[1] { Int n = any; f(n); }"
                  .formatted(body));
      NetRun run = model.counterexample("P passes its assertions");
      Driver<List<Integer>> driver = model.drive(ArrayList::new);

      assertThat(driver.on("f", (calls, step) -> calls.add(step.getInt("n"))).replay(run))
          .containsExactly(50);
      assertThat(
              failure(
                  () ->
                      driver
                          .on("f", (calls, step) -> calls.add(7 / (step.getInt("n") - 50)))
                          .replay(run)))
          .contains("ArithmeticException", "the bug is real")
          .doesNotContain("shows no bug");
    }
  }

  @Test
  void aRunThatMakesNoCallShowsNothing() {
    Model model = model("net N var x: Int = 0 transition up do x++ safety small: x < 2").hide("up");
    NetRun run = model.counterexample("small always holds");

    assertThat(failure(() -> model.drive(Object::new).replay(run))).contains("shows nothing");
  }

  @Test
  void theOpaqueValuesOfARunGetTheObjectsOfTheTest() {
    Model model =
        model(
            """
            net N
            type Key
            var seen[Key]: Bool = false
            var size: Int = 0
            transition add(k: Key) when not seen[k] do seen[k] := true, size++
            safety small: size < 3
            """);
    NetRun run = model.counterexample("small always holds");
    Driver<List<Integer>> listed = model.values("Key", 10, 20, 30).drive(ArrayList::new);
    IntFunction<Driver<int[]>> choosing =
        different ->
            model
                .drive(() -> new int[1])
                .on("add", (calls, step) -> step.expect("k", calls[0]++ % different));

    assertThat(listed.on("add", (keys, step) -> keys.add(step.getInt("k"))).replay(run))
        .containsExactly(10, 20, 30);
    assertThat(choosing.apply(3).replay(run)).containsExactly(3);
    assertThat(failure(() -> choosing.apply(2).replay(run))).contains("at call 3");
  }
}
