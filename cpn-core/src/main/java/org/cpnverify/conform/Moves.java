package org.cpnverify.conform;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cpnverify.analysis.ConeOfInfluence;
import org.cpnverify.analysis.Footprint;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Place;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The moves of a net from a marking: the hidden ones, and those that belong to a call. It holds
 * only for the terms that the test had written when it was made.
 */
final class Moves {
  /** A search among hidden steps gives up after so many markings. */
  private static final int MOST_MARKINGS = 20_000;

  private static final int MOST_PRIVATE = 500;

  /** The moves of a call, or with none the hidden moves. */
  private record Key(NamedMarking from, @Nullable Call call) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key that && from.equals(that.from) && Objects.equals(call, that.call);
    }

    @Override
    public int hashCode() {
      return 31 * from.hashCode() + Objects.hashCode(call);
    }
  }

  private final Conformance test;
  private final Alphabet alphabet;
  private final boolean forgetsIds;
  private final Map<Transition, Firings> firings = new HashMap<>();

  /** The hidden steps that can bear on a call. The private ones are taken only before another. */
  private final List<Transition> hidden = new ArrayList<>();

  private final ListMultimap<Place, Transition> privateSteps = ArrayListMultimap.create();
  private final Map<Action, List<Transition>> enablers = new HashMap<>();
  private final Memo<Key, List<Move>> remembered = new Memo<>();
  private final Memo<Key, Boolean> possible = new Memo<>();
  private final Memo<NamedMarking, NamedMarking> known = new Memo<>();

  /** Whether the moves being worked out depend on their hints, and so cannot be remembered. */
  private boolean usedHints;

  /**
   * @param forgetsIds whether a move may end in any marking that equals its own. That lets moves be
   *     remembered, but they then make no run that could be shown.
   */
  Moves(Conformance test, boolean forgetsIds) {
    this.test = test;
    this.alphabet = test.alphabet;
    this.forgetsIds = forgetsIds;
    for (Transition transition : relevant(test)) {
      if (alphabet.isCode(transition) && test.observables.isPrivate(transition)) {
        privateSteps.put(Alphabet.from(transition), transition);
      } else {
        hidden.add(transition);
      }
    }
  }

  /** The hidden transitions that can bear on a bound one or on a term of the test. */
  static List<Transition> relevant(Conformance test) {
    return cone(test, test.alphabet.actions());
  }

  private static List<Transition> cone(Conformance test, Collection<Action> actions) {
    List<Footprint> read = test.terms.footprints();
    actions.forEach(
        action -> action.transitions.forEach(each -> read.add(Footprint.readBy(test.net, each))));
    // An instance that ends frees its thread for another, which no footprint shows.
    for (Transition transition : test.alphabet.hidden) {
      if (test.alphabet.callerArc(transition) >= 0) {
        read.add(Footprint.changedBy(transition));
      }
    }
    return ConeOfInfluence.among(test.net, test.alphabet.hidden, read, Integer.MAX_VALUE);
  }

  boolean forgetsIds() {
    return forgetsIds;
  }

  Firings firings(Transition transition) {
    return firings.computeIfAbsent(transition, unseen -> new Firings(test, transition));
  }

  List<Move> hidden(NamedMarking from, ValueHints hints) {
    return hidden.isEmpty()
        ? List.of()
        : remembered(new Key(from, null), hints, noted -> take(from, hidden, null, noted));
  }

  /** The next steps of a call. One that changes nothing has a move only if it fits here. */
  List<Move> of(Call call, NamedMarking from, ValueHints hints) {
    return remembered(
        new Key(from, call),
        hints,
        noted -> {
          Action action = call.action();
          if (action == null) {
            return read(call, from);
          } else if (call.refused()) {
            return refuse(call, from, noted);
          }
          return take(from, action.transitions, call, noted);
        });
  }

  private List<Move> remembered(Key key, ValueHints hints, Function<ValueHints, List<Move>> work) {
    List<Move> moves = forgetsIds ? remembered.get(key) : null;
    if (moves == null) {
      boolean outer = usedHints;
      usedHints = false;
      moves =
          work.apply(
              type -> {
                usedHints = true;
                return hints.of(type);
              });
      if (forgetsIds && !usedHints) {
        remembered.put(key, moves);
      }
      usedHints |= outer;
    }
    return moves;
  }

  private List<Move> read(Call call, NamedMarking from) {
    StepScope scope = new StepScope(test, from.marking, from.names, null);
    if (scope.firstFalse(call.results(), call.newcomers()).isPresent()) {
      return List.of();
    }
    return List.of(
        Move.stay(
            scope.names.equals(from.names)
                ? from
                : new NamedMarking(test, from.marking, scope.names, from.nextId)));
  }

  /** A refusal fits if the call is not possible for some choice of the tokens that it is about. */
  private List<Move> refuse(Call call, NamedMarking from, ValueHints hints) {
    List<NamedMarking> choices = List.of(from);
    Object caller = call.caller();
    if (caller != null) {
      choices = naming(choices, caller, alphabet::holdsCallers);
    }
    for (Equation argument : call.arguments()) {
      Object object = argument.value();
      if (object != null && call.newcomers().contains(object)) {
        List<Transition.Input> arcs =
            Objects.requireNonNull(call.action()).first.stream()
                .flatMap(transition -> transition.inputs().stream())
                .filter(input -> input.token().name().equals(argument.term().strip()))
                .toList();
        choices =
            naming(
                choices,
                object,
                place -> arcs.stream().anyMatch(arc -> arc.places().contains(place)));
      }
    }
    Call taken = call.taken(call.arguments(), List.of());
    return choices.stream()
        .filter(each -> !isPossible(taken, each, hints))
        .map(Move::stay)
        .toList();
  }

  /**
   * The markings, with each choice of a token for the object where it has none yet and one is free.
   */
  private List<NamedMarking> naming(
      List<NamedMarking> markings, Object name, Predicate<Place> where) {
    List<NamedMarking> named = new ArrayList<>();
    for (NamedMarking each : markings) {
      List<Token> free =
          each.distinct(token -> where.test(token.place()) && !each.names.containsKey(token.id()));
      if (free.isEmpty() || each.names.containsValue(name)) {
        named.add(each);
      } else {
        free.forEach(token -> named.add(each.naming(test, token, name)));
      }
    }
    return named;
  }

  /** Whether the call can be made from beginning to end, at once or with hidden steps. */
  boolean isPossible(Call call, NamedMarking from, ValueHints hints) {
    Key key = new Key(from, call);
    Boolean answer = possible.get(key);
    if (answer == null) {
      answer = completion(call, from, hints).isPresent();
      possible.put(key, answer);
    }
    return answer;
  }

  /** A shortest way to do that. */
  Optional<Move> completion(Call call, NamedMarking from, ValueHints hints) {
    Action action = Objects.requireNonNull(call.action());
    List<Transition> enabling =
        enablers.computeIfAbsent(
            action,
            unseen -> cone(test, List.of(action)).stream().filter(hidden::contains).toList());
    Set<NamedMarking> seen = new HashSet<>(List.of(from));
    Deque<Move> open = new ArrayDeque<>(List.of(Move.stay(from)));
    while (!open.isEmpty()) {
      Move path = open.remove();
      List<Move> next = new ArrayList<>(of(call, path.after(), hints));
      Optional<Move> end = next.stream().filter(Move::endsCall).findFirst();
      if (end.isPresent()) {
        return Optional.of(end.get().following(path));
      }
      next.addAll(take(path.after(), enabling, null, hints));
      next.stream()
          .filter(move -> seen.add(move.after()))
          .forEach(move -> open.add(move.following(path)));
      if (seen.size() > MOST_MARKINGS) {
        throw new CannotJudgeException(
            "hidden steps lead to over "
                + MOST_MARKINGS
                + " markings, and it cannot tell whether one of them enables "
                + action.name
                + "; bind the steps that can go on for ever, in place of hiding them");
      }
    }
    return Optional.empty();
  }

  /** The moves by any of the transitions, for a call or else as hidden steps. */
  private List<Move> take(
      NamedMarking from, List<Transition> transitions, @Nullable Call call, ValueHints hints) {
    List<Move> moves = new ArrayList<>();
    Object caller = call == null ? null : call.caller();
    Token own = caller == null ? null : from.token(caller).orElse(null);
    Predicate<Token> mayAct =
        token ->
            caller == null
                || (own != null
                    ? token.id() == own.id()
                    : !from.names.containsKey(token.id()) && alphabet.holdsCallers(token.place()));
    boolean hasCode = false;
    for (Transition transition : transitions) {
      int arc = alphabet.callerArc(transition);
      if (alphabet.isCode(transition)) {
        hasCode = true;
      } else if (own == null || !alphabet.isInCall(own)) {
        fire(
            Move.stay(from),
            transition,
            (index, token) -> index != arc || mayAct.test(token),
            call,
            hints,
            moves);
      }
    }
    for (Token actor : hasCode ? from.distinct(mayAct) : List.<Token>of()) {
      BiPredicate<Integer, Token> byActor =
          (index, token) -> index != 0 || token.id() == actor.id();
      for (Move prefix : privateRuns(from, actor, byActor, hints)) {
        Place place = prefix.after().marking.token(actor.id()).orElseThrow().place();
        for (Transition transition : transitions) {
          if (alphabet.isCode(transition) && Alphabet.from(transition).equals(place)) {
            fire(prefix, transition, byActor, call, hints, moves);
          }
        }
      }
    }
    if (forgetsIds) {
      moves.replaceAll(
          move ->
              new Move(null, move.firing(), shared(move.after()), move.actor(), move.endsCall()));
    }
    return moves;
  }

  private NamedMarking shared(NamedMarking marking) {
    NamedMarking earlier = known.get(marking);
    if (earlier == null) {
      known.put(marking, marking);
    }
    return earlier == null ? marking : earlier;
  }

  /** The ways in which an instance can go on by private steps, the way of no steps first. */
  private List<Move> privateRuns(
      NamedMarking from, Token actor, BiPredicate<Integer, Token> byActor, ValueHints hints) {
    List<Move> runs = new ArrayList<>(List.of(Move.stay(from)));
    Set<NamedMarking> seen = new HashSet<>(List.of(from));
    for (int i = 0; i < runs.size(); i++) {
      Move run = runs.get(i);
      for (Transition step :
          privateSteps.get(run.after().marking.token(actor.id()).orElseThrow().place())) {
        if (runs.size() >= MOST_PRIVATE) {
          test.noteUnexplored(step, "the rounds of a loop");
          return runs;
        }
        List<Move> next = new ArrayList<>();
        fire(run, step, byActor, null, hints, next);
        next.stream().filter(move -> seen.add(move.after())).forEach(runs::add);
      }
    }
    return runs;
  }

  private void fire(
      Move prefix,
      Transition transition,
      BiPredicate<Integer, Token> allowed,
      @Nullable Call call,
      ValueHints hints,
      List<Move> moves) {
    NamedMarking from = prefix.after();
    Action action = call == null ? null : call.action();
    boolean ends = action != null && action.last.contains(transition);
    List<Equation> equations = new ArrayList<>();
    if (call != null && action != null) {
      equations.addAll(action.first.contains(transition) ? call.arguments() : List.of());
      equations.addAll(ends ? call.results() : List.of());
    }
    List<Firings.Pin> pins = new ArrayList<>();
    List<Equation> aboutTokens = new ArrayList<>();
    for (Equation equation : equations) {
      StepTerms.Meaning meaning = test.terms.of(transition, equation.term());
      Value value = test.instance.values.read(meaning.term().type(), equation.value()).orElse(null);
      if (meaning.standsForToken()) {
        aboutTokens.add(equation);
      } else if (value == null) {
        return;
      } else {
        pins.add(new Firings.Pin(meaning.term(), value));
      }
    }
    Firings.Wish wish = new Firings.Wish(allowed, pins, hints);
    Object caller = call == null ? null : call.caller();
    int arc = alphabet.callerArc(transition);
    for (Firing firing : firings(transition).in(from, wish)) {
      StepScope scope = new StepScope(test, from.marking, from.names, firing);
      if ((caller == null || arc < 0 || scope.name(firing.taken().get(arc), caller, true))
          && (call == null || scope.firstFalse(aboutTokens, call.newcomers()).isEmpty())) {
        Object actor = arc < 0 ? null : scope.names.get(firing.taken().get(arc));
        moves.add(
            new Move(null, firing, test.fire(from, firing, scope.names), actor, ends)
                .following(prefix));
      }
    }
  }
}
