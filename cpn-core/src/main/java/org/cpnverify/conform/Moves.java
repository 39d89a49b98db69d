package org.cpnverify.conform;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cpnverify.analysis.ConeOfInfluence;
import org.cpnverify.analysis.Footprint;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Place;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The moves of a net from a marking: the hidden ones, and those that belong to a call. It holds
 * only for the terms that the test had written when it was made.
 */
final class Moves {
  private static final int MOST_PRIVATE = 500;

  /** The moves of a call, or with none the hidden moves. */
  record Key(NamedMarking from, @Nullable Call call) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key that && from.equals(that.from) && Objects.equals(call, that.call);
    }

    @Override
    public int hashCode() {
      return 31 * from.hashCode() + Objects.hashCode(call);
    }
  }

  final Attempts attempts;

  private final Conformance test;
  private final Alphabet alphabet;
  private final boolean isRecording;
  private final ValueHints numbers;
  private final Map<Transition, Firings> firings = new HashMap<>();

  /** The hidden steps that can bear on a call. The private ones are taken only before another. */
  private final List<Transition> hidden = new ArrayList<>();

  private final ListMultimap<Place, Transition> privateSteps = ArrayListMultimap.create();

  /** By an action and the number of terms read so far, the hidden steps that can bear on it. */
  private final Table<Action, Integer, List<Transition>> enablers = HashBasedTable.create();

  private final Memo<Key, List<Move>> remembered = new Memo<>();

  private final Memo<NamedMarking, NamedMarking> known = new Memo<>();

  /** Whether the moves being worked out depend on their hints, and so cannot be remembered. */
  private boolean usedHints;

  /**
   * @param isRecording if so, a move may end in any marking that equals its own. That lets moves be
   *     remembered, but they then make no run that could be shown.
   */
  Moves(Conformance test, boolean isRecording) {
    this.test = test;
    this.alphabet = test.alphabet;
    this.isRecording = isRecording;
    numbers = ValueHints.numbersOf(test);
    attempts = new Attempts(test, this);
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
    return cone(test, test.alphabet.actions(), test.terms.footprints(transition -> true));
  }

  private static List<Transition> cone(
      Conformance test, Collection<Action> actions, List<Footprint> terms) {
    List<Footprint> read = new ArrayList<>(terms);
    actions.forEach(
        action -> action.transitions.forEach(each -> read.add(Footprint.readBy(test.net, each))));
    // An instance that ends frees its thread for another, which no footprint shows.
    for (Transition transition : test.alphabet.hidden) {
      int arc = test.alphabet.callerArc(transition);
      if (arc >= 0 && transition.destination(transition.inputs().get(arc).token()).isEmpty()) {
        read.add(Footprint.changedBy(transition));
      }
    }
    return ConeOfInfluence.among(test.net, test.alphabet.hidden, read, Integer.MAX_VALUE);
  }

  boolean areOfRecording() {
    return isRecording;
  }

  Firings firings(Transition transition) {
    return firings.computeIfAbsent(transition, unseen -> new Firings(test, transition));
  }

  List<Move> hidden(NamedMarking from, ValueHints hints) {
    return hidden.isEmpty()
        ? List.of()
        : remembered(
            new Key(from, null), hints, noted -> take(from, hidden, null, noted.and(numbers)));
  }

  /** The hidden moves that can bear on the action. */
  List<Move> enabling(Action action, NamedMarking from, ValueHints hints) {
    List<Transition> steps =
        enablers
            .row(action)
            .computeIfAbsent(
                test.terms.count(),
                unseen ->
                    cone(test, List.of(action), test.terms.footprints(action.first::contains))
                        .stream()
                        .filter(hidden::contains)
                        .toList());
    return take(from, steps, null, hints.and(numbers));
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
            return attempts.refusals(call, from, noted);
          }
          return take(from, action.transitions, call, noted);
        });
  }

  private List<Move> remembered(Key key, ValueHints hints, Function<ValueHints, List<Move>> work) {
    List<Move> moves = isRecording ? remembered.get(key) : null;
    if (moves == null) {
      boolean outer = usedHints;
      usedHints = false;
      moves =
          work.apply(
              type -> {
                usedHints = true;
                return hints.of(type);
              });
      if (isRecording && !usedHints) {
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

  /** The ways in which a written transition has the caller and the arguments, and a false guard. */
  List<StepScope> disabled(Call call, Transition transition, NamedMarking from, ValueHints hints) {
    return matches(
        from,
        transition,
        call,
        new Firings.Wish((arc, token) -> true, List.of(), hints, List.of(), null, false));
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
        BiPredicate<Integer, Token> allowed = (index, token) -> index != arc || mayAct.test(token);
        fire(Move.stay(from), transition, call, new Firings.Wish(allowed, List.of(), hints), moves);
      }
    }
    for (Token actor : hasCode ? from.distinct(mayAct) : List.<Token>of()) {
      Firings.Wish byActor =
          new Firings.Wish(
              (index, token) -> index != 0 || token.id() == actor.id(), List.of(), hints);
      for (Move prefix : privateRuns(from, actor, byActor, transitions, call)) {
        Place place = prefix.after().marking.token(actor.id()).orElseThrow().place();
        for (Transition transition : stepsAt(place, transitions)) {
          fire(prefix, transition, call, byActor, moves);
        }
      }
    }
    if (isRecording) {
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

  private List<Transition> stepsAt(Place place, List<Transition> transitions) {
    return transitions.stream()
        .filter(each -> alphabet.isCode(each) && Alphabet.from(each).equals(place))
        .toList();
  }

  /**
   * The ways in which an instance can go on by private steps to one of the goals, no steps first.
   */
  private List<Move> privateRuns(
      NamedMarking from,
      Token actor,
      Firings.Wish byActor,
      List<Transition> goals,
      @Nullable Call call) {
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
        Place to = step.destination(step.inputs().get(0).token()).orElseThrow();
        List<Transition> reached = stepsAt(to, goals);
        List<Move> next = new ArrayList<>();
        if (!reached.isEmpty() || privateSteps.containsKey(to)) {
          fire(run, step, null, byActor.with(passed(step, reached, call)), next);
        }
        next.stream().filter(move -> seen.add(move.after())).forEach(runs::add);
      }
    }
    return runs;
  }

  /** What a step must choose if it passes its values to the method that the call begins next. */
  private List<Firings.Pin> passed(Transition step, List<Transition> next, @Nullable Call call) {
    List<Firings.Pin> pins = new ArrayList<>();
    if (call == null
        || next.isEmpty()
        || !Objects.requireNonNull(call.action()).first.contains(next.get(0))) {
      return pins;
    }
    for (Equation argument : call.arguments()) {
      Expr term = test.terms.of(next.get(0), argument.term()).term();
      for (Transition.Assignment each : step.assignments()) {
        if (term instanceof Expr.ColorOf wanted
            && each.target() instanceof Expr.ColorOf assigned
            && assigned.color().equals(wanted.color())) {
          test.instance
              .values
              .read(term.type(), argument.value())
              .ifPresent(value -> pins.add(new Firings.Pin(each.value(), value)));
        }
      }
    }
    return pins;
  }

  private void fire(
      Move prefix,
      Transition transition,
      @Nullable Call call,
      Firings.Wish wish,
      List<Move> moves) {
    NamedMarking from = prefix.after();
    boolean ends = call != null && Objects.requireNonNull(call.action()).last.contains(transition);
    int arc = alphabet.callerArc(transition);
    for (StepScope scope : matches(from, transition, call, wish)) {
      Firing firing = Objects.requireNonNull(scope.firing);
      Object actor = arc < 0 ? null : scope.names.get(firing.taken().get(arc));
      moves.add(
          new Move(null, firing, test.fire(from, firing, scope.names), actor, ends)
              .following(prefix));
    }
  }

  /** The firings that agree with what the call says of the transition, and the names they give. */
  private List<StepScope> matches(
      NamedMarking from, Transition transition, @Nullable Call call, Firings.Wish wish) {
    Action action = call == null ? null : call.action();

    List<Equation> equations = new ArrayList<>();
    if (call != null && action != null) {
      equations.addAll(action.first.contains(transition) ? call.arguments() : List.of());
      equations.addAll(action.last.contains(transition) ? call.results() : List.of());
    }
    List<Firings.Pin> pins = new ArrayList<>();
    List<Equation> aboutTokens = new ArrayList<>();
    for (Equation equation : equations) {
      StepTerms.Meaning meaning = test.terms.of(transition, equation.term());
      Value value = test.instance.values.read(meaning.term().type(), equation.value()).orElse(null);
      if (meaning.standsForToken()) {
        aboutTokens.add(equation);
      } else if (value == null) {
        return List.of();
      } else {
        pins.add(new Firings.Pin(meaning.term(), value));
      }
    }
    List<StepScope> scopes = new ArrayList<>();
    Object caller = call == null ? null : call.caller();
    int arc = alphabet.callerArc(transition);
    for (Firing firing : firings(transition).in(from, wish.with(pins))) {
      StepScope scope = new StepScope(test, from.marking, from.names, firing);
      if ((caller == null || arc < 0 || scope.name(firing.taken().get(arc), caller, true))
          && (call == null || scope.firstFalse(aboutTokens, call.newcomers()).isEmpty())) {
        scopes.add(scope);
      }
    }
    return scopes;
  }
}
