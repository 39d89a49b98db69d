package org.cpnverify.conform;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.Words;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Marking;
import org.cpnverify.model.Deadline;

/** Drives code along seeded runs of a net, and shrinks the first run that fails. */
public final class Driving<T> {
  /** While a run that hangs is shrunk, a call has this part of its usual time. */
  private static final int HASTE = 30;

  /** How often each bound step was taken, and how often an attempt at it was refused. */
  public record Counts(Map<String, Long> taken, Map<String, Long> refused) {}

  private final Conformance test;
  private final Harness<T> harness;
  private final Marking start;
  private final Set<String> needTokens = new HashSet<>();
  private Moves moves;

  private Driving(Conformance test, Harness<T> harness) {
    this.test = test;
    this.harness = harness;
    Harness.requireComplete(test);
    harness.probes().keySet().forEach(term -> test.terms.of(null, term));
    start = test.inTime(test::start);
    moves = new Moves(test, false);
  }

  /**
   * Returns only if the code has followed every run. The runs have the seeds from this one up.
   *
   * @throws TestFailure if it has not, or if that is not known
   */
  public static <T> Counts check(Setup setup, Harness<T> harness, long seed, int runs, int steps) {
    return TestFailure.guard(
        setup,
        () -> {
          try (Conformance test =
              new Conformance(setup, harness.bindings().keySet(), net -> null)) {
            return new Driving<>(test, harness).check(seed, runs, steps);
          }
        });
  }

  private Counts check(long seed, int runs, int steps) {
    Counts counts = new Counts(new LinkedHashMap<>(), new LinkedHashMap<>());
    for (String step : harness.bindings().keySet()) {
      counts.taken().put(step, 0L);
      counts.refused().put(step, 0L);
    }
    for (int i = 0; i < runs; i++) {
      long own = seed + i;
      DrivenRun<T> run =
          run(
              test.setup.timeout,
              each -> {
                try {
                  wander(each, own, steps);
                } catch (Deadline.Expired | CannotJudgeException e) {
                  throw each.undecided(e, origin(own) + ".");
                }
              });
      if (run.hasFailed()) {
        throw failure(run, own);
      }
      for (RecordedCall call : run.calls) {
        boolean refused = call.reply == RecordedCall.Reply.REFUSED;
        (refused ? counts.refused() : counts.taken())
            .merge(Objects.requireNonNull(call.step), 1L, Long::sum);
      }
    }
    if (counts.taken().values().stream().allMatch(count -> count == 0)) {
      List<String> advice =
          new ArrayList<>(List.of("Bind a step that the net can take from its start."));
      advice.addAll(TestFailure.advice(test, start));
      throw TestFailure.of(
          "no step of the net " + test.net.name() + " was ever taken, so the test shows nothing",
          List.of(new Explanation.Paragraph(String.join("\n", advice))),
          null);
    }
    return counts;
  }

  /** Makes a run, and makes it anew whenever the code has written a term that changes the moves. */
  private DrivenRun<T> run(Duration patience, Consumer<DrivenRun<T>> steer) {
    while (true) {
      int extent = test.extent();
      int known = needTokens.size();
      try (DrivenRun<T> run = new DrivenRun<>(test, harness, start, moves, needTokens, patience)) {
        steer.accept(run);
        if (test.extent() == extent && needTokens.size() == known) {
          return run;
        }
      }
      moves = new Moves(test, false);
    }
  }

  /** Each run favors some steps, and so gets to the ends of counters and buffers. */
  private void wander(DrivenRun<T> run, long seed, int steps) {
    SplittableRandom random = new SplittableRandom(seed);
    Map<String, Integer> weights = new LinkedHashMap<>();
    boolean moved = true;
    run.begin();
    for (int i = 0; i < steps && moved && !run.isOver(); i++) {
      if (i == 0 || random.nextInt(steps) < 2) {
        harness.bindings().keySet().forEach(step -> weights.put(step, 1 << random.nextInt(5)));
      }
      // Sorting by these keys draws the steps one after another, each as likely as its weight.
      Map<String, Double> keys = new LinkedHashMap<>();
      weights.forEach((step, weight) -> keys.put(step, random.nextExponential() / weight));
      List<String> order = new ArrayList<>(keys.keySet());
      order.sort(Comparator.comparing(keys::get));
      long choices = random.nextLong();
      moved = order.stream().anyMatch(step -> run.take(new DrivenRun.Choice(step, choices)));
    }
  }

  private DrivenRun<T> repeat(List<DrivenRun.Choice> choices, Duration patience) {
    return run(
        patience,
        run -> {
          run.begin();
          for (DrivenRun.Choice choice : choices) {
            if (!run.isOver()) {
              run.take(choice);
            }
          }
        });
  }

  private static String origin(long seed) {
    return "The seed is " + seed + ": seed(" + seed + ") makes this the first run";
  }

  private TestFailure failure(DrivenRun<T> failed, long seed) {
    DrivenRun<T> shown = shrunk(failed);
    if (shown != failed && failed.hangs()) {
      DrivenRun<T> patient = repeat(shown.choices, test.setup.timeout);
      shown = patient.hasFailed() ? patient : failed;
    }
    int before = failed.calls.size();
    String origin =
        origin(seed)
            + (shown.calls.size() < before
                ? ", which had " + Words.count(before, "call") + " before it was shrunk."
                : ".");
    DrivenRun<T> last = shown;
    return test.inTime(() -> last.failure(origin));
  }

  /** Leaves out ever shorter stretches of choices, then pairs, and makes the others plain. */
  private DrivenRun<T> shrunk(DrivenRun<T> failed) {
    Shrinking shrinking = new Shrinking(failed);
    for (int before = -1; before != shrinking.size(); ) {
      before = shrinking.size();
      for (int length = Math.max(1, before / 2); length > 0; length /= 2) {
        for (int from = shrinking.size() - length; from >= 0; from -= length) {
          int first = from;
          int end = from + length;
          shrinking.tryWithout(index -> first <= index && index < end);
        }
      }
      for (int one = shrinking.size() - 2; one >= 0; one--) {
        for (int other = Math.min(one + 4, shrinking.size() - 1); other > one; other--) {
          shrinking.tryWithout(Set.of(one, other)::contains);
        }
      }
      for (int index = 0; index < shrinking.size(); index++) {
        shrinking.tryPlain(index);
      }
    }
    return shrinking.best;
  }

  private final class Shrinking {
    private final Deadline deadline = Deadline.after(test.setup.timeout);
    private final Duration patience;
    private DrivenRun<T> best;

    Shrinking(DrivenRun<T> failed) {
      best = failed;
      patience = test.setup.timeout.dividedBy(failed.hangs() ? HASTE : 1);
    }

    int size() {
      return best.choices.size();
    }

    void tryWithout(IntPredicate dropped) {
      attempt(
          IntStream.range(0, size()).filter(dropped.negate()).mapToObj(best.choices::get).toList());
    }

    void tryPlain(int index) {
      List<DrivenRun.Choice> choices = new ArrayList<>(best.choices);
      choices.set(index, new DrivenRun.Choice(choices.get(index).step(), 0));
      attempt(choices);
    }

    private void attempt(List<DrivenRun.Choice> choices) {
      if (deadline.hasExpired() || choices.equals(best.choices)) {
        return;
      }
      try {
        DrivenRun<T> run = repeat(choices, patience);
        best = run.hasFailed() && run.hangs() == best.hangs() ? run : best;
      } catch (Deadline.Expired | CannotJudgeException e) {
        // A shorter run that cannot be judged is no reason to lose the failure.
      }
    }
  }
}
