package org.cpnverify.explain;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpnverify.model.CodeAction;
import org.cpnverify.model.CodeSite;
import org.cpnverify.model.ControlPoint;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.Transition;

/** Words for the places, colors and transitions of processes, whose own names users never wrote. */
public final class CodeWords {
  private static final int LONGEST_STATEMENT = 80;
  private static final Pattern GENERATED =
      Pattern.compile("\\p{javaJavaIdentifierPart}+(@\\p{javaJavaIdentifierPart}+)+");

  private CodeWords() {}

  /** Such as {@code idle} or {@code Client at line 7}. */
  static String place(Net net, Place place) {
    return net.program()
        .point(place)
        .map(point -> point.process().name() + " at " + line(point.site()))
        .orElse(place.name());
  }

  /** Such as {@code enter} or {@code Client at line 7}. */
  static String transition(Net net, Transition transition) {
    return net.program().nameOf(transition)
        + net.program().step(transition).map(step -> " at " + line(step.site())).orElse("");
  }

  static String line(CodeSite site) {
    return "line " + site.position().line();
  }

  static String statement(CodeSite site) {
    return Words.abridge(site.statement().text(), LONGEST_STATEMENT);
  }

  /** Comments that say what the names with an {@code @} in some declarations stand for. */
  public static List<String> legend(Net net, String declarations) {
    Set<String> used =
        GENERATED
            .matcher(declarations)
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toSet());
    Set<String> places = new LinkedHashSet<>();
    Set<String> colors = new LinkedHashSet<>();
    for (ControlPoint point : net.program().points().values()) {
      if (used.contains(point.place().name())) {
        places.add(
            "// "
                + point.place()
                + ": "
                + line(point.site())
                + ", "
                + next(net, point)
                + ": "
                + statement(point.site()));
      }
      for (ControlPoint.Datum datum : point.data()) {
        if (datum.isTemporary() && used.contains(datum.color().name())) {
          colors.add(
              "// "
                  + datum.color().name()
                  + ": "
                  + (isShared(net, datum.name())
                      ? "the value of " + datum.name() + " that a statement has read"
                      : "a value that a statement has worked out"));
        }
      }
    }
    return Stream.concat(places.stream(), colors.stream()).toList();
  }

  /** Whether the name is that of a variable or a map. */
  static boolean isShared(Net net, String name) {
    return net.variables().stream().anyMatch(variable -> variable.name().equals(name))
        || net.maps().stream().anyMatch(map -> map.name().equals(name));
  }

  /**
   * What an instance at the point is about to do, which tells apart the points of one statement.
   */
  private static String next(Net net, ControlPoint point) {
    Optional<CodeAction> first =
        net.program().steps().values().stream()
            .filter(step -> step.from().place().equals(point.place()))
            .flatMap(step -> step.actions().stream())
            .filter(action -> action.kind() != CodeAction.Kind.SET)
            .findFirst();
    return first.map(CodeWords::before).orElse("before");
  }

  private static String before(CodeAction action) {
    return switch (action.kind()) {
      case READ -> "before it reads " + action.subject();
      case WRITE -> "before it writes " + action.subject();
      case ENTER -> "before it enters " + action.subject();
      case EXIT -> "before it leaves " + action.subject();
      case WAIT -> "before it waits";
      case WAKE -> "while it waits";
      case SET, AWAIT, ASSERT, NOTIFY, NOTIFY_ALL, START, CALL, RETURN -> "before";
    };
  }
}
