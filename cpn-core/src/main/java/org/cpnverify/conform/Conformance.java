package org.cpnverify.conform;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cpnverify.explain.Words;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Value;
import org.cpnverify.syntax.Reading;
import org.cpnverify.syntax.Tracing;
import org.jspecify.annotations.Nullable;

/** One test of code against a net: the parts that all its searches share. */
final class Conformance implements AutoCloseable {
  final Setup setup;

  /** The net as it is read for this test, in which the bound methods and labels show. */
  final Reading reading;

  final Net net;
  final TestInstance instance;
  final Alphabet alphabet;
  final Observables observables;
  final StepTerms terms;
  private final Map<Transition, Set<String>> unexplored = new LinkedHashMap<>();
  private int termsCounted = -1;
  private int extent;

  /**
   * @param bound the names by which the test calls steps
   * @param given makes the constants and functions for the net, or null to take those of the setup
   */
  Conformance(
      Setup setup, Collection<String> bound, Function<Net, @Nullable Interpretation> given) {
    this.setup = setup;
    Set<String> code = setup.reading.methodsAndLabels();
    Set<String> names = new HashSet<>();
    bound.forEach(name -> names.addAll(setup.alternatives(name)));
    reading =
        setup.reading.traced(
            new Tracing(Sets.intersection(names, code), Sets.intersection(setup.hidden, code)));
    net = reading.net().orElseThrow(() -> SetupException.of(reading.errors()));
    instance = new TestInstance(setup, net, given.apply(net));
    alphabet = new Alphabet(setup, net, bound);
    observables = new Observables(net);
    terms = new StepTerms(this);
  }

  /** The marking in which the test starts. It fixes the constants too. */
  Marking start() {
    instance.fixConstants();
    return StartMarking.of(setup, instance);
  }

  NamedMarking unnamed(Marking start) {
    int nextId = start.tokens().stream().mapToInt(Token::id).max().orElse(-1) + 1;
    return new NamedMarking(this, start, Map.of(), nextId);
  }

  /** A number that grows whenever a new term of the test calls for new {@link Moves}. */
  int extent() {
    if (terms.count() != termsCounted) {
      termsCounted = terms.count();
      extent = observables.extent() + Moves.relevant(this).size();
    }
    return extent;
  }

  /** Does work that has the time of one search. */
  <T> T inTime(Supplier<T> work) {
    return Deadline.after(setup.timeout).enforce(work);
  }

  /** The marking after a firing that is enabled, in which the tokens have these names. */
  NamedMarking fire(NamedMarking from, Firing firing, Map<Integer, Object> names) {
    Marking after =
        instance
            .evaluator
            .fire(from.marking, firing)
            .orElseThrow(
                () ->
                    new CannotJudgeException(
                        "the evaluator refuses a step of "
                            + net.program().nameOf(firing.transition())));
    Map<Integer, Object> kept = new HashMap<>();
    for (Token token : names.isEmpty() ? List.<Token>of() : after.tokens()) {
      Object name = names.get(token.id());
      if (name != null) {
        kept.put(token.id(), name);
      }
    }
    int nextId = from.nextId + firing.born().size() + firing.created().size();
    return new NamedMarking(this, PlainMaps.of(instance, from.marking, after), kept, nextId);
  }

  /** Takes note that only some of the choices for a part of a transition were tried. */
  void noteUnexplored(Transition transition, String part) {
    unexplored.computeIfAbsent(transition, unseen -> new LinkedHashSet<>()).add(part);
  }

  /** Those parts, such as {@code v in put}. */
  List<String> unexplored() {
    List<String> parts = new ArrayList<>();
    unexplored.forEach(
        (transition, names) ->
            parts.add(
                Words.list(List.copyOf(names))
                    + " in "
                    + alphabet.words(List.of(transition)).get(0)));
    return parts.stream().distinct().toList();
  }

  /** The places that start empty only because the test has not said otherwise. */
  List<String> unsizedPlaces(Marking start) {
    Set<Place> fixed = new HashSet<>();
    start.tokens().forEach(token -> fixed.add(token.place()));
    for (Expr fact : Exprs.conjuncts(net.init())) {
      if (fact instanceof Expr.TokenQuantifier all && Exprs.is(all.body(), false)) {
        all.places().forEach(fixed::add);
      }
    }
    return net.places().stream()
        .filter(place -> !fixed.contains(place))
        .map(place -> StartMarking.nameOf(net, place))
        .filter(name -> !setup.tokens.containsKey(name))
        .toList();
  }

  /**
   * What starts with an opaque value that is none of the test's objects, since it has given none.
   */
  List<String> madeUpAt(Marking start) {
    Map<String, Value> values = new LinkedHashMap<>();
    net.variables().forEach(each -> values.put(each.name(), start.variables().get(each.index())));
    start
        .maps()
        .forEach(map -> map.otherEntries().ifPresent(entry -> values.put(map.map().name(), entry)));
    for (Token token : start.tokens()) {
      for (Color color : net.colors()) {
        if (observables.isLive(token.place(), color)) {
          values.put(color.name().replaceFirst("@.*", ""), token.color(color));
        }
      }
    }
    return List.copyOf(Maps.filterValues(values, JavaValues::isMadeUp).keySet());
  }

  @Override
  public void close() {
    instance.close();
  }
}
