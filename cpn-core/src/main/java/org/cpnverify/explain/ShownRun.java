package org.cpnverify.explain;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.MapValue;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Expr;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Net;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/** The run behind a {@link Trace}, with the names that the trace gives to its tokens and values. */
public final class ShownRun {
  /** Implemented by what the public API hands out for a run, so that a replay can get at it. */
  public interface Source {
    ShownRun shown();

    /** How many of its first firings are left out. */
    int skipped();
  }

  private final Net net;
  private final Run run;
  private final DisplayNames names;
  private final List<EntriesRead.Location> entries;
  private final boolean fromInit;

  ShownRun(
      Net net, Run run, DisplayNames names, List<EntriesRead.Location> entries, boolean fromInit) {
    this.net = net;
    this.run = new Run(new Detached(run.interpretation()), run.markings(), run.firings());
    this.names = names;
    this.entries = entries;
    this.fromInit = fromInit;
  }

  public Net net() {
    return net;
  }

  public Run run() {
    return run;
  }

  public boolean isFromInit() {
    return fromInit;
  }

  /** The name of a token, or of the first copy of a crowd. */
  public String token(int id) {
    return names.token(names.number(id));
  }

  /** A value in the marking with this index, as the public API gives it. */
  public synchronized Object value(Value value, int index) {
    return value.toJava(opaque -> names.of(opaque, index));
  }

  /** The entries that play a part, by names such as {@code version[Key#1]}. */
  public synchronized Map<String, Object> entries(int index) {
    Evaluator evaluator = new Evaluator(net, run.interpretation());
    Map<String, Object> values = new LinkedHashMap<>();
    for (EntriesRead.Location entry : entries) {
      if (entry.keys().stream().noneMatch(key -> names.isUnborn(key, index))) {
        List<String> keys = entry.keys().stream().map(key -> names.of(key, index)).toList();
        MapValue map = run.markings().get(index).map(entry.map());
        try {
          values.put(
              Narrator.entry(entry.map().name(), keys),
              value(evaluator.entry(map, entry.keys()), index));
        } catch (CannotJudgeException e) {
          // The trace leaves such an entry out too.
        }
      }
    }
    return values;
  }

  /** An interpretation that any thread may use, after the solver that found it has been closed. */
  private record Detached(Interpretation found) implements Interpretation {
    @Override
    public synchronized Value constant(Expr.Constant constant) {
      return found.constant(constant);
    }

    @Override
    public synchronized Value apply(FunctionSymbol function, List<Value> arguments) {
      return found.apply(function, arguments);
    }

    @Override
    public synchronized Optional<List<Value>> elements(Type opaque) {
      return found.elements(opaque);
    }

    @Override
    public boolean decide(Expr formula) {
      throw new CannotJudgeException("the run reads a quantifier that only its solver could judge");
    }
  }
}
