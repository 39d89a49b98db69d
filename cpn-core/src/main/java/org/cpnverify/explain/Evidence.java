package org.cpnverify.explain;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.cpnverify.explain.Justification.Claim;
import org.cpnverify.logic.Images;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Expr;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Guarantee;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * A run made ready to show, and why a formula is true or false at its end.
 *
 * <p>Making one may take long, and polls the deadline that is being enforced. If that expires, the
 * run is still shown, with fewer reasons.
 *
 * @param trace a {@link Trace}, or for a net with processes an {@link Interleaving}
 * @param culprit the text of the formula's first false conjunct, or of all of it if it is true
 * @param isPart whether the formula has other conjuncts
 * @param reasons why the culprit has its value
 * @param obstacle why the reasons were cut short, if they were
 * @param suspects the transitions of the run, and what they did to the data that the culprit reads
 * @param breach how the code breaks the formula, if that is a property which came unasked
 */
public record Evidence(
    Explanation.Part trace,
    BigInteger steps,
    Optional<Transition> lastStep,
    String culprit,
    boolean isPart,
    List<String> reasons,
    Optional<String> obstacle,
    List<Suspect> suspects,
    Optional<Breach> breach) {
  private static final int MOST_CALLS = 40;

  /** Only so many steps at the end of a run are searched for the entries that they read. */
  private static final int MOST_TRACED = 300;

  /** The title of the first marking of a run from {@code init}. */
  public static final String FROM_INIT = "At the start, as init allows";

  public Evidence {
    reasons = List.copyOf(reasons);
    suspects = List.copyOf(suspects);
  }

  /**
   * Describes a run that has been replayed.
   *
   * @param title what the first marking is
   * @param start a formula whose data is worth seeing in the first marking
   * @param end the formula to judge in the last marking
   */
  public static Evidence of(Net net, Run run, String title, Expr start, Expr end) {
    return describe(net, run, title, Optional.of(start), end, new DisplayNames(net, run));
  }

  /**
   * Describes a counterexample to induction: a step from a marking in which all invariants hold to
   * one in which this one does not. The data of the broken part is shown on both sides.
   */
  public static Evidence ofInductionStep(Net net, Run step, Expr invariant) {
    return describe(
        net,
        step,
        "Before, with every invariant true",
        Optional.empty(),
        invariant,
        new DisplayNames(net, step));
  }

  @SuppressWarnings("ReferenceEquality") // A check is known by its very formula.
  static Evidence describe(
      Net net, Run run, String title, Optional<Expr> start, Expr end, DisplayNames names) {
    Calls calls = new Calls(run.interpretation());
    Evaluator evaluator = new Evaluator(net, calls);

    // What this one asks of functions is no part of the run, and is not among the givens.
    Evaluator unrecorded = new Evaluator(net, run.interpretation());
    WitnessSearch witnesses = new WitnessSearch(net, run, unrecorded);
    Justification reasons = new Justification(net, evaluator, witnesses, run.last(), names);
    // The first round of a stride comes before it, and tells what its transitions read and write.
    List<RunStep> steps = RunStep.of(run).stream().filter(step -> !step.isStride()).toList();
    Phrase whole = Phrase.of(net, end);

    TimeLimit time = new TimeLimit();
    Optional<Claim> claim =
        time.attempt(() -> Optional.of(reasons.failingConjunct(whole)), Optional.empty());
    Expr focus = time.attempt(() -> claim.map(reasons::focus).orElse(end), end);
    Supplier<DataRead> read = Suppliers.memoize(() -> DataRead.of(net, run.last(), focus));
    Relevance relevance =
        time.attempt(
            () -> Relevance.of(net, run, start.orElse(focus), read.get()), Relevance.everything());
    EntriesRead entries = new EntriesRead(unrecorded, witnesses);
    Writes writes = new Writes(unrecorded, relevance, entries);
    Images images = new Images(net);
    boolean hasMaps = !net.maps().isEmpty();
    if (hasMaps) {
      time.attempt(() -> entries.add(images.expand(focus), run.last(), Bindings.NONE));
    }
    List<Suspect> suspects =
        time.attempt(
            () -> Suspect.of(net, unrecorded, steps, read.get(), entries), Suspect.of(steps));
    if (hasMaps) {
      time.attempt(
          () -> {
            Lists.reverse(steps).stream().limit(MOST_TRACED).forEach(writes::traceBack);
            start.ifPresent(
                formula -> entries.add(images.expand(formula), run.first(), Bindings.NONE));
          });
    }

    // The frames come before the reasons, so that opaque values are numbered in the order shown.
    Frames maker =
        new Frames(net, run, relevance, names, new StepData(net, run, writes, names, time));
    List<Trace.Frame> frames = new ArrayList<>(List.of(maker.first(title)));
    frames.addAll(maker.steps(RunStep.of(run)));
    Optional<Guarantee> guarantee =
        net.program().guarantees().stream().filter(one -> one.check().formula() == end).findFirst();
    if (guarantee.isEmpty()) {
      time.attempt(() -> claim.ifPresent(reasons::explain));
    }
    if (!net.functions().isEmpty()) {
      // Firing the steps once more tells which function values they use.
      time.attempt(() -> evaluator.replays(run));
    }

    ShownRun shown =
        new ShownRun(net, run, names, List.copyOf(entries.locations()), title.equals(FROM_INIT));
    Phrase culprit = claim.map(Claim::phrase).orElse(whole);
    Trace trace = new Trace(calls.givens(net, relevance, names), frames, 0, shown);
    Explanation.Part told =
        net.program().processes().isEmpty()
            ? trace
            : new Narrator(net, run, unrecorded, names, time).tell(trace, RunStep.of(run));
    Breaches breaches = new Breaches(net, unrecorded, run.last(), names);
    Optional<Breach> breach =
        guarantee.flatMap(broken -> time.attempt(() -> breaches.of(broken), Optional.empty()));
    return new Evidence(
        told,
        run.steps(),
        steps.stream().map(RunStep::transition).reduce((earlier, later) -> later),
        culprit.source(),
        !culprit.equals(whole),
        reasons.lines(),
        time.obstacle(),
        suspects,
        breach);
  }

  /** An interpretation that remembers which function values were asked for. */
  private static final class Calls implements Interpretation {
    private record Call(FunctionSymbol function, List<Value> arguments) {}

    private final Interpretation interpretation;
    private final Map<Call, Value> results = new LinkedHashMap<>();

    Calls(Interpretation interpretation) {
      this.interpretation = interpretation;
    }

    @Override
    public Value constant(Expr.Constant constant) {
      return interpretation.constant(constant);
    }

    @Override
    public Value apply(FunctionSymbol function, List<Value> arguments) {
      Value result = interpretation.apply(function, arguments);
      if (!function.isHidden()) {
        results.put(new Call(function, List.copyOf(arguments)), result);
      }
      return result;
    }

    @Override
    public Optional<List<Value>> elements(Type opaque) {
      return interpretation.elements(opaque);
    }

    @Override
    public boolean decide(Expr formula) {
      return interpretation.decide(formula);
    }

    List<String> givens(Net net, Relevance relevance, DisplayNames names) {
      List<String> givens = new ArrayList<>();
      for (Expr.Constant constant : net.constants()) {
        if (relevance.includes(constant)) {
          givens.add(constant.name() + " = " + names.of(constant(constant)));
        }
      }
      results.entrySet().stream()
          .filter(result -> net.functions().contains(result.getKey().function()))
          .filter(result -> relevance.includes(result.getKey().function()))
          .limit(MOST_CALLS)
          .forEach(result -> givens.add(given(result.getKey(), result.getValue(), names)));
      return givens;
    }

    private static String given(Call call, Value result, DisplayNames names) {
      List<String> arguments = call.arguments().stream().map(names::of).toList();
      return call.function().name()
          + "("
          + String.join(", ", arguments)
          + ") = "
          + names.of(result);
    }
  }
}
