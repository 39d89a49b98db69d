package org.cpnverify.conform;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.model.CodeAction;
import org.cpnverify.model.CodeStep;
import org.cpnverify.model.Color;
import org.cpnverify.model.ControlPoint;
import org.cpnverify.model.Program;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;

/**
 * What a call of the code may stand for: a transition, a method or a label, or one of several.
 * Actions compare by identity.
 */
final class Action {
  final String name;

  /** Those that were written, and the steps of the methods and labels. */
  final List<Transition> transitions;

  /** Those with which a call begins, and those with which it ends. A written one is among both. */
  final Set<Transition> first = new LinkedHashSet<>();

  final Set<Transition> last = new LinkedHashSet<>();

  /** Those of the last steps that end a method which returns a Bool. */
  private final Set<Transition> withTruth = new HashSet<>();

  Action(String name, List<Transition> transitions, Program program) {
    this.name = name;
    this.transitions = List.copyOf(transitions);
    for (Transition transition : transitions) {
      Optional<CodeStep> step = program.step(transition);
      if (step.map(code -> code.does(CodeAction.Kind.CALL)).orElse(true)) {
        first.add(transition);
      }
      if (step.map(code -> code.does(CodeAction.Kind.RETURN)).orElse(true)) {
        last.add(transition);
        step.filter(Action::hasTruth).ifPresent(end -> withTruth.add(transition));
      }
    }
  }

  /** Whether it is a method that returns a Bool, so that an attempt has that as its result. */
  boolean returnsTruth() {
    if (!withTruth.isEmpty() && !withTruth.equals(last)) {
      throw new SetupException(
          "an attempt at "
              + name
              + " has no clear result: all of them must return a boolean, or none");
    }
    return !withTruth.isEmpty();
  }

  private static boolean hasTruth(CodeStep end) {
    return end.from().data().stream()
        .map(ControlPoint.Datum::color)
        .anyMatch(color -> isResult(color, end) && color.type() == Type.BOOL);
  }

  /** Whether the color holds the result of the method that the step begins or ends. */
  static boolean isResult(Color color, CodeStep step) {
    return color.name().equals("result@" + method(step));
  }

  /** The method or the label that a step begins or ends. */
  static String method(CodeStep step) {
    return step.actions().get(0).subject();
  }
}
