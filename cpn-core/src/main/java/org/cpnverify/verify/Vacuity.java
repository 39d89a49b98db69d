package org.cpnverify.verify;

import java.time.Duration;
import java.util.List;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Query;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Transition;

/** The lemmas that keep a net from passing because nothing can happen in it. */
final class Vacuity {
  /** The time for a question whose answer is at most a warning. */
  private static final Duration FOR_A_WARNING = Duration.ofSeconds(2);

  private Vacuity() {}

  static Finding initIsSatisfiable(Trial trial) {
    // As the end of the query, init is checked whole: no part of it is unrelated.
    Answer answer = trial.decide(Query.marking(List.of(), trial.plan().init()));
    if (answer instanceof Answer.Undecided why) {
      return trial.undecided(why);
    }
    return answer instanceof Answer.Found ? Finding.PASSED : trial.failures().noStart(trial);
  }

  static Finding canFire(Trial trial) {
    Plan plan = trial.plan();
    Transition transition = trial.lemma().transition().orElseThrow();
    boolean dead = false;
    if (!plan.assumed().isEmpty()) {
      Deadline brief = Deadline.after(plan.settings().timeout().dividedBy(3)).within(FOR_A_WARNING);
      Answer allowed = trial.decide(Query.step(plan.assumed(), transition, Exprs.TRUE), brief);
      if (allowed instanceof Answer.Found) {
        return Finding.PASSED;
      }
      dead = allowed instanceof Answer.Impossible;
    }
    Answer answer = trial.decide(Query.step(List.of(), transition, Exprs.TRUE));
    if (answer instanceof Answer.Undecided why) {
      return trial.undecided(why);
    } else if (answer instanceof Answer.Impossible) {
      return trial.failures().cannotFire(trial, transition);
    } else if (dead) {
      plan.warn(
          transition.position(),
          "transition "
              + transition.name()
              + " is dead: it can fire in no marking that the invariants allow;"
              + " check its arcs and its guard");
    }
    return Finding.PASSED;
  }
}
