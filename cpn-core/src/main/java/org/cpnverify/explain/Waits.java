package org.cpnverify.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cpnverify.analysis.Effects;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Token;
import org.cpnverify.model.ControlPoint;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Program;
import org.cpnverify.model.Transition;
import org.cpnverify.model.TransitionGroup;

/** Says what tokens wait for in one marking of a scene, where some transitions cannot fire. */
final class Waits {
  private static final int MOST_TOKENS = 6;
  private static final int MOST_LINES = 60;

  private final Scene scene;
  private final Program program;
  private final int index;

  Waits(Scene scene, int index) {
    this.scene = scene;
    this.index = index;
    program = scene.net.program();
  }

  /** For each transition or process, why it cannot take a step. None of them may be enabled. */
  List<String> of(List<Transition> transitions) {
    List<String> lines = new ArrayList<>();
    for (TransitionGroup group : program.groups(transitions)) {
      scene.time.attempt(() -> lines.addAll(of(group)));
    }
    return lines.size() <= MOST_LINES
        ? lines
        : Stream.concat(lines.stream().limit(MOST_LINES), Stream.of("...")).toList();
  }

  private List<String> of(TransitionGroup group) {
    Transition transition = group.transitions().get(0);
    List<Token> waiting;
    if (program.step(transition).isPresent()) {
      waiting =
          scene.tokens(index).stream()
              .filter(
                  token ->
                      program
                          .point(token.place())
                          .filter(point -> point.process().name().equals(group.name()))
                          .isPresent())
              .toList();
      if (waiting.isEmpty()) {
        return List.of("there is no instance of " + group.name());
      }
    } else {
      waiting =
          transition.inputs().stream()
              .limit(1)
              .filter(first -> !first.token().isHidden())
              .flatMap(first -> tokensIn(first.places()))
              .toList();
      if (waiting.isEmpty()) {
        return under(transition.name() + " cannot fire:", obstacles(transition, Bindings.NONE));
      }
    }
    List<String> lines = new ArrayList<>();
    waiting.stream().limit(MOST_TOKENS).forEach(token -> lines.addAll(of(transition, token)));
    if (waiting.size() > MOST_TOKENS) {
      lines.add("and so on for the others that wait for " + group.name());
    }
    return lines;
  }

  /** Why the transition, or the process that it is a step of, cannot take a step for the token. */
  List<String> of(Transition transition, Token token) {
    String who =
        scene.name(token.id())
            + (token.copies() == 1 ? "" : ", like " + (token.copies() - 1) + " more,");
    Optional<ControlPoint> point = program.point(token.place());
    boolean isCode = program.step(transition).isPresent();
    if (isCode && point.isPresent()) {
      return List.of(who + " " + inCode(point.get()));
    }
    Transition.Input first = transition.inputs().get(0);
    if (!first.places().contains(token.place())) {
      return List.of(who + " is in " + CodeWords.place(scene.net, token.place()));
    }
    return under(
        who
            + " in "
            + CodeWords.place(scene.net, token.place())
            + " waits for "
            + transition.name()
            + ", with "
            + first.token().name()
            + " = "
            + scene.name(token.id())
            + ":",
        obstacles(transition, Bindings.NONE.with(first.token(), token)));
  }

  String inCode(ControlPoint point) {
    ControlPoint.Blocker blocker = point.blocker().orElseThrow();
    String where = "(" + point.process().name() + ") at " + CodeWords.line(blocker.site());
    return switch (blocker.kind()) {
      case CONDITION -> where + " awaits what is false: " + Words.abridge(blocker.subject(), 160);
      case NOTIFICATION -> where + " waits to be notified on " + blocker.subject();
      case MONITOR -> where + " waits to enter " + blocker.subject() + holder(blocker.subject());
    };
  }

  private String holder(String monitor) {
    for (Token token : scene.tokens(index)) {
      Optional<ControlPoint> point =
          program.point(token.place()).filter(at -> at.monitors().contains(monitor));
      if (point.isPresent()) {
        return ", which "
            + scene.name(token.id())
            + " holds at "
            + CodeWords.line(point.get().site());
      }
    }
    return "";
  }

  /** What stands in the way of a written transition, given the token of its first arc or none. */
  List<String> obstacles(Transition transition, Bindings given) {
    Bindings all = given;
    List<String> choices = new ArrayList<>();
    for (Transition.Input input : transition.inputs()) {
      if (!all.binds(input.token())) {
        Optional<Bindings> more = withToken(transition, input, all);
        if (more.isEmpty()) {
          return List.of(
              "there is no "
                  + (tokensIn(input.places()).findAny().isEmpty() ? "" : "further ")
                  + "token in "
                  + program.text(input.places()));
        }
        all = more.get();
        if (!input.token().isHidden()) {
          choices.add(input.token().name() + " = " + scene.name(input.token(), all));
        }
      }
    }
    if (!scene.holds(new Effects(scene.net, transition).hasEnoughTokens(), index, all)) {
      return List.of(
          "there are too few tokens for "
              + Words.list(
                  transition.weights().removed().stream()
                      .map(arc -> arc.count() + " * " + arc.place())
                      .toList()));
    }
    List<Local> free = new ArrayList<>(Exprs.freeLocals(transition.guard()));
    Phrase guard = Phrase.of(scene.net, transition.guard(), free);
    Bindings chosen = all;
    free.removeIf(chosen::binds);
    String open = free.isEmpty() ? "values" : Words.list(free.stream().map(Local::name).toList());
    return falseConjunct(guard, given)
        .or(
            () ->
                falseConjunct(guard, chosen)
                    .map(lines -> under("with " + Words.list(choices) + ", for example:", lines)))
        .orElse(List.of("no choice of " + open + " satisfies: " + guard.text()));
  }

  /** The bindings with a token for the arc that no other arc has. */
  private Optional<Bindings> withToken(
      Transition transition, Transition.Input input, Bindings bound) {
    Local local = input.token();
    List<Local> others =
        transition.inputs().stream().map(Transition.Input::token).filter(bound::binds).toList();
    Expr distinct =
        Exprs.and(
            others.stream().map(other -> Exprs.not(new Expr.SameToken(other, local))).toList());
    List<Bindings> choices = new ArrayList<>();
    scene.evaluator.eachToken(
        local, input.places(), scene.marking(index), bound, (each, copies) -> choices.add(each));
    return choices.stream().filter(each -> scene.holds(distinct, index, each)).findFirst();
  }

  /**
   * The reasons for the first conjunct that is false, of those that the bindings are enough for.
   */
  Optional<List<String>> falseConjunct(Phrase formula, Bindings bindings) {
    if (formula.connective() == Operator.AND) {
      return formula.parts().stream()
          .flatMap(part -> falseConjunct(part, bindings).stream())
          .findFirst();
    }
    return bindings.bindsAll(formula.meaning()) && !scene.holds(formula.meaning(), index, bindings)
        ? Optional.of(scene.reasons(formula, index, bindings))
        : Optional.empty();
  }

  private Stream<Token> tokensIn(PlaceSet places) {
    return scene.tokens(index).stream().filter(token -> places.contains(token.place()));
  }

  static List<String> under(String heading, List<String> lines) {
    return Stream.concat(Stream.of(heading), lines.stream().map(line -> "  " + line)).toList();
  }
}
