package org.cpnverify;

import com.google.common.collect.ImmutableMap;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.cpnverify.explain.ShownRun;
import org.cpnverify.explain.Trace;
import org.cpnverify.explain.Words;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Stride;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.ControlPoint;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Value;
import org.cpnverify.simulate.State;
import org.cpnverify.testing.Step;

/** The run of a trace, from the marking with the index {@code skipped} on. */
record RunData(Trace trace, int skipped) implements NetRun, ShownRun.Source {
  @Override
  public ShownRun shown() {
    return trace.source();
  }

  private Net model() {
    return shown().net();
  }

  private Run run() {
    return shown().run();
  }

  @Override
  public String net() {
    return model().name();
  }

  @Override
  public boolean isFromInit() {
    return skipped == 0 && shown().isFromInit();
  }

  @Override
  public Map<String, Object> constants() {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Expr.Constant constant : model().constants()) {
      values.put(constant.name(), shown().value(run().interpretation().constant(constant), 0));
    }
    return ImmutableMap.copyOf(values);
  }

  @Override
  public State start() {
    return state(skipped);
  }

  @Override
  public List<Step> steps() {
    return IntStream.range(skipped, run().firings().size()).mapToObj(this::step).toList();
  }

  @Override
  public OptionalInt loopStart() {
    return trace.loopFiring().stream()
        .map(start -> start - skipped)
        .filter(start -> start >= 0)
        .findFirst();
  }

  @Override
  public NetRun from(int index) {
    Objects.checkIndex(index, run().firings().size() - skipped + 1);
    return new RunData(trace, skipped + index);
  }

  private Step step(int index) {
    Firing firing = run().firings().get(index);
    Transition transition = firing.transition();
    Map<Local, Object> chosen = new LinkedHashMap<>();
    for (int i = 0; i < firing.arguments().size(); i++) {
      chosen.put(transition.parameters().get(i), shown().value(firing.arguments().get(i), index));
    }
    firing.arcs().forEach((name, id) -> chosen.put(name, shown().token(id)));
    Map<String, Object> choices = new LinkedHashMap<>();
    chosen.keySet().removeIf(Local::isHidden);
    chosen.forEach((name, value) -> choices.putIfAbsent(name.name(), value));
    return new Step(
        firing.transitions().stream().map(model().program()::nameOf).toList(),
        firing.stride().map(Stride::rounds).orElse(BigInteger.ONE),
        firing.stride().isPresent() ? 0 : transition.position().line(),
        ImmutableMap.copyOf(choices),
        state(index + 1));
  }

  private State state(int index) {
    Marking marking = run().markings().get(index);
    Map<String, Object> variables = new LinkedHashMap<>();
    for (Expr.Variable variable : model().variables()) {
      Value value = marking.variables().get(variable.index());
      variables.put(variable.name(), shown().value(value, index));
    }
    variables.putAll(shown().entries(index));
    return new State(
        ImmutableMap.copyOf(variables),
        marking.tokens().stream().map(token -> token(token, index)).toList());
  }

  private Token token(org.cpnverify.marking.Token token, int index) {
    Optional<ControlPoint> point = model().program().point(token.place());
    Map<String, Object> colors = new LinkedHashMap<>();
    for (Color color : model().declaredColors()) {
      colors.put(color.name(), shown().value(token.color(color), index));
    }
    for (ControlPoint.Datum local : point.map(ControlPoint::data).orElse(List.of())) {
      if (!local.isTemporary()) {
        colors.put(local.color().name(), shown().value(token.color(local.color()), index));
      }
    }
    return new Token(
        shown().token(token.id()),
        point.map(at -> at.process().name()).orElse(token.place().name()),
        ImmutableMap.copyOf(colors),
        token.copies());
  }

  @Override
  public String toString() {
    return "a run of " + Words.count(run().firings().size() - skipped, "step") + " of " + net();
  }
}
