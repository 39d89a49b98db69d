package org.cpnverify.conform;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.marking.Token;
import org.cpnverify.model.CodeAction;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Transition;

/**
 * Sorts the transitions of a net into those that calls stand for, the hidden ones, and the rest.
 */
final class Alphabet {
  private static final Set<CodeAction.Kind> ON_MONITORS =
      EnumSet.of(CodeAction.Kind.ENTER, CodeAction.Kind.EXIT, CodeAction.Kind.WAIT);

  /** Those that may fire between calls and during them. */
  final List<Transition> hidden = new ArrayList<>();

  /** Those that are neither bound nor hidden, and so never fire. */
  final List<Transition> unbound = new ArrayList<>();

  private final Net net;
  private final Map<String, Action> actions = new LinkedHashMap<>();
  private final Map<Action, List<Place>> placesByAction = new HashMap<>();

  /** The places that the tokens of callers can get to by written transitions. */
  private final PlaceSet callerPlaces;

  /** The places at which an instance has begun a call and not ended it. */
  private final Set<Place> inCall = new HashSet<>();

  Alphabet(Setup setup, Net net, Collection<String> bound) {
    this.net = net;
    Set<Transition> visible = new HashSet<>();
    for (String name : bound) {
      List<Transition> transitions = new ArrayList<>();
      setup.alternatives(name).forEach(each -> transitions.addAll(boundBy(each)));
      Action action = new Action(name, transitions, net.program());
      if (action.last.isEmpty()) {
        throw new SetupException(name + " cannot be bound: it never ends");
      }
      actions.put(name, action);
      visible.addAll(transitions);
      for (Transition transition : transitions) {
        if (!action.first.contains(transition)) {
          inCall.add(from(transition));
        }
      }
    }
    for (Transition transition : net.transitions()) {
      boolean isHidden =
          isCode(transition)
              ? !visible.contains(transition) && isHiddenCode(setup.hidden, transition)
              : setup.hidden.contains(transition.name());
      if (isHidden) {
        hidden.add(transition);
      } else if (!visible.contains(transition)) {
        unbound.add(transition);
      }
    }
    List<String> starts = setup.callers == null ? List.of() : setup.callers;
    callerPlaces =
        reachable(
            PlaceSet.of(
                net.places().stream().filter(place -> starts.contains(place.name())).toList()),
            true);
  }

  private List<Transition> boundBy(String name) {
    PlaceSet region = net.program().region(name);
    List<Transition> transitions =
        net.transitions().stream()
            .filter(each -> isCode(each) ? region.contains(from(each)) : each.name().equals(name))
            .toList();
    if (transitions.isEmpty()) {
      throw new SetupException(
          name
              + " cannot be bound: no process gets to it outside an atomic block and outside the"
              + " other methods and labels that are bound");
    }
    return transitions;
  }

  /** Code that changes nothing which other threads can see needs no word from the test. */
  private boolean isHiddenCode(Set<String> names, Transition step) {
    return !changesSharedState(net, step)
        || names.contains(net.program().nameOf(step))
        || names.stream().anyMatch(name -> net.program().region(name).contains(from(step)));
  }

  /** Whether a step of a process does more than read, and work on its own locals. */
  static boolean changesSharedState(Net net, Transition step) {
    return step.inputs().size() > 1
        || !step.births().isEmpty()
        || !step.broadcasts().isEmpty()
        || ON_MONITORS.stream().anyMatch(net.program().step(step).orElseThrow()::does)
        || step.assignments().stream()
            .anyMatch(
                each ->
                    !(each.target() instanceof Expr.ColorOf color)
                        || net.declaredColors().contains(color.color()));
  }

  /**
   * The places that a token can get to from the given ones, or else those that it can come from.
   */
  private PlaceSet reachable(PlaceSet starts, boolean forwards) {
    PlaceSet places = starts;
    for (int before = -1; before != places.size(); ) {
      before = places.size();
      for (Transition transition : net.transitions()) {
        for (Transition.Input input : transition.inputs()) {
          places = carried(places, input.places(), transition.destination(input.token()), forwards);
        }
        for (Transition.Broadcast each : transition.broadcasts()) {
          places = carried(places, each.places(), each.destination(), forwards);
        }
      }
    }
    return places;
  }

  private static PlaceSet carried(
      PlaceSet known, PlaceSet from, Optional<Place> destination, boolean forwards) {
    PlaceSet to = PlaceSet.of(destination.stream().toList());
    return known.intersects(forwards ? from : to) ? known.union(forwards ? to : from) : known;
  }

  /** The places of the callers whose way may lead through the action, whatever the guards say. */
  List<Place> placesOfCallers(Action action) {
    return placesByAction.computeIfAbsent(
        action,
        unseen -> {
          PlaceSet goals =
              action.first.stream()
                  .filter(each -> callerArc(each) >= 0)
                  .map(each -> each.inputs().get(callerArc(each)).places())
                  .reduce(PlaceSet.of(), PlaceSet::union);
          return reachable(reachable(goals, false), true).list().stream()
              .filter(this::holdsCallers)
              .toList();
        });
  }

  Action action(String name) {
    return Objects.requireNonNull(actions.get(name));
  }

  Collection<Action> actions() {
    return actions.values();
  }

  boolean isCode(Transition transition) {
    return net.program().steps().containsKey(transition);
  }

  /** The place of the instance that takes a step of a process. */
  static Place from(Transition step) {
    return step.inputs().get(0).places().list().get(0);
  }

  /** The index of the arc that takes the caller's token, or -1 if any token will do for each. */
  int callerArc(Transition transition) {
    return isCode(transition)
        ? 0
        : Iterables.indexOf(transition.inputs(), input -> input.places().intersects(callerPlaces));
  }

  boolean needsCaller(Action action) {
    return action.first.stream().anyMatch(transition -> callerArc(transition) >= 0);
  }

  /** Whether a token in the place is a thread that calls the code. */
  boolean holdsCallers(Place place) {
    return callerPlaces.contains(place) || net.program().point(place).isPresent();
  }

  boolean isInCall(Token token) {
    return inCall.contains(token.place());
  }

  /** What users call the transitions: a name, or for each process the first of its lines. */
  List<String> words(List<Transition> transitions) {
    Map<String, String> words = new LinkedHashMap<>();
    for (Transition each : transitions) {
      String name = net.program().nameOf(each);
      words.putIfAbsent(name, isCode(each) ? name + " at " + each.position() : name);
    }
    return List.copyOf(words.values());
  }
}
