package org.cpnverify.benchmark;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cpnverify.examples.Example;
import org.cpnverify.model.Net;
import org.cpnverify.syntax.NetReader;

/** How the time to rule out a breach of mutual exclusion grows with the length of the runs. */
final class BoundedTimes {
  private static final List<String> LOCKS = List.of("ticket", "bakery", "burns");
  private static final int DEEPEST = 10;

  private BoundedTimes() {}

  static void print(int repeats, PrintStream out) {
    Table table =
        new Table(
            out,
            "Bounded reachability",
            Stream.concat(Stream.of("unreachable within"), LOCKS.stream()).toList());
    for (int depth = 1; depth <= DEEPEST; depth++) {
      List<Times> times = LOCKS.stream().map(lock -> new Times()).toList();
      for (int round = 0; round < repeats; round++) {
        for (int i = 0; i < LOCKS.size(); i++) {
          times.get(i).add(time(LOCKS.get(i), depth));
        }
      }
      List<String> row = new ArrayList<>(List.of(Integer.toString(depth)));
      times.forEach(time -> row.add(Table.seconds(time.median())));
      table.row(row);
    }
  }

  /** The model has no invariants here, so the search cannot lean on them. */
  private static double time(String lock, int depth) {
    Net net =
        NetReader.parse(
            Example.named("paper/" + lock).model()
                + "unreachable twoInside within "
                + depth
                + ": exists p, q in critical: p != q");
    Pass pass = Pass.of(() -> new Ours(Ours.ALL_CORES), List.of(net));
    if (!Set.copyOf(pass.outcomes().values()).equals(Set.of(Checker.Outcome.PASSED))) {
      throw new IllegalStateException("not every lemma passed: " + pass.outcomes());
    }
    return pass.seconds();
  }
}
