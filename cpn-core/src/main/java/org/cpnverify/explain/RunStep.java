package org.cpnverify.explain;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Local;
import org.cpnverify.model.Transition;
import org.jspecify.annotations.Nullable;

/**
 * One step of a run, or one stride. They are numbered from 1, as is the marking that each leads to.
 *
 * @param total how many steps the run has taken after it, counting all those of strides
 */
record RunStep(int number, Marking before, Firing firing, Marking after, BigInteger total) {
  /** The part of a transition that acts on a token. */
  enum Cause {
    NAMED_ARC,
    UNNAMED_ARC,
    BROADCAST
  }

  /**
   * What becomes of a token, or of some copies of a crowd. It has no state before if it is new, and
   * none after if it is removed.
   *
   * @param firstCopy how many copies of the crowd come before those that it is about
   */
  record Change(
      Token token, @Nullable Token before, @Nullable Token after, Cause cause, long firstCopy) {}

  static List<RunStep> of(Run run) {
    List<RunStep> steps = new ArrayList<>();
    BigInteger total = BigInteger.ZERO;
    for (int i = 0; i < run.firings().size(); i++) {
      total = total.add(run.firings().get(i).steps());
      steps.add(
          new RunStep(
              i + 1,
              run.markings().get(i),
              run.firings().get(i),
              run.markings().get(i + 1),
              total));
    }
    return steps;
  }

  static Map<Integer, Token> byId(List<Token> tokens) {
    Map<Integer, Token> byId = new HashMap<>();
    tokens.forEach(token -> byId.put(token.id(), token));
    return byId;
  }

  /** The tokens that a firing creates, for arcs with names and without. */
  static List<Token> newTokens(Firing firing) {
    return Stream.concat(firing.born().stream(), firing.created().stream()).toList();
  }

  /** The transition's parameters and the tokens of its arcs, as this step chooses them. */
  Bindings bindings(Evaluator evaluator) {
    return evaluator.bindings(before, firing).orElseThrow();
  }

  boolean isStride() {
    return firing.stride().isPresent();
  }

  /** The number by which users know the step, or the first step of a stride. */
  BigInteger ordinal() {
    return total.subtract(firing.steps()).add(BigInteger.ONE);
  }

  Transition transition() {
    return firing.transition();
  }

  Map<Local, Integer> arcs() {
    return firing.arcs();
  }

  /** A change for each token on an arc, and for each token that a broadcast has changed. */
  List<Change> changes() {
    Map<Integer, Cause> onArcs = new HashMap<>();
    arcs()
        .forEach(
            (name, id) -> onArcs.put(id, name.isHidden() ? Cause.UNNAMED_ARC : Cause.NAMED_ARC));
    Map<Integer, Token> later = byId(inReach(after));
    List<Change> changes = new ArrayList<>();
    for (Token token : inReach(before)) {
      // A weight takes the last copies of a crowd, so that the others keep their names.
      long staying = token.copies() - firing.removed().getOrDefault(token.id(), 0L);
      if (staying < token.copies()) {
        Token gone = copies(token, token.copies() - staying);
        changes.add(new Change(gone, gone, null, Cause.UNNAMED_ARC, staying));
      }
      if (staying > 0) {
        Token rest = copies(token, staying);
        Token now = later.get(token.id());
        if (onArcs.containsKey(token.id()) || !rest.equals(now)) {
          changes.add(
              new Change(rest, rest, now, onArcs.getOrDefault(token.id(), Cause.BROADCAST), 0));
        }
      }
    }
    for (Token token : newTokens(firing)) {
      changes.add(
          new Change(token, null, token, onArcs.getOrDefault(token.id(), Cause.UNNAMED_ARC), 0));
    }
    return changes;
  }

  /** The arc that the change comes from, if that has a weight above 1. */
  Optional<WrittenArc> weightedArc(Change change) {
    if (change.cause() != Cause.UNNAMED_ARC) {
      return Optional.empty();
    }
    List<WrittenArc> side =
        change.before() == null
            ? WrittenArc.outputs(transition())
            : WrittenArc.inputs(transition());
    return side.stream()
        .filter(arc -> arc.weight() > 1 && arc.places().contains(change.token().place()))
        .findFirst();
  }

  private static Token copies(Token crowd, long copies) {
    return new Token(crowd.id(), crowd.place(), crowd.colors(), copies);
  }

  /** The tokens that the step can have changed. */
  private List<Token> inReach(Marking marking) {
    return transition().broadcasts().isEmpty()
        ? marking.tokens().stream()
            .filter(
                token ->
                    firing.taken().contains(token.id()) || firing.removed().containsKey(token.id()))
            .toList()
        : marking.tokens();
  }
}
