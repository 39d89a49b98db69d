package org.cpnverify.infer.clauses;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.cpnverify.logic.AlphaEquivalence;
import org.cpnverify.logic.NormalForm;
import org.cpnverify.logic.Substitution;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Samples;

/**
 * Guesses a stronger form of a property such as "whoever waits, someone will act". A token in one
 * of the places that the property lists may have decided not to act. So the guess asks for one that
 * passes the test of a step from there, wherever the samples allow that.
 */
final class NarrowedGoal {
  private final Net net;
  private final Expr goal;
  private final Work work;
  private final Predicate<Expr> isRefuted;

  /** What the steps from the places of the witnesses ask of {@link Ledger#TOKEN}. */
  private final SetMultimap<Place, Expr> tests = LinkedHashMultimap.create();

  private final List<Samples.Sample> conceded = new ArrayList<>();
  private final Set<AlphaEquivalence> banned = new HashSet<>();

  /**
   * @param isRefuted tells whether a formula is false in some reachable sample
   */
  NarrowedGoal(Net net, Expr property, Predicate<Expr> isRefuted, Work work) {
    this.net = net;
    this.isRefuted = isRefuted;
    this.work = work;
    goal = NormalForm.of(property);
    Set<Place> places = new HashSet<>();
    for (Expr.TokenQuantifier some : Atoms.subterms(List.of(goal), Expr.TokenQuantifier.class)) {
      places.addAll(some.universal() ? List.of() : some.places().list());
    }
    for (Transition step : net.transitions()) {
      for (Transition.Input input : step.inputs()) {
        Expr test = Tallies.named(Aftermath.testOf(step, input.token()), input.token());
        if (!Exprs.is(test, true) && !Atoms.isHidden(test)) {
          input.places().list().stream()
              .filter(places::contains)
              .forEach(at -> tests.put(at, test));
        }
      }
    }
  }

  /** The narrowest form that the samples allow, if it rules out this marking. */
  Optional<ClauseSpace.Guess> against(Samples.Sample marking) {
    Map<Place, Expr> chosen = new HashMap<>();
    for (Place place : tests.keySet()) {
      for (Expr test : tests.get(place)) {
        chosen.put(place, test);
        Expr guess = narrowed(goal, chosen);
        if (!wasConceded(guess) && !isRefuted.test(guess)) {
          break;
        }
        chosen.remove(place);
      }
    }
    Expr guess = narrowed(goal, chosen);
    return !chosen.isEmpty()
            && !banned.contains(new AlphaEquivalence(guess))
            && fails(guess, marking)
        ? Optional.of(new Narrowed(this, guess))
        : Optional.empty();
  }

  /** Has later guesses allow the markings of the run. */
  void concede(Run run) {
    run.markings()
        .forEach(marking -> conceded.add(new Samples.Sample(run.interpretation(), marking)));
  }

  private boolean wasConceded(Expr guess) {
    return conceded.stream().anyMatch(sample -> fails(guess, sample));
  }

  private boolean fails(Expr guess, Samples.Sample sample) {
    try {
      return !new Evaluator(net, sample.interpretation(), work.deadline())
          .holds(guess, sample.marking());
    } catch (CannotJudgeException e) {
      return false;
    }
  }

  private static Expr narrowed(Expr formula, Map<Place, Expr> chosen) {
    if (!(formula instanceof Expr.TokenQuantifier some) || some.universal()) {
      return Exprs.mapChildren(formula, part -> narrowed(part, chosen));
    }
    Map<Expr, PlaceSet> byTest = new LinkedHashMap<>();
    for (Place place : some.places().list()) {
      byTest.merge(chosen.getOrDefault(place, Exprs.TRUE), PlaceSet.of(place), PlaceSet::union);
    }
    Substitution naming = Substitution.NONE.with(Ledger.TOKEN, some.local());
    List<Expr> ways = new ArrayList<>();
    byTest.forEach(
        (test, places) ->
            ways.add(
                Exprs.exists(some.local(), places, Exprs.and(some.body(), naming.apply(test)))));
    return Substitution.NONE.apply(Exprs.or(ways));
  }

  private record Narrowed(NarrowedGoal source, Expr formula) implements ClauseSpace.Guess {
    @Override
    public int complexity() {
      return Atoms.FAR;
    }

    @Override
    public boolean isRefuted() {
      return source.wasConceded(formula);
    }

    @Override
    public boolean isHard() {
      return true;
    }

    @Override
    public void ban() {
      source.banned.add(new AlphaEquivalence(formula));
    }
  }
}
