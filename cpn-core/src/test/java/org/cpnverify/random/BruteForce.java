package org.cpnverify.random;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.cpnverify.decide.Query;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.smt.Solver;

/** A net's small markings and all their steps, found with the evaluator alone. */
final class BruteForce {
  private static final int MOST_MARKINGS = 700;
  private static final List<Integer> SIZES = List.of(0, 1, 1, 2, 2, 2, 3, 3, 4);

  /** The size up to which all markings are listed. */
  final int mostTokens;

  private final Evaluator evaluator;
  private final Net net;
  private final Random random;
  private final List<List<Value>> colorings;
  private final List<Marking> tokenless;

  BruteForce(Trial trial, Solver solver) {
    net = trial.net();
    random = trial.words.random;
    evaluator = new Evaluator(net, new SmallValues(net, trial.words, solver));
    colorings = valuations(net.colors().stream().map(Color::type).toList());
    tokenless =
        valuations(net.variables().stream().map(Expr::type).toList()).stream()
            .map(variables -> new Marking(List.of(), variables))
            .toList();
    int kinds = net.places().size() * colorings.size();
    int size = 2;
    while (size < 4 && tokenless.size() * multisets(kinds, size + 1) <= MOST_MARKINGS) {
      size++;
    }
    mostTokens = size;
  }

  private static long multisets(int kinds, int mostMembers) {
    return mostMembers == 0
        ? 1
        : multisets(kinds, mostMembers - 1) * (kinds + mostMembers) / mostMembers;
  }

  private List<Marking> grown(Marking marking) {
    List<Marking> grown = new ArrayList<>();
    for (Place place : net.places()) {
      for (List<Value> colors : colorings) {
        List<Token> tokens = new ArrayList<>(marking.tokens());
        tokens.add(new Token(0, place, colors));
        grown.add(canonical(new Marking(tokens, marking.variables())));
      }
    }
    return grown;
  }

  /** The marking with its tokens sorted and renumbered, so that alike markings are equal. */
  static Marking canonical(Marking marking) {
    Comparator<Token> order = Comparator.comparingInt(token -> token.place().index());
    for (int i = 0;
        !marking.tokens().isEmpty() && i < marking.tokens().get(0).colors().size();
        i++) {
      int color = i;
      order = order.thenComparing(token -> token.colors().get(color).number());
    }
    List<Token> tokens = new ArrayList<>();
    for (Token token : marking.tokens().stream().sorted(order).toList()) {
      tokens.add(new Token(tokens.size(), token.place(), token.colors()));
    }
    return new Marking(tokens, marking.variables());
  }

  /** Canonical markings of small values with up to four tokens; the first has none. */
  List<Marking> sample(int count) {
    List<Marking> sample = new ArrayList<>();
    while (sample.size() < count) {
      List<Token> tokens = new ArrayList<>();
      for (int i = sample.isEmpty() ? 0 : pick(SIZES); i > 0; i--) {
        tokens.add(new Token(i, pick(net.places()), pick(colorings)));
      }
      sample.add(canonical(new Marking(tokens, pick(tokenless).variables())));
    }
    return sample;
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  boolean holds(Expr formula, Marking marking) {
    return evaluator.holds(formula, marking);
  }

  /** The formula's models of small values with at most {@link #mostTokens} tokens. */
  List<Marking> models(Expr formula) {
    List<Marking> markings = new ArrayList<>(tokenless);
    List<Marking> layer = tokenless;
    for (int size = 1; size <= mostTokens; size++) {
      layer = layer.stream().flatMap(marking -> grown(marking).stream()).distinct().toList();
      markings.addAll(layer);
    }
    return markings.stream().filter(marking -> holds(formula, marking)).toList();
  }

  boolean any(Collection<Marking> candidates, Expr formula) {
    return candidates.stream().anyMatch(marking -> holds(formula, marking));
  }

  /** The canonical markings that steps with small parameters and new colors lead to. */
  Set<Marking> successors(Collection<Marking> from, List<Transition> transitions) {
    Set<Marking> successors = new LinkedHashSet<>();
    for (Marking marking : from) {
      for (Transition transition : transitions) {
        for (Firing firing : firings(marking, transition)) {
          evaluator.fire(marking, firing).map(BruteForce::canonical).ifPresent(successors::add);
        }
      }
    }
    return successors;
  }

  /** Where runs from these markings end that take one transition from each of the steps. */
  Collection<Marking> ends(List<Marking> starts, List<List<Transition>> steps) {
    Collection<Marking> reached = starts;
    for (List<Transition> step : steps) {
      reached = successors(reached.stream().limit(MOST_MARKINGS).toList(), step);
    }
    return reached;
  }

  /** Whether a run from a small marking answers the query. */
  boolean answers(Query query) {
    return any(ends(models(Exprs.and(query.start())), query.steps()), query.end());
  }

  /** The fewest steps from a small model of one formula to a model of the other, if few enough. */
  OptionalInt distance(Expr from, Expr target, int depth) {
    Set<Marking> seen = new HashSet<>();
    List<Marking> frontier = models(from);
    int steps = 0;
    while (!any(frontier, target)) {
      if (steps++ == depth) {
        return OptionalInt.empty();
      }
      seen.addAll(frontier);
      frontier =
          successors(frontier, net.transitions()).stream()
              .filter(marking -> !seen.contains(marking))
              .limit(MOST_MARKINGS)
              .toList();
    }
    return OptionalInt.of(steps);
  }

  private List<Firing> firings(Marking marking, Transition transition) {
    List<List<Integer>> candidates = new ArrayList<>();
    for (Transition.Input input : transition.inputs()) {
      candidates.add(
          marking.tokens().stream()
              .filter(token -> input.places().contains(token.place()))
              .map(Token::id)
              .toList());
    }
    List<List<Token>> newborns = new ArrayList<>();
    for (Transition.Output birth : transition.births()) {
      int id = marking.tokens().size() + newborns.size();
      newborns.add(colorings.stream().map(colors -> new Token(id, birth.place(), colors)).toList());
    }
    List<Type> parameters = transition.parameters().stream().map(Local::type).toList();
    List<Firing> firings = new ArrayList<>();
    for (List<Integer> taken : product(candidates)) {
      for (List<Value> arguments : valuations(parameters)) {
        for (List<Token> born : product(newborns)) {
          firings.add(new Firing(transition, arguments, taken, born));
        }
      }
    }
    return firings;
  }

  private static List<List<Value>> valuations(List<Type> types) {
    return product(types.stream().map(SmallValues::of).toList());
  }

  private static <T> List<List<T>> product(List<List<T>> factors) {
    List<List<T>> tuples = List.of(List.of());
    for (List<T> factor : factors) {
      List<List<T>> longer = new ArrayList<>();
      for (List<T> tuple : tuples) {
        factor.forEach(last -> longer.add(Stream.concat(tuple.stream(), Stream.of(last)).toList()));
      }
      tuples = longer;
    }
    return tuples;
  }
}
