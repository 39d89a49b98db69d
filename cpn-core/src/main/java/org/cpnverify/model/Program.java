package org.cpnverify.model;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What the places and transitions of a net's processes stand for. Nothing that decides or evaluates
 * has to know of it: it gives lemmas their names, and lets reports speak of the code.
 *
 * @param names the places of each process and label, and those that hold each monitor
 * @param guarantees the checks that come unasked, which are among the net's checks too
 * @param guesses closed formulas that are likely to be invariants. A search may start from them,
 *     but must check them like any other.
 * @param statements all those of the processes and methods
 * @param colors those of locals and temporaries, which come after the declared ones
 */
public record Program(
    List<ProcessDefinition> processes,
    Map<String, PlaceSet> names,
    Map<Place, ControlPoint> points,
    Map<Transition, CodeStep> steps,
    List<Guarantee> guarantees,
    List<Expr> guesses,
    List<CodeStatement> statements,
    List<Color> colors) {

  /** That of a net without processes. */
  public static final Program NONE =
      new Program(
          List.of(), Map.of(), Map.of(), Map.of(), List.of(), List.of(), List.of(), List.of());

  /** The hidden name for the places of a method or a label that a test of Java code speaks of. */
  public static String regionName(String methodOrLabel) {
    return "#" + methodOrLabel;
  }

  /** Those places. There are none if no process gets there outside an atomic block. */
  public PlaceSet region(String methodOrLabel) {
    return names.getOrDefault(regionName(methodOrLabel), PlaceSet.of());
  }

  /** The {@link #names} that users wrote. */
  public Map<String, PlaceSet> writtenNames() {
    return Maps.filterKeys(names, name -> !name.startsWith(regionName("")));
  }

  /** Empty for a place that the user declared. */
  public Optional<ControlPoint> point(Place place) {
    return Optional.ofNullable(points.get(place));
  }

  /** Empty for a transition that the user wrote. */
  public Optional<CodeStep> step(Transition transition) {
    return Optional.ofNullable(steps.get(transition));
  }

  /** Empty for a check that the user wrote. */
  public Optional<Guarantee> guarantee(Check check) {
    return guarantees.stream().filter(one -> one.check().name().equals(check.name())).findFirst();
  }

  /** Few names that stand for just these places together: processes, labels and monitors first. */
  public List<String> spell(PlaceSet places) {
    List<Map.Entry<String, PlaceSet>> fitting = new ArrayList<>(writtenNames().entrySet());
    fitting.removeIf(name -> !places.containsAll(name.getValue()));
    fitting.sort(Comparator.comparingInt(name -> -name.getValue().size()));
    BitSet left = places.indices();
    Map<Integer, String> chosen = new TreeMap<>();
    for (Map.Entry<String, PlaceSet> name : fitting) {
      BitSet covered = name.getValue().indices();
      covered.and(left);
      if (!covered.isEmpty()) {
        chosen.put(covered.nextSetBit(0), name.getKey());
        left.andNot(covered);
      }
    }
    for (Place place : places) {
      if (left.get(place.index())) {
        chosen.put(place.index(), place.name());
      }
    }
    return List.copyOf(chosen.values());
  }

  /** The places as in the input language: {@code a} or {@code {a, b}}. */
  public String text(PlaceSet places) {
    List<String> spelt = spell(places);
    return spelt.size() == 1 ? spelt.get(0) : "{" + String.join(", ", spelt) + "}";
  }

  /** The name of a check, as a sentence can hold it. */
  public String subject(Check check) {
    return guarantee(check).isPresent() ? "\"" + check.name() + "\"" : check.name();
  }

  /** The transitions as users count them, in the order in which each group first appears. */
  public List<TransitionGroup> groups(List<Transition> transitions) {
    Map<String, List<Transition>> byName = new LinkedHashMap<>();
    for (Transition transition : transitions) {
      byName.computeIfAbsent(nameOf(transition), name -> new ArrayList<>()).add(transition);
    }
    List<TransitionGroup> groups = new ArrayList<>();
    for (Map.Entry<String, List<Transition>> group : byName.entrySet()) {
      groups.add(
          new TransitionGroup(
              group.getKey(), positionOf(group.getValue().get(0)), group.getValue()));
    }
    return groups;
  }

  /** The name that users know a transition by: that of its process, or else its own. */
  public String nameOf(Transition transition) {
    CodeStep step = steps.get(transition);
    return step == null ? transition.name() : step.from().process().name();
  }

  /** Where the transition, or its process, is declared. */
  public Position positionOf(Transition transition) {
    CodeStep step = steps.get(transition);
    return step == null ? transition.position() : step.from().process().position();
  }
}
