package org.cpnverify.conform;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cpnverify.marking.Firing;
import org.jspecify.annotations.Nullable;

/**
 * Steps from one marking to another.
 *
 * @param earlier the private steps that lead up to this one, if there are any
 * @param firing null if nothing fires, as when a call only reads
 * @param actor the object that the token of its first arc stands for
 * @param endsCall whether the call that it belongs to is over
 */
record Move(
    @Nullable Move earlier,
    @Nullable Firing firing,
    NamedMarking after,
    @Nullable Object actor,
    boolean endsCall) {
  /** No step at all. */
  static Move stay(NamedMarking marking) {
    return new Move(null, null, marking, null, true);
  }

  /** This move, following on another. */
  Move following(Move before) {
    Move start = earlier == null ? before : earlier.following(before);
    return start.firing == null && start.earlier == null
        ? this
        : new Move(start, firing, after, actor, endsCall);
  }

  /** The moves that fire, one firing each, from the first. */
  List<Move> steps() {
    List<Move> steps = new ArrayList<>();
    for (Move move = this; move != null; move = move.earlier) {
      if (move.firing != null) {
        steps.add(move);
      }
    }
    return Lists.reverse(steps);
  }

  Firing fired() {
    return Objects.requireNonNull(firing);
  }
}
