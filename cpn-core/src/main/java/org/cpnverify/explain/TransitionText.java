package org.cpnverify.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.cpnverify.logic.Printer;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;

/** A transition in the input language, with its defines written out and a clause to a line. */
final class TransitionText {
  private static final int LONGEST_LINE = 400;

  private final Net net;
  private final Printer printer;

  private TransitionText(Net net) {
    this.net = net;
    printer = new Printer(net);
  }

  static String of(Net net, Transition transition) {
    return new TransitionText(net)
        .lines(transition).stream()
            .map(line -> Words.abridge(line, LONGEST_LINE))
            .collect(Collectors.joining("\n  "));
  }

  private List<String> lines(Transition transition) {
    List<String> lines = new ArrayList<>(List.of(header(transition)));
    lines.add(when(transition.guard()));
    lines.add(assignments(transition.assignments()));
    transition.broadcasts().forEach(each -> lines.add(broadcast(each)));
    return lines.stream().filter(line -> !line.isEmpty()).map(String::strip).toList();
  }

  private static String header(Transition transition) {
    List<String> parameters =
        transition.parameters().stream().map(one -> one.name() + ": " + one.type()).toList();
    List<String> takes =
        transition.inputs().stream().map(arc -> arc.places() + "(" + arc.token() + ")").toList();
    List<String> gives =
        transition.outputs().stream().map(arc -> arc.place() + "(" + arc.token() + ")").toList();
    return ("transition " + transition.name())
        + (parameters.isEmpty() ? "" : "(" + String.join(", ", parameters) + ")")
        + (takes.isEmpty() && gives.isEmpty() ? "" : ": " + side(takes) + " -> " + side(gives));
  }

  private static String side(List<String> arcs) {
    return arcs.isEmpty() ? "none" : String.join(", ", arcs);
  }

  private String broadcast(Transition.Broadcast each) {
    boolean everywhere = each.places().size() == net.places().size();
    return ("each " + each.token() + (everywhere ? "" : " in " + each.places()))
        + when(each.condition())
        + (each.removes() ? " -> none" : each.destination().map(to -> " -> " + to).orElse(""))
        + assignments(each.assignments());
  }

  private String when(Expr condition) {
    return Exprs.is(condition, true) ? "" : " when " + printer.print(condition);
  }

  private String assignments(List<Transition.Assignment> assignments) {
    List<String> texts =
        assignments.stream()
            .map(one -> printer.print(one.target()) + " := " + printer.print(one.value()))
            .toList();
    return texts.isEmpty() ? "" : " do " + String.join(", ", texts);
  }
}
