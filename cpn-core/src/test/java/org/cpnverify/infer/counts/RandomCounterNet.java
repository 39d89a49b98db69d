package org.cpnverify.infer.counts;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A small net with weights, transfers, zero tests and variables, and a property of its counts. */
final class RandomCounterNet {
  private static final List<String> PLACES = List.of("a", "b", "c", "d", "e");

  private final Random random;

  RandomCounterNet(long seed) {
    random = new Random(seed * 7919 + 1);
  }

  String text() {
    StringBuilder text = new StringBuilder("net Random\nplace a, b, c, d, e\n");
    text.append("enum Mode { A, B, C }\nvar n: Int, on: Bool, mode: Mode\n");
    text.append("init n = " + random.nextInt(3) + " and not on and mode != C\n");
    for (String place : PLACES) {
      text.append("init #" + place + pick(" = 0", " = 0", " = 0", " = 1", " = 1", " = 3", " >= 1"));
      text.append('\n');
    }
    for (int i = 3 + random.nextInt(4); i > 0; i--) {
      text.append("transition t" + i + ": " + arcs("x", true) + " -> " + arcs("y", false));
      text.append(random.nextInt(2) == 0 ? " when " + condition() : "");
      text.append(random.nextInt(2) == 0 ? " do " + assignment() : "");
      if (random.nextInt(4) == 0) {
        text.append(" each q in " + places() + " -> " + pick(place(), place(), "none"));
      }
      text.append('\n');
    }
    return text + "safety s: not (#" + place() + " >= 2 and " + condition() + ")\n";
  }

  private String arcs(String name, boolean inputs) {
    List<String> arcs = new ArrayList<>();
    for (int i = random.nextInt(6) == 0 ? 0 : 1 + random.nextInt(2); i > 0; i--) {
      arcs.add((inputs ? places() : place()) + "(" + name + i + ")");
    }
    return arcs.isEmpty() ? "none" : String.join(", ", arcs);
  }

  private String condition() {
    return pick(
        "empty(" + place() + ")",
        "#" + places() + pick(" >= ", " <= ", " = ") + (1 + random.nextInt(3)),
        "(exists p, q in " + places() + ": p != q)",
        "n" + pick(" > ", " < ", " = ") + random.nextInt(3),
        "#" + place() + " > #" + place(),
        pick("on", "not on"),
        "mode" + pick(" = ", " != ") + pick("A", "B", "C"));
  }

  private String assignment() {
    return pick(
        "n := " + pick("n + 1", "n - 1", "0", "n + #" + place(), "if on then 2 else n"),
        "on := " + pick("true", "not on", "n > 1"),
        "mode := " + pick("A", "B", "C"));
  }

  private String places() {
    int first = random.nextInt(PLACES.size() - 1);
    return random.nextInt(4) > 0 ? place() : "{" + PLACES.get(first) + ", e}";
  }

  private String place() {
    return PLACES.get(random.nextInt(PLACES.size()));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
