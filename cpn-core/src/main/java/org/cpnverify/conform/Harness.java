package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.RunWords;
import org.cpnverify.explain.Words;
import org.cpnverify.model.Transition;

/**
 * How a test reaches its code.
 *
 * @param factory makes the object under test, given the first marking
 * @param bindings by the names of their steps
 * @param probes by their terms, how to read from the object what each is compared with
 */
public record Harness<T>(
    Function<Proposal, Callable<T>> factory,
    Map<String, Binding<T>> bindings,
    Map<String, Function<T, Callable<?>>> probes) {
  /** The code for one step. Unless it is an attempt, it returns true. */
  public record Binding<T>(boolean isAttempt, BiFunction<T, Proposal, Callable<Boolean>> code) {}

  /** The terms that are compared, with the values that the object has for them now. */
  List<Equation> read(T subject, CodeThreads threads) {
    List<Equation> values = new ArrayList<>();
    probes.forEach(
        (term, probe) -> values.add(new Equation(term, threads.call(null, probe.apply(subject)))));
    return values;
  }

  /** Throws unless the test has said what becomes of each transition. */
  static void requireComplete(Conformance test) {
    List<Transition> unbound = test.alphabet.unbound;
    if (unbound.isEmpty()) {
      return;
    }
    List<String> names = test.alphabet.words(unbound);
    List<Explanation.Part> parts = new ArrayList<>();
    parts.add(
        new Explanation.Paragraph(
            "Bind a step with on(...) or attempt(...) if the test is to call it, or hide(...) it on the model if the code takes it by itself."));
    if (unbound.stream().anyMatch(test.alphabet::isCode)) {
      parts.add(
          new Explanation.Paragraph(
              "For a statement, name a method or a label around it, or hide its whole process."));
    }
    parts.add(RunWords.source(test.net, unbound.get(0)));
    throw TestFailure.of(
        "in the net "
            + test.net.name()
            + ", "
            + Words.list(names, 8)
            + (names.size() == 1 ? " is" : " are")
            + " neither bound nor hidden",
        parts,
        null);
  }
}
