package org.cpnverify.infer.cubes;

import org.jspecify.annotations.Nullable;

/**
 * The kind of cubes that one search may guess. Tight limits keep it from an endless series of ever
 * larger ones.
 *
 * @param tracksOthers whether cubes may speak of all the tokens that they do not name
 * @param slack by how much they may exceed the property's tokens and the net's numbers
 */
record Tactic(boolean tracksOthers, int slack) {
  private static final int MOST_SLACK = 6;

  /** The tactic to try when this one is stuck; null if none is left. */
  @Nullable Tactic next(boolean hasUniversalGuards) {
    if (!tracksOthers && hasUniversalGuards) {
      return new Tactic(true, slack);
    }
    return slack < MOST_SLACK ? new Tactic(false, slack + 1) : null;
  }
}
