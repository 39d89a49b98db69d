package org.cpnverify.conform;

import com.google.common.collect.Maps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.model.Place;
import org.cpnverify.model.Transition;

/** Whether a call is possible, and so whether the code was right to refuse it. */
final class Attempts {
  /** A search among hidden steps gives up after so many markings. */
  private static final int MOST_MARKINGS = 20_000;

  private final Conformance test;
  private final Alphabet alphabet;
  private final Moves moves;
  private final Memo<Moves.Key, Boolean> possible = new Memo<>();

  Attempts(Conformance test, Moves moves) {
    this.test = test;
    this.alphabet = test.alphabet;
    this.moves = moves;
  }

  /**
   * A refusal fits if the call can be tried, but is not possible, for some choice of its tokens.
   */
  List<Move> refusals(Call call, NamedMarking from, ValueHints hints) {
    Call taken = call.taken(call.arguments(), List.of());
    List<Move> fitting = new ArrayList<>();
    for (NamedMarking withCaller : withCaller(taken, from)) {
      for (NamedMarking each : tries(taken, withCaller, hints)) {
        if (!isPossible(taken, each, hints)) {
          fitting.add(Move.stay(each));
        }
      }
    }
    return fitting;
  }

  /** A thread that has no token yet must get one of the kind that makes such calls. */
  private List<NamedMarking> withCaller(Call call, NamedMarking from) {
    Object caller = call.caller();
    return caller == null || from.names.containsValue(caller)
        ? List.of(from)
        : naming(from, caller, alphabet.placesOfCallers(action(call))::contains);
  }

  /** The marking with each way of naming the tokens that the call is about, if it can be tried. */
  private List<NamedMarking> tries(Call call, NamedMarking from, ValueHints hints) {
    Set<Transition> first = action(call).first;
    if (first.stream().anyMatch(alphabet::isCode) && !moves.of(call, from, hints).isEmpty()) {
      return List.of(from);
    } else if (first.stream().allMatch(alphabet::isCode)) {
      return List.of();
    }
    return moves.areOfRecording() ? withNewcomers(call, from) : asProposed(call, from, hints);
  }

  /** The arguments of a recorded call may be any, also those that no token has. */
  private List<NamedMarking> withNewcomers(Call call, NamedMarking from) {
    List<NamedMarking> choices = List.of(from);
    for (Equation argument : call.arguments()) {
      Object object = argument.value();
      if (object != null && call.newcomers().contains(object) && from.token(object).isEmpty()) {
        List<Transition.Input> arcs =
            action(call).first.stream()
                .flatMap(transition -> transition.inputs().stream())
                .filter(input -> input.token().name().equals(argument.term().strip()))
                .toList();
        List<NamedMarking> named = new ArrayList<>();
        for (NamedMarking each : choices) {
          named.addAll(
              naming(
                  each,
                  object,
                  place -> arcs.stream().anyMatch(arc -> arc.places().contains(place))));
        }
        choices = named.isEmpty() ? choices : named;
      }
    }
    return choices;
  }

  /**
   * A driver has read its arguments from the net, so they must hold here. Otherwise any refusal
   * would fit some marking in which they do not.
   */
  private List<NamedMarking> asProposed(Call call, NamedMarking from, ValueHints hints) {
    List<StepScope> scopes = new ArrayList<>();
    for (Transition transition : action(call).first) {
      if (call.arguments().stream()
          .allMatch(each -> test.terms.of(transition, each.term()).isClosed())) {
        StepScope closed = new StepScope(test, from.marking, from.names, null);
        if (closed.firstFalse(call.arguments(), call.newcomers()).isEmpty()) {
          scopes.add(closed);
        }
      } else {
        scopes.addAll(moves.disabled(call, transition, from, hints));
      }
    }
    return scopes.stream()
        .map(scope -> Map.copyOf(Maps.filterKeys(scope.names, id -> id < from.nextId)))
        .map(names -> new NamedMarking(test, from.marking, names, from.nextId))
        .distinct()
        .toList();
  }

  /** The marking with each choice of a free token for the object. */
  private List<NamedMarking> naming(NamedMarking from, Object name, Predicate<Place> where) {
    return from
        .distinct(token -> where.test(token.place()) && !from.names.containsKey(token.id()))
        .stream()
        .filter(token -> !from.names.containsValue(name))
        .map(token -> from.naming(test, token, name))
        .toList();
  }

  /** Whether the call can be made from beginning to end, at once or with hidden steps. */
  boolean isPossible(Call call, NamedMarking from, ValueHints hints) {
    Moves.Key key = new Moves.Key(from, call);
    Boolean answer = possible.get(key);
    if (answer == null) {
      answer = completion(call, from, hints).isPresent();
      possible.put(key, answer);
    }
    return answer;
  }

  /** A shortest way to do that. */
  Optional<Move> completion(Call call, NamedMarking from, ValueHints hints) {
    Set<NamedMarking> seen = new HashSet<>(List.of(from));
    Deque<Move> open = new ArrayDeque<>(List.of(Move.stay(from)));
    while (!open.isEmpty()) {
      Move path = open.remove();
      List<Move> next = new ArrayList<>(moves.of(call, path.after(), hints));
      Optional<Move> end = next.stream().filter(Move::endsCall).findFirst();
      if (end.isPresent()) {
        return Optional.of(end.get().following(path));
      }
      next.addAll(moves.enabling(action(call), path.after(), hints));
      next.stream()
          .filter(move -> seen.add(move.after()))
          .forEach(move -> open.add(move.following(path)));
      if (seen.size() > MOST_MARKINGS) {
        throw new CannotJudgeException(
            "hidden steps lead to over "
                + MOST_MARKINGS
                + " markings, and it cannot tell whether one of them enables "
                + action(call).name
                + "; bind the steps that can go on for ever, in place of hiding them");
      }
    }
    return Optional.empty();
  }

  private static Action action(Call call) {
    return Objects.requireNonNull(call.action());
  }
}
