package org.cpnverify.explain;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.cpnverify.logic.Images;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;

/** A run that is shown together with remarks on its markings, so that all use the same names. */
final class Scene {
  final Net net;
  final Run run;
  final Evaluator evaluator;
  final TimeLimit time = new TimeLimit();
  private final DisplayNames names;

  Scene(Net net, Run run) {
    this.net = net;
    this.run = run;
    evaluator = new Evaluator(net, run.interpretation());
    names = new DisplayNames(net, run);
  }

  /**
   * The run, which repeats from the marking with this index on, unless that is the last.
   *
   * @param reads a closed formula whose data is worth seeing
   */
  Explanation.Part told(String title, Expr reads, int loopStart) {
    // Of a conjunction, only the data of the first false part would be shown.
    Expr whole = Exprs.equal(reads, Exprs.TRUE);
    Explanation.Part told =
        Evidence.describe(net, run, title, Optional.of(whole), whole, names).trace();
    List<Integer> shown = Frames.numbers(run.firings().size());
    int repeated = shown.contains(loopStart) ? shown.size() - 1 - shown.indexOf(loopStart) : 0;
    UnaryOperator<Trace> looping =
        trace -> new Trace(trace.givens(), trace.frames(), repeated, trace.source());
    return told instanceof Interleaving code
        ? new Interleaving(
            looping.apply(code.trace()), code.threads(), code.moments(), code.source())
        : looping.apply((Trace) told);
  }

  Marking marking(int index) {
    return run.markings().get(index);
  }

  int steps() {
    return run.firings().size();
  }

  /** The name of a token, or of the first copy of a crowd. */
  String name(int id) {
    return names.token(names.number(id));
  }

  String name(Local local, Bindings bindings) {
    return names.of(local, bindings);
  }

  /** The tokens of a marking, in the order of their names. */
  List<Token> tokens(int index) {
    return marking(index).tokens().stream().sorted(Comparator.comparing(names::number)).toList();
  }

  /** Such as {@code at the start} or {@code after step 3}. */
  static String when(int index) {
    return index == 0 ? "at the start" : "after step " + index;
  }

  /** Why a formula has the value that it has in a marking. */
  List<String> reasons(Phrase formula, int index, Bindings bindings) {
    Justification reasons =
        new Justification(
            net, evaluator, new WitnessSearch(net, run, evaluator), marking(index), names);
    List<String> taken = Exprs.freeLocals(formula.meaning()).stream().map(formula::name).toList();
    time.attempt(() -> reasons.explain(formula, bindings, taken));
    return reasons.lines();
  }

  /** Whether the formula, which may hold images, is true in a marking. */
  boolean holds(Expr formula, int index, Bindings bindings) {
    return evaluator.holds(new Images(net).expand(formula), marking(index), bindings);
  }
}
