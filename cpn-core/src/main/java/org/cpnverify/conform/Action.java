package org.cpnverify.conform;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.model.CodeAction;
import org.cpnverify.model.CodeStep;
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

  /** Whether it is a method that returns a Bool, so that an attempt has that as its result. */
  final boolean returnsTruth;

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
      }
    }
    returnsTruth =
        last.stream().allMatch(end -> program.step(end).filter(Action::hasTruth).isPresent());
  }

  private static boolean hasTruth(CodeStep end) {
    return end.from().data().stream()
        .map(ControlPoint.Datum::color)
        .anyMatch(
            color -> color.name().equals("result@" + method(end)) && color.type() == Type.BOOL);
  }

  /** The method or the label that a step begins or ends. */
  static String method(CodeStep step) {
    return step.actions().get(0).subject();
  }
}
