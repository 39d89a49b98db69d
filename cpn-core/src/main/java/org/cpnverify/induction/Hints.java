package org.cpnverify.induction;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.model.Expr;
import org.jspecify.annotations.Nullable;

/**
 * Which assumptions each part of a proof needs, as far as the search that found it knows. Hints
 * make a large proof quick to check. They can only leave assumptions out, so a wrong one proves
 * nothing. Formulas are told apart by identity.
 */
public final class Hints {
  public static final Hints NONE = new Hints(new IdentityHashMap<>(), null);

  private final IdentityHashMap<Expr, List<List<Expr>>> steps;
  private final @Nullable List<Expr> property;

  /**
   * @param steps for each invariant and each transition in turn, what else it takes for the
   *     transition to preserve the invariant
   * @param property what implies the property, if that is known
   */
  public Hints(IdentityHashMap<Expr, List<List<Expr>>> steps, @Nullable List<Expr> property) {
    this.steps = new IdentityHashMap<>(steps);
    this.property = property;
  }

  /** What else it takes for the transition with this index to preserve the invariant. */
  Optional<List<Expr>> ofStep(Expr invariant, int transition) {
    return Optional.ofNullable(steps.get(invariant)).map(needed -> needed.get(transition));
  }

  /**
   * What else it takes for each transition to preserve the invariant; empty if that is not known.
   */
  public List<List<Expr>> ofSteps(Expr invariant) {
    return steps.getOrDefault(invariant, List.of());
  }

  /** These hints for the steps, and the others where these say nothing. */
  public Hints or(Hints others) {
    Hints both = new Hints(others.steps, null);
    both.steps.putAll(steps);
    return both;
  }

  /** Whether the search has seen that its proof implies the property. */
  public boolean reachProperty() {
    return property != null;
  }

  /** Whether the proof is known to need none of the formulas. */
  public boolean exclude(List<Expr> formulas) {
    if (property == null) {
      return false;
    }
    Set<Expr> needed = Collections.newSetFromMap(new IdentityHashMap<>());
    needed.addAll(property);
    steps.values().forEach(each -> each.forEach(needed::addAll));
    return formulas.stream().noneMatch(needed::contains);
  }
}
