package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.MapValue;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.model.Weights;

/**
 * Chooses the tokens that the weights of a transition remove and create, and the identities of all
 * its new tokens.
 *
 * @param taken the ids of the tokens that its named arcs take
 */
record UnnamedTokenChoices(
    Conformance test, Transition transition, NamedMarking from, List<Integer> taken) {
  /** Identities from here up are never used twice. No test has that many tokens at once. */
  private static final long FIRST_UNIQUE = 1L << 32;

  /** The ways to remove tokens, of which there may be none. Tokens that look alike count as one. */
  List<Map<Integer, Long>> removals(int most) {
    List<Map<Integer, Long>> ways = List.of(Map.of());
    for (Weights.Removed arc : transition.weights().removed()) {
      Map<NamedMarking.Look, List<Integer>> alike = new LinkedHashMap<>();
      for (int i = 0; i < from.looks.size(); i++) {
        Token token = from.marking.tokens().get(i);
        if (token.place().equals(arc.place()) && !taken.contains(token.id())) {
          alike.computeIfAbsent(from.looks.get(i), look -> new ArrayList<>()).add(token.id());
        }
      }
      List<Map<Integer, Long>> more = new ArrayList<>();
      for (Map<Integer, Long> way : ways) {
        remove(List.copyOf(alike.values()), arc.count(), way, more, most);
      }
      if (more.size() >= most) {
        test.noteUnexplored(transition, "the tokens that leave " + arc.place());
      }
      ways = more;
    }
    return ways;
  }

  private static void remove(
      List<List<Integer>> groups,
      long count,
      Map<Integer, Long> chosen,
      List<Map<Integer, Long>> ways,
      int most) {
    if (count == 0) {
      ways.add(chosen);
    } else if (groups.stream().mapToLong(List::size).sum() >= count) {
      List<Integer> group = groups.get(0);
      List<List<Integer>> rest = groups.subList(1, groups.size());
      long least = Math.max(0, count - rest.stream().mapToLong(List::size).sum());
      for (long own = Math.min(count, group.size()); own >= least && ways.size() < most; own--) {
        Map<Integer, Long> more = new HashMap<>(chosen);
        group.subList(0, (int) own).forEach(id -> more.put(id, 1L));
        remove(rest, count - own, more, ways, most);
      }
    }
  }

  /** The new tokens. A color that has no initial value gets a plain one. */
  List<Token> created(int firstId, Iterator<Value> identities) {
    List<Token> created = new ArrayList<>();
    for (Weights.Created arc : transition.weights().created()) {
      if (arc.count() > Firings.MOST_TOKENS) {
        throw new CannotJudgeException(
            transition
                + " creates "
                + arc.count()
                + " tokens, and a test allows "
                + Firings.MOST_TOKENS);
      }
      for (long copy = 0; copy < arc.count(); copy++) {
        List<Value> colors = new ArrayList<>();
        test.net.colors().forEach(color -> colors.add(color(arc, color, identities)));
        created.add(new Token(firstId + created.size(), arc.place(), colors));
      }
    }
    return created;
  }

  private Value color(Weights.Created arc, Color color, Iterator<Value> identities) {
    Expr initial = arc.colors().get(color);
    if (initial != null) {
      return test.instance.evaluator.value(initial, from.marking, Bindings.NONE);
    } else if (test.net.identity().equals(Optional.of(color))) {
      return identities.next();
    } else if (test.observables.isLive(arc.place(), color)) {
      test.noteUnexplored(transition, color.name());
    }
    return test.instance.plainValue(color.type());
  }

  /**
   * The least identities that nothing refers to, so that a net whose tokens come and go can have
   * finitely many markings. If some map does not list its entries, they are wholly new instead.
   */
  Iterator<Value> unusedIdentities() {
    if (test.net.identity().isEmpty()) {
      return Collections.emptyIterator();
    }
    Set<Value> used = new HashSet<>(from.marking.variables());
    from.marking.tokens().forEach(token -> used.addAll(token.colors()));
    long first = 1;
    for (MapValue map : from.marking.maps()) {
      if (map.map().type() == Type.REFERENCE || map.map().keys().contains(Type.REFERENCE)) {
        map.entries().keySet().forEach(used::addAll);
        used.addAll(map.entries().values());
        map.otherEntries().ifPresent(used::add);
        first = map.otherEntries().isPresent() ? first : FIRST_UNIQUE + from.nextId;
      }
    }
    return LongStream.iterate(first, label -> label + 1)
        .mapToObj(label -> Value.of(Type.REFERENCE, label))
        .filter(identity -> !used.contains(identity))
        .iterator();
  }
}
