package org.cpnverify.conform;

import com.google.common.base.Splitter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cpnverify.model.Expr;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.ProcessDefinition;
import org.cpnverify.model.Type;
import org.cpnverify.syntax.Reading;
import org.jspecify.annotations.Nullable;

/** What a test says of a net: the instance that its code stands for, and the hidden steps. */
public final class Setup {
  final Reading reading;
  final Net net;

  /** Of constants, and of variables at the start. */
  final Map<String, @Nullable Object> values = new LinkedHashMap<>();

  /** By the name of a place or a process, the colors that are given for each of its tokens. */
  final Map<String, List<Map<String, ?>>> tokens = new LinkedHashMap<>();

  final Map<String, List<?>> elements = new HashMap<>();

  /** Of functions, and of maps at the start. */
  final Map<String, Function<List<Object>, ?>> functions = new HashMap<>();

  final Set<String> hidden = new LinkedHashSet<>();

  /** The places whose tokens are the threads that call the code, if the test has said. */
  @Nullable List<String> callers;

  Duration timeout = Duration.ofSeconds(30);

  public Setup(Reading reading) {
    this.reading = reading;
    this.net = reading.net().orElseThrow(() -> SetupException.of(reading.errors()));
  }

  public Setup copy() {
    Setup copy = new Setup(reading);
    copy.values.putAll(values);
    copy.tokens.putAll(tokens);
    copy.elements.putAll(elements);
    copy.functions.putAll(functions);
    copy.hidden.addAll(hidden);
    copy.callers = callers;
    copy.timeout = timeout;
    return copy;
  }

  public String name() {
    return net.name();
  }

  public Duration timeout() {
    return timeout;
  }

  public void setTimeout(Duration time) {
    if (time.isNegative() || time.isZero()) {
      throw new SetupException("a timeout must be positive, but it is " + time);
    }
    timeout = time;
  }

  public void setValue(String name, @Nullable Object value) {
    require(
        "constant or variable",
        name,
        net.constants().stream().map(Expr.Constant::name),
        net.variables().stream().map(Expr.Variable::name));
    values.put(name, value);
  }

  public void setTokens(String place, int count) {
    if (count < 0 || count > Firings.MOST_TOKENS) {
      throw new SetupException(
          "a place starts with 0 to " + Firings.MOST_TOKENS + " tokens in a test, not " + count);
    }
    setTokens(place, Collections.nCopies(count, Map.of()));
  }

  public void setTokens(String place, List<? extends Map<String, ?>> colors) {
    require("place or process", place, placeNames(), processNames());
    List<Map<String, ?>> copies = new ArrayList<>();
    colors.forEach(each -> copies.add(new LinkedHashMap<>(each)));
    tokens.put(place, copies);
  }

  public void setElements(String type, List<?> objects) {
    Stream<Type> opaque = net.types().stream().filter(each -> each.kind() == Type.Kind.OPAQUE);
    require("opaque type", type, opaque.map(Type::name), Stream.empty());
    if (objects.isEmpty() || Set.copyOf(objects).size() < objects.size()) {
      throw new SetupException(type + " needs at least one value, and no two may be equal");
    }
    elements.put(type, List.copyOf(objects));
  }

  public void setFunction(String name, Function<List<Object>, ?> function) {
    require(
        "function or map",
        name,
        net.functions().stream().filter(each -> !each.isHidden()).map(FunctionSymbol::name),
        net.maps().stream().map(MapVariable::name));
    functions.put(name, Objects.requireNonNull(function));
  }

  public void hide(List<String> names) {
    for (String name : names) {
      require("transition, process, method or label", name, stepNames().stream(), processNames());
      hidden.add(name);
    }
  }

  public void setCallers(List<String> places) {
    places.forEach(place -> require("place", place, placeNames(), Stream.empty()));
    callers = List.copyOf(places);
  }

  /** The transitions, methods or labels that a test means by a name such as {@code a | b}. */
  public List<String> alternatives(String name) {
    List<String> names = Splitter.on('|').trimResults().splitToList(name);
    for (String each : names) {
      SetupException.requireAmong(net, "transition, method or label", each, stepNames());
    }
    if (hidden.containsAll(names)) {
      throw new SetupException(
          name + " is hidden, so the net may take it at any time and a call of it shows nothing");
    }
    return names;
  }

  private Set<String> stepNames() {
    Set<String> names = new LinkedHashSet<>();
    net.transitions().stream()
        .filter(transition -> net.program().step(transition).isEmpty())
        .forEach(transition -> names.add(transition.name()));
    names.addAll(reading.methodsAndLabels());
    return names;
  }

  private Stream<String> placeNames() {
    return net.places().stream()
        .filter(place -> net.program().point(place).isEmpty())
        .map(Place::name);
  }

  private Stream<String> processNames() {
    return net.program().processes().stream().map(ProcessDefinition::name);
  }

  private void require(String kind, String name, Stream<String> some, Stream<String> more) {
    SetupException.requireAmong(net, kind, name, Stream.concat(some, more).toList());
  }
}
