package org.cpnverify.explain;

import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * What the tokens, references and opaque values of one run are called, whatever labels the solver
 * gave them. The first tokens are numbered in the order in which they act, or else by place and
 * colors, so that like ones are neighbours; new tokens follow. A crowd takes a number for each of
 * its copies.
 */
final class DisplayNames {
  private final String prefix;
  private final Map<Integer, BigInteger> numbers = new HashMap<>();
  private final Map<Type, Map<Value, Integer>> opaque = new HashMap<>();
  private final Run run;

  /**
   * By identity, the tokens that have had it, by the index of the first marking that holds each.
   */
  private final Map<Value, NavigableMap<Integer, Token>> bearers = new HashMap<>();

  /** The tokens of the markings in which a reference has been named, by index and id. */
  private final Map<Integer, Map<Integer, Token>> present = new HashMap<>();

  private BigInteger next = BigInteger.ONE;

  DisplayNames(Net net, Run run) {
    this.run = run;
    prefix = prefix(net);
    Map<Integer, Token> first = RunStep.byId(run.first().tokens());
    for (Firing firing : run.firings()) {
      firing.taken().stream().filter(first::containsKey).map(first::get).forEach(this::enrol);
    }
    run.first().tokens().stream()
        .sorted(
            Comparator.comparingInt((Token token) -> token.place().index())
                .thenComparing(Token::colors, DisplayNames::compare))
        .forEach(this::enrol);
    run.firings().forEach(firing -> RunStep.newTokens(firing).forEach(this::enrol));
    net.identity().ifPresent(this::noteBearers);
  }

  private void noteBearers(Color identity) {
    for (int index = 0; index < run.markings().size(); index++) {
      for (Token token :
          index == 0 ? run.first().tokens() : RunStep.newTokens(run.firings().get(index - 1))) {
        bearers.computeIfAbsent(token.color(identity), unseen -> new TreeMap<>()).put(index, token);
      }
    }
  }

  /**
   * Tokens are t1, t2 and so on, unless the net uses such a name itself, as Petri nets often do.
   */
  private static String prefix(Net net) {
    Set<String> names = net.sourceMap().names();
    net.places().forEach(place -> names.add(place.name()));
    net.transitions().forEach(transition -> names.add(transition.name()));
    net.colors().forEach(color -> names.add(color.name()));
    net.functions().forEach(function -> names.add(function.name()));
    net.maps().forEach(map -> names.add(map.name()));
    for (String prefix : List.of("t", "token")) {
      if (names.stream().noneMatch(name -> name.matches(prefix + "[0-9]+"))) {
        return prefix;
      }
    }
    return "token#";
  }

  /**
   * The name of a transition's parameter or token, marked as such if it hides a name of the net.
   */
  static String label(Net net, Local local) {
    String kind = local.type() == Type.TOKEN ? "token " : "parameter ";
    return (net.sourceMap().isValueName(local.name()) ? kind : "") + local.name();
  }

  static int compare(List<Value> one, List<Value> other) {
    for (int i = 0; i < one.size(); i++) {
      int order = one.get(i).number().compareTo(other.get(i).number());
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  private void enrol(Token token) {
    if (numbers.putIfAbsent(token.id(), next) == null) {
      next = next.add(BigInteger.valueOf(token.copies()));
    }
  }

  /** The number of a token, or of a crowd's first copy. */
  BigInteger number(Token token) {
    return number(token.id());
  }

  BigInteger number(int id) {
    return Objects.requireNonNull(numbers.get(id));
  }

  String token(BigInteger number) {
    return prefix + number;
  }

  /** The name of the token, or the value, that a local is bound to in the last marking. */
  String of(Local local, Bindings bindings) {
    return local.type() == Type.TOKEN
        ? token(number(bindings.token(local)).add(BigInteger.valueOf(bindings.copy(local))))
        : of(bindings.value(local));
  }

  /** A value in the last marking. */
  String of(Value value) {
    return of(value, run.firings().size());
  }

  /** A value in the marking with this index, on which it depends whether a token is removed. */
  String of(Value value, int index) {
    if (value.type().kind() != Type.Kind.OPAQUE || value.equals(Value.NULL)) {
      return value.toString();
    } else if (value.type() != Type.REFERENCE) {
      return run.interpretation().name(value).orElseGet(() -> numbered(value));
    }
    Map.Entry<Integer, Token> bearer =
        bearers.getOrDefault(value, Collections.emptyNavigableMap()).floorEntry(index);
    if (bearer == null) {
      return numbered(value) + " (removed)";
    }
    boolean isPresent =
        present
            .computeIfAbsent(index, unseen -> RunStep.byId(run.markings().get(index).tokens()))
            .containsKey(bearer.getValue().id());
    return token(number(bearer.getValue())) + (isPresent ? "" : " (removed)");
  }

  /** Whether it refers to a token that is created only after the marking with this index. */
  boolean isUnborn(Value value, int index) {
    NavigableMap<Integer, Token> tokens = bearers.get(value);
    return tokens != null && tokens.firstKey() > index;
  }

  private String numbered(Value value) {
    Map<Value, Integer> seen = opaque.computeIfAbsent(value.type(), type -> new HashMap<>());
    seen.putIfAbsent(value, seen.size() + 1);
    return value.type().name() + "#" + seen.get(value);
  }
}
