package org.cpnverify.infer.counts;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpnverify.model.Work;

/**
 * Finds traps: sets of counters of which one is always positive, because one is at the start, and
 * each rule that may lower one of them leaves one positive.
 */
final class Traps {
  /** The counters that a rule may lower, and those that are positive after it. */
  private record Flow(BitSet lowered, BitSet filled) {}

  private final List<Flow> flows = new ArrayList<>();
  private final List<BitSet> starts = new ArrayList<>();
  private final Counters counters;
  private final Work work;

  Traps(CounterSystem system, Collection<CounterRule> live, Work work) {
    this.counters = system.counters();
    this.work = work;
    system
        .starts()
        .forEach(start -> starts.add(where(counter -> counters.least(start, Box.up(counter)) > 0)));
    for (CounterRule rule : live) {
      flows.add(
          new Flow(
              where(counter -> rule.raised().get(Box.down(counter))),
              where(counter -> counters.least(rule.guard(), rule.update(counter)) > 0)));
    }
  }

  private BitSet where(IntPredicate test) {
    work.spend(4L * counters.size());
    BitSet found = new BitSet();
    IntStream.range(0, counters.size())
        .filter(counters::isNatural)
        .filter(test)
        .forEach(found::set);
    return found;
  }

  /** The points at which some least trap is empty, if there is one that the box leaves empty. */
  Optional<Box> emptyIn(Box box) {
    BitSet trap = largestIn(where(counter -> box.on(Box.down(counter)) == 0));
    if (!isMarked(trap)) {
      return Optional.empty();
    }
    for (int counter = trap.nextSetBit(0); counter >= 0; counter = trap.nextSetBit(counter + 1)) {
      BitSet fewer = (BitSet) trap.clone();
      fewer.clear(counter);
      BitSet smaller = largestIn(fewer);
      trap = isMarked(smaller) ? smaller : trap;
    }
    return trap.stream().mapToObj(counter -> Box.of(Box.down(counter), 0)).reduce(Box::meet);
  }

  private boolean isMarked(BitSet trap) {
    return starts.stream().allMatch(trap::intersects);
  }

  private BitSet largestIn(BitSet candidates) {
    BitSet trap = (BitSet) candidates.clone();
    for (int size = -1; size != trap.cardinality(); ) {
      size = trap.cardinality();
      work.spend(flows.size());
      for (Flow flow : flows) {
        if (!trap.intersects(flow.filled())) {
          trap.andNot(flow.lowered());
        }
      }
    }
    return trap;
  }
}
