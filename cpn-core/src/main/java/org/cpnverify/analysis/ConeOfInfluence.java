package org.cpnverify.analysis;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;

/**
 * The transitions that can bear on a formula within some steps. Each step of a shortest run that
 * breaks the formula changes something that the formula or a later step reads, or it could be left
 * out. So a bounded search of these transitions alone misses no shortest run.
 */
public final class ConeOfInfluence {
  private ConeOfInfluence() {}

  /** The net with only the transitions in the cone, or with all of them if it is empty. */
  public static Net of(Net net, Expr formula, int steps) {
    List<Transition> kept =
        among(net, net.transitions(), List.of(Footprint.readBy(formula)), steps);
    return kept.isEmpty() ? net : net.with(net.axioms(), kept);
  }

  /** Those of the candidates that can bear on what is read within so many of their steps. */
  public static List<Transition> among(
      Net net, List<Transition> candidates, List<Footprint> read, int steps) {
    Set<Transition> inside = new HashSet<>();
    List<Footprint> frontier = read;
    for (int step = 0; step < steps && !frontier.isEmpty(); step++) {
      List<Footprint> next = new ArrayList<>();
      for (Transition transition : candidates) {
        if (!inside.contains(transition)
            && frontier.stream().anyMatch(Footprint.changedBy(transition)::overlaps)) {
          inside.add(transition);
          next.add(Footprint.readBy(net, transition));
        }
      }
      frontier = next;
    }
    return candidates.stream().filter(inside::contains).toList();
  }
}
