package org.cpnverify.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.ProcessDefinition;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.syntax.Reading;

/** Code that takes every step that it is asked to take, and so follows any net. */
final class IdleCode {
  private final Net net;

  /** By the steps that are bound, the terms that the code can ask for. */
  private final Map<String, List<String>> terms = new LinkedHashMap<>();

  private Model model;

  /** It binds the written transitions, and the methods or else the labels. */
  IdleCode(Path file) {
    Reading reading = NetReader.read(List.of(file), UTF_8).get(0);
    net = reading.net().orElseThrow();
    model = Model.load(file.getParent(), net.name());
    for (Transition transition : net.transitions()) {
      if (net.program().step(transition).isEmpty()) {
        terms.put(transition.name(), termsOf(transition));
      }
    }
    List<String> code = new ArrayList<>(reading.methodsAndLabels());
    if (!net.program().names().keySet().containsAll(code)) {
      code.removeAll(net.program().names().keySet());
    }
    code.forEach(name -> terms.put(name, List.of("this")));
    net.program().processes().forEach(process -> model = model.hide(process.name()));
  }

  private List<String> termsOf(Transition transition) {
    List<Local> locals = new ArrayList<>(transition.parameters());
    transition.inputs().forEach(input -> locals.add(input.token()));
    transition.births().forEach(birth -> locals.add(birth.token()));
    locals.removeIf(Local::isHidden);
    List<String> all = new ArrayList<>();
    for (Local local : locals) {
      all.add(local.name());
      for (Color color : local.type() == Type.TOKEN ? net.declaredColors() : List.<Color>of()) {
        all.add(local.name() + "." + color.name());
      }
    }
    return all;
  }

  /** A small instance, with two tokens wherever init allows that. */
  Model instance() {
    Model small = model;
    for (Expr.Constant constant : net.constants()) {
      small = small.with(constant.name(), 2 + constant.index());
    }
    for (FunctionSymbol function : net.functions()) {
      if (!function.isHidden()) {
        Object result = function.result() == Type.BOOL ? true : 1;
        small = small.function(function.name(), arguments -> result);
        for (Type type : function.parameters()) {
          small = type.kind() == Type.Kind.OPAQUE ? small.values(type.name(), "a", "b") : small;
        }
      }
    }
    List<String> places = new ArrayList<>();
    net.program().processes().stream().map(ProcessDefinition::name).forEach(places::add);
    net.places().stream()
        .filter(place -> net.program().point(place).isEmpty())
        .map(Place::name)
        .forEach(places::add);
    for (String place : places) {
      small = canStart(small.tokens(place, 2)) ? small.tokens(place, 2) : small;
    }
    return small;
  }

  private static boolean canStart(Model model) {
    try (Recording run = model.record()) {
      return run.thread().read("true", () -> true);
    } catch (IllegalArgumentException noStart) {
      return false;
    }
  }

  Model model() {
    return model;
  }

  /** The object under test is the list of the steps that it has taken. */
  Driver<List<String>> driver(Model instance, boolean asks) {
    Driver<List<String>> driver = instance.drive(ArrayList::new);
    for (Map.Entry<String, List<String>> bound : terms.entrySet()) {
      driver =
          driver.on(
              bound.getKey(),
              (calls, step) -> {
                calls.add(bound.getKey());
                if (asks) {
                  bound.getValue().forEach(step::get);
                }
              });
    }
    return driver;
  }
}
