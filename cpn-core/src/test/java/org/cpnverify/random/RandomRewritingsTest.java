package org.cpnverify.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.StatisticsReport;
import org.cpnverify.analysis.Footprint;
import org.cpnverify.logic.AlphaEquivalence;
import org.cpnverify.logic.NormalForm;
import org.cpnverify.logic.Simplifier;
import org.cpnverify.logic.Substitution;
import org.cpnverify.logic.WeightedCount;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.Marking;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * The rewritings that a proof or a replayed run rests on, held against brute force on formulas with
 * quantifiers over values, div, mod, Real, functions and opaque types.
 */
@StatisticsReport(onFailureOnly = true)
class RandomRewritingsTest extends WithSolvers {
  private static final List<Value> INTEGERS =
      IntStream.rangeClosed(-12, 12).mapToObj(n -> Value.of(Type.INT, n)).toList();
  private static final List<Value> REALS =
      Stream.concat(IntStream.rangeClosed(-12, 12).boxed(), Stream.of(-99, -24, 24, 99))
          .map(n -> new Value(Type.REAL, Rational.of(n).divide(Rational.of(4))))
          .toList();

  @Property(tries = 1000, seed = "21")
  void simplifyingKeepsTheMeaningOfQuantifiersOverValues(@ForAll long seed) {
    Trial trial = ValueFormulas.trial(seed);
    Expr formula = trial.parse(new ValueFormulas(trial.words).formula(2));
    Expr simpler = Simplifier.simplify(formula);
    trial.show(simpler);
    Tries.expect(
        "eliminated", !Exprs.contains(simpler, Expr.ValueQuantifier.class::isInstance), 25);
    Interpretation solver = new SmallValues(trial.net(), trial.words, z3);
    Evaluator exact = new Evaluator(trial.net(), solver);
    Enumerator nearZero = new Enumerator(trial.net(), solver, RandomRewritingsTest::valuesNearZero);
    Tries.judge(
        trial,
        () -> {
          for (Marking marking : new BruteForce(trial, z3).sample(4)) {
            // The two may differ only because a witness lies farther out, which the solver can
            // tell.
            if (nearZero.holds(simpler, marking) != nearZero.holds(formula, marking)) {
              assertThat(exact.holds(simpler, marking))
                  .as("%s on %s", trial, marking)
                  .isEqualTo(exact.holds(formula, marking));
            }
          }
        });
  }

  @Property(tries = 200, seed = "22")
  void theNormalFormKeepsTheMeaningOfQuantifiersOverValues(@ForAll long seed) {
    Trial trial = ValueFormulas.trial(seed);
    Expr formula = trial.parse(new ValueFormulas(trial.words).formula(3));
    assertSameMeaning(trial, formula, NormalForm.of(formula));
    assertSameMeaning(trial, Exprs.not(formula), NormalForm.of(Exprs.not(formula)));
  }

  @Property(tries = 150, seed = "23")
  void theNormalFormKeepsTheMeaningOfLongChains(@ForAll long seed) {
    Trial trial = ValueFormulas.trial(seed);
    Expr formula =
        trial.parse(new ValueFormulas(trial.words).chain(trial.words.random.nextInt(12)));
    assertSameMeaning(trial, formula, NormalForm.of(formula));
  }

  @Property(tries = 200, seed = "24")
  void theEvaluatorsShortcutsAndResidualsAgreeWithTryingEveryValue(@ForAll long seed) {
    Trial trial = ValueFormulas.trial(seed);
    String values = new ValueFormulas(trial.words).formula(3);
    Enumerator plain = smallValues(trial);
    Evaluator evaluator = new Evaluator(trial.net(), plain);
    for (Expr formula : List.of(trial.parse(values), trial.formula(Shape.ANY, 5))) {
      for (Marking marking : new BruteForce(trial, z3).sample(8)) {
        assertThat(evaluator.holds(formula, marking))
            .as("%s on %s", trial, marking)
            .isEqualTo(plain.holds(formula, marking));
      }
    }
  }

  @Property(tries = 200, seed = "25")
  void alphaEquivalenceIgnoresBoundNamesAndNothingElse(@ForAll long seed) {
    Trial trial = ValueFormulas.trial(seed);
    String text = new ValueFormulas(trial.words).formula(2);
    Expr formula = trial.parse(text);
    Expr renamed = trial.parse(text.replaceAll("\\b[ip]\\d\\b", "x$0"));
    assertThat(new AlphaEquivalence(renamed)).as(trial).isEqualTo(new AlphaEquivalence(formula));
    assertThat(new AlphaEquivalence(renamed)).hasSameHashCodeAs(new AlphaEquivalence(formula));
    String[][] changes = {
      {"forall", "exists"}, {" div ", " mod "}, {" < ", " <= "}, {" in a", " in b"},
      {" and ", " or "}, {" 2)", " 3)"}, {" != ", " = "}, {"#a", "#b"}
    };
    for (String[] change : changes) {
      int at = text.indexOf(change[0]);
      if (at >= 0) {
        String changed =
            text.substring(0, at) + change[1] + text.substring(at + change[0].length());
        if (AlphaEquivalence.test(formula, trial.parse(changed))) {
          assertSameMeaning(trial, formula, trial.parse(changed));
        }
      }
    }
  }

  @Property(tries = 100, seed = "26")
  void substitutingForAVariableIsAssigningToIt(@ForAll long seed) {
    Trial trial = ValueFormulas.trial(seed);
    Vocabulary.Sort sort = trial.words.sorts.get(0);
    String text = new ValueFormulas(trial.words).formula(2).replace("k" + sort.text, "assigned");
    trial.declare("var assigned: " + sort.text);
    trial.declare("transition t do assigned := " + new Scope(trial.words).term(sort, Shape.ANY, 2));
    Transition step = trial.net().transitions().get(0);
    Transition.Assignment assignment = step.assignments().get(0);
    Expr formula = trial.parse(text);
    Expr substituted =
        Substitution.NONE.with(assignment.target(), assignment.value()).apply(formula);
    Enumerator plain = smallValues(trial);
    Evaluator evaluator = new Evaluator(trial.net(), plain);
    for (Marking marking : new BruteForce(trial, z3).sample(8)) {
      Firing firing = new Firing(step, List.of(), List.of(), List.of());
      assertThat(plain.holds(substituted, marking))
          .as("%s on %s", trial, marking)
          .isEqualTo(plain.holds(formula, evaluator.fire(marking, firing).orElseThrow()));
    }
  }

  @Property(tries = 400, seed = "27")
  void aStepKeepsTheTruthOfAFormulaThatReadsNothingItChanges(@ForAll long seed) {
    Trial trial = ValueFormulas.trial(seed).withTransitions(1, Shape.NONE, false);
    List<Transition> transitions = trial.net().transitions();
    Footprint changed = Footprint.changedBy(transitions.get(0));
    List<Expr> apart =
        Stream.of(
                trial.parse(new ValueFormulas(trial.words).formula(1)),
                trial.formula(Shape.ANY, 1),
                trial.formula(Shape.ANY, 2),
                trial.formula(Shape.ANY, 3))
            .filter(formula -> !Footprint.readBy(formula).overlaps(changed))
            .toList();
    Tries.expect("apart", apart.stream().anyMatch(Exprs::quantifiesTokens), 10);
    Enumerator plain = smallValues(trial);
    BruteForce force = new BruteForce(trial, z3);
    Tries.judge(
        trial,
        () -> {
          for (Marking before : force.sample(apart.isEmpty() ? 0 : 5)) {
            for (Marking after : force.successors(List.of(before), transitions)) {
              for (Expr formula : apart) {
                assertThat(plain.holds(formula, after))
                    .as("%s from %s to %s", trial, before, after)
                    .isEqualTo(plain.holds(formula, before));
              }
            }
          }
        });
  }

  @Property(tries = 200, seed = "29")
  void aStepKeepsAWeightedCountIfItsArcsSaySo(@ForAll long seed) {
    Trial trial = new Trial(seed, Feature.VALUE_QUANTIFIERS).withTransitions(1, Shape.NONE, false);
    List<Transition> transitions = trial.net().transitions();
    List<Expr> kept = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      Vocabulary words = trial.words;
      Expr comparison =
          trial.draft(
              ("#"
                      + words.somePlaces()
                      + words.pick(List.of(" + #", " + 2 * #", " - #"))
                      + words.somePlaces())
                  + (words.pick(List.of(" = ", " <= ", " >= "))
                      + words.pick(List.of("1", "2", "#" + words.somePlaces()))));
      if (Footprint.readBy(comparison).overlaps(Footprint.changedBy(transitions.get(0)))
          && WeightedCount.comparedBy(comparison)
              .filter(sum -> sum.isKeptBy(transitions.get(0)))
              .isPresent()) {
        trial.show(comparison);
        kept.add(comparison);
      }
    }
    Tries.expect("kept", !kept.isEmpty(), 10);
    Enumerator plain = smallValues(trial);
    BruteForce force = new BruteForce(trial, z3);
    for (Marking before : force.sample(kept.isEmpty() ? 0 : 5)) {
      for (Marking after : force.successors(List.of(before), transitions)) {
        for (Expr comparison : kept) {
          assertThat(plain.holds(comparison, after))
              .as("%s from %s to %s", trial, before, after)
              .isEqualTo(plain.holds(comparison, before));
        }
      }
    }
  }

  @Property(tries = 300, seed = "28")
  void aStepNeitherEnablesNorDisablesATransitionThatReadsNothingItChanges(@ForAll long seed) {
    Trial trial = new Trial(seed, Feature.VALUE_QUANTIFIERS).withTransitions(2, Shape.ANY, false);
    Transition first = trial.net().transitions().get(0);
    Transition second = trial.net().transitions().get(1);
    boolean apart = !Footprint.readBy(trial.net(), second).overlaps(Footprint.changedBy(first));
    Tries.expect("apart", apart, 10);
    BruteForce force = new BruteForce(trial, z3);
    for (Marking before : force.sample(apart ? 5 : 0)) {
      boolean disabled = force.successors(List.of(before), List.of(second)).isEmpty();
      for (Marking after : force.successors(List.of(before), List.of(first))) {
        assertThat(force.successors(List.of(after), List.of(second)).isEmpty())
            .as("%s from %s to %s", trial, before, after)
            .isEqualTo(disabled);
      }
    }
  }

  /** For rewritings that know no arithmetic, and so hold whichever values the types have. */
  private static void assertSameMeaning(Trial trial, Expr one, Expr other) {
    Enumerator plain = smallValues(trial);
    for (Marking marking : new BruteForce(trial, z3).sample(8)) {
      assertThat(plain.holds(other, marking))
          .as("%s on %s", trial, marking)
          .isEqualTo(plain.holds(one, marking));
    }
  }

  private static Enumerator smallValues(Trial trial) {
    return new Enumerator(
        trial.net(), new SmallValues(trial.net(), trial.words, z3), SmallValues::of);
  }

  private static List<Value> valuesNearZero(Type type) {
    return type == Type.INT ? INTEGERS : type == Type.REAL ? REALS : SmallValues.of(type);
  }
}
