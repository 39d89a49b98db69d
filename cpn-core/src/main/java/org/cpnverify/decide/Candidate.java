package org.cpnverify.decide;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Interpretation;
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
import org.cpnverify.smt.Model;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.UnreadableModelException;
import org.jspecify.annotations.Nullable;

/**
 * The start and the firings that a model stands for. The markings after them are not read from the
 * model: the evaluator computes them.
 */
final class Candidate {
  private static final BigInteger MOST_COPIES = BigInteger.TEN.pow(15);

  private final Grounding grounding;
  private final Model model;
  private final Map<Slot, Integer> ids = new IdentityHashMap<>();
  private final Marking start;
  private final List<Firing> firings = new ArrayList<>();
  private final Interpretation interpretation;
  private int nextId;

  /** Nameless tokens are copies of spares if {@code copied}, and else have all colors 0. */
  Candidate(Decider decider, Grounding grounding, boolean copied, Deadline deadline) {
    this.grounding = grounding;
    model = grounding.session().model();
    start = readStart(copied);
    for (Step step : grounding.steps()) {
      firings.add(readFiring(step));
    }
    interpretation = grounding.vocabulary().interpretation(model, decider, deadline);
  }

  /** The run, if the evaluator finds that it is one that the query asks for. */
  Optional<Run> replay(Query query, Deadline deadline) {
    Net net = grounding.net();
    Evaluator evaluator = new Evaluator(net, interpretation, deadline);
    List<Marking> markings = new ArrayList<>(List.of(start));
    for (Firing firing : firings) {
      Optional<Marking> next = evaluator.fire(markings.get(markings.size() - 1), firing);
      if (next.isEmpty()) {
        return Optional.empty();
      }
      markings.add(next.get());
    }
    Run run = new Run(interpretation, markings, firings);
    for (Expr assumption : query.start()) {
      if (!evaluator.holds(assumption, start)) {
        return Optional.empty();
      }
    }
    return evaluator.holds(net.axiom(), start) && evaluator.holds(query.end(), run.last())
        ? Optional.of(run)
        : Optional.empty();
  }

  private Marking readStart(boolean copied) {
    Net net = grounding.net();
    List<Token> tokens = new ArrayList<>();
    for (Slot slot : grounding.slots().all()) {
      int place = model.index(slot.place);
      if (place != grounding.slots().nowhere()) {
        long copies = 1 + (copied ? amount(grounding.counts().extraCopies(slot)) : 0);
        tokens.add(token(slot, net.places().get(place), copies));
      }
    }
    if (!copied) {
      List<Value> plain = net.colors().stream().map(color -> Value.of(color.type(), 0)).toList();
      for (Map.Entry<Place, Term> nameless : grounding.counts().namelessAtStart().entrySet()) {
        long copies = amount(nameless.getValue());
        if (copies > 0) {
          tokens.add(new Token(nextId++, nameless.getKey(), plain, copies));
        }
      }
    }
    List<Value> variables = new ArrayList<>();
    for (Expr.Variable variable : net.variables()) {
      variables.add(value(variable.type(), grounding.first().knownVariable(variable)));
    }
    return new Marking(tokens, variables);
  }

  private Firing readFiring(Step step) {
    Step.Option option =
        step.options().stream().filter(any -> model.holds(any.fires())).findFirst().orElseThrow();
    Transition transition = option.transition();
    Scope scope = option.scope();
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
      born.add(token(scope.token(birth.token()).in(model), birth.place(), 1));
    }
    return new Firing(transition, arguments, taken, born);
  }

  private Token token(Slot slot, Place place, long copies) {
    List<Value> colors = new ArrayList<>();
    for (Color color : grounding.net().colors()) {
      colors.add(value(color.type(), grounding.first().knownColor(slot, color)));
    }
    ids.put(slot, nextId);
    return new Token(nextId++, place, colors, copies);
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
