package org.cpnverify.model;

import java.util.List;
import java.util.Set;

/**
 * What a transition of a process does, in terms of the code. The first arc of the transition takes
 * the instance that acts.
 *
 * @param actions in the order in which they happen
 * @param statements those that the step begins, or for an {@code await} gets past
 */
public record CodeStep(ControlPoint from, List<CodeAction> actions, Set<CodeStatement> statements) {
  /** Where its access to shared state is, or else where it starts. */
  public CodeSite site() {
    return actions.stream()
        .filter(action -> action.kind() != CodeAction.Kind.SET)
        .map(CodeAction::site)
        .findFirst()
        .orElse(from.site());
  }

  public boolean does(CodeAction.Kind kind) {
    return actions.stream().anyMatch(action -> action.kind() == kind);
  }

  /** Whether it is a waiter that wakes for no reason. */
  public boolean isSpurious() {
    return from.blocker()
        .filter(on -> on.kind() == ControlPoint.Blocker.Kind.NOTIFICATION)
        .isPresent();
  }
}
