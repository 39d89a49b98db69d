package org.cpnverify.conform;

import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * A marking and the choices of one step from it, in which the terms of a test have their values.
 */
final class StepScope {
  /** The objects that tokens stand for. It grows as equations are matched. */
  final Map<Integer, Object> names;

  final @Nullable Firing firing;

  private final Conformance test;
  private final Marking marking;

  private final Supplier<Bindings> bindings;

  /** With no firing, terms are closed. Its guard need not be true. */
  StepScope(
      Conformance test, Marking marking, Map<Integer, Object> names, @Nullable Firing firing) {
    this.test = test;
    this.marking = marking;
    this.names = new HashMap<>(names);
    this.firing = firing;
    bindings =
        Suppliers.memoize(
            () ->
                firing == null
                    ? Bindings.NONE
                    : test.instance.evaluator.bindings(marking, firing).orElseThrow());
  }

  StepTerms.Meaning meaning(String text) {
    return test.terms.of(firing == null ? null : firing.transition(), text);
  }

  Value value(StepTerms.Meaning meaning) {
    return test.instance.evaluator.value(meaning.term(), marking, bindings.get());
  }

  /** The token that a term stands for. It is empty for null, and if the token has been removed. */
  Optional<Token> token(StepTerms.Meaning meaning) {
    if (meaning.token() != null) {
      return Optional.of(bindings.get().token(meaning.token()));
    }
    Color identity = test.net.identity().orElseThrow();
    Value reference = value(meaning);
    return Stream.concat(
            marking.tokens().stream(), firing == null ? Stream.of() : firing.born().stream())
        .filter(token -> token.color(identity).equals(reference))
        .findFirst();
  }

  boolean isNull(StepTerms.Meaning meaning) {
    return meaning.token() == null && value(meaning).equals(Value.NULL);
  }

  /** The first of the equations that is false. Those before it have named their tokens. */
  Optional<Equation> firstFalse(List<Equation> equations, Set<Object> newcomers) {
    for (Equation equation : equations) {
      if (!holds(equation, newcomers)) {
        return Optional.of(equation);
      }
    }
    return Optional.empty();
  }

  private boolean holds(Equation equation, Set<Object> newcomers) {
    StepTerms.Meaning meaning = meaning(equation.term());
    Object object = equation.value();
    if (!meaning.standsForToken()) {
      return test.instance
          .values
          .read(meaning.term().type(), object)
          .equals(Optional.of(value(meaning)));
    } else if (object == null || isNull(meaning)) {
      return object == null && isNull(meaning);
    }
    // Nothing says what a removed token stood for, so it may be any object that has no token.
    return token(meaning)
        .map(
            token ->
                name(token.id(), object, newcomers.contains(object) || object instanceof Thread))
        .orElseGet(() -> !names.containsValue(object));
  }

  /** Whether the token stands for the object, as it does from now on if both were free. */
  boolean name(int id, Object object, boolean mayBeNew) {
    if (mayBeNew && !names.containsValue(object)) {
      names.putIfAbsent(id, object);
    }
    return object.equals(names.get(id));
  }
}
