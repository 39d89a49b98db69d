package org.cpnverify.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import net.jqwik.api.statistics.StatisticsReport;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.explain.Explanation;
import org.cpnverify.induction.Certifier;
import org.cpnverify.induction.Hints;
import org.cpnverify.model.Check;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.report.PlainText;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.verify.InvariantSummary;
import org.cpnverify.verify.Lemma;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.Listener;
import org.cpnverify.verify.NetResult;
import org.cpnverify.verify.Settings;
import org.cpnverify.verify.Verdict;
import org.cpnverify.verify.Verifier;

/** The verdicts of the whole verifier are held against brute force and against single queries. */
@StatisticsReport(onFailureOnly = true)
class RandomNetsTest extends WithSolvers {
  /** For nets whose lemmas must be decided, and for those whose lemmas need not be. */
  private static Verifier patient;

  private static Verifier hasty;

  @BeforeContainer
  static void openVerifier() {
    patient = verifier(Duration.ofMinutes(1), 0);
    hasty = verifier(Duration.ofSeconds(1), 2);
  }

  private static Verifier verifier(Duration limit, int traceDepth) {
    return new Verifier(
        new Settings(SolverKind.Z3, 2, limit, traceDepth, limit, 1024, false, (net, lemma) -> true),
        new Listener() {});
  }

  @AfterContainer
  static void closeVerifier() {
    patient.close();
    hasty.close();
  }

  @Property(tries = 12, seed = "31")
  void noLemmaPassesThatASmallMarkingRefutes(@ForAll long seed) {
    Trial trial = withInvariants(new Trial(seed));
    NetResult result = verify(hasty, trial);
    Net net = trial.net();
    BruteForce force = new BruteForce(trial, z3);
    Tries.judge(
        trial,
        () -> {
          for (LemmaResult lemma : result.lemmas()) {
            Tries.expect("decided", !lemma.verdict().isError(), 85);
            boolean wantsRun = lemma.lemma().check().isEmpty();
            if (wantsRun ? lemma.verdict().isFailure() : lemma.verdict() == Verdict.PASSED) {
              Query query = queryOf(net, lemma.lemma(), formulas(net.invariants()));
              assertThat(force.answers(query)).as("%s%s", trial, lemma.lemma().name()).isFalse();
            }
          }
        });
  }

  @Property(tries = 30, seed = "32")
  void everyLemmaGetsTheVerdictOfItsOwnQuery(@ForAll long seed) {
    Trial trial = withInvariants(Trial.decidable(seed));
    Net net = trial.net();
    Decider decider = new Decider(net, z3);
    for (LemmaResult lemma : verify(patient, trial).lemmas()) {
      Answer answer =
          decider.decide(queryOf(net, lemma.lemma(), formulas(net.invariants())), ample());
      boolean wantsRun = lemma.lemma().check().isEmpty();
      assertThat(lemma.verdict().isError()).as("%s%s", trial, lemma).isFalse();
      assertThat(lemma.verdict() == Verdict.PASSED)
          .as("%s%s", trial, lemma.lemma().name())
          .isEqualTo(wantsRun == (answer instanceof Answer.Found));
    }
  }

  @Property(tries = 30, seed = "33")
  void theEstablishedInvariantsAreTheLargestInductiveSet(@ForAll long seed) {
    Trial trial = withInvariants(Trial.decidable(seed));
    trial.declare("safety implied by invariants: " + trial.text(Shape.BOOLEAN, 2));
    Net net = trial.net();
    Decider decider = new Decider(net, z3);
    Predicate<Query> possible = query -> decider.decide(query, ample()) instanceof Answer.Found;
    List<Check.Invariant> largest = new ArrayList<>(net.invariants());
    largest.removeIf(one -> possible.test(Query.marking(List.of(net.init()), broken(one))));
    for (int round = 0; round < net.invariants().size(); round++) {
      List<Expr> assumed = formulas(largest);
      largest.removeIf(
          one -> possible.test(new Query(assumed, List.of(net.transitions()), broken(one))));
    }
    NetResult result = verify(patient, trial);
    assertThat(result.standing().map(InvariantSummary::established).orElse(names(net.invariants())))
        .as(trial)
        .isEqualTo(names(largest));
    Expr property = ((Check.Safety) net.checks().get(net.checks().size() - 1)).formula();
    assertThat(last(result).verdict() == Verdict.PASSED)
        .as(trial)
        .isEqualTo(!possible.test(Query.marking(formulas(largest), Exprs.not(property))));
  }

  @Property(tries = 60, seed = "36")
  void whateverItsHintsAProofIsCertifiedExactlyIfEachOfItsLemmasHolds(@ForAll long seed) {
    Trial trial = withInvariants(Trial.decidable(seed));
    Net net = trial.net();
    Decider decider = new Decider(net, z3);
    Predicate<Query> possible = query -> decider.decide(query, ample()) instanceof Answer.Found;
    List<Expr> claimed = new ArrayList<>(formulas(net.invariants()));
    claimed.removeIf(one -> possible.test(Query.marking(List.of(net.init()), Exprs.not(one))));
    IdentityHashMap<Expr, List<List<Expr>>> hints = new IdentityHashMap<>();
    for (Expr invariant : claimed) {
      hints.put(
          invariant,
          net.transitions().stream()
              .map(step -> claimed.stream().filter(other -> !trial.words.oneIn(4)).toList())
              .toList());
    }
    boolean inductive =
        net.transitions().stream()
            .map(step -> Query.step(claimed, step, Exprs.not(Exprs.and(claimed))))
            .noneMatch(possible);

    Answer answer =
        new Certifier(decider, query -> ample(), 1)
            .check(List.of(), claimed, List.of(), new Hints(hints, null));

    Tries.expect("inductive", inductive && !claimed.isEmpty(), 15);
    Tries.expect("not inductive", !inductive, 15);
    assertThat(answer instanceof Answer.Impossible).as(trial).isEqualTo(inductive);
  }

  @Property(tries = 40, seed = "34")
  void strengtheningProvesOnlyWhatHoldsAndItsInvariantsWorkWhenPasted(@ForAll long seed) {
    Trial trial = new Trial(seed, Feature.VALUE_QUANTIFIERS);
    String text = withProperty(trial);
    trial.declare("safety s by strengthening 2: " + text);
    NetResult result = verify(hasty, trial);
    LemmaResult lemma = last(result);
    // With no initial marking the property holds for that reason alone, and nothing is inferred.
    Assume.that(result.lemmas().get(0).verdict() != Verdict.REFUTED);
    Tries.expect("decided", !lemma.verdict().isError(), 50);
    OptionalInt distance = distance(trial, text);
    if (lemma.verdict() == Verdict.PASSED) {
      assertThat(distance).as(trial).isEmpty();
      for (Explanation.Part part : lemma.explanation().orElseThrow().parts()) {
        if (part instanceof Explanation.Code code) {
          trial.declare(code.text());
        }
      }
      trial.declare("safety pasted by invariants: " + text);
      assertThat(verify(patient, trial).lemmas())
          .as(trial)
          .filteredOn(pasted -> pasted.lemma().check().isPresent())
          .allMatch(pasted -> pasted.verdict() == Verdict.PASSED);
    } else if (lemma.verdict() == Verdict.UNKNOWN && !trial.words.has(Feature.COUNTS)) {
      assertThat(distance.orElse(3)).as(trial).isEqualTo(3);
    }
  }

  @Property(tries = 15, seed = "35")
  void inferenceProvesOnlyWhatHolds(@ForAll long seed) {
    Trial trial = new Trial(seed);
    String text = withProperty(trial);
    trial.declare("safety s: " + text);
    Verdict verdict = last(verify(hasty, trial)).verdict();
    Tries.expect("decided", !verdict.isError(), 50);
    if (verdict == Verdict.PASSED) {
      Tries.judge(trial, () -> assertThat(distance(trial, text)).as(trial).isEmpty());
    }
  }

  /** Starts all tokens in one place, and returns a property of those that get to another. */
  private static String withProperty(Trial trial) {
    trial.withTransitions(2, trial.words.oneIn(4) ? Shape.SIGMA2 : Shape.SIGMA1, false);
    String body = new Scope(trial.words).withToken("q").formula(Shape.PI1, 2);
    String start = trial.words.oneIn(2) ? body : "true";
    trial.declare("init (forall q: q in a and " + start + ") and " + trial.text(Shape.PI1, 1));
    return "forall q in b: " + body;
  }

  private static OptionalInt distance(Trial trial, String property) {
    Expr broken = Exprs.not(trial.draft(property));
    return new BruteForce(trial, z3).distance(trial.net().init(), broken, 3);
  }

  /** Invariants that mostly hold initially and read little, so that lemmas pass and are skipped. */
  private static Trial withInvariants(Trial trial) {
    trial.withTransitions(2, trial.atLeast(Shape.SIGMA2), false);
    for (int i = 0; i < 4; i++) {
      String text = trial.text(trial.atLeast(Shape.BOOLEAN), 1 + trial.words.random.nextInt(3));
      trial.declare("invariant i" + i + ": " + text);
      if (!trial.words.oneIn(4)) {
        trial.declare("init " + text);
      }
    }
    return trial;
  }

  /** The runs that make a lemma of vacuity pass, or that refute one of an invariant. */
  private static Query queryOf(Net net, Lemma lemma, List<Expr> invariants) {
    Expr end = lemma.check().map(check -> broken((Check.Invariant) check)).orElse(Exprs.TRUE);
    List<Expr> assumed = lemma.check().isPresent() ? invariants : List.of();
    return lemma
        .transition()
        .map(transition -> Query.step(assumed, transition, end))
        .orElse(Query.marking(List.of(net.init()), end));
  }

  private static NetResult verify(Verifier verifier, Trial trial) {
    NetResult result = verifier.verify(List.of(trial.net())).get(0);
    for (LemmaResult lemma : result.lemmas()) {
      assertThat(lemma.explanation().map(PlainText::of).orElse(""))
          .as(trial)
          .doesNotContain("internal error");
    }
    return result;
  }

  private static LemmaResult last(NetResult result) {
    return result.lemmas().get(result.lemmas().size() - 1);
  }

  private static Expr broken(Check.Invariant invariant) {
    return Exprs.not(invariant.formula());
  }

  private static List<Expr> formulas(List<Check.Invariant> invariants) {
    return invariants.stream().map(Check.Invariant::formula).toList();
  }

  private static List<String> names(List<Check.Invariant> invariants) {
    return invariants.stream().map(Check::name).toList();
  }
}
