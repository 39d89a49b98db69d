package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.cpnverify.logic.Wraps;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.MapValue;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.ControlPoint;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.ProcessDefinition;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Rewriter;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * The marking in which a test starts: what the test says, and for the rest the plainest that init
 * allows.
 */
final class StartMarking {
  /** A token whose colors are not known yet. */
  private record Draft(Place place, List<Expr> colors) {}

  private final Setup setup;
  private final TestInstance instance;
  private final Net net;
  private final List<Local> unknowns = new ArrayList<>();
  private final List<Expr> variables = new ArrayList<>();

  /** The entry that each map has for all keys, unless the test gives a function for it. */
  private final Map<MapVariable, Expr> entries = new HashMap<>();

  private final List<Draft> tokens = new ArrayList<>();

  private StartMarking(Setup setup, TestInstance instance) {
    this.setup = setup;
    this.instance = instance;
    this.net = instance.net;
  }

  static Marking of(Setup setup, TestInstance instance) {
    return new StartMarking(setup, instance).find();
  }

  private Marking find() {
    for (Expr.Variable variable : net.variables()) {
      variables.add(term(variable.name(), variable.declared(), setup.values));
    }
    for (MapVariable map : net.maps()) {
      if (!setup.functions.containsKey(map.name())) {
        entries.put(map, term(map.name(), map.declared(), Map.of()));
      }
    }
    addTokens();
    Bindings chosen = solve(fact -> new Expansion().rewrite(fact));
    Function<Expr, Value> value =
        term -> instance.evaluator.value(term, TestInstance.NO_MARKING, chosen);
    List<Token> all = new ArrayList<>();
    for (Draft draft : tokens) {
      all.add(new Token(all.size(), draft.place(), draft.colors().stream().map(value).toList()));
    }
    List<MapValue> maps = new ArrayList<>();
    for (MapVariable map : net.maps()) {
      Expr entry = entries.get(map);
      maps.add(entry == null ? MapValue.start(map) : MapValue.constant(map, value.apply(entry)));
    }
    return new Marking(all, variables.stream().map(value).toList(), maps);
  }

  /** The value that the test gives for the name, or else a new unknown. */
  private Expr term(String name, Type declared, Map<String, ?> given) {
    if (given.containsKey(name)) {
      return new Expr.Literal(instance.values.require(name, declared, given.get(name)));
    }
    Local unknown = new Local(name, declared);
    unknowns.add(unknown);
    return new Expr.Bound(unknown);
  }

  /** The name by which a test puts tokens in the place. */
  static String nameOf(Net net, Place place) {
    return net.program()
        .point(place)
        .map(ControlPoint::process)
        .filter(process -> process.entry().equals(place))
        .map(ProcessDefinition::name)
        .orElse(place.name());
  }

  /** A place for which the test says nothing gets the fewest tokens that init's counts allow. */
  private void addTokens() {
    Map<Place, Expr> counts = new HashMap<>();
    List<Local> data = List.copyOf(unknowns);
    unknowns.clear();
    for (Place place : net.places()) {
      List<Map<String, ?>> given = setup.tokens.get(nameOf(net, place));
      counts.put(
          place,
          given == null ? term("#" + place, Type.INT, Map.of()) : Exprs.integer(given.size()));
    }
    List<Expr> natural = new ArrayList<>();
    counts
        .values()
        .forEach(count -> natural.add(Exprs.operation(Operator.AT_LEAST, count, Exprs.integer(0))));
    List<Local> open = List.copyOf(unknowns);
    unknowns.addAll(data);
    Bindings chosen = solve(fact -> Exprs.and(Exprs.and(natural), aboutCounts(fact, counts)));
    unknowns.removeAll(open);
    for (Place place : net.places()) {
      Expr term = Objects.requireNonNull(counts.get(place));
      Rational count = instance.evaluator.value(term, TestInstance.NO_MARKING, chosen).number();
      if (count.compareTo(Rational.of(Firings.MOST_TOKENS)) > 0) {
        throw new SetupException(
            place
                + " would start with "
                + count
                + " tokens, and a test allows "
                + Firings.MOST_TOKENS);
      }
      setup
          .tokens
          .getOrDefault(nameOf(net, place), Collections.nCopies(count.intValue(), Map.of()))
          .forEach(colors -> addToken(place, colors));
    }
  }

  private void addToken(Place place, Map<String, ?> given) {
    Map<Color, String> names = new LinkedHashMap<>();
    net.declaredColors().forEach(color -> names.put(color, color.name()));
    net.program()
        .point(place)
        .ifPresent(
            at -> at.process().parameters().forEach((name, color) -> names.put(color, name)));
    given.keySet().forEach(name -> SetupException.requireAmong(net, "color", name, names.values()));
    List<Expr> colors = new ArrayList<>();
    for (Color color : net.colors()) {
      colors.add(
          net.identity().equals(Optional.of(color))
              ? new Expr.Literal(Value.of(Type.REFERENCE, tokens.size() + 1L))
              : term(names.getOrDefault(color, "#local"), color.declared(), given));
    }
    tokens.add(new Draft(place, colors));
  }

  /** What a part of init says of the numbers of tokens, as far as that shows at a glance. */
  private Expr aboutCounts(Expr fact, Map<Place, Expr> counts) {
    Expansion counting =
        new Expansion() {
          @Override
          public Expr visit(Expr.Count count) {
            return Exprs.sum(count.places().list().stream().map(counts::get).toList());
          }
        };
    if (fact instanceof Expr.TokenQuantifier some
        && (!some.universal() || Exprs.is(some.body(), false))) {
      Expr none = Exprs.equal(counting.visit(new Expr.Count(some.places())), Exprs.integer(0));
      return some.universal() ? none : Exprs.not(none);
    }
    return Exprs.quantifiesTokens(fact) ? Exprs.TRUE : counting.rewrite(fact);
  }

  /** Values for the unknowns that make all of init true, once each part of it is rewritten. */
  private Bindings solve(UnaryOperator<Expr> rewrite) {
    List<Expr> ranges = new ArrayList<>();
    unknowns.forEach(each -> ranges.add(Wraps.isInRange(each.declared(), new Expr.Bound(each))));
    Function<List<Net.Fact>, List<Bindings>> search =
        facts -> {
          List<Expr> formulas = new ArrayList<>(ranges);
          formulas.add(rewrite.apply(Exprs.TRUE));
          facts.forEach(
              fact ->
                  Exprs.conjuncts(fact.formula())
                      .forEach(part -> formulas.add(rewrite.apply(part))));
          return new ValueSearch(instance, TestInstance.NO_MARKING)
              .find(ValueSearch.clauses(formulas), unknowns, 0, Bindings.NONE, 1);
        };
    List<Bindings> solutions = search.apply(net.inits());
    if (!solutions.isEmpty()) {
      return solutions.get(0);
    }
    int facts = 1;
    while (!search.apply(net.inits().subList(0, facts)).isEmpty()) {
      facts++;
    }
    throw SetupException.of(
        List.of(
            new Diagnostic(
                net.inits().get(facts - 1).position(),
                "no start fits both this and the test. Check the model's with(...) and tokens(...);"
                    + " a map whose entries start unlike needs function(...)")));
  }

  /** Writes a formula out over the drafted marking. */
  private class Expansion extends Rewriter {
    private final Map<Local, Integer> bound = new HashMap<>();

    private Draft token(Local local) {
      return tokens.get(Objects.requireNonNull(bound.get(local)));
    }

    private List<Expr> instances(Local local, PlaceSet places, Expr body) {
      Integer outer = bound.get(local);
      List<Expr> instances = new ArrayList<>();
      for (int index = 0; index < tokens.size(); index++) {
        if (places.contains(tokens.get(index).place())) {
          bound.put(local, index);
          instances.add(rewrite(body));
        }
      }
      bound.put(local, outer == null ? -1 : outer);
      return instances;
    }

    @Override
    public Expr visit(Expr.TokenQuantifier each) {
      return Exprs.junction(each.universal(), instances(each.local(), each.places(), each.body()));
    }

    @Override
    public Expr visit(Expr.FilteredCount count) {
      return Exprs.sum(
          instances(count.local(), count.places(), count.condition()).stream()
              .map(counted -> Exprs.choice(counted, Exprs.integer(1), Exprs.integer(0)))
              .toList());
    }

    @Override
    public Expr visit(Expr.Count count) {
      return Exprs.integer(
          tokens.stream().map(Draft::place).filter(count.places()::contains).count());
    }

    @Override
    public Expr visit(Expr.Variable variable) {
      return variables.get(variable.index());
    }

    @Override
    public Expr visit(Expr.Entry entry) {
      Expr uniform = entries.get(entry.map());
      return uniform != null
          ? uniform
          : new Expr.Application(entry.map().start(), Exprs.children(super.visit(entry)));
    }

    @Override
    public Expr visit(Expr.ColorOf color) {
      return token(color.token()).colors().get(color.color().index());
    }

    @Override
    public Expr visit(Expr.InPlaces in) {
      return Exprs.bool(in.places().contains(token(in.token()).place()));
    }

    @Override
    public Expr visit(Expr.SameToken same) {
      return Exprs.bool(Objects.equals(bound.get(same.left()), bound.get(same.right())));
    }

    /**
     * A quantifier over the keys of a map that has one entry for all of them goes with its keys.
     */
    @Override
    public Expr visit(Expr.ValueQuantifier quantifier) {
      Expr body = rewrite(quantifier.body());
      return Exprs.freeLocals(body).contains(quantifier.local())
          ? Exprs.quantify(quantifier, quantifier.universal(), body)
          : body;
    }
  }
}
