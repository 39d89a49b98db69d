package org.cpnverify.decide;

import java.util.Arrays;

/**
 * How much a grounding says about filtered counts. Each stage adds only facts that hold of every
 * run, so a refutation at any stage is a proof. Most queries are settled before the costly last.
 */
enum Detail {
  /** A universal over values that counts tokens is only tried for the query's own witnesses. */
  WITNESSES,

  /** It is also tried for the terms that its name is equated with, at the end of the run. */
  GOAL_POINTS,

  /** It is also tried wherever one of its comparisons can change its truth. */
  TEST_POINTS,

  /** The universals over tokens hold of the {@link RegionSamples}. */
  SAMPLES,

  /** Such a universal may ask for tokens that no witness names, so there are some more slots. */
  MORE_SLOTS,

  /** The counted formulas have their diagrams, and all the {@link ValueCandidates} are tried. */
  FULL;

  /** The stage after this one, which must not be the last. */
  Detail next() {
    return Arrays.stream(values()).filter(stage -> !includes(stage)).findFirst().orElseThrow();
  }

  boolean includes(Detail stage) {
    return compareTo(stage) >= 0;
  }
}
