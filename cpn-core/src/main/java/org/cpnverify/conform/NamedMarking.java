package org.cpnverify.conform;

import com.google.common.collect.HashMultiset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Place;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * A marking in which some tokens stand for objects of the test, such as threads. Two are equal if
 * they differ only in the ids of tokens and in what is not among the {@link Observables}.
 */
final class NamedMarking {
  /** All that can be told of a token. */
  record Look(Place place, List<Value> colors, @Nullable Object name) {
    // Written out, since the generated methods are slow until they are compiled.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Look that
          && place.equals(that.place)
          && colors.equals(that.colors)
          && Objects.equals(name, that.name);
    }

    @Override
    public int hashCode() {
      return 31 * (31 * place.index() + colors.hashCode()) + Objects.hashCode(name);
    }
  }

  final Marking marking;

  /** By the ids of tokens. No object stands for two tokens. */
  final Map<Integer, Object> names;

  /** No token has had this id, or a greater one, on the way here. */
  final int nextId;

  /** In the order of the tokens. */
  final List<Look> looks;

  private final int hash;

  NamedMarking(Conformance test, Marking marking, Map<Integer, Object> names, int nextId) {
    this.marking = marking;
    this.names = names;
    this.nextId = nextId;
    looks = looks(test, marking, names);
    int sum = 31 * marking.variables().hashCode() + marking.maps().hashCode();
    for (Look look : looks) {
      // A plain sum would be the same wherever tokens only swap their colors or names.
      int spread = look.hashCode() * 0x9E3779B9;
      sum += (spread ^ (spread >>> 15)) * 0x85EBCA6B;
    }
    hash = sum;
  }

  private static List<Look> looks(Conformance test, Marking marking, Map<Integer, Object> names) {
    Color identity = test.net.identity().orElse(null);
    List<Color> colors = test.net.colors();
    List<Look> looks = new ArrayList<>(marking.tokens().size());
    for (Token token : marking.tokens()) {
      List<Value> seen = new ArrayList<>(colors.size());
      for (Color color : colors) {
        if (!color.equals(identity) && test.observables.isLive(token.place(), color)) {
          seen.add(token.color(color));
        }
      }
      looks.add(new Look(token.place(), seen, names.isEmpty() ? null : names.get(token.id())));
    }
    if (identity != null) {
      Set<Value> referred = new HashSet<>(marking.variables());
      looks.forEach(look -> referred.addAll(look.colors()));
      for (int i = 0; i < looks.size(); i++) {
        Value own = marking.tokens().get(i).color(identity);
        if (test.observables.hasReferencesInMaps() || referred.contains(own)) {
          looks.get(i).colors().add(own);
        }
      }
    }
    return looks;
  }

  /** This marking, in which one more token stands for an object. */
  NamedMarking naming(Conformance test, Token token, Object name) {
    Map<Integer, Object> more = new HashMap<>(names);
    more.put(token.id(), name);
    return new NamedMarking(test, marking, more, nextId);
  }

  /** The token that stands for the object. */
  Optional<Token> token(Object name) {
    for (int i = 0; i < looks.size(); i++) {
      if (name.equals(looks.get(i).name())) {
        return Optional.of(marking.tokens().get(i));
      }
    }
    return Optional.empty();
  }

  /** The tokens that pass the test, but only one of each look. */
  List<Token> distinct(Predicate<Token> test) {
    List<Token> tokens = new ArrayList<>();
    Set<Look> seen = new HashSet<>();
    for (int i = 0; i < looks.size(); i++) {
      Token token = marking.tokens().get(i);
      if (test.test(token) && seen.add(looks.get(i))) {
        tokens.add(token);
      }
    }
    return tokens;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof NamedMarking that
            && hash == that.hash
            && marking.variables().equals(that.marking.variables())
            && (looks.equals(that.looks)
                || HashMultiset.create(looks).equals(HashMultiset.create(that.looks)))
            && marking.maps().equals(that.marking.maps()));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
