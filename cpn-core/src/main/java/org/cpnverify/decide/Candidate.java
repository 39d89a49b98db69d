package org.cpnverify.decide;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.MapValue;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.model.Weights;
import org.cpnverify.smt.SmtModel;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.UnreadableModelException;
import org.jspecify.annotations.Nullable;

/**
 * The start and the firings that a model stands for. The markings after them are not read from the
 * model: the evaluator computes them.
 */
final class Candidate {
  private static final BigInteger MOST_COPIES = BigInteger.TEN.pow(15);

  /** Tokens with identities cannot be held as one, so each costs memory and time. */
  private static final int MOST_INDIVIDUALS = 100_000;

  /**
   * Where the identities of nameless tokens start, far above any that a solver is likely to use.
   */
  static final long FIRST_NAMELESS_IDENTITY = 1 << 30;

  private final Grounding grounding;
  private final SmtModel model;
  private final Map<Slot, Integer> ids = new HashMap<>();

  /** The slot of each token, or the spare that it is a copy of, by the token's id. */
  private final Map<Integer, Slot> owners = new HashMap<>();

  /** The tokens that start in each place or reservoir, by its index. */
  private final ListMultimap<Integer, Token> starting = ArrayListMultimap.create();

  private final Marking start;
  private final List<Firing> named = new ArrayList<>();
  private final Interpretation interpretation;
  private int nextId;

  /** Nameless tokens are made from spares if {@code copied}, and else have all colors 0. */
  Candidate(Decider decider, Grounding grounding, boolean copied, Deadline deadline) {
    this.grounding = grounding;
    model = grounding.session().model(deadline);
    start = readStart(copied);
    for (SymbolicStep step : grounding.steps()) {
      named.add(readFiring(step));
    }
    interpretation = grounding.signature().interpretation(model, decider, deadline);
  }

  /**
   * The run, if it starts in a marking of the net, and the evaluator can fire it and finds that
   * these hold at its start and its end.
   */
  Optional<Run> replay(List<Expr> atStart, Expr atEnd, Deadline deadline) {
    Net net = grounding.net();
    Evaluator evaluator = new Evaluator(net, interpretation, deadline);
    if (!evaluator.isWellFormed(start)) {
      return Optional.empty();
    }
    List<Marking> markings = new ArrayList<>(List.of(start));
    List<Firing> firings = new ArrayList<>();
    for (int i = 0; i < named.size(); i++) {
      Marking before = markings.get(i);
      firings.add(withWeights(named.get(i), grounding.steps().get(i).weights(), before, evaluator));
      Optional<Marking> next = evaluator.fire(before, firings.get(i));
      if (next.isEmpty()) {
        return Optional.empty();
      }
      markings.add(next.get());
    }
    Run run = new Run(interpretation, markings, firings);
    for (Expr assumption : atStart) {
      if (!evaluator.holds(assumption, start)) {
        return Optional.empty();
      }
    }
    return !evaluator.reusesIdentity(run) && evaluator.holds(atEnd, run.last())
        ? Optional.of(run)
        : Optional.empty();
  }

  /** The firing with the tokens that the model has its weights remove and create. */
  private Firing withWeights(
      Firing firing, WeightedArcs arcs, Marking before, Evaluator evaluator) {
    Map<Integer, Long> removed = new HashMap<>();
    for (Weights.Removed arc : firing.transition().weights().removed()) {
      List<Token> there =
          before.tokens().stream().filter(token -> token.place().equals(arc.place())).toList();
      long owed = arc.count();
      for (Token token : there) {
        Slot slot = owners.get(token.id());
        if (slot != null && model.holds(arcs.removes(slot))) {
          removed.put(token.id(), token.copies());
          owed -= token.copies();
        }
      }
      for (Token token : there) {
        if (owed > 0 && !owners.containsKey(token.id())) {
          removed.put(token.id(), Math.min(owed, token.copies()));
          owed -= token.copies();
        }
      }
    }
    List<Token> created = new ArrayList<>();
    for (WeightedArcs.Reservoir reservoir : arcs.reservoirs()) {
      for (Token token : starting.get(reservoir.place().index())) {
        List<Value> colors = new ArrayList<>(token.colors());
        reservoir
            .arc()
            .colors()
            .forEach(
                (color, value) ->
                    colors.set(color.index(), evaluator.value(value, before, Bindings.NONE)));
        created.add(new Token(token.id(), reservoir.arc().place(), colors, token.copies()));
      }
    }
    return new Firing(
        firing.transition(), firing.arguments(), firing.taken(), firing.born(), removed, created);
  }

  private Marking readStart(boolean copied) {
    Net net = grounding.net();
    List<Token> tokens = new ArrayList<>();
    for (Slot slot : grounding.slots().all()) {
      int place = model.index(slot.place);
      if (place != grounding.slots().nowhere()) {
        Token token = token(slot, grounding.slots().place(place));
        Remainders.Copies copies = copied ? grounding.remainders().copiesOf(slot) : null;
        for (Token each : copies == null ? List.of(token) : multiply(token, copies)) {
          tokens.add(each);
          owners.put(each.id(), slot);
        }
      }
    }
    if (!copied) {
      List<Value> plain = net.colors().stream().map(color -> Value.of(color.type(), 0)).toList();
      for (Map.Entry<Place, Term> nameless : grounding.counts().namelessAtStart().entrySet()) {
        long copies = amount(nameless.getValue());
        if (copies > 0) {
          tokens.addAll(nameless(nameless.getKey(), plain, copies));
        }
      }
    }
    tokens.addAll(grounding.quantifiers().otherTokens(model, () -> nextId++));
    tokens.forEach(token -> starting.put(token.place().index(), token));
    tokens.removeIf(token -> token.place().index() > grounding.slots().nowhere());
    List<Value> variables = new ArrayList<>();
    for (Expr.Variable variable : net.variables()) {
      variables.add(value(variable.type(), grounding.first().knownVariable(variable)));
    }
    return new Marking(tokens, variables, net.maps().stream().map(MapValue::start).toList());
  }

  private Firing readFiring(SymbolicStep step) {
    SymbolicStep.Option option =
        step.options().stream().filter(any -> model.holds(any.fires())).findFirst().orElseThrow();
    Transition transition = option.transition();
    Environment scope = option.scope();
    List<Value> arguments = new ArrayList<>();
    for (Local parameter : transition.parameters()) {
      arguments.add(value(parameter.type(), scope.value(parameter)));
    }
    List<Integer> taken = new ArrayList<>();
    for (Transition.Input input : transition.inputs()) {
      taken.add(ids.getOrDefault(scope.token(input.token()).in(model), -1));
    }
    List<Token> born = new ArrayList<>();
    for (Transition.Output birth : transition.births()) {
      born.add(token(scope.token(birth.token()).in(model), birth.place()));
    }
    return new Firing(transition, arguments, taken, born);
  }

  /**
   * The token and its copies. In a color in which it differs from its twin, they count up to it.
   */
  private List<Token> multiply(Token token, Remainders.Copies copies) {
    long amount = amount(copies.amount());
    List<Value> twin = colors(copies.twin());
    Optional<Color> identity = grounding.net().identity();
    identity.ifPresent(color -> twin.set(color.index(), token.color(color)));
    boolean alike = amount == 0 || twin.equals(token.colors());
    if (alike && identity.isEmpty()) {
      return List.of(new Token(token.id(), token.place(), token.colors(), 1 + amount));
    }
    List<Token> row =
        new ArrayList<>(alike ? nameless(token.place(), token.colors(), amount) : List.of());
    for (long below = alike ? 0 : amount; below > 0; below--) {
      List<Value> colors = new ArrayList<>(token.colors());
      for (int i = 0; i < colors.size(); i++) {
        Value own = colors.get(i);
        if (!own.equals(twin.get(i))) {
          colors.set(i, new Value(own.type(), own.number().subtract(Rational.of(below))));
        }
      }
      row.addAll(nameless(token.place(), colors, 1));
    }
    row.add(token);
    return row;
  }

  /** So many tokens that are alike: one crowd, unless each needs an identity of its own. */
  private List<Token> nameless(Place place, List<Value> colors, long copies) {
    Optional<Color> identity = grounding.net().identity();
    if (identity.isEmpty()) {
      return List.of(new Token(nextId++, place, colors, copies));
    } else if (nextId + copies > MOST_INDIVIDUALS) {
      throw new UnreadableModelException(
          "it needs more than " + MOST_INDIVIDUALS + " tokens that references can tell apart");
    }
    List<Token> tokens = new ArrayList<>();
    for (long i = 0; i < copies; i++) {
      List<Value> own = new ArrayList<>(colors);
      own.set(identity.get().index(), Value.of(Type.REFERENCE, FIRST_NAMELESS_IDENTITY + nextId));
      tokens.add(new Token(nextId++, place, own));
    }
    return tokens;
  }

  private Token token(Slot slot, Place place) {
    ids.put(slot, nextId);
    owners.put(nextId, slot);
    return new Token(nextId++, place, colors(slot));
  }

  private List<Value> colors(Slot slot) {
    List<Value> colors = new ArrayList<>();
    for (Color color : grounding.net().colors()) {
      colors.add(value(color.type(), grounding.first().knownColor(slot, color)));
    }
    return colors;
  }

  private Value value(Type type, @Nullable Term term) {
    return new Value(type, term == null ? Rational.ZERO : model.value(term));
  }

  private long amount(Term term) {
    BigInteger amount = model.value(term).numerator();
    if (amount.compareTo(MOST_COPIES) > 0) {
      throw new UnreadableModelException("it needs " + amount + " tokens in one place");
    }
    return amount.longValue();
  }
}
