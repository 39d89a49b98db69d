package org.cpnverify.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Transition;

/** A net's places and transitions, as the table that the page's script draws from. */
final class StructureView {
  private StructureView() {}

  static Map<String, Object> of(Net net, boolean drawn) {
    List<Map<String, Object>> transitions = new ArrayList<>();
    for (Transition transition : net.transitions()) {
      transitions.add(transition(net, transition));
    }
    return View.of("drawn", drawn, "places", net.places(), "transitions", transitions);
  }

  private static Map<String, Object> transition(Net net, Transition transition) {
    List<String> arcs = new ArrayList<>();
    List<String> takes = new ArrayList<>();
    List<String> gives = new ArrayList<>();
    for (Transition.Input input : transition.inputs()) {
      takes.add(input.places() + "(" + input.token() + ")");
      addArcs(arcs, "in", input.places(), input.places().size() > 1);
    }
    for (Transition.Output output : transition.outputs()) {
      gives.add(output.place() + "(" + output.token() + ")");
      addArcs(arcs, "out", PlaceSet.of(output.place()), false);
    }
    List<String> broadcasts = new ArrayList<>();
    for (Transition.Broadcast each : transition.broadcasts()) {
      boolean everywhere = each.places().size() == net.places().size();
      Place destination = each.destination().orElse(null);
      broadcasts.add(
          ("each " + each.token() + (everywhere ? "" : " in " + each.places()))
              + (each.moves() ? " → " + (destination == null ? "none" : destination) : ""));
      if (each.moves() && !everywhere) {
        addArcs(arcs, "in", each.places(), true);
      }
      if (destination != null) {
        addArcs(arcs, "out", PlaceSet.of(destination), true);
      }
    }
    Map<String, Object> view =
        View.of("transition", transition.name(), "arcs", String.join(" ", arcs));
    view.putAll(View.of("takes", side(takes), "gives", side(gives), "broadcasts", broadcasts));
    view.put("position", transition.position());
    return view;
  }

  private static String side(List<String> arcs) {
    return arcs.isEmpty() ? "none" : String.join(", ", arcs);
  }

  /** An arc is optional if the transition may fire and move no token along it. */
  private static void addArcs(
      List<String> arcs, String direction, PlaceSet places, boolean optional) {
    for (Place place : places) {
      arcs.add(direction + ":" + place.index() + (optional ? ":optional" : ""));
    }
  }
}
