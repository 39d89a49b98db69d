package org.cpnverify.decide;

import java.util.List;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Diagnostic;

/** What became of a {@link Query}. */
public sealed interface Answer {
  /** There is no such run, with any number of tokens. */
  record Impossible() implements Answer {}

  /** Here is such a run, which the evaluator has replayed. */
  record Found(Run run) implements Answer {}

  /**
   * Neither could be shown.
   *
   * @param reason a clause in the user's terms, in lower case and with no full stop
   * @param culprits the quantifiers or declarations at fault, if any are known
   */
  record Undecided(Cause cause, String reason, List<Diagnostic> culprits) implements Answer {
    public Undecided {
      culprits = List.copyOf(culprits);
    }

    public static Undecided timeout() {
      return new Undecided(Cause.TIMEOUT, "the time ran out", List.of());
    }

    public static Undecided unknown(String reason) {
      return new Undecided(Cause.UNKNOWN, reason, List.of());
    }
  }

  /** Why a query was not decided. */
  enum Cause {
    TIMEOUT,
    OUTSIDE_FRAGMENT,
    UNKNOWN
  }
}
