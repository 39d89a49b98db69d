package org.cpnverify.explain;

import com.google.common.collect.Iterables;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.cpnverify.explain.Interleaving.Event;
import org.cpnverify.explain.Interleaving.Instance;
import org.cpnverify.explain.Interleaving.Moment;
import org.cpnverify.explain.Interleaving.Standing;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.CodeAction;
import org.cpnverify.model.CodeSite;
import org.cpnverify.model.CodeStep;
import org.cpnverify.model.Color;
import org.cpnverify.model.ControlPoint;
import org.cpnverify.model.Net;
import org.cpnverify.model.Source;

/** Tells the steps of processes in a run as what threads do at lines of the code. */
final class Narrator {
  private static final int MOST_WOKEN = 5;

  private final Net net;
  private final Run run;
  private final Evaluator evaluator;
  private final DisplayNames names;
  private final TimeLimit time;
  private final Map<BigInteger, Instance> threads = new TreeMap<>();

  Narrator(Net net, Run run, Evaluator evaluator, DisplayNames names, TimeLimit time) {
    this.net = net;
    this.run = run;
    this.evaluator = evaluator;
    this.names = names;
    this.time = time;
  }

  Interleaving tell(Trace trace, List<RunStep> steps) {
    List<Moment> moments = new ArrayList<>();
    List<Integer> numbers = Frames.numbers(steps.size());
    for (int i = 0; i < numbers.size(); i++) {
      int number = numbers.get(i);
      Optional<RunStep> step =
          trace.frames().get(i).transition().map(name -> steps.get(number - 1));
      Optional<CodeStep> code = step.flatMap(taken -> net.program().step(taken.transition()));
      moments.add(
          new Moment(
              number == 0 ? BigInteger.ZERO : steps.get(number - 1).total(),
              code.map(own -> thread(step.orElseThrow().firing().taken().get(0))),
              code.map(own -> events(step.orElseThrow(), own)).orElse(List.of()),
              standings(number)));
    }
    Source source = net.program().processes().get(0).position().source();
    return new Interleaving(trace, List.copyOf(threads.values()), moments, source);
  }

  private String thread(int id) {
    return names.token(names.number(id));
  }

  private String thread(Token token) {
    BigInteger last = names.number(token).add(BigInteger.valueOf(token.copies() - 1));
    return thread(token.id()) + (token.copies() == 1 ? "" : ".." + names.token(last));
  }

  private List<Event> events(RunStep step, CodeStep code) {
    Map<CodeSite, Set<String>> bySite = new LinkedHashMap<>();
    for (CodeAction action : code.actions()) {
      CodeSite site =
          bySite.keySet().stream()
              .filter(known -> isSameLine(known, action.site()))
              .findFirst()
              .orElse(action.site());
      time.attempt(() -> text(step, action), Optional.<String>empty())
          .ifPresent(text -> bySite.computeIfAbsent(site, key -> new LinkedHashSet<>()).add(text));
    }
    if (bySite.isEmpty()) {
      bySite.put(code.from().site(), new LinkedHashSet<>(List.of("goes on")));
    }
    if (step.transition().destination(code.from().self()).isEmpty()) {
      Iterables.getLast(bySite.values()).add("and ends");
    }
    List<Event> events = new ArrayList<>();
    bySite.forEach(
        (site, texts) ->
            events.add(
                new Event(
                    site.position().line(), String.join(", ", texts), CodeWords.statement(site))));
    return events;
  }

  private static boolean isSameLine(CodeSite one, CodeSite other) {
    return one.position().line() == other.position().line()
        && one.statement().equals(other.statement());
  }

  /** Empty if the step's path does not take the action. */
  private Optional<String> text(RunStep step, CodeAction action) {
    Bindings bindings = step.bindings(evaluator);
    if (!evaluator.holds(action.when(), step.before(), bindings)) {
      return Optional.empty();
    }
    List<String> values =
        action.terms().stream()
            .map(
                term -> names.of(evaluator.value(term, step.before(), bindings), step.number() - 1))
            .toList();
    String subject = action.subject();
    Optional<String> other = action.other().map(step.arcs()::get).map(this::thread);
    return Optional.of(
        switch (action.kind()) {
          case READ -> "reads " + access(subject, values);
          case WRITE -> "writes " + access(subject, values);
          case SET -> "sets " + access(subject, values);
          case AWAIT -> "gets past await";
          case ASSERT -> "tests the assertion";
          case ENTER -> "enters " + subject;
          case EXIT -> "leaves " + subject;
          case WAIT -> "gives up " + subject + " and waits";
          case WAKE -> "wakes for no reason";
          case NOTIFY -> "notifies " + other.orElse("nobody");
          case NOTIFY_ALL -> "notifies " + woken(step);
          case CALL -> "begins " + subject;
          case RETURN -> "ends " + subject;
          case START -> "starts " + other.orElseThrow() + " (" + subject + ")";
        });
  }

  /** Such as {@code m[1, 2]: 0}, given the keys and then the value. */
  private static String access(String name, List<String> values) {
    int keys = values.size() - 1;
    return entry(name, values.subList(0, keys)) + ": " + values.get(keys);
  }

  static String entry(String name, List<String> keys) {
    return name + (keys.isEmpty() ? "" : keys);
  }

  private String woken(RunStep step) {
    List<String> woken =
        step.changes().stream()
            .filter(change -> change.cause() == RunStep.Cause.BROADCAST)
            .map(change -> thread(change.token()))
            .toList();
    return woken.isEmpty() ? "nobody" : Words.list(woken, MOST_WOKEN);
  }

  private List<Standing> standings(int index) {
    Map<BigInteger, Standing> standings = new TreeMap<>();
    for (Token token : run.markings().get(index).tokens()) {
      net.program()
          .point(token.place())
          .ifPresent(
              point -> {
                Instance thread = new Instance(thread(token), point.process().name());
                threads.putIfAbsent(names.number(token), thread);
                standings.put(
                    names.number(token),
                    new Standing(
                        thread, point.site().position().line(), details(token, point, index)));
              });
    }
    return List.copyOf(standings.values());
  }

  private List<String> details(Token token, ControlPoint point, int index) {
    List<String> details = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    net.program()
        .writtenNames()
        .forEach(
            (name, places) -> {
              if (places.contains(point.place())
                  && !name.equals(point.process().name())
                  && !point.monitors().contains(name)) {
                labels.add(name);
              }
            });
    if (!labels.isEmpty()) {
      details.add("in " + Words.list(labels));
    }
    if (!point.monitors().isEmpty()) {
      details.add("holds " + Words.list(point.monitors()));
    }
    point
        .blocker()
        .filter(blocker -> blocker.kind() == ControlPoint.Blocker.Kind.NOTIFICATION)
        .ifPresent(blocker -> details.add("waits to be notified on " + blocker.subject()));
    for (ControlPoint.Datum datum : point.data()) {
      String value = names.of(token.color(datum.color()), index);
      details.add(
          !datum.isTemporary()
              ? datum.name() + " = " + value
              : CodeWords.isShared(net, datum.name())
                  ? "has read " + datum.name() + ": " + value
                  : "has worked out " + value);
    }

    for (Color color : net.declaredColors()) {
      details.add("this." + color.name() + " = " + names.of(token.color(color), index));
    }
    return details;
  }
}
