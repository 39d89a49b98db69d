package org.cpnverify.infer.counts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpnverify.infer.IntVector;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Value;
import org.cpnverify.model.Work;
import org.jspecify.annotations.Nullable;

/**
 * The counter abstraction of a net, which forgets the colors. It has every run of the net, so its
 * invariants are the net's. It is exact for a plain Petri net, with or without transfers and zero
 * tests.
 */
final class CounterSystem {

  private final Counters counters;
  private final List<Box> starts;
  private final List<Box> targets;
  private final List<CounterRule> rules;
  private final Map<Integer, List<Integer>> raisers = new HashMap<>();
  private final BitSet tested = new BitSet();
  private final boolean isCoarse;

  private CounterSystem(
      Counters counters,
      List<Box> starts,
      List<Box> targets,
      List<CounterRule> rules,
      boolean isCoarse) {
    this.isCoarse = isCoarse;
    this.counters = counters;
    this.starts = starts;
    this.targets = targets;
    this.rules = rules;
    targets.forEach(this::markTested);
    for (int i = 0; i < rules.size(); i++) {
      markTested(rules.get(i).guard());
      for (int axis : rules.get(i).raised().stream().toArray()) {
        raisers.computeIfAbsent(axis, key -> new ArrayList<>()).add(i);
      }
    }
  }

  /**
   * The system of a net whose targets are the markings that may break the property.
   *
   * @param mostSums how many sums may get counters of their own
   * @throws CounterAbstraction.TooMany if its transitions have too many cases
   */
  static CounterSystem of(Net net, Expr property, int mostSums, Work work) {
    Counters counters = new Counters(net);
    Expr init = Exprs.and(net.axiom(), net.init());
    Counters signed = new Counters(net);
    int[] numbers = IntStream.range(0, counters.size()).filter(counters::isNumber).toArray();
    Arrays.stream(numbers).forEach(signed::allowNegative);
    for (Box start : new ConditionReader(signed, work).where(init, true, NamedTokens.NONE)) {
      Arrays.stream(numbers).filter(c -> start.on(Box.up(c)) < 0).forEach(counters::allowNegative);
    }
    ConditionReader cases = new ConditionReader(counters, work);
    List<CounterRule> rules = CounterAbstraction.of(net, counters, cases);
    while (findsNegative(rules, counters)) {
      cases = new ConditionReader(counters, work);
      rules = CounterAbstraction.of(net, counters, cases);
    }
    List<Box> targets = cases.where(property, false, NamedTokens.NONE);
    List<Box> starts =
        new ConditionReader(counters, work)
            .where(init, true, NamedTokens.NONE).stream()
                .map(start -> boundFlags(start, counters))
                .toList();
    for (IntVector sum : cases.approximated()) {
      if (counters.sums().size() < mostSums && counters.axisOf(sum) < 0) {
        counters.addSum(sum.value(0) > 0 ? sum : sum.times(-1));
      }
    }
    if (counters.sums().isEmpty()) {
      return new CounterSystem(counters, starts, targets, rules, cases.isCoarse());
    }
    ConditionReader sharper = new ConditionReader(counters, work);
    return new CounterSystem(
        counters,
        starts.stream().map(start -> boundSums(start, counters)).toList(),
        sharper.where(property, false, NamedTokens.NONE),
        CounterAbstraction.of(net, counters, sharper),
        sharper.isCoarse());
  }

  /** This system for searches that bring their own targets, which may bound any axis. */
  CounterSystem withoutTargets() {
    CounterSystem system = new CounterSystem(counters, starts, List.of(), rules, false);
    system.tested.set(0, 2 * counters.size());
    return system;
  }

  /** Whether the targets may be far too large, as they are for "no transition can fire". */
  boolean isCoarse() {
    return isCoarse;
  }

  private static Box boundSums(Box start, Counters counters) {
    Box bounded = start;
    for (Map.Entry<Integer, IntVector> sum : counters.sums().entrySet()) {
      for (int axis : new int[] {Box.up(sum.getKey()), Box.down(sum.getKey())}) {
        long least = counters.least(start, sum.getValue().times(Box.sign(axis)));
        bounded =
            least > counters.least(Box.ALL, axis) ? bounded.meet(Box.of(axis, least)) : bounded;
      }
    }
    return bounded;
  }

  /**
   * Marks each variable that a rule may make negative as no longer natural, and tells whether there
   * was one.
   */
  private static boolean findsNegative(List<CounterRule> rules, Counters counters) {
    boolean found = false;
    for (CounterRule rule : rules) {
      for (int axis : rule.raised().stream().toArray()) {
        int counter = Box.counter(axis);
        if (counters.isNumber(counter)
            && counters.isNatural(counter)
            && counters.least(rule.guard(), rule.update(counter)) < 0) {
          counters.allowNegative(counter);
          found = true;
        }
      }
    }
    return found;
  }

  /**
   * Adds to the starts that no flag exceeds 1, and that a set flag rules out the symbol's others.
   */
  private static Box boundFlags(Box start, Counters counters) {
    Box bounded = start;
    for (Expr symbol : counters.symbols()) {
      int first = counters.of(symbol);
      int end = first + (symbol.type().isFinite() ? Value.all(symbol.type()).size() : 0);
      boolean chosen = IntStream.range(first, end).anyMatch(flag -> start.on(Box.up(flag)) > 0);
      for (int flag = first; flag < end; flag++) {
        bounded =
            bounded.meet(Box.of(Box.down(flag), chosen && start.on(Box.up(flag)) <= 0 ? 0 : -1));
      }
    }
    return bounded;
  }

  private void markTested(Box box) {
    for (int i = 0; i < box.size(); i++) {
      tested.set(box.axis(i));
    }
  }

  Counters counters() {
    return counters;
  }

  List<Box> starts() {
    return starts;
  }

  List<Box> targets() {
    return targets;
  }

  List<CounterRule> rules() {
    return rules;
  }

  /** Whether a guard or a target has a bound on the axis. */
  boolean tests(int axis) {
    return tested.get(axis);
  }

  /** The rules that may move a point forward along the axis. */
  List<CounterRule> raising(int axis) {
    return entering(Box.of(axis, 0));
  }

  /** The rules that may lead into the box from outside. */
  List<CounterRule> entering(Box box) {
    BitSet found = new BitSet();
    for (int i = 0; i < box.size(); i++) {
      raisers.getOrDefault(box.axis(i), List.of()).forEach(found::set);
    }
    return found.stream().mapToObj(rules::get).toList();
  }

  /** How far along the axis a start may lie; {@link Long#MAX_VALUE} if there is no limit. */
  long farthestStart(int axis) {
    long farthest = starts.isEmpty() ? 0 : Long.MIN_VALUE;
    for (Box start : starts) {
      long bound = counters.least(start, Box.opposite(axis));
      farthest = Math.max(farthest, bound == Box.UNBOUNDED ? Long.MAX_VALUE : -bound);
    }
    return farthest;
  }

  /** Some of the starts that lie in the box, if any do. */
  @Nullable Box startIn(Box box) {
    for (Box start : starts) {
      boolean apart = false;
      for (int i = 0; i < box.size() && !apart; i++) {
        apart = start.on(Box.opposite(box.axis(i))) > -box.bound(i);
      }
      if (!apart && counters.admits(start.meet(box))) {
        return start.meet(box);
      }
    }
    return null;
  }
}
