package org.cpnverify.conform;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one call of the code says of the net.
 *
 * @param action null if the call only reads, so that its results are closed terms
 * @param caller the thread, if the action needs the token that stands for it
 * @param arguments they hold when the action begins
 * @param results they hold when it ends
 * @param refused whether the code says that the action is not possible
 * @param newcomers the objects in it that have never stood for a token, and so may get one
 */
record Call(
    @Nullable Action action,
    @Nullable Object caller,
    List<Equation> arguments,
    List<Equation> results,
    boolean refused,
    Set<Object> newcomers) {
  /** The action by any caller with any values. */
  static Call of(Action action, @Nullable Object caller) {
    return new Call(action, caller, List.of(), List.of(), false, Set.of());
  }

  boolean changesNothing() {
    return action == null || refused;
  }

  /** The call as if the code had taken the step, and had shown only this. */
  Call taken(List<Equation> someArguments, List<Equation> someResults) {
    return new Call(action, caller, someArguments, someResults, false, newcomers);
  }

  Call withNewcomers(Set<Object> objects) {
    return new Call(action, caller, arguments, results, refused, objects);
  }

  List<Equation> equations() {
    return results.isEmpty()
        ? arguments
        : Stream.concat(arguments.stream(), results.stream()).toList();
  }

  // Written out, since the generated methods are slow until they are compiled.
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Call that
            && Objects.equals(action, that.action)
            && Objects.equals(caller, that.caller)
            && refused == that.refused
            && arguments.equals(that.arguments)
            && results.equals(that.results)
            && newcomers.equals(that.newcomers));
  }

  @Override
  public int hashCode() {
    int who = 31 * Objects.hashCode(action) + Objects.hashCode(caller);
    return 31 * (31 * who + arguments.hashCode()) + results.hashCode();
  }
}
