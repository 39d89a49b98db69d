package org.cpnverify.explain;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.cpnverify.explain.Explanation.Code;
import org.cpnverify.explain.Explanation.Heading;
import org.cpnverify.explain.Explanation.Items;
import org.cpnverify.explain.Explanation.Paragraph;
import org.cpnverify.explain.Explanation.Part;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Position;
import org.cpnverify.model.Span;
import org.cpnverify.model.Transition;

/** An explanation as it is being written, with the sections that they all share. */
final class Story {
  private static final int LONGEST_LINE = 400;
  private static final int MOST_LINES = 12;
  private static final int MOST_TRANSITIONS = 5;
  private static final int MOST_LISTED = 5;

  private final Net net;
  private final List<Part> parts = new ArrayList<>();

  Story(Net net) {
    this.net = net;
  }

  /** Such as {@code invariant served (ticket.cml:6:1)}. */
  static String cite(String what, Position position) {
    return position.isGenerated() ? what : what + " (" + position + ")";
  }

  String cite(Transition transition) {
    String what = net.program().step(transition).isPresent() ? "the step of " : "transition ";
    return cite(what + net.program().nameOf(transition), transition.position());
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
    return add(new Code(Phrase.of(net, formula).source()));
  }

  Story whatHappens(Evidence evidence) {
    return heading(evidence.lastStep().isEmpty() ? "The marking" : "What happens")
        .add(evidence.trace());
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
    add(new Code(evidence.culprit()));
    if (!evidence.reasons().isEmpty()) {
      say("because").add(new Items(evidence.reasons()));
    }
    evidence.obstacle().ifPresent(why -> say("The reasons were cut short, as " + why + "."));
    return this;
  }

  Story isItReal() {
    return heading("Is it a real bug?");
  }

  Story whatToDo() {
    return heading("What to do");
  }

  Story transition(Transition transition) {
    return add(new Code(source(transition)));
  }

  /** The transition as the user wrote it. */
  String source(Transition transition) {
    List<String> lines =
        net.sourceMap()
            .declaration(transition)
            .map(Span::lines)
            .orElse(List.of("transition " + transition.name()));
    return lines.stream()
            .limit(MOST_LINES)
            .map(line -> Words.abridge(line, LONGEST_LINE))
            .collect(Collectors.joining("\n  "))
        + (lines.size() > MOST_LINES ? "\n  ..." : "");
  }

  /** The advice on a run that should not exist; {@code subject} names the formula at its end. */
  Story mendAStep(Evidence run, String subject) {
    if (run.suspects().stream().anyMatch(one -> net.program().step(one.transition()).isPresent())) {
      return mendTheCode(run, subject);
    }
    if (run.steps().equals(BigInteger.ONE)) {
      return say("If the step should not happen like this, mend its guard or its assignments:")
          .transition(run.lastStep().orElseThrow());
    }
    say("Find the step that should not happen like this, and mend its guard or its assignments.");
    List<Suspect> writers =
        run.suspects().stream().filter(one -> !one.effects().isEmpty()).toList();
    List<Suspect> others = run.suspects().stream().filter(one -> one.effects().isEmpty()).toList();
    suspects("These steps wrote what " + subject + " reads:", writers, MOST_TRANSITIONS);
    suspects(
        writers.isEmpty() ? "The steps are:" : "The fault may also lie in what led up to them:",
        others,
        Math.max(0, MOST_TRANSITIONS - writers.size()));
    return this;
  }

  private Story mendTheCode(Evidence run, String subject) {
    say(
        "Find the step that should not happen like this. Often a thread acts on a value that another has changed since it was read.",
        "Then make the two accesses one, with a monitor or with compareAndSet, or test the value again.");
    suspects(
        "These steps wrote what " + subject + " reads:",
        run.suspects().stream().filter(one -> !one.effects().isEmpty()).toList(),
        MOST_TRANSITIONS);
    return this;
  }

  /** Quotes the first few transitions, and names the rest. */
  private void suspects(String introduction, List<Suspect> suspects, int mostQuoted) {
    if (suspects.isEmpty()) {
      return;
    }
    List<String> lines = new ArrayList<>();
    List<String> rest = new ArrayList<>();
    for (Suspect suspect : suspects) {
      Transition transition = suspect.transition();
      if (lines.size() == mostQuoted) {
        rest.add(cite(net.program().nameOf(transition), transition.position()));
        continue;
      }
      List<String> numbers = suspect.steps().stream().map(String::valueOf).toList();
      String steps = (numbers.size() == 1 ? "step " : "steps ") + Words.list(numbers, MOST_LISTED);
      String comment =
          cite(steps, transition.position()) + " " + Words.list(suspect.effects(), MOST_LISTED);
      lines.add("// " + comment.strip() + "\n" + source(transition));
    }
    if (!rest.isEmpty()) {
      lines.add("// the steps of " + Words.list(rest, 2 * MOST_LISTED));
    }
    say(introduction).add(new Code(String.join("\n", lines)));
  }

  Explanation titled(String headline) {
    return new Explanation(headline, parts);
  }
}
