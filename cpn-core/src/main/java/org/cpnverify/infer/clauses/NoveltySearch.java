package org.cpnverify.infer.clauses;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Machine;
import org.cpnverify.simulate.RunShortener;
import org.cpnverify.simulate.State;
import org.cpnverify.smt.Solver;

/**
 * Looks for a bug that takes a row of unlikely steps, by resuming walks where something rare has
 * just happened. What can happen is that two tokens or true entries of maps come to stand in some
 * relation, such as a vote for one value and a later decision for another. It has a machine of its
 * own, so it does not sway the samples from which clauses are made.
 */
final class NoveltySearch {
  private static final int MOST_SHAPES = 120;
  private static final int MOST_FEATURES = 5_000;
  private static final int STATES_PER_FEATURE = 32;
  private static final int MOST_TOKENS_AT_START = 4;
  private static final int ODDS_OF_A_NEW_START = 4;

  /** A walk resumes at the rarest of so many features, which are drawn at random. */
  private static final int DRAWN = 16;

  /** To resume at a feature so many times makes it as common as to arrive at it once more. */
  private static final int RESUMPTIONS_PER_ARRIVAL = 4;

  /** The atoms of a shape that are true of some choice for its names. */
  private record Feature(Shape shape, BitSet row) {}

  /** Some of the states in which a step has just given a walk one feature. */
  private static final class Arrivals {
    final List<State> states = new ArrayList<>();
    long wear;
  }

  private final Expr property;
  private final Machine machine;
  private final Templates templates;
  private final LongWalks walks;
  private final Predicate<State> breaksProperty;
  private final Work work;
  private final Random random = new Random(1);
  private final List<Shape> shapes = new ArrayList<>();
  private final Map<Feature, Arrivals> byFeature = new HashMap<>();
  private final List<Arrivals> all = new ArrayList<>();

  NoveltySearch(SafetyProblem problem) {
    property = problem.property();
    work = new Work(problem.deadline());
    machine = new Machine(problem.net(), property);
    templates = new Templates(problem, machine);
    walks = new LongWalks(property, machine, templates.colors, templates.distinct, work);
    breaksProperty = machine.test(property, false);
    List<Binder> tuples = templates.binders.stream().filter(Binder::isOfTuples).toList();
    for (int i = 0; i < tuples.size(); i++) {
      for (int j = 0; j <= i && shapes.size() < MOST_SHAPES; j++) {
        shapes.add(new Shape(List.of(tuples.get(j), tuples.get(i)), templates, true, work));
      }
    }
  }

  /** A run that breaks the property, if so many more steps of work find one. */
  Optional<Run> bug(long steps, Solver solver, Deadline deadline) {
    work.allow(steps, deadline);
    try {
      return violation().map(new RunShortener(machine, property, solver, deadline)::replay);
    } catch (CannotJudgeException e) {
      return Optional.empty();
    }
  }

  private Optional<State> violation() {
    while (work.remains()) {
      long before = machine.work();
      Optional<State> from =
          all.isEmpty() || random.nextInt(ODDS_OF_A_NEW_START) == 0
              ? machine.start(
                  machine.layout().net().places().isEmpty()
                      ? 0
                      : random.nextInt(MOST_TOKENS_AT_START))
              : Optional.of(rareState());
      List<State> walk = from.map(state -> walks.from(state, false)).orElse(List.of());
      work.spend(1_000 + machine.work() - before);
      Optional<State> bad = walk.stream().filter(breaksProperty).findFirst();
      if (bad.isPresent()) {
        return bad;
      }
      noteFeatures(walk);
    }
    return Optional.empty();
  }

  private State rareState() {
    Arrivals rarest = all.get(random.nextInt(all.size()));
    for (int i = 1; i < DRAWN; i++) {
      Arrivals other = all.get(random.nextInt(all.size()));
      rarest = other.wear < rarest.wear ? other : rarest;
    }
    rarest.wear++;
    return rarest.states.get(random.nextInt(rarest.states.size()));
  }

  /** The features of the walk's first state are not its own achievement, and do not count. */
  private void noteFeatures(List<State> walk) {
    Set<Feature> seen = new HashSet<>();
    Specimen last = null;
    for (State state : walk) {
      Specimen next = new Specimen(state, false, machine, templates.binders.size());
      for (Shape shape : shapes) {
        if (last == null || differ(shape, last, next)) {
          for (long[] row : shape.rowsOf(next)) {
            Feature feature = new Feature(shape, BitSet.valueOf(row));
            if (seen.add(feature) && last != null) {
              arrive(feature, state);
            }
          }
        }
      }
      last = next;
    }
  }

  /** Tokens that are not mere tuples may change their colors and stay where they are. */
  private boolean differ(Shape shape, Specimen last, Specimen next) {
    return shape.binders.stream()
        .anyMatch(
            binder ->
                (templates.distinct && binder.place().isPresent())
                    || !Arrays.equals(last.tuples(binder, work), next.tuples(binder, work)));
  }

  private void arrive(Feature feature, State state) {
    Arrivals known = byFeature.get(feature);
    if (known == null && all.size() == MOST_FEATURES) {
      return;
    } else if (known == null) {
      known = new Arrivals();
      byFeature.put(feature, known);
      all.add(known);
    }
    known.wear += RESUMPTIONS_PER_ARRIVAL;
    if (known.states.size() < STATES_PER_FEATURE) {
      known.states.add(state);
    } else {
      known.states.set(random.nextInt(STATES_PER_FEATURE), state);
    }
  }
}
