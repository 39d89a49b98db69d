package org.cpnverify.conform;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpnverify.explain.ShownRun;
import org.cpnverify.explain.Words;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Extrapolation;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.MapValue;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Stride;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * A run that the verifier has shown, in the terms of a test's own reading of the net. It has the
 * same declarations, but other types, and for processes other places and colors.
 */
final class ForeignRun implements Interpretation {
  private static final int MOST_STEPS = 20_000;

  /** One firing, with the markings around it. */
  record Step(Marking before, Firing firing, Marking after) {}

  final Net source;
  final Evaluator evaluator;
  private final Net net;
  private final Run run;
  private final boolean fromInit;

  ForeignRun(ShownRun shown, int skipped, Net net) {
    this.source = shown.net();
    this.net = net;
    run = shown.run().part(skipped, shown.run().firings().size());
    fromInit = skipped == 0 && shown.isFromInit();
    evaluator = new Evaluator(source, run.interpretation());
    if (!declarations(source).equals(declarations(net))) {
      throw new SetupException(
          "the run is of a net "
              + source.name()
              + " whose declarations are not those of the model "
              + net.name());
    }
  }

  private static List<String> declarations(Net net) {
    List<String> names = new ArrayList<>(List.of(net.name()));
    net.types().forEach(type -> names.add(type.name() + type.members()));
    net.constants().forEach(each -> names.add(each.name() + ": " + each.declared()));
    net.variables().forEach(each -> names.add(each.name() + ": " + each.declared()));
    net.declaredColors().forEach(each -> names.add(each.name() + ": " + each.declared()));
    net.maps().forEach(each -> names.add(each.name() + each.keys() + each.declared()));
    return names;
  }

  boolean hasSteps() {
    return !run.firings().isEmpty();
  }

  Marking last() {
    return Iterables.getLast(run.markings());
  }

  /** Its steps, with every round of its strides. */
  List<Step> steps() {
    if (run.steps().compareTo(BigInteger.valueOf(MOST_STEPS)) > 0) {
      int lastLoop =
          run.firings().size()
              - Iterables.indexOf(
                  Lists.reverse(run.firings()), firing -> firing.stride().isPresent());
      throw new CannotJudgeException(
          "the run has "
              + Words.count(run.steps(), "step")
              + ", which is too long to replay; make the object in the marking after its loop, and replay from("
              + lastLoop
              + ")");
    }
    List<Step> steps = new ArrayList<>();
    add(run, steps);
    return steps;
  }

  private void add(Run part, List<Step> steps) {
    for (int i = 0; i < part.firings().size(); i++) {
      Firing firing = part.firings().get(i);
      Stride stride = firing.stride().orElse(null);
      if (stride == null) {
        steps.add(new Step(part.markings().get(i), firing, part.markings().get(i + 1)));
        continue;
      }
      Extrapolation loop =
          Extrapolation.of(
                  source,
                  run.interpretation(),
                  Deadline.enforced().orElseThrow(),
                  stride.first(),
                  stride.second(),
                  stride.period())
              .orElseThrow();
      for (long round = 0; round < stride.rounds().longValueExact(); round++) {
        add(loop.round(BigInteger.valueOf(round)), steps);
      }
    }
  }

  /** Its first marking. Each token of a crowd is one of its own, and the first keeps the id. */
  Marking start() {
    Marking first = run.first();
    if (first.size() > Firings.MOST_TOKENS) {
      throw new CannotJudgeException(
          "the run starts with "
              + first.size()
              + " tokens, and a test allows "
              + Firings.MOST_TOKENS);
    }
    int nextId =
        1
            + run.markings().stream()
                .flatMap(each -> each.tokens().stream())
                .mapToInt(Token::id)
                .max()
                .orElse(0);
    List<Token> tokens = new ArrayList<>();
    for (Token token : first.tokens()) {
      for (long copy = 0; copy < token.copies(); copy++) {
        tokens.add(token(token, copy == 0 ? token.id() : nextId++));
      }
    }
    return new Marking(
        tokens,
        first.variables().stream().map(this::value).toList(),
        net.maps().stream().map(this::map).toList());
  }

  /** One token like a foreign token or crowd. */
  Token token(Token foreign, int id) {
    return new Token(id, place(foreign.place()), colors(foreign));
  }

  /** A place of a process stands for none here, unless it is the first. */
  private Place place(Place foreign) {
    String name = StartMarking.nameOf(source, foreign);
    return net.places().stream()
        .filter(place -> StartMarking.nameOf(net, place).equals(name) && !name.contains("@"))
        .findFirst()
        .orElseThrow(
            () ->
                new CannotJudgeException(
                    "the run starts with a thread in the middle of its process"));
  }

  /** A color that the other reading has left out gets a plain value. */
  private List<Value> colors(Token token) {
    List<Value> colors = new ArrayList<>();
    for (Color color : net.colors()) {
      Optional<Value> own =
          source.colors().stream()
              .filter(each -> each.name().equals(color.name()))
              .findFirst()
              .map(each -> value(token.color(each)));
      colors.add(
          own.orElseGet(
              () ->
                  elements(color.type()).map(all -> all.get(0)).orElse(Value.of(color.type(), 0))));
    }
    return colors;
  }

  private MapValue map(MapVariable map) {
    MapValue foreign = run.first().maps().get(map.index());
    Optional<Value> usual = foreign.otherEntries();
    if (usual.isEmpty() && fromInit && source.sourceMap().declaration(foreign.map()).isPresent()) {
      List<Value> keys =
          foreign.map().keys().stream()
              .map(
                  type ->
                      foreignElements(type).map(all -> all.get(0)).orElse(Value.of(type.base(), 0)))
              .toList();
      return MapValue.constant(map, value(evaluator.entry(foreign, keys)));
    }
    MapValue own =
        usual.map(entry -> MapValue.constant(map, value(entry))).orElse(MapValue.start(map));
    for (Map.Entry<List<Value>, Value> entry : foreign.entries().entrySet()) {
      own = own.with(entry.getKey().stream().map(this::value).toList(), value(entry.getValue()));
    }
    return own;
  }

  /** The same value in the test's reading. */
  Value value(Value foreign) {
    return translate(foreign, source, net);
  }

  private static Value translate(Value value, Net from, Net to) {
    int index = from.types().indexOf(value.type());
    return index < 0 ? value : new Value(to.types().get(index), value.number());
  }

  @Override
  public Value constant(Expr.Constant constant) {
    return value(run.interpretation().constant(source.constants().get(constant.index())));
  }

  @Override
  public Value apply(FunctionSymbol function, List<Value> arguments) {
    List<Value> foreign = arguments.stream().map(each -> translate(each, net, source)).toList();
    for (MapValue map : run.first().maps()) {
      if (map.map().name().equals(function.name())) {
        return value(evaluator.entry(map, foreign));
      }
    }
    return source.functions().stream()
        .filter(each -> each.name().equals(function.name()))
        .findFirst()
        .map(each -> value(run.interpretation().apply(each, foreign)))
        .orElseThrow(() -> new SetupException("the run has no function " + function.name()));
  }

  @Override
  public Optional<List<Value>> elements(Type opaque) {
    int index = net.types().indexOf(opaque);
    return index < 0
        ? Optional.empty()
        : foreignElements(source.types().get(index))
            .map(all -> all.stream().map(this::value).toList());
  }

  private Optional<List<Value>> foreignElements(Type type) {
    return type.kind() == Type.Kind.OPAQUE && type != Type.REFERENCE
        ? run.interpretation().elements(type)
        : Optional.empty();
  }

  @Override
  public boolean decide(Expr formula) {
    return run.interpretation().decide(formula);
  }
}
