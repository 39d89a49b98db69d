package org.cpnverify.infer.clauses;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.analysis.SortInference;
import org.cpnverify.analysis.SortInference.InferredSort;
import org.cpnverify.logic.Simplifier;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Place;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/** Chooses the measures and the pivots of a {@link Ledger}, from what the net's steps test. */
final class LedgerBuilder {
  private static final int MOST_KEYS = 3;
  private static final int MOST_MEASURES = 400;

  private static final List<Operator> ORDERS =
      List.of(Operator.LESS, Operator.GREATER, Operator.AT_MOST, Operator.AT_LEAST);

  private final Net net;
  private final Tallies tallies;
  private final PlaceColors colors;
  private final @Nullable InferredSort sort;
  private final boolean totals;
  private final boolean keyed;
  private final Local key;
  private final Expr value;
  private final Set<Ledger.Measure> measures = new LinkedHashSet<>();
  private final List<Ledger.Pivot> pivots = new ArrayList<>();
  private final List<Expr> holders = new ArrayList<>();

  private LedgerBuilder(
      Net net, Tallies tallies, PlaceColors colors, @Nullable InferredSort sort, boolean totals) {
    this.net = net;
    this.tallies = tallies;
    this.colors = colors;
    this.sort = sort;
    this.totals = totals;
    keyed = sort != null && !totals;
    key = new Local("k", sort == null ? Type.INT : tallies.keys.getOrDefault(sort, Type.INT));
    value = new Expr.Bound(key);
    holders.addAll(net.variables());
    net.colors().forEach(color -> holders.add(new Expr.ColorOf(Ledger.TOKEN, color)));
    holders.removeIf(term -> tallies.sorts.sortOf(term) != sort);
  }

  /** The ledgers of each sort of keys, and the one without a key, as far as they have pivots. */
  static List<Ledger> all(Net net, Expr property, Tallies tallies) {
    PlaceColors colors = new PlaceColors(net, List.of(property));
    List<Ledger> ledgers = new ArrayList<>();
    for (InferredSort sort : Iterables.limit(tallies.keys.keySet(), MOST_KEYS)) {
      ledgers.add(new LedgerBuilder(net, tallies, colors, sort, false).build());
      ledgers.add(new LedgerBuilder(net, tallies, colors, sort, true).build());
    }
    ledgers.add(new LedgerBuilder(net, tallies, colors, null, false).build());
    ledgers.removeIf(
        ledger -> ledger.pivots().isEmpty() || ledger.measures().size() > MOST_MEASURES);
    return ledgers;
  }

  private Ledger build() {
    tallies.counters.values().forEach(this::addCounter);
    addGlobals();
    if (!totals) {
      net.transitions().forEach(this::addThresholds);
    }
    net.places().forEach(this::addCounts);
    Local otherKey = new Local("j", key.declared());
    return new Ledger(key, otherKey, holders, keyed, totals, List.copyOf(measures), pivots);
  }

  /** Adds the variables and the bounds. A variable that is a key tells which bounds apply. */
  private void addGlobals() {
    List<Expr> fixed = new ArrayList<>(List.of(Ledger.ONE));
    net.constants().stream().filter(constant -> constant.type() == Type.INT).forEach(fixed::add);
    fixed.addAll(Atoms.subterms(tallies.tests, Expr.Count.class));
    for (Expr.Operation test : Atoms.comparisons(List.of(net.init()))) {
      Expr start = test.operand(1);
      if (test.operand(0) instanceof Expr.Count && Tallies.isBound(start)) {
        fixed.add(start);
      } else if (keyed
          && tallies.askForToken()
          && holders.contains(test.operand(0))
          && start.type() == Type.INT
          && (start instanceof Expr.Literal || start instanceof Expr.Constant)) {
        add(Optional.empty(), isAbove(start), Ledger.ONE);
      }
    }
    fixed.forEach(amount -> add(Optional.empty(), Exprs.TRUE, amount));
    for (Expr.Variable variable : net.variables()) {
      if (keyed && holders.contains(variable)) {
        for (Expr amount : fixed) {
          add(Optional.empty(), Exprs.equal(variable, value), amount);
          add(Optional.empty(), isOrdered() ? isAbove(variable) : Exprs.TRUE, amount);
        }
      } else if (!keyed && variable.type() == Type.INT && tallies.isQuantity(variable)) {
        add(Optional.empty(), Exprs.TRUE, variable);
      }
    }
  }

  private boolean isOrdered() {
    return sort != null && sort.use().compareTo(SortInference.Use.ORDERED) >= 0;
  }

  private Expr isAbove(Expr variable) {
    return Exprs.operation(Operator.LESS, value, variable);
  }

  private Ledger.Measure add(Optional<Place> place, Expr condition, Expr amount) {
    Ledger.Measure measure = new Ledger.Measure(place, condition, amount);
    measures.add(measure);
    return measure;
  }

  private void addCounter(Tallies.Counter counter) {
    Expr.Target target = counter.target();
    Expr phase = Exprs.and(List.copyOf(counter.phase()));
    List<Ledger.Measure> own = new ArrayList<>();
    if (tallies.sorts.sortOf(target) == sort) {
      if (keyed && target instanceof Expr.Variable && tallies.askForToken()) {
        own.add(add(Optional.empty(), isAbove(target), Ledger.ONE));
      }
    } else if (!tallies.isTested(counter) || !(keyed || tallies.isQuantity(target))) {
      return;
    } else if (target instanceof Expr.Entry entry) {
      if (entry.keys().size() == 1
          && tallies.sorts.sortOfArgument(entry.map().start(), 0) == sort) {
        own.add(add(Optional.empty(), Exprs.TRUE, new Expr.Entry(entry.map(), List.of(value))));
      }
    } else if (target instanceof Expr.ColorOf color && !totals) {
      for (Place place : net.places()) {
        if (colors.of(place).contains(color.color())) {
          List<Ledger.Measure> sums = addSums(place, phase, target);
          own.addAll(counter.places().contains(place) ? sums : List.of());
        }
      }
    } else if (!totals) {
      for (Expr match : matches(net.variables())) {
        own.add(add(Optional.empty(), Exprs.and(match, phase), target));
      }
    }
    if (!own.isEmpty() && (keyed || tallies.isTally(counter))) {
      boolean isKey = tallies.sorts.sortOf(target) == sort;
      pivots.add(new Ledger.Pivot(target, own, 1, isKey ? -1 : 1));
      if (isKey || tallies.isLowered(counter)) {
        pivots.add(new Ledger.Pivot(target, own, -1, isKey ? -1 : 1));
      }
    }
  }

  /** That one of the terms is the key. Without a key, there is one match that always holds. */
  private List<Expr> matches(List<? extends Expr> terms) {
    return keyed
        ? terms.stream().filter(holders::contains).map(term -> Exprs.equal(term, value)).toList()
        : List.of(Exprs.TRUE);
  }

  private List<Expr> colorsOf(Place place) {
    // A token may stand for a number that nothing reads any more.
    return Lists.transform(
        tallies.askForToken() ? net.colors() : colors.of(place),
        color -> new Expr.ColorOf(Ledger.TOKEN, color));
  }

  private List<Ledger.Measure> addSums(Place place, Expr condition, Expr amount) {
    List<Ledger.Measure> sums = new ArrayList<>();
    for (Expr match :
        matches(colorsOf(place).stream().filter(tallies.matched::contains).toList())) {
      add(Optional.of(place), Exprs.and(match, condition), Ledger.ONE);
      sums.add(add(Optional.of(place), Exprs.and(match, condition), amount));
    }
    return sums;
  }

  /** A token that a step puts out once a counter has reached a bound may be worth that bound. */
  private void addThresholds(Transition step) {
    for (Expr.Operation test : Atoms.comparisons(List.of(step.guard()))) {
      for (Expr bound : tallies.threshold(test).stream().toList()) {
        step.outputs().forEach(arc -> addSums(arc.place(), flagsSet(step, arc.token()), bound));
      }
    }
  }

  private Expr flagsSet(Transition step, Local token) {
    List<Expr> flags = new ArrayList<>();
    for (Transition.Assignment set : step.assignments()) {
      if (set.target() instanceof Expr.ColorOf own
          && own.token() == token
          && own.type().isFinite()
          && set.value() instanceof Expr.Literal literal) {
        flags.add(is(Tallies.named(own, token), literal.value()));
      }
    }
    return Exprs.and(flags);
  }

  private void addCounts(Place place) {
    Optional<Place> here = Optional.of(place);
    for (Expr match : matches(colorsOf(place))) {
      filters(place).forEach(filter -> add(here, Exprs.and(match, filter), Ledger.ONE));
      for (Operator order : keyed && isOrdered() ? ORDERS : List.<Operator>of()) {
        add(here, Exprs.operation(order, Exprs.children(match)), Ledger.ONE);
      }
    }
  }

  /** What the net may want to know of one token of the place. */
  private Set<Expr> filters(Place place) {
    Set<Expr> filters = new LinkedHashSet<>(List.of(Exprs.TRUE));
    for (Expr color : colorsOf(place)) {
      if (color.type().isFinite()) {
        Value.all(color.type()).forEach(member -> filters.add(is(color, member)));
      }
    }
    for (Expr.Operation test : Atoms.comparisons(tallies.tests)) {
      if (test.operand(0) instanceof Expr.ColorOf read
          && test.operand(1) instanceof Expr.Literal
          && colors.of(place).contains(read.color())
          && !tallies.counters.containsKey(read.color())) {
        filters.add(Tallies.named(test, read.token()));
        filters.add(Simplifier.simplify(Exprs.not(Tallies.named(test, read.token()))));
      }
    }
    for (Transition step : net.transitions()) {
      for (Transition.Input arc : step.inputs()) {
        if (arc.places().contains(place)) {
          filters.add(Exprs.and(List.copyOf(Tallies.phase(step, arc.token()))));
        }
      }
    }
    return filters;
  }

  private static Expr is(Expr term, Value value) {
    return value.type() != Type.BOOL
        ? Exprs.equal(term, new Expr.Literal(value))
        : value.isTrue() ? term : Exprs.not(term);
  }
}
