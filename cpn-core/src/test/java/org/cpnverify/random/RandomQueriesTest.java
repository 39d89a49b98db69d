package org.cpnverify.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.StatisticsReport;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.BoundedAnswer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.DeciderInternals;
import org.cpnverify.decide.Query;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Transition;

/** The decider is held against brute force, and against itself on another solver. */
@StatisticsReport(onFailureOnly = true)
class RandomQueriesTest extends WithSolvers {
  @Property(tries = 150, seed = "21")
  void noQueryWithARunIsCalledImpossible(@ForAll long seed) {
    Trial trial = new Trial(seed);
    Query query = query(trial);
    Tries.judge(trial, () -> assertSound(trial, query, decide(trial, query, brief())));
  }

  @Property(tries = 120, seed = "23")
  void everyQueryInSigma2IsDecided(@ForAll long seed) {
    Trial trial = Trial.decidable(seed);
    Query query = query(trial);
    Answer answer = decide(trial, query, ample());
    assertThat(answer).as(trial).isNotInstanceOf(Answer.Undecided.class);
    assertSound(trial, query, answer);
  }

  @Property(tries = 60, seed = "24")
  void forallExistsIsDecidedWhenNothingLeadsBack(@ForAll long seed) {
    Trial trial =
        new Trial(
            seed, Feature.VALUE_QUANTIFIERS, Feature.COUNTS, Feature.FORALL_EXISTS, Feature.EACH);
    Query plain = query(trial);
    List<Expr> start = new ArrayList<>(plain.start());
    List<String> places = trial.words.places;
    Scope pair = new Scope(trial.words).withToken("q").withToken("r");
    for (int i = 1; i < places.size(); i++) {
      String binders = "forall q in " + places.get(i - 1) + ": exists r in " + places.get(i) + ": ";
      start.add(trial.parse(binders + pair.formula(Shape.NONE, 2)));
    }
    Query query = new Query(start, plain.steps(), plain.end());
    Answer answer = decide(trial, query, ample());
    assertThat(answer).as(trial).isNotInstanceOf(Answer.Undecided.class);
    assertSound(trial, query, answer);
  }

  @Property(tries = 80, seed = "25")
  void noRunIsShorterThanTheShortest(@ForAll long seed) {
    Trial trial = new Trial(seed);
    trial.withTransitions(3, trial.atLeast(Shape.SIGMA2), false);
    BruteForce force = new BruteForce(trial, z3);
    Tries.judge(
        trial,
        () -> {
          Expr target = conjunction(trial, 2);
          Expr from = Exprs.and(trial.formula(Shape.PI1, 2), trial.parse("forall p: p in a"));
          Decider decider = new Decider(trial.net(), z3);
          BoundedAnswer reach = decider.shortest(List.of(from), target, 3, brief());
          expectDecided(reach.answer());
          OptionalInt distance = force.distance(from, target, 3);
          assertThat(reach.excluded()).as(trial).isLessThan(distance.orElse(4));
          if (reach.answer() instanceof Answer.Found found) {
            Query query = decider.runsOf(List.of(from), reach.excluded() + 1, target);
            assertAnswers(trial, query, found.run());
          } else if (reach.answer() instanceof Answer.Impossible) {
            assertThat(distance).as(trial).isEmpty();
          }
        });
  }

  @Property(tries = 40, seed = "26", maxDiscardRatio = 10)
  void noRunHasFewerTokensThanTheSmallest(@ForAll long seed) {
    Trial trial = new Trial(seed, Feature.VALUE_QUANTIFIERS, Feature.FORALL_EXISTS);
    Query any = query(trial);
    // With one transition for each step, every run has the same number of births.
    List<List<Transition>> steps = any.steps().stream().map(step -> step.subList(0, 1)).toList();
    Query query = new Query(any.start(), steps, any.end());
    Decider decider = new Decider(trial.net(), z3);
    Answer answer = decide(trial, query, brief());
    Assume.that(answer instanceof Answer.Found);
    Run smallest = decider.smallest(query, ((Answer.Found) answer).run(), ample());
    assertAnswers(trial, query, smallest);
    BruteForce force = new BruteForce(trial, z3);
    List<Marking> smaller = new ArrayList<>(force.models(Exprs.and(query.start())));
    smaller.removeIf(marking -> marking.size() >= smallest.first().size());
    assertThat(force.any(force.ends(smaller, query.steps()), query.end())).as(trial).isFalse();
  }

  @Property(tries = 50, seed = "27")
  void bothSolversAgreeWhereBothDecide(@ForAll long seed) {
    Trial trial = new Trial(seed);
    Query query = query(trial);
    Answer answer = new Decider(trial.net(), smtInterpol).decide(query, brief());
    assertNoInternalError(trial, answer);
    Tries.expect("decided by SMTInterpol", !(answer instanceof Answer.Undecided), 60);
    assertAgree(trial, answer, decide(trial, query, brief()));
  }

  @Property(tries = 40, seed = "28")
  void noEffortCallsAQueryWithARunImpossible(@ForAll long seed) {
    Trial trial = new Trial(seed);
    Query query = query(trial);
    Tries.judge(
        trial,
        () -> {
          List<Answer> answers = decideWithEachEffort(trial, query);
          if (answers.contains(new Answer.Impossible())) {
            assertThat(answers).as(trial).noneMatch(Answer.Found.class::isInstance);
            assertThat(new BruteForce(trial, z3).answers(query)).as(trial).isFalse();
          }
        });
  }

  @Property(tries = 150, seed = "29")
  void sharingWitnessesAndReadingEmptyPlacesKeepTheMeaning(@ForAll long seed) {
    Trial trial = new Trial(seed);
    String sign = trial.words.pick(List.of("=", "<=", ">=", "!="));
    Expr count = trial.parse("#a " + sign + trial.words.pick(List.of(" 0", " 0", " 1")));
    Expr either = Exprs.or(trial.formula(Shape.SIGMA2, 3), trial.formula(Shape.ANY, 3));
    Expr formula =
        trial.words.oneIn(2)
            ? Exprs.and(count, either)
            : Exprs.not(Exprs.and(count, Exprs.not(either)));
    Expr rewritten = DeciderInternals.rewritten(trial.net(), formula);
    BruteForce force = new BruteForce(trial, z3);
    Tries.judge(
        trial,
        () -> {
          for (Marking marking : force.sample(15)) {
            assertThat(force.holds(rewritten, marking))
                .as("%s on %s", trial, marking)
                .isEqualTo(force.holds(formula, marking));
          }
        });
  }

  /** Such a universal is grounded in stages, and a refutation at any of them counts. */
  @Property(tries = 50, seed = "30")
  void noQueryWithARunIsCalledImpossibleForCountsUnderAUniversalOverKeys(@ForAll long seed) {
    Trial trial =
        new Trial(
            seed,
            Stream.of(Vocabulary.Sort.values())
                .map(sort -> Feature.valueOf(sort.name()))
                .filter(feature -> feature != Feature.INT)
                .toArray(Feature[]::new));
    trial.withTransitions(2, Shape.SIGMA2, false);
    Vocabulary words = trial.words;
    Supplier<String> count =
        () ->
            "#(t in %s: t.n %s k)"
                .formatted(words.somePlaces(), words.pick(List.of("=", "<", ">=")));
    Supplier<String> side =
        () ->
            count.get()
                + words.pick(
                    List.of("", " + 1", " + (if k < 1 then 1 else 0)", " + " + count.get()));
    Supplier<Expr> law =
        () ->
            trial.parse(
                "forall k in Int: "
                    + words.pick(List.of("", "forall p in a: p.n = k => p.n + "))
                    + (side.get() + " <= " + side.get()));
    // The same claim about the keys that tokens have.
    Supplier<Expr> ofTokens =
        () ->
            trial.parse(
                ("forall p in a: " + side.get() + " <= " + side.get())
                    .replaceAll("\\bk\\b", "p.n"));
    Expr assumed = (words.oneIn(2) ? law : ofTokens).get();
    Expr end =
        words.pick(List.of(Exprs.not(assumed), Exprs.not(ofTokens.get()), conjunction(trial, 1)));
    Query query = new Query(List.of(assumed), List.of(trial.someTransitions()), end);
    trial.note("steps: " + query.steps() + ", end: " + trial.show(end));
    boolean refuted = new Decider(trial.net(), z3).refutes(query, brief());
    Tries.expect("refuted", refuted, 20);
    if (refuted) {
      assertThat(new BruteForce(trial, z3).answers(query)).as(trial).isFalse();
    }
  }

  private static Query query(Trial trial) {
    trial.withTransitions(2, trial.atLeast(Shape.SIGMA2), false);
    List<List<Transition>> steps =
        Stream.generate(trial::someTransitions)
            .limit(trial.words.pick(List.of(0, 1, 1, 1, 2)))
            .toList();
    trial.note("steps: " + steps);
    return new Query(List.of(conjunction(trial, 2)), steps, conjunction(trial, 1));
  }

  private static Expr conjunction(Trial trial, int size) {
    List<Expr> parts = new ArrayList<>();
    while (parts.size() < size) {
      parts.add(trial.formula(trial.atLeast(Shape.SIGMA2), 3));
    }
    return Exprs.and(parts);
  }

  private static void assertSound(Trial trial, Query query, Answer answer) {
    if (answer instanceof Answer.Found found) {
      assertAnswers(trial, query, found.run());
      Decider decider = new Decider(trial.net(), z3);
      assertThat(decider.refutes(query, brief())).as(trial).isFalse();
      assertThat(decider.glance(query, brief()).refuted()).as(trial).isFalse();
    } else if (answer instanceof Answer.Impossible) {
      assertThat(new BruteForce(trial, z3).answers(query)).as(trial).isFalse();
    }
  }
}
