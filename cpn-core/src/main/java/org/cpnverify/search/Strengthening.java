package org.cpnverify.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.logic.Alike;
import org.cpnverify.logic.Cases;
import org.cpnverify.logic.Footprint;
import org.cpnverify.logic.Images;
import org.cpnverify.logic.InexpressibleException;
import org.cpnverify.logic.Simplifier;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Position;
import org.cpnverify.model.Transition;
import org.jspecify.annotations.Nullable;

/**
 * The paper's iterative strengthening. Round i holds the markings from which a run of at most i
 * steps breaks the property, as a list of cases. The property is proved once no step enters that
 * set from outside, and refuted once the set meets {@code init}.
 */
public final class Strengthening {
  /** What came of the rounds. */
  public sealed interface Result {}

  /**
   * The property always holds.
   *
   * @param invariants inductive together with the established ones, with which they imply it
   */
  public record Proved(int rounds, List<Expr> invariants) implements Result {}

  /** A shortest run from {@code init} that breaks the property, replayed by the evaluator. */
  public record Broken(Run run) implements Result {}

  /** The last round that was allowed still leaves a step into the bad markings. */
  public record OutOfRounds(Transition entering) implements Result {}

  /** A query on the way was not decided, or an image could not be written. */
  public record Stuck(Answer.Undecided cause) implements Result {}

  /** The bad markings that one formula describes, and the invariant that excludes them. */
  private record Case(Expr formula, Expr excluded) {
    Case(Expr formula) {
      this(formula, Simplifier.simplify(Exprs.not(formula)));
    }
  }

  /** A transition that may lead into a case from a marking that is not yet known to be bad. */
  private record Entry(Transition transition, Case into, Answer answer) {}

  private final Decider decider;
  private final Net net;
  private final Expr init;
  private final List<Expr> established;
  private final Expr violation;
  private final Position position;
  private final Deadline deadline;
  private final List<Case> cases = new ArrayList<>();
  private Answer.@Nullable Undecided outsideFragment;

  /**
   * @param established invariants that are known to hold, without images
   * @param property without images
   */
  public Strengthening(
      Decider decider,
      List<Expr> established,
      Expr property,
      Position position,
      Deadline deadline) {
    this.decider = decider;
    this.net = decider.net();
    this.init = net.init();
    this.established = established;
    this.violation = Exprs.not(property);
    this.position = position;
    this.deadline = deadline;
  }

  /** Runs the rounds from 0 to {@code most}, and announces each. Call it once. */
  public Result upTo(int most, IntConsumer progress) {
    Result result;
    try {
      result = rounds(most, progress);
    } catch (Deadline.Expired e) {
      return stuck(Answer.Undecided.timeout());
    } catch (InexpressibleException e) {
      String reason = "a weakest precondition that it needs cannot be written";
      result =
          new Stuck(
              new Answer.Undecided(Answer.Cause.OUTSIDE_FRAGMENT, reason, List.of(e.diagnostic())));
    }
    // A search for runs needs neither images nor their negations, so it may succeed even so.
    return result instanceof Stuck && search(most, share(4)) instanceof Answer.Found found
        ? new Broken(found.run())
        : result;
  }

  private Result rounds(int most, IntConsumer progress) {
    List<Case> newest = admit(Cases.of(violation));
    for (int round = 0; ; round++) {
      progress.accept(round);
      Expr reached = Exprs.or(newest.stream().map(Case::formula).toList());
      if (!isImpossible(Query.marking(List.of(init), reached), share(2))) {
        Answer run = search(round, deadline);
        if (run instanceof Answer.Found found) {
          return new Broken(found.run());
        } else if (run instanceof Answer.Undecided undecided) {
          return stuck(undecided);
        }
      }
      List<Entry> entries = entries(newest);
      if (entries.isEmpty()) {
        return certified(round);
      } else if (round == most) {
        return unfinished(entries);
      }
      newest = admit(preconditions(entries));
    }
  }

  private Answer search(int steps, Deadline limit) {
    return decider.shortest(List.of(init), violation, steps, limit).answer();
  }

  /** The older cases need no look: their preconditions are among the cases already. */
  private List<Entry> entries(List<Case> newest) {
    List<Expr> outside = outside(cases);
    List<Entry> entries = new ArrayList<>();
    for (Case into : newest) {
      for (Transition transition : affecting(into.formula())) {
        Answer answer = decide(Query.step(outside, transition, into.formula()), share(4));
        if (!(answer instanceof Answer.Impossible)) {
          entries.add(new Entry(transition, into, answer));
        }
      }
    }
    deadline.check();
    return entries;
  }

  private List<Transition> affecting(Expr formula) {
    Footprint read = Footprint.readBy(formula);
    return net.transitions().stream()
        .filter(transition -> Footprint.changedBy(transition).overlaps(read))
        .toList();
  }

  private List<Expr> preconditions(List<Entry> entries) {
    Images images = new Images(net);
    List<Expr> formulas = new ArrayList<>();
    for (Entry entry : entries) {
      deadline.check();
      Expr pre = images.pre(List.of(entry.transition()), entry.into().formula(), position);
      formulas.addAll(Cases.of(pre));
    }
    return formulas;
  }

  /** Adds the cases that say something new, drops those that they cover, and returns the new. */
  private List<Case> admit(List<Expr> formulas) {
    List<Case> admitted = new ArrayList<>();
    for (Expr formula : formulas) {
      if (!isCovered(formula, cases)) {
        Case added = new Case(formula);
        admitted.add(added);
        cases.add(added);
      }
    }
    for (int i = cases.size() - 2; i >= 0 && !admitted.isEmpty(); i--) {
      Case candidate = cases.remove(i);
      if (isCovered(candidate.formula(), cases)) {
        admitted.removeIf(added -> added == candidate);
      } else {
        cases.add(i, candidate);
      }
    }
    return admitted;
  }

  /** Keeping a case is always sound, so a doubtful one gets little time. */
  private boolean isCovered(Expr formula, List<Case> others) {
    return others.stream().anyMatch(other -> Alike.test(other.formula(), formula))
        || isImpossible(Query.marking(outside(others), formula), share(16));
  }

  private List<Expr> outside(List<Case> excluded) {
    List<Expr> assumptions = new ArrayList<>(established);
    excluded.forEach(one -> assumptions.add(one.excluded()));
    return assumptions;
  }

  private boolean isImpossible(Query query, Deadline limit) {
    return decide(query, limit) instanceof Answer.Impossible;
  }

  private Answer decide(Query query, Deadline limit) {
    Answer answer = decider.decide(query, limit);
    if (outsideFragment == null
        && answer instanceof Answer.Undecided undecided
        && undecided.cause() == Answer.Cause.OUTSIDE_FRAGMENT) {
      outsideFragment = undecided;
    }
    return answer;
  }

  /** Once the rounds have left the fragment, that says more than a time-out does. */
  private Result stuck(Answer.Undecided cause) {
    return new Stuck(
        cause.cause() == Answer.Cause.TIMEOUT && outsideFragment != null ? outsideFragment : cause);
  }

  private Deadline share(int parts) {
    deadline.check();
    return deadline.within(deadline.remaining().dividedBy(parts));
  }

  private Result unfinished(List<Entry> entries) {
    for (Entry entry : entries) {
      if (entry.answer() instanceof Answer.Found) {
        return new OutOfRounds(entry.transition());
      }
    }
    return stuck((Answer.Undecided) entries.get(0).answer());
  }

  /**
   * Checks the invariants as their own lemmas will once they are pasted, so that the proof does not
   * rest on the images or on the simplifier.
   */
  private Result certified(int round) {
    List<Expr> all = outside(cases);
    List<Query> lemmas = new ArrayList<>(List.of(Query.marking(all, violation)));
    for (Case one : cases) {
      Expr broken = Exprs.not(one.excluded());
      lemmas.add(Query.marking(List.of(init), broken));
      affecting(broken).forEach(transition -> lemmas.add(Query.step(all, transition, broken)));
    }
    for (Query lemma : lemmas) {
      Answer answer = decider.decide(lemma, deadline);
      if (!(answer instanceof Answer.Impossible)) {
        return stuck(answer instanceof Answer.Undecided undecided ? undecided : mismatch());
      }
    }
    return new Proved(round, cases.stream().map(Case::excluded).toList());
  }

  private static Answer.Undecided mismatch() {
    return Answer.Undecided.unknown(
        "internal error: the weakest preconditions disagree with the steps; please report this");
  }
}
