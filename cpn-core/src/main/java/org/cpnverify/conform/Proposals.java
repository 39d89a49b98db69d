package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/** Chooses the steps that one run puts to the code. */
final class Proposals {
  /** A step is looked for in so many of the markings that hidden steps lead to. */
  private static final int MOST_MARKINGS = 40;

  private static final int MOST_RANDOM_STEPS = 3;

  /** A few values of each opaque type, so that steps often meet the same one. */
  private static final ValueHints MADE_UP =
      type ->
          type.isNumeric()
              ? List.of()
              : Stream.of(-1, -2, -3).map(label -> Value.of(type, label)).toList();

  private final Conformance test;
  private final Moves moves;
  private final CodeThreads threads;
  private final ValueHints hints;
  private int handles;

  Proposals(Conformance test, Moves moves, CodeThreads threads) {
    this.test = test;
    this.moves = moves;
    this.threads = threads;
    hints = ValueHints.numbersOf(test).and(MADE_UP);
  }

  /** The first marking, for the code that makes the object under test. */
  Proposal ofStart(NamedMarking start) {
    return proposal(start, null, null, null);
  }

  /**
   * A step of the action, perhaps after hidden ones. That of an attempt may have a false guard.
   *
   * @param seed 0 for the plainest step
   * @param mayLackTokens whether an attempt may also be made when only its caller's token is there
   */
  Optional<Proposal> of(
      Action action, boolean isAttempt, boolean mayLackTokens, NamedMarking from, long seed) {
    Random random = seed == 0 ? new FirstChoices() : new Random(seed);
    NamedMarking start = from;
    for (int steps = random.nextInt(1 + MOST_RANDOM_STEPS); steps < MOST_RANDOM_STEPS; steps++) {
      List<Move> hidden = moves.hidden(start, hints);
      start = hidden.isEmpty() ? start : hidden.get(random.nextInt(hidden.size())).after();
    }
    List<NamedMarking> near = new ArrayList<>(List.of(start));
    boolean enabled = !isAttempt || random.nextInt(3) > 0;
    Optional<Proposal> found =
        search(near, marking -> in(marking, action, isAttempt, enabled, random));
    if (found.isEmpty() && isAttempt) {
      found = search(near, marking -> in(marking, action, true, !enabled, random));
    }
    if (found.isEmpty() && isAttempt && mayLackTokens) {
      found = withoutTokens(from, action, random);
    }
    return found.isEmpty() && !start.equals(from)
        ? of(action, isAttempt, mayLackTokens, from, 0)
        : found;
  }

  /** Shuffles nothing, and takes the last of any other choice. */
  private static final class FirstChoices extends Random {
    private static final long serialVersionUID = 1;

    @Override
    public int nextInt(int bound) {
      return bound - 1;
    }
  }

  /** A breadth-first search over hidden steps, whose markings stay in the list for the next one. */
  private Optional<Proposal> search(
      List<NamedMarking> near, Function<NamedMarking, Optional<Proposal>> propose) {
    for (int i = 0; i < near.size(); i++) {
      Optional<Proposal> found = propose.apply(near.get(i));
      if (found.isPresent()) {
        return found;
      } else if (near.size() < MOST_MARKINGS) {
        moves.hidden(near.get(i), hints).stream()
            .map(Move::after)
            .filter(next -> !near.contains(next))
            .forEach(near::add);
      }
    }
    return Optional.empty();
  }

  private Optional<Proposal> in(
      NamedMarking marking, Action action, boolean isAttempt, boolean enabled, Random random) {
    List<Transition> written = new ArrayList<>(action.first);
    boolean hasCode = written.removeIf(test.alphabet::isCode);
    Collections.shuffle(written, random);
    for (Transition transition : written) {
      int arc = test.alphabet.callerArc(transition);
      Firings.Wish wish =
          new Firings.Wish(
              (index, token) -> index != arc || test.alphabet.holdsCallers(token.place()),
              List.of(),
              hints,
              List.of(),
              random,
              enabled);
      for (Firing firing : firings(transition, marking, wish)) {
        NamedMarking named = arc < 0 ? marking : withThread(marking, firing.taken().get(arc));
        return Optional.of(
            proposal(
                named, firing, arc < 0 ? null : named.names.get(firing.taken().get(arc)), null));
      }
    }
    // A method that blocks would hang the test. An attempt at one returns false instead.
    return hasCode && enabled
        ? ofCode(marking, action, !isAttempt || action.returnsTruth(), random)
        : Optional.empty();
  }

  private List<Firing> firings(Transition transition, NamedMarking marking, Firings.Wish wish) {
    try {
      return moves.firings(transition).in(marking, wish);
    } catch (CannotJudgeException e) {
      // No values were found, and proposing is only a matter of trying.
      return List.of();
    }
  }

  private Optional<Proposal> ofCode(
      NamedMarking marking, Action action, boolean mustEnd, Random random) {
    // Only the first combinations of many arguments are listed, so each call has others come first.
    ValueHints shuffled =
        type -> {
          List<Value> values = new ArrayList<>(hints.of(type));
          Collections.shuffle(values, random);
          return values;
        };
    for (Token token : callers(marking, random)) {
      NamedMarking named = withThread(marking, token.id());
      Call call = Call.of(action, named.names.get(token.id()));
      List<Move> beginnings = new ArrayList<>(moves.of(call, named, shuffled));
      Collections.shuffle(beginnings, random);
      for (Move begin : beginnings) {
        if (!mustEnd || begin.endsCall() || moves.attempts.isPossible(call, begin.after(), hints)) {
          NamedMarking before = begin.earlier() == null ? named : begin.earlier().after();
          return Optional.of(proposal(before, begin.fired(), call.caller(), null));
        }
      }
    }
    return Optional.empty();
  }

  /** An attempt for which the caller is there, but not all the tokens of the object under test. */
  private Optional<Proposal> withoutTokens(NamedMarking marking, Action action, Random random) {
    for (Transition transition : action.first) {
      List<Transition.Input> own =
          transition.inputs().stream()
              .filter(input -> input.places().list().stream().anyMatch(test.alphabet::holdsCallers))
              .toList();
      if (own.isEmpty()) {
        return Optional.of(proposal(marking, null, null, transition));
      }
      for (Token token :
          own.size() == 1 && !test.alphabet.isCode(transition)
              ? callers(marking, random)
              : List.<Token>of()) {
        if (own.get(0).places().contains(token.place())) {
          NamedMarking named = withThread(marking, token.id());
          return Optional.of(proposal(named, null, named.names.get(token.id()), transition));
        }
      }
    }
    return Optional.empty();
  }

  private List<Token> callers(NamedMarking marking, Random random) {
    List<Token> callers = marking.distinct(token -> test.alphabet.holdsCallers(token.place()));
    Collections.shuffle(callers, random);
    return callers;
  }

  private NamedMarking withThread(NamedMarking marking, int id) {
    return marking.names.containsKey(id)
        ? marking
        : marking.naming(test, marking.marking.token(id).orElseThrow(), threads.add());
  }

  Proposal proposal(
      NamedMarking marking,
      @Nullable Firing firing,
      @Nullable Object caller,
      @Nullable Transition incomplete) {
    if (caller instanceof Thread thread) {
      threads.introduce(thread);
    }
    return new Proposal(
        test,
        new StepScope(test, marking.marking, marking.names, firing),
        caller,
        this::newName,
        incomplete);
  }

  Object newName(Token token) {
    return test.alphabet.holdsCallers(token.place())
        ? threads.introduce(threads.add())
        : new Proposal.TokenHandle(++handles);
  }
}
