package org.cpnverify.simulate;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.marking.Extrapolation;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Net;

/**
 * A run from {@code init} that has no steps or ends in a stride. What goes on from its last marking
 * may take tokens out of crowds there, and so gives that marking its final form.
 */
record Prefix(Run run) {
  /** An id above all that the run has used. */
  private static int freeId(Run run) {
    return 1
        + run.markings().stream()
            .flatMap(marking -> marking.tokens().stream())
            .mapToInt(Token::id)
            .max()
            .orElse(-1);
  }

  /**
   * The last marking as a state, if it fits in one. Its new tokens avoid the other's identities.
   */
  Optional<State> lastState(Layout layout, State earlier) {
    int steps = run.firings().size();
    return MarkingPacker.first(layout, run.part(steps, steps))
        .map(
            packed ->
                new State(
                    packed.cells(),
                    packed.copies,
                    packed.tables,
                    packed.instance,
                    Math.max(packed.nextIdentity, earlier.nextIdentity),
                    true));
  }

  /** A builder with the steps that lead to the state, from one that stands for the last marking. */
  RunBuilder follow(State state, Net net, Deadline deadline) {
    RunBuilder builder =
        new RunBuilder(net, run.interpretation(), run.last(), freeId(run), deadline);
    Replayer.follow(state, builder, deadline);
    return builder;
  }

  /** This run, and then one that starts with its last marking in some form. */
  Run then(Run rest) {
    int steps = run.firings().size();
    if (steps == 0) {
      return rest;
    }
    Set<Integer> known = new HashSet<>();
    run.markings().get(steps - 1).tokens().forEach(token -> known.add(token.id()));
    List<Marking> markings = new ArrayList<>(run.markings().subList(0, steps));
    markings.addAll(rest.markings());
    List<Firing> firings = new ArrayList<>(run.firings());
    firings.set(
        steps - 1,
        Firing.of(
            firings.get(steps - 1).stride().orElseThrow(),
            rest.first().tokens().stream().filter(token -> !known.contains(token.id())).toList()));
    firings.addAll(rest.firings());
    return new Run(run.interpretation(), markings, firings);
  }

  /** A run, and then so many rounds of a loop that goes on from its end, if they are possible. */
  static Optional<Prefix> of(Run before, Extrapolation loop, BigInteger rounds) {
    Marking after = renamed(loop.round(rounds.subtract(BigInteger.ONE)).last(), before);
    if (!loop.leads(before.last(), rounds, after)) {
      return Optional.empty();
    }
    List<Marking> markings = new ArrayList<>(before.markings());
    markings.add(after);
    List<Firing> firings = new ArrayList<>(before.firings());
    firings.add(Firing.of(loop.stride(rounds), List.of()));
    return Optional.of(new Prefix(new Run(before.interpretation(), markings, firings)));
  }

  /** Tokens keep their ids where they can. No crowd grows, so all others make up new crowds. */
  private static Marking renamed(Marking after, Run before) {
    Map<Token.Kind, Long> unnamed = after.kinds();
    List<Token> tokens = new ArrayList<>();
    for (Token old : before.last().tokens()) {
      Token.Kind kind =
          after.tokens().stream()
              .filter(token -> token.id() == old.id())
              .findFirst()
              .orElse(old)
              .kind();
      long copies = Math.min(old.copies(), unnamed.getOrDefault(kind, 0L));
      if (copies > 0) {
        unnamed.merge(kind, -copies, Long::sum);
        tokens.add(new Token(old.id(), kind.place(), kind.colors(), copies));
      }
    }
    int id = freeId(before);
    for (Map.Entry<Token.Kind, Long> rest : unnamed.entrySet()) {
      if (rest.getValue() > 0) {
        tokens.add(new Token(id++, rest.getKey().place(), rest.getKey().colors(), rest.getValue()));
      }
    }
    return new Marking(tokens, after.variables(), after.maps());
  }
}
