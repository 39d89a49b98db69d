package org.cpnverify.benchmark;

import java.util.ArrayList;
import java.util.List;

/** Repeated measurements of one thing, in seconds. */
final class Times {
  private final List<Double> seconds = new ArrayList<>();

  static double since(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }

  void add(double time) {
    seconds.add(time);
    seconds.sort(null);
  }

  double median() {
    return (seconds.get((seconds.size() - 1) / 2) + seconds.get(seconds.size() / 2)) / 2;
  }

  String range() {
    return Table.seconds(seconds.get(0)) + " to " + Table.seconds(seconds.get(seconds.size() - 1));
  }
}
