package org.cpnverify.benchmark;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.cpnverify.benchmark.Checker.Outcome;
import org.cpnverify.model.Net;
import org.cpnverify.syntax.NetReader;

/** One timed check of some nets that have already been read. */
record Pass(double seconds, Map<String, Outcome> outcomes) {
  private static final String PRIMER =
      """
      net Primer
      var n: Int
      init n = 0
      transition step do n := n + 1
      invariant natural: n >= 0
      """;

  /** Uses a new checker, so that nothing is remembered. A trivial net first loads its solver. */
  static Pass of(Supplier<Checker> checkers, List<Net> nets) {
    try (Checker checker = checkers.get()) {
      checker.check(List.of(NetReader.parse(PRIMER)));
      long start = System.nanoTime();
      Map<String, Outcome> outcomes = checker.check(nets);
      return new Pass(Times.since(start), outcomes);
    }
  }
}
