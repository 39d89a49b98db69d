package org.cpnverify.infer.cubes;

import org.jspecify.annotations.Nullable;

/**
 * How one search guesses. Limits keep it from an endless series of ever larger cubes. One wrong
 * guess near the goal can waste any amount of work, so a search that flounders is started afresh,
 * with the samples that it gained and with other preferences.
 *
 * @param tracksOthers whether cubes may speak of all the tokens that they do not name
 * @param slack by how much they may exceed the property's tokens and the net's numbers
 * @param restarts how many searches have floundered before this one
 */
record Tactic(boolean tracksOthers, int slack, int restarts) {
  static final Tactic FIRST = new Tactic(false, 2, 0);

  private static final int MOST_SLACK = 5;

  /** How many guesses may be neither proved nor refuted before the search counts as stuck. */
  int mostBans() {
    return 50 * slack;
  }

  /** How often a guess may fail for want of an {@code exists} before the search counts as stuck. */
  int mostDetours() {
    return 1 << (3 * (slack - 1));
  }

  /** How much work a search may take before its withdrawn guesses can count against it. */
  long patience() {
    return 2_000_000L * (1 + restarts);
  }

  /** Whether to trust the samples on how wide a guess about wired tokens can be. */
  boolean widensWired() {
    return restarts % 2 == 0;
  }

  boolean prefersLaterLiterals() {
    return restarts % 3 == 2;
  }

  Tactic restarted() {
    return new Tactic(tracksOthers, slack, restarts + 1);
  }

  /**
   * The tactic to try when this one is stuck; null if none is left. Each slack is tried with and
   * without {@code exists}, starting with the way that was tried last.
   */
  @Nullable Tactic next(boolean hasUniversals) {
    boolean triedBoth = tracksOthers == (slack % 2 == 0);
    if (hasUniversals && !triedBoth) {
      return new Tactic(!tracksOthers, slack, restarts);
    }
    return slack < MOST_SLACK ? new Tactic(tracksOthers, slack + 1, restarts) : null;
  }
}
