package org.cpnverify.testing;

import com.google.common.collect.Maps;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.cpnverify.conform.Driving;

/** How often a {@link Driver} called each step that is bound. Immutable. */
public final class Coverage {
  private final Driving.Counts counts;

  Coverage(Driving.Counts counts) {
    this.counts = counts;
  }

  /** {@return by the name of each step, how often the code took it} */
  public Map<String, Long> taken() {
    return Collections.unmodifiableMap(counts.taken());
  }

  /** {@return by the name of each step, how often an attempt at it returned false} */
  public Map<String, Long> refused() {
    return Collections.unmodifiableMap(counts.refused());
  }

  /** {@return the steps that the code never took, so that the test says little of them} */
  public List<String> neverTaken() {
    return List.copyOf(Maps.filterValues(counts.taken(), count -> count == 0).keySet());
  }

  @Override
  public String toString() {
    return "taken " + counts.taken() + ", refused " + counts.refused();
  }
}
