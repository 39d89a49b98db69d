package org.cpnverify.explain;

import java.util.ArrayList;
import java.util.List;
import org.cpnverify.explain.Explanation.Code;
import org.cpnverify.explain.Explanation.Heading;
import org.cpnverify.explain.Explanation.Items;
import org.cpnverify.explain.Explanation.Paragraph;
import org.cpnverify.explain.Explanation.Part;
import org.cpnverify.logic.Printer;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Position;
import org.cpnverify.model.Transition;

/** An explanation as it is being written, with the sections that they all share. */
final class Story {
  private static final int LONGEST_FORMULA = 400;

  private final Net net;
  private final List<Part> parts = new ArrayList<>();

  Story(Net net) {
    this.net = net;
  }

  /** Such as {@code invariant served (ticket.cml:6:1)}. */
  static String cite(String what, Position position) {
    return position.isGenerated() ? what : what + " (" + position + ")";
  }

  static String cite(Transition transition) {
    return cite("transition " + transition.name(), transition.position());
  }

  Story add(Part part) {
    parts.add(part);
    return this;
  }

  Story heading(String text) {
    return add(new Heading(text));
  }

  /** A paragraph, of which plain text puts each sentence on a line. */
  Story say(String... sentences) {
    return add(new Paragraph(String.join("\n", sentences)));
  }

  Story formula(Expr formula) {
    return add(new Code(print(formula)));
  }

  String print(Expr formula) {
    return Words.abridge(new Printer(net).print(formula), LONGEST_FORMULA);
  }

  Story whatHappens(Evidence evidence) {
    return heading(evidence.steps() == 0 ? "The marking" : "What happens").add(evidence.trace());
  }

  /** Names the part of the subject that is false at the end of the run, and says why it is. */
  Story whatBroke(String subject, Evidence evidence) {
    String when = evidence.lastStep().map(last -> " after " + cite(last)).orElse(" there");
    String what =
        evidence.isPart()
            ? "This part of " + subject
            : Character.toUpperCase(subject.charAt(0)) + subject.substring(1);
    return heading("What broke").say(what + " is false" + when + ":").because(evidence);
  }

  Story because(Evidence evidence) {
    formula(evidence.culprit());
    return evidence.reasons().isEmpty() ? this : say("because").add(new Items(evidence.reasons()));
  }

  Story isItReal() {
    return heading("Is it a real bug?");
  }

  Story whatToDo() {
    return heading("What to do");
  }

  Story transition(Transition transition) {
    return add(new Code(TransitionText.of(net, transition)));
  }

  /** The advice on a run that should not exist. */
  Story mendAStep(Evidence run) {
    return say(run.steps() == 1
            ? "If the step should not happen like this, mend its guard or its assignments:"
            : "Find the first step that should not happen like this, and mend its guard or its"
                + " assignments. The last step is:")
        .transition(run.lastStep().orElseThrow());
  }

  Explanation titled(String headline) {
    return new Explanation(headline, parts);
  }
}
