package org.cpnverify.marking;

import java.math.BigInteger;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Position;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Value;
import org.cpnverify.model.Weights;

/**
 * The choices that make one step of a transition.
 *
 * @param arguments the values of its parameters
 * @param taken for each input, the id of a token that has one copy
 * @param born for each of {@link Transition#births}, the new token
 * @param removed for the weights on the left: how many copies go, by the id of a token that no
 *     input takes. A crowd that loses only some of its copies keeps its id.
 * @param created for the weights on the right: the new tokens and crowds, in any order
 * @param stride present if this is no single step, but stands for all those of a stride
 */
public record Firing(
    Transition transition,
    List<Value> arguments,
    List<Integer> taken,
    List<Token> born,
    Map<Integer, Long> removed,
    List<Token> created,
    Optional<Stride> stride) {
  /** What a stride has in place of a transition. It does nothing, and cannot fire. */
  private static final Transition LOOP =
      new Transition(
          "more rounds of that loop",
          List.of(),
          List.of(),
          List.of(),
          Weights.NONE,
          Exprs.FALSE,
          Exprs.TRUE,
          List.of(),
          List.of(),
          Position.GENERATED);

  public Firing {
    arguments = List.copyOf(arguments);
    taken = List.copyOf(taken);
    born = List.copyOf(born);
    removed = removed.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(removed));
    created = List.copyOf(created);
  }

  /** A firing of a transition. */
  public Firing(
      Transition transition,
      List<Value> arguments,
      List<Integer> taken,
      List<Token> born,
      Map<Integer, Long> removed,
      List<Token> created) {
    this(transition, arguments, taken, born, removed, created, Optional.empty());
  }

  /** A firing of a transition without weights. */
  public Firing(
      Transition transition, List<Value> arguments, List<Integer> taken, List<Token> born) {
    this(transition, arguments, taken, born, Map.of(), List.of());
  }

  /** A stride, after which these tokens have ids that are new to the run. */
  public static Firing of(Stride stride, List<Token> newcomers) {
    return new Firing(
        LOOP, List.of(), List.of(), List.of(), Map.of(), newcomers, Optional.of(stride));
  }

  /** The id of the token that each name on an arc stands for, in the order of the arcs. */
  public Map<Local, Integer> arcs() {
    Map<Local, Integer> arcs = new LinkedHashMap<>();
    for (int i = 0; i < taken.size(); i++) {
      arcs.put(transition.inputs().get(i).token(), taken.get(i));
    }
    List<Transition.Output> births = transition.births();
    for (int i = 0; i < births.size(); i++) {
      arcs.put(births.get(i).token(), born.get(i).id());
    }
    return arcs;
  }

  /** How many steps it stands for. */
  public BigInteger steps() {
    return stride.map(Stride::steps).orElse(BigInteger.ONE);
  }

  /** The transitions that it fires. */
  public List<Transition> transitions() {
    return stride.map(Stride::loop).orElse(List.of(transition));
  }
}
