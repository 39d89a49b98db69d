package org.cpnverify.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class ModelTest extends WithModels {
  private static void assertRefused(ThrowingCallable call, String... parts) {
    assertThatThrownBy(call)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(parts);
  }

  private static void read(Model model, String term, Object value) {
    record(model, thread -> thread.read(term, () -> value));
  }

  @Test
  void aWrongNameIsRefusedWithTheRightOnes() {
    assertRefused(
        () -> Model.load(EXAMPLES, "Semafore"), "there is no net Semafore", "the nets are");
    assertRefused(() -> Model.load("Semaphore"), "there is no folder");
    assertRefused(() -> semaphore().with("limits", 1), "'limits'", "limit and permits");
    assertRefused(() -> semaphore().tokens("busy", 1), "'busy'", "idle, trying and holding");
    assertRefused(() -> semaphore().hide("peek"), "'peek'");
    assertRefused(() -> semaphore().callers("busy"), "'busy'");
    assertRefused(() -> semaphore().values("Key", 1), "opaque type 'Key'");
    assertRefused(
        () -> semaphore().drive(Object::new).on("acquire | take", (object, step) -> {}), "'take'");
    assertRefused(
        () -> semaphore().drive(Object::new).on("look", (object, step) -> {}), "look is hidden");
    assertRefused(() -> semaphore().record().thread().step("take", () -> {}), "'take'");
  }

  @Test
  void errorsInTheNetAndInTermsHaveTheirPositions() throws IOException {
    assertRefused(() -> model("net N\nvar x: Itn"), "net.cpn:[2,8]", "Itn");
    assertRefused(
        () -> read(semaphore(), "permit + 1", 1),
        "\"permit + 1\", at column 1",
        "did you mean 'permits'");
    Files.writeString(folder.resolve("broken.cpn"), "nte Lock");
    assertRefused(() -> Model.load(folder, "Lock"), "broken.cpn:[1,1]");
  }

  @Test
  void aTermThatTheCodeAsksForWronglyIsNoFailureOfTheCode() {
    Function<Driver.Command<Object>, ThrowingCallable> check =
        code ->
            () ->
                semaphore()
                    .drive(Object::new)
                    .on("acquire", code)
                    .on("release", (object, step) -> {})
                    .check();

    assertRefused(check.apply((object, step) -> step.get("q.seen")), "\"q.seen\", at column 1");
    assertRefused(
        check.apply((object, step) -> step.getBoolean("p.seen")),
        "p.seen is 2, which is no Boolean");
  }

  @Test
  void constantsMustBeGivenAndFitTheAxioms() {
    Model model = Model.load(EXAMPLES, "Semaphore");

    assertRefused(() -> read(model, "permits", 1), "with(\"limit\", ...)");
    assertRefused(
        () -> read(model.with("limit", 0), "permits", 0), "semaphore.cpn:", "break this axiom");
    assertRefused(
        () -> read(model.with("limit", "two"), "permits", 0), "two is none of its values");
    read(model("net N const n: Int axiom n = 3 place idle = n + 1"), "#idle", 4);
  }

  @Test
  void theStartFitsInitAndTheTest() {
    Model model =
        model(
            """
            net Start
            type Key
            place node, lock, spare
            color id: Int, key: Key
            var leader, term: Int
            var weight[Int]: Int
            init term > 4 and #lock = 1 and (forall p, q in node: p.id > 0 and (p.id = q.id => p = q))
            """);

    read(model.tokens("node", 3), "#(p in node: p.id <= 3) + #lock + #spare + leader + term", 9);
    read(
        model.with("term", 8).tokens("node", List.of(Map.of("id", 7), Map.of("key", "a"))),
        "exists p in node: p.id = term - 1",
        true);
    read(model.function("weight", keys -> (long) keys.get(0) * 2), "weight[21]", 42);
    read(
        model.values("Key", "a", "b"),
        "exists j, k, l in Key: j != k and k != l and j != l",
        false);
    read(model, "exists j, k, l in Key: j != k and k != l and j != l", true);
    assertRefused(() -> read(model.with("term", 1), "term", 1), "net.cpn:[7,1]", "no start fits");
    assertRefused(() -> read(model.tokens("lock", 2), "term", 5), "no start fits");
    assertRefused(
        () -> read(model.tokens("node", List.of(Map.of("di", 1))), "term", 5), "color 'di'");
  }

  @Test
  void aFunctionMustBeGivenOnceItIsNeeded() {
    assertRefused(
        () -> read(model("net N function f(Int): Int"), "f(1)", 1), "function(\"f\", ...)");
  }

  @Test
  void aModelIsNotChangedByWhatIsDerivedFromIt() {
    Model model = semaphore();

    read(model.with("limit", 5), "permits", 5);
    assertThat(failure(() -> read(model, "permits", 5))).contains("permits is 2 in the net");
  }

  @Test
  void aFailureSaysWhichOpaqueValuesTheTestMadeUp() {
    Model model = model("net N type Data var memory: Data");

    read(model.with("memory", "blank"), "memory", "blank");
    assertThat(failure(() -> read(model, "memory", "blank")))
        .contains("made up the first value of memory");
  }
}
