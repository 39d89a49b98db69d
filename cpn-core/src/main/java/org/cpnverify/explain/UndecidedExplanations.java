package org.cpnverify.explain;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.cpnverify.decide.Answer;
import org.cpnverify.model.Check;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Net;
import org.jspecify.annotations.Nullable;

/** Explains a lemma that was neither proved nor refuted, and how to get it decided. */
public final class UndecidedExplanations {
  private final Net net;
  private final Duration timeout;
  private final Duration inferenceTimeout;

  public UndecidedExplanations(Net net, Duration timeout, Duration inferenceTimeout) {
    this.net = net;
    this.timeout = timeout;
    this.inferenceTimeout = inferenceTimeout;
  }

  /** The explanation for a lemma, which comes from this check if from any. */
  public Explanation of(Optional<Check> check, Answer.Undecided why) {
    Story story = start(why.culprits());
    Check subject = check.orElse(null);
    switch (why.cause()) {
      case TIMEOUT -> adviseOnTime(story, subject);
      case OUTSIDE_FRAGMENT -> adviseOnQuantifiers(story);
      case UNKNOWN -> adviseOnUnknown(story, subject, why);
    }
    return story.titled("not decided: " + why.reason());
  }

  /** The explanation for a lemma with a {@code pre} or {@code post} that cannot be written out. */
  public Explanation inexpressible(Diagnostic why) {
    return start(List.of(new Diagnostic(why.position(), "this is the image")))
        .say("State the same as a triple or a reachable check, which work for every transition.")
        .titled("not decided: " + why.message());
  }

  private Story start(List<Diagnostic> culprits) {
    Story story = new Story(net);
    story.say("The lemma may be true or false: there is no proof, and no counterexample.");
    culprits.forEach(culprit -> story.add(new Explanation.Excerpt(culprit)));
    return story.whatToDo();
  }

  private void adviseOnTime(Story story, @Nullable Check check) {
    if (isProvedBy(check, Check.Safety.Method.INFERENCE)) {
      story.say(
          "Allow more time: " + more("cpn.inferenceTimeout", inferenceTimeout),
          "Or state as invariants what you know of the protocol; the search starts from those.");
      return;
    }
    story.say("Allow more time: " + more("cpn.timeout", timeout));
    if (check instanceof Check.Reachability) {
      story.say("Or lower the number after \"within\": each step costs more than the one before.");
    } else {
      story.say(
          "Or make the lemma easier: split a long formula into several checks, name fewer tokens"
              + " in one quantifier, and do not multiply two unknowns.");
    }
  }

  private static String more(String parameter, Duration time) {
    long seconds = Math.max(1, time.toSeconds());
    return parameter
        + " is "
        + Words.count(seconds, "second")
        + "; try -D"
        + parameter
        + "="
        + 4 * seconds
        + ".";
  }

  private static void adviseOnQuantifiers(Story story) {
    story.say(
        "Rewrite the formula that is marked above. These often help:",
        "- In place of \"for each token there is another\", compare counts, as in #a <= #b.",
        "- Keep the value that the other token should have in a variable or a color.");
  }

  private static void adviseOnUnknown(Story story, @Nullable Check check, Answer.Undecided why) {
    if (why.reason().startsWith("internal error")) {
      story.say("The fault is the verifier's. Please report it, with this net and this message.");
    } else if (!why.culprits().isEmpty()) {
      story.say("Change what is marked above.");
    } else if (isProvedBy(check, Check.Safety.Method.STRENGTHENING)) {
      story.say(
          "Raise the number after \"by strengthening\", or remove that clause and the build looks"
              + " for invariants by other means.");
    } else if (isProvedBy(check, Check.Safety.Method.INFERENCE)) {
      story.say("State as invariants what you know of the protocol; the search starts from those.");
    } else {
      story.say(
          "Simplify what the lemma reads. Sums and comparisons are always decided.",
          "Products of unknowns, quantifiers over numbers, and counts tied to colors may not be.");
    }
  }

  private static boolean isProvedBy(@Nullable Check check, Check.Safety.Method method) {
    return check instanceof Check.Safety safety && safety.method() == method;
  }
}
