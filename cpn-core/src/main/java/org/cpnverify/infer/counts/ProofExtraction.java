package org.cpnverify.infer.counts;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.cpnverify.infer.IntVector;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Work;

/**
 * Builds a small inductive invariant from what the searches know. It picks a fact that refutes each
 * target, then facts that refute the points from which a rule could break those, and so on.
 */
final class ProofExtraction {
  private final CounterSystem system;
  private final ConcurrencyRelation concurrency;
  private final StateEquation equation;
  private final Work work;
  private final BoxIndex offered = new BoxIndex();
  private final BoxIndex chosen = new BoxIndex();
  private final List<Box> boxes = new ArrayList<>();
  private final List<IntVector> sums = new ArrayList<>();
  private final Deque<Box> needs = new ArrayDeque<>();

  ProofExtraction(
      CounterSystem system, ConcurrencyRelation concurrency, StateEquation equation, Work work) {
    this.system = system;
    this.concurrency = concurrency;
    this.equation = equation;
    this.work = work;
  }

  /**
   * Adds the facts that refute the targets of a complete backward search. It fails if it meets a
   * box that nothing refutes, as it may where preimages are approximate.
   */
  boolean refuteTargets(BackwardSearch search) {
    // A later box may contain earlier ones, but seldom lies in one.
    for (Box box : Lists.reverse(search.boxes())) {
      if (offered.around(box, work) == null) {
        offered.add(box);
      }
    }
    needs.addAll(search.targets());
    while (!needs.isEmpty()) {
      Box box = needs.remove();
      if (!isRefuted(box) && !refute(box)) {
        return false;
      }
    }
    return true;
  }

  /** The facts, written so that the solver can easily relate them to the property. */
  List<Expr> invariants(Expr property) {
    List<Box> kept = new ArrayList<>(boxes);
    kept.removeIf(box -> sums.stream().anyMatch(sum -> equation.refutes(sum, box)));
    List<Expr> invariants = write(kept, true);
    boolean counts =
        Exprs.contains(Exprs.and(property, Exprs.and(invariants)), Expr.Count.class::isInstance);
    return counts ? write(kept, false) : invariants;
  }

  private List<Expr> write(List<Box> kept, boolean quantifies) {
    CounterFormulas formulas = new CounterFormulas(system.counters(), quantifies);
    List<Expr> invariants = new ArrayList<>(formulas.naturals());
    sums.forEach(sum -> invariants.add(formulas.atMostZero(sum)));
    invariants.addAll(formulas.outside(kept));
    return invariants;
  }

  private boolean isRefuted(Box box) {
    return !system.counters().admits(box)
        || chosen.around(box, work) != null
        || sums.stream().anyMatch(sum -> equation.refutes(sum, box));
  }

  private boolean refute(Box box) {
    Box conflict = concurrency.conflict(box);
    if (conflict != null) {
      IntVector lock = lockAround(conflict);
      if (lock.size() > conflict.size()) {
        choose(lock.with(IntVector.CONSTANT, -1));
      } else {
        choose(conflict);
      }
      return true;
    }
    IntVector sum = equation.refutation(box);
    if (sum != null) {
      choose(sum);
      return true;
    }
    Box around = offered.around(box, work);
    if (around != null) {
      choose(around);
    }
    return around != null;
  }

  private void choose(Box box) {
    boxes.add(box);
    chosen.add(box);
    system.entering(box).forEach(rule -> needs.addAll(rule.before(box, system.counters())));
  }

  /**
   * Adds the fact that the sum is at most zero. A rule that would raise it must either never fire
   * or, for a lock, fire only when the lock is free.
   */
  private void choose(IntVector sum) {
    sums.add(sum);
    work.spend(10L * system.rules().size());
    for (CounterRule rule : system.rules()) {
      if (!raises(rule, sum)) {
        continue;
      } else if (!concurrency.live().contains(rule)) {
        needs.add(rule.guard());
        continue;
      }
      for (int axis : rule.raised().stream().toArray()) {
        if (Box.sign(axis) > 0 && sum.get(Box.counter(axis)) > 0) {
          for (int i = 1; i < sum.size(); i++) {
            needs.addAll(rule.before(Box.pair(Box.counter(axis), sum.index(i)), system.counters()));
          }
        }
      }
    }
  }

  private static boolean raises(CounterRule rule, IntVector sum) {
    for (IntVector effect : rule.effects()) {
      if (effect.dot(sum) > 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * A lock: a set of counters, with those of the conflict, whose sum is at most 1. It is empty if
   * one of the conflict's counters may exceed 1. The set grows towards the counters that the token
   * comes from, so that one sum replaces many pairs.
   */
  private IntVector lockAround(Box conflict) {
    List<Integer> members = new ArrayList<>();
    IntVector lock = IntVector.ZERO;
    for (int i = 0; i < conflict.size(); i++) {
      int counter = Box.counter(conflict.axis(i));
      if (!fits(counter, members)) {
        return IntVector.ZERO;
      }
      members.add(counter);
      lock = lock.with(counter, 1);
    }
    for (int next = 0; next < members.size(); next++) {
      for (CounterRule rule : system.raising(Box.up(members.get(next)))) {
        for (IntVector effect :
            concurrency.live().contains(rule) ? rule.effects() : List.<IntVector>of()) {
          for (int i = 0; i < effect.size() && effect.dot(lock) > 0; i++) {
            if (effect.value(i) < 0 && fits(effect.index(i), members)) {
              members.add(effect.index(i));
              lock = lock.with(effect.index(i), 1);
            }
          }
        }
      }
    }
    return lock;
  }

  private boolean fits(int counter, List<Integer> members) {
    work.spend(members.size());
    return concurrency.mayBeMarked(counter)
        && !concurrency.mayMeet(counter, counter)
        && members.stream()
            .noneMatch(member -> member == counter || concurrency.mayMeet(member, counter));
  }
}
