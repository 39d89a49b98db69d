package org.cpnverify.infer.clauses;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Machine;
import org.cpnverify.simulate.Samples;
import org.cpnverify.simulate.State;

/**
 * States of {@link LongWalks}, for a search whose other samples have let false clauses through.
 * They are too many for a {@link Table}, so each clause is compiled and run on them.
 */
final class DeepSamples {
  private static final int AT_ONCE = 3_000;
  private static final int MOST_STATES = 24_000;
  private static final long WALKING = Work.SECOND / 25;
  private static final int STEPS_PER_TEST = 20;

  private final Machine machine;
  private final LongWalks walks;
  private final Work work;
  private final List<State> states = new ArrayList<>();
  private int roundsLeft = MOST_STATES / AT_ONCE;

  DeepSamples(Net net, Expr property, Work work) {
    this.work = work;
    machine = new Machine(net, property);
    walks = new LongWalks(property, machine, new PlaceColors(net, List.of(property)), true, work);
  }

  /** Adds states, unless there are enough. */
  void grow() {
    if (roundsLeft-- > 0) {
      long before = machine.work();
      states.addAll(walks.sample(AT_ONCE, WALKING));
      work.spend(machine.work() - before);
    }
  }

  /** A state in which the formula is false. Later walks resume from it, since it is a rare one. */
  Optional<Samples.Sample> against(Expr formula) {
    int index =
        states.isEmpty() ? -1 : Iterables.indexOf(states, machine.test(formula, false)::test);
    work.spend((long) STEPS_PER_TEST * (index < 0 ? states.size() : index));
    if (index < 0) {
      return Optional.empty();
    }
    walks.favor(states.get(index));
    return Optional.of(machine.sample(states.get(index)));
  }
}
