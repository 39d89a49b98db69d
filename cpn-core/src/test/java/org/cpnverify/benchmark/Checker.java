package org.cpnverify.benchmark;

import java.util.List;
import java.util.Map;
import org.cpnverify.model.Net;

/** A way to check lemmas that can be timed. */
interface Checker extends AutoCloseable {
  /** How a lemma ended. */
  enum Outcome {
    PASSED,
    FAILED,
    UNDECIDED
  }

  /** The outcome of each lemma, under the key {@code NET#LEMMA}. */
  Map<String, Outcome> check(List<Net> nets);

  @Override
  void close();
}
