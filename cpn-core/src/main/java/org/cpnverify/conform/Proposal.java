package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Transition;
import org.jspecify.annotations.Nullable;

/**
 * A step that is put to the code. It notes what the code asks of it, since the code is bound only
 * by that: where it has not asked for a token or a value, it may have chosen any.
 */
public final class Proposal {
  /** The code has asked for a token or a value of a step that lacks its tokens. */
  static final class Incomplete extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** What the code gets for a token that it has given no object of its own. */
  record TokenHandle(int number) {
    @Override
    public String toString() {
      return "token " + number;
    }
  }

  final List<Equation> arguments = new ArrayList<>();
  final List<Equation> results = new ArrayList<>();
  final StepScope scope;

  /** The thread that is to make the call, if that matters. */
  final @Nullable Object caller;

  private final Conformance test;
  private final Function<Token, Object> newName;

  /** The step's transition, if it has no firing because tokens are missing. */
  private final @Nullable Transition incomplete;

  Proposal(
      Conformance test,
      StepScope scope,
      @Nullable Object caller,
      Function<Token, Object> newName,
      @Nullable Transition incomplete) {
    this.test = test;
    this.scope = scope;
    this.caller = caller;
    this.newName = newName;
    this.incomplete = incomplete;
  }

  /** The value of a term before the step, or the object that stands for a token. */
  public @Nullable Object get(String term) {
    if (incomplete != null && !test.terms.of(incomplete, term).isClosed()) {
      throw new Incomplete();
    }
    StepTerms.Meaning meaning = scope.meaning(term);
    Object value;
    if (!meaning.standsForToken()) {
      value = test.instance.values.write(scope.value(meaning));
    } else if (scope.isNull(meaning)) {
      value = null;
    } else {
      value =
          scope
              .token(meaning)
              .map(token -> scope.names.computeIfAbsent(token.id(), id -> newName.apply(token)))
              .orElseGet(() -> new TokenHandle(0));
    }
    Equation equation = new Equation(term, value);
    if (!arguments.contains(equation)) {
      arguments.add(equation);
    }
    return value;
  }

  /** Notes the value that the code gives for a term. */
  public void expect(String term, @Nullable Object value) {
    results.add(new Equation(term, value));
  }
}
