package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.RunWords;
import org.cpnverify.explain.Words;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Token;
import org.cpnverify.model.ControlPoint;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Local;
import org.cpnverify.model.Transition;

/** Says why a call does not fit, in the marking that comes closest to allowing it. */
final class Difference {
  private static final int MOST_COMPARED = 500;
  private static final int MOST_TRANSITIONS = 3;
  private static final String NO_TOKEN_LEFT =
      "no token is left for this thread: give the model's tokens(...) one for each thread";

  /** How near a marking comes to allowing a call, the farthest first. */
  private enum Nearness {
    NO_TOKENS,
    GUARD_IS_FALSE,
    WAITS,
    OTHER_ARGUMENTS,
    OTHER_RESULTS
  }

  private final Conformance test;
  private final Moves moves;
  private final Call call;
  private final Stage.Node node;
  private final FollowedRun run;

  /** With moves that forget ids, only the last marking is shown, and otherwise the run to it. */
  Difference(Conformance test, Moves moves, Call call, Collection<Stage.Node> ends) {
    this.test = test;
    this.moves = moves;
    this.call = call;
    node =
        ends.stream()
            .limit(call.action() == null ? 1 : MOST_COMPARED)
            .map(each -> Map.entry(each, rank(each.marking())))
            .max(Map.Entry.comparingByValue())
            .orElseThrow()
            .getKey();
    run = new FollowedRun(test, node);
  }

  Stage.Node node() {
    return node;
  }

  /** The run or the marking, and what its tokens stand for. */
  List<Explanation.Part> shown(String title) {
    List<Expr> terms = new ArrayList<>();
    if (call.action() == null) {
      call.results().forEach(each -> terms.add(test.terms.of(null, each.term()).term()));
    }
    return run.shown(title, terms);
  }

  /** The nearest marking is shown. For a refusal, that is one that allows the call. */
  private Nearness rank(NamedMarking marking) {
    if (call.changesNothing()) {
      return call.refused() && isPossible(marking) ? Nearness.OTHER_RESULTS : Nearness.NO_TOKENS;
    }
    return nearness(marking);
  }

  private Nearness nearness(NamedMarking marking) {
    if (end(marking, call.arguments()).isPresent()) {
      return Nearness.OTHER_RESULTS;
    }
    Optional<Token> own = ownToken(marking);
    if (own.filter(test.alphabet::isInCall).isPresent()) {
      // A thread that waits to be notified can always wake for no reason.
      boolean waits =
          test.net
              .program()
              .point(own.get().place())
              .flatMap(ControlPoint::blocker)
              .filter(
                  blocker ->
                      blocker.kind() == ControlPoint.Blocker.Kind.NOTIFICATION
                          || moves.of(call, marking, ValueHints.NONE).isEmpty())
              .isPresent();
      return waits ? Nearness.WAITS : Nearness.GUARD_IS_FALSE;
    } else if (!call.arguments().isEmpty()
        && !moves.of(call.taken(List.of(), List.of()), marking, ValueHints.NONE).isEmpty()) {
      return Nearness.OTHER_ARGUMENTS;
    }
    boolean hasTokens =
        action().first.stream()
            .anyMatch(
                transition ->
                    !test.alphabet.isCode(transition)
                        && own.map(token -> canTake(transition, token)).orElse(true)
                        && transition.inputs().stream()
                            .allMatch(
                                input ->
                                    !marking
                                        .distinct(token -> input.places().contains(token.place()))
                                        .isEmpty()));
    return hasTokens ? Nearness.GUARD_IS_FALSE : Nearness.NO_TOKENS;
  }

  private boolean isPossible(NamedMarking marking) {
    return moves.attempts.isPossible(
        call.taken(call.arguments(), List.of()), marking, ValueHints.NONE);
  }

  private Action action() {
    return Objects.requireNonNull(call.action());
  }

  private Optional<Token> ownToken(NamedMarking marking) {
    return Optional.ofNullable(call.caller()).flatMap(marking::token);
  }

  private boolean canTake(Transition transition, Token caller) {
    int arc = test.alphabet.callerArc(transition);
    return arc < 0 || transition.inputs().get(arc).places().contains(caller.place());
  }

  /** A move that ends the call with these arguments and any results. */
  private Optional<Move> end(NamedMarking marking, List<Equation> arguments) {
    return moves.of(call.taken(arguments, List.of()), marking, ValueHints.NONE).stream()
        .filter(Move::endsCall)
        .findFirst();
  }

  /** The sentences that say what the net does here, and what the code did. */
  List<Explanation.Part> reasons() {
    NamedMarking marking = node.marking();
    if (call.action() == null) {
      return say(
          differences(new StepScope(test, marking.marking, marking.names, null), call.results()));
    } else if (call.refused()) {
      return isPossible(marking) ? enabled(marking) : outOfTurn(marking);
    }
    Nearness nearness = nearness(marking);
    if (nearness == Nearness.OTHER_RESULTS) {
      return say(
          differences(
              scope(marking, end(marking, call.arguments()).orElseThrow()), call.results()));
    }
    List<String> lines = new ArrayList<>();
    List<Transition> written =
        action().first.stream()
            .filter(each -> !test.alphabet.isCode(each))
            .limit(MOST_TRANSITIONS)
            .toList();
    written.forEach(transition -> lines.addAll(obstacles(transition, marking, nearness)));
    if (written.size() < action().first.size()) {
      lines.add(inCode(marking, nearness));
    }
    List<Explanation.Part> parts = new ArrayList<>();
    parts.add(
        new Explanation.Paragraph(
            "The net cannot take " + action().name + " here, but the code did:"));
    parts.add(new Explanation.Items(lines));
    written.forEach(transition -> parts.addAll(source(transition)));
    return parts;
  }

  private static List<Explanation.Part> say(List<String> sentences) {
    return List.of(new Explanation.Paragraph(String.join("\n", sentences)));
  }

  private StepScope scope(NamedMarking from, Move move) {
    NamedMarking before = move.earlier() == null ? from : move.earlier().after();
    return new StepScope(test, before.marking, before.names, move.fired());
  }

  private List<String> differences(StepScope scope, List<Equation> equations) {
    return run.differences(scope, equations, call.newcomers());
  }

  private List<Explanation.Part> enabled(NamedMarking marking) {
    List<Transition> steps =
        moves
            .attempts
            .completion(call.taken(call.arguments(), List.of()), marking, ValueHints.NONE)
            .stream()
            .flatMap(path -> path.steps().stream())
            .map(move -> move.fired().transition())
            .toList();
    List<String> hidden =
        steps.stream()
            .filter(each -> !action().transitions.contains(each) && !test.alphabet.isCode(each))
            .map(Transition::name)
            .distinct()
            .toList();
    List<Explanation.Part> parts = new ArrayList<>();
    parts.add(
        new Explanation.Paragraph(
            ("The code refused " + action().name + ", but the net can take it here")
                + (hidden.isEmpty() ? "." : ", after the hidden " + Words.list(hidden) + ".")));
    steps.stream()
        .filter(each -> action().first.contains(each) && !test.alphabet.isCode(each))
        .forEach(transition -> parts.addAll(source(transition)));
    return parts;
  }

  /** A refusal by a thread that should not even have tried. */
  private List<Explanation.Part> outOfTurn(NamedMarking marking) {
    return List.of(
        new Explanation.Paragraph(
            "The net cannot try " + action().name + " here, but the code did:"),
        new Explanation.Items(List.of(inCode(marking, Nearness.NO_TOKENS))));
  }

  private List<Explanation.Part> source(Transition transition) {
    return List.of(
        new Explanation.Paragraph("The net says:"), RunWords.source(test.net, transition));
  }

  private List<String> obstacles(Transition transition, NamedMarking marking, Nearness nearness) {
    int arc = test.alphabet.callerArc(transition);
    Optional<Token> own = ownToken(marking);
    if (own.isPresent() && !canTake(transition, own.get())) {
      return List.of(
          "the thread's token is not in "
              + transition.inputs().get(arc).places()
              + ": "
              + run.words.standing(own.get()));
    } else if (arc >= 0 && own.isEmpty() && !hasFreeCaller(marking)) {
      return List.of(NO_TOKEN_LEFT);
    }
    Bindings given =
        own.isEmpty() || arc < 0
            ? Bindings.NONE
            : Bindings.NONE.with(transition.inputs().get(arc).token(), own.get());
    for (Equation argument : call.arguments()) {
      given = with(given, transition, argument, marking);
    }
    Optional<List<String>> reasons = run.words.falseGuard(transition, given);
    if (reasons.isEmpty() && nearness == Nearness.OTHER_ARGUMENTS) {
      return List.of(otherArguments());
    }
    Bindings all = given;
    return reasons.orElseGet(() -> run.words.obstacles(transition, all));
  }

  private String otherArguments() {
    return "it allows other values, but not "
        + Words.list(call.arguments().stream().map(Equation::toString).toList());
  }

  private boolean hasFreeCaller(NamedMarking marking) {
    return !marking
        .distinct(
            token ->
                test.alphabet.holdsCallers(token.place()) && !marking.names.containsKey(token.id()))
        .isEmpty();
  }

  /** The bindings with the parameter or the token that an argument gives, if it gives one. */
  private Bindings with(
      Bindings given, Transition transition, Equation argument, NamedMarking marking) {
    StepTerms.Meaning meaning = test.terms.of(transition, argument.term());
    Local token = meaning.token();
    Object object = argument.value();
    if (token != null && object != null) {
      return marking.token(object).map(named -> given.with(token, named)).orElse(given);
    } else if (meaning.term() instanceof Expr.Bound parameter) {
      return test.instance
          .values
          .read(parameter.type(), object)
          .map(value -> given.with(parameter.local(), value))
          .orElse(given);
    }
    return given;
  }

  private String inCode(NamedMarking marking, Nearness nearness) {
    Optional<Token> own = ownToken(marking);
    if (nearness == Nearness.OTHER_ARGUMENTS) {
      return otherArguments();
    } else if (own.isEmpty()) {
      return hasFreeCaller(marking)
          ? "no token that is free for this thread can get to it"
          : NO_TOKEN_LEFT;
    }
    return (test.alphabet.isInCall(own.get())
            ? "it cannot end: "
            : "the thread cannot get to it next: ")
        + run.words.standing(own.get());
  }
}
