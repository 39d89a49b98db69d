package org.cpnverify.marking;

import java.util.List;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Value;

/**
 * The choices that make one step of a transition.
 *
 * @param arguments the values of its parameters
 * @param taken for each input, the id of a token that has one copy
 * @param born for each of {@link Transition#births}, the new token
 */
public record Firing(
    Transition transition, List<Value> arguments, List<Integer> taken, List<Token> born) {
  public Firing {
    arguments = List.copyOf(arguments);
    taken = List.copyOf(taken);
    born = List.copyOf(born);
  }
}
