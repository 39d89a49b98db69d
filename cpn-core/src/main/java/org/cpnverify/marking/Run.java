package org.cpnverify.marking;

import java.util.List;

/** Markings and the firings between them. A run of no steps is a single marking. */
public record Run(Interpretation interpretation, List<Marking> markings, List<Firing> firings) {
  public Run {
    markings = List.copyOf(markings);
    firings = List.copyOf(firings);
    if (markings.size() != firings.size() + 1) {
      throw new IllegalArgumentException("a run has one more marking than firings");
    }
  }

  public Marking first() {
    return markings.get(0);
  }

  public Marking last() {
    return markings.get(firings.size());
  }
}
