package org.cpnverify.conform;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Token;
import org.cpnverify.model.CodeAction;
import org.cpnverify.model.Color;
import org.cpnverify.model.ControlPoint;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Position;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Takes the steps of a {@link ForeignRun} again in a test's reading of the net. A process is cut
 * into other steps there, so its instances are held to the same accesses to shared state, with any
 * local steps between. Each instance has its id in the foreign run as its name.
 */
final class RunFollower {
  /** A way to have followed so many steps. */
  private record Progress(int index, Move move) {}

  /** An instance whose next step fails an assertion. The foreign run stops short of that step. */
  private record Failing(Token instance, ControlPoint.Hazard hazard, Expr closedCondition) {
    String where() {
      return hazard.kind() + " " + hazard.site().position();
    }
  }

  private final Conformance test;
  private final Moves moves;
  private final ForeignRun run;
  private final List<ForeignRun.Step> steps;
  private final ValueHints hints;

  /** It comes after the steps, and must be followed as they are. */
  private final @Nullable Failing failing;

  RunFollower(Conformance test, Moves moves, ForeignRun run) {
    this.test = test;
    this.moves = moves;
    this.run = run;
    List<ForeignRun.Step> all = run.steps();
    steps = all.stream().filter(step -> !isCode(step) || !accesses(step).isEmpty()).toList();
    Set<Value> chosen = new LinkedHashSet<>();
    all.forEach(step -> step.firing().arguments().forEach(value -> chosen.add(run.value(value))));
    failing =
        run.last().tokens().stream()
            .flatMap(token -> failures(run.source, run.evaluator, run.last(), token))
            .findFirst()
            .orElse(null);
    if (failing != null) {
      addWitnesses(failing.closedCondition(), chosen);
    }
    hints = type -> chosen.stream().filter(value -> value.type() == type).toList();
  }

  /**
   * A step that chooses a value before its assertion fails only for some values. This adds those.
   */
  private void addWitnesses(Expr closed, Set<Value> values) {
    if (!(closed instanceof Expr.ValueQuantifier some)) {
      Exprs.children(closed).forEach(part -> addWitnesses(part, values));
      return;
    }
    for (Bindings solution :
        new ValueSearch(test.instance, TestInstance.NO_MARKING)
            .find(
                ValueSearch.clauses(List.of(some.body())),
                List.of(some.local()),
                0,
                Bindings.NONE,
                1)) {
      values.add(run.value(solution.value(some.local())));
      addWitnesses(
          test.instance.evaluator.residual(
              some.body(), List.of(), TestInstance.NO_MARKING, solution),
          values);
    }
  }

  private Stream<Failing> failures(Net net, Evaluator evaluator, Marking marking, Token token) {
    List<Failing> failures = new ArrayList<>();
    for (ControlPoint point : net.program().point(token.place()).stream().toList()) {
      for (ControlPoint.Hazard hazard : point.hazards()) {
        Expr closed =
            evaluator.residual(
                hazard.condition(), List.of(), marking, Bindings.NONE.with(point.self(), token));
        if (test.instance.evaluator.holds(closed, TestInstance.NO_MARKING)) {
          failures.add(new Failing(token, hazard, closed));
        }
      }
    }
    return failures.stream();
  }

  /** The steps, and after them those that end the last call. */
  List<Move> from(NamedMarking start) {
    Deque<Progress> open = new ArrayDeque<>(List.of(new Progress(0, Move.stay(start))));
    Set<List<Object>> seen = new HashSet<>();
    while (!open.isEmpty()) {
      Progress progress = open.pop();
      Move last = progress.move();
      Optional<Token> calling =
          Optional.ofNullable(last.actor())
              .flatMap(last.after()::token)
              .filter(test.alphabet::isInCall);
      boolean atEnd = progress.index() == steps.size() + (failing == null ? 0 : 1);
      if (atEnd && calling.isEmpty()) {
        return last.steps();
      }
      List<Progress> next = new ArrayList<>();
      // Its own local steps come first, so that a call ends before the next one begins if it can.
      for (Move move :
          calling.map(token -> codeMoves(last, token, null, List.of())).orElse(List.of())) {
        if (atEnd || accesses(move).isEmpty()) {
          next.add(new Progress(progress.index(), move));
        }
      }
      if (progress.index() < steps.size()) {
        next.addAll(follow(progress, steps.get(progress.index())));
      } else if (!atEnd) {
        next.addAll(follow(progress, Objects.requireNonNull(failing)));
      }
      next.removeIf(each -> !seen.add(List.of(each.index(), each.move().after())));
      Lists.reverse(next).forEach(open::push);
    }
    throw new CannotJudgeException(
        "the run cannot be made of whole calls: its last call cannot end, or the net has changed since it was found");
  }

  private List<Progress> follow(Progress progress, ForeignRun.Step step) {
    Move last = progress.move();
    List<Value> identities = new ArrayList<>();
    for (Token token : Iterables.concat(step.firing().born(), step.firing().created())) {
      run.source.identity().ifPresent(color -> identities.add(token.color(color)));
    }
    List<Progress> next = new ArrayList<>();
    if (!isCode(step)) {
      writtenMoves(last, step, identities)
          .forEach(move -> next.add(new Progress(progress.index() + 1, move)));
      return next;
    }
    Integer name = step.firing().taken().get(0);
    for (Token actor : actors(last.after(), step.before().token(name).orElseThrow())) {
      for (Move move : codeMoves(last, actor, name, identities)) {
        List<Object> accesses = accesses(move);
        if (accesses.isEmpty() || accesses.equals(accesses(step))) {
          next.add(new Progress(progress.index() + (accesses.isEmpty() ? 0 : 1), move));
        }
      }
    }
    return next;
  }

  /** The instance takes local steps until it is about to fail in the same way. */
  private List<Progress> follow(Progress progress, Failing goal) {
    Move last = progress.move();
    Integer name = goal.instance().id();
    List<Progress> next = new ArrayList<>();
    for (Token actor : actors(last.after(), goal.instance())) {
      if (failures(test.net, test.instance.evaluator, last.after().marking, actor)
          .anyMatch(own -> own.where().equals(goal.where()))) {
        Move there = new Move(last, null, last.after().naming(test, actor, name), name, false);
        next.add(new Progress(progress.index() + 1, there));
      }
      codeMoves(last, actor, name, List.of()).stream()
          .filter(move -> accesses(move).isEmpty())
          .forEach(move -> next.add(new Progress(progress.index(), move)));
    }
    return next;
  }

  /**
   * The instance with the foreign one's name, or else those without one that may be it, that with
   * its id first.
   */
  private List<Token> actors(NamedMarking marking, Token foreign) {
    int name = foreign.id();
    Optional<Token> named = marking.token(name);
    if (named.isPresent()) {
      return List.of(named.get());
    }
    String process = placeName(run.source, foreign);
    Predicate<Token> isFree =
        token ->
            !marking.names.containsKey(token.id()) && placeName(test.net, token).equals(process);
    List<Token> free = marking.distinct(isFree.and(token -> token.id() == name));
    free.addAll(marking.distinct(isFree));
    return free;
  }

  private List<Move> codeMoves(
      Move last, Token actor, @Nullable Object name, List<Value> identities) {
    NamedMarking from = name == null ? last.after() : last.after().naming(test, actor, name);
    List<Move> result = new ArrayList<>();
    for (Transition transition : test.net.transitions()) {
      if (test.alphabet.isCode(transition) && Alphabet.from(transition).equals(actor.place())) {
        List<Value> own = identities.size() == transition.births().size() ? identities : List.of();
        Firings.Wish wish =
            new Firings.Wish(
                (arc, token) -> arc > 0 || token.id() == actor.id(),
                List.of(),
                hints,
                own,
                null,
                true);
        for (Firing firing : moves.firings(transition).in(from, wish)) {
          result.add(
              new Move(
                  last,
                  firing,
                  test.fire(from, firing, from.names),
                  from.names.get(actor.id()),
                  false));
        }
      }
    }
    return result;
  }

  private List<Move> writtenMoves(Move last, ForeignRun.Step step, List<Value> identities) {
    Firing foreign = step.firing();
    NamedMarking from = last.after();
    List<Move> result = new ArrayList<>();
    for (Transition transition : test.net.transitions()) {
      if (transition.equals(foreign.transition())) {
        BiPredicate<Integer, Token> isLike =
            (arc, token) ->
                kind(test.net, token)
                    .equals(
                        kind(
                            run.source,
                            step.before().token(foreign.taken().get(arc)).orElseThrow()));
        List<Firing> firings = new ArrayList<>();
        for (BiPredicate<Integer, Token> allowed :
            List.of(isLike.and((arc, token) -> token.id() == foreign.taken().get(arc)), isLike)) {
          firings.addAll(
              moves
                  .firings(transition)
                  .in(
                      from,
                      new Firings.Wish(
                          allowed,
                          sameValues(transition, foreign),
                          hints,
                          identities,
                          null,
                          true)));
        }
        firings.replaceAll(firing -> withCreated(firing, foreign, from.nextId));
        firings.forEach(
            firing ->
                result.add(
                    new Move(last, firing, test.fire(from, firing, from.names), null, true)));
      }
    }
    result.removeIf(
        move -> !census(test.net, move.after().marking).equals(census(run.source, step.after())));
    return result;
  }

  /** The firing, with the colors that the foreign one gives to the tokens of its weights. */
  private Firing withCreated(Firing own, Firing foreign, int nextId) {
    List<Token> created = new ArrayList<>();
    for (Token crowd : foreign.created()) {
      for (long copy = 0; copy < crowd.copies(); copy++) {
        created.add(run.token(crowd, nextId + own.born().size() + created.size()));
      }
    }
    return new Firing(
        own.transition(), own.arguments(), own.taken(), own.born(), own.removed(), created);
  }

  private List<Firings.Pin> sameValues(Transition transition, Firing foreign) {
    List<Firings.Pin> pins = new ArrayList<>();
    for (int i = 0; i < transition.parameters().size(); i++) {
      pins.add(pin(new Expr.Bound(transition.parameters().get(i)), foreign.arguments().get(i)));
    }
    for (int i = 0; i < foreign.born().size(); i++) {
      for (Color color : test.net.declaredColors()) {
        pins.add(
            pin(
                new Expr.ColorOf(transition.births().get(i).token(), color),
                foreign.born().get(i).color(color)));
      }
    }
    return pins;
  }

  private Firings.Pin pin(Expr term, Value foreign) {
    return new Firings.Pin(term, run.value(foreign));
  }

  private Map<Object, Long> census(Net net, Marking marking) {
    Map<Object, Long> census = new HashMap<>();
    marking.tokens().forEach(token -> census.merge(kind(net, token), token.copies(), Long::sum));
    census.put(marking.variables().stream().map(Value::number).toList(), 0L);
    return census;
  }

  /** What both readings can tell of a token: its place or process, its colors and its identity. */
  private List<Object> kind(Net net, Token token) {
    List<Object> kind = new ArrayList<>(List.of(placeName(net, token)));
    for (Color color : net.declaredColors()) {
      kind.add(token.color(color).number());
    }
    if (test.net.identity().isPresent()) {
      kind.add(token.color(net.identity().orElseThrow()));
    }
    return kind;
  }

  private static String placeName(Net net, Token token) {
    return net.program()
        .point(token.place())
        .map(point -> point.process().name())
        .orElse(token.place().name());
  }

  private boolean isCode(ForeignRun.Step step) {
    return run.source.program().step(step.firing().transition()).isPresent();
  }

  private List<Object> accesses(ForeignRun.Step step) {
    return accesses(run.source, run.evaluator, step.before(), step.firing());
  }

  private List<Object> accesses(Move move) {
    Marking before = Objects.requireNonNull(move.earlier()).after().marking;
    return accesses(test.net, test.instance.evaluator, before, move.fired());
  }

  /** What a step of a process does to shared state, where in the code, and with which values. */
  private static List<Object> accesses(
      Net net, Evaluator evaluator, Marking before, Firing firing) {
    Bindings bindings = evaluator.bindings(before, firing).orElseThrow();
    List<Object> accesses = new ArrayList<>();
    for (CodeAction action : net.program().step(firing.transition()).orElseThrow().actions()) {
      CodeAction.Kind kind = action.kind();
      boolean isLocal =
          kind == CodeAction.Kind.SET
              || kind == CodeAction.Kind.CALL
              || kind == CodeAction.Kind.RETURN;
      if (!isLocal && evaluator.holds(action.when(), before, bindings)) {
        Position at = action.site().position();
        accesses.addAll(List.of(kind, at.line(), at.column()));
        action
            .terms()
            .forEach(term -> accesses.add(evaluator.value(term, before, bindings).number()));
      }
    }
    return accesses;
  }
}
