package org.cpnverify.conform;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.model.Color;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Rewriter;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * What the transitions of a net and the terms of a test can see of its tokens. Markings that differ
 * in nothing else allow the same calls, so a search takes them as one.
 */
final class Observables {
  private final Net net;

  /** For each place, the colors whose present value may still be read. */
  private final List<BitSet> live = new ArrayList<>();

  /** The sets of places by which anything but an instance's own step selects tokens. */
  private final Set<PlaceSet> selections = new HashSet<>();

  /** The colors that anything but an instance's own step reads. */
  private final BitSet watched = new BitSet();

  private final boolean hasReferencesInMaps;

  Observables(Net net) {
    this.net = net;
    net.places().forEach(place -> live.add(new BitSet()));
    hasReferencesInMaps =
        net.keysByReference() || net.maps().stream().anyMatch(map -> map.type() == Type.REFERENCE);
    for (Transition transition : net.transitions()) {
      // A test never gives a new token an identity that is in use, so that condition reads nothing.
      List<Expr> implicit = new ArrayList<>(Exprs.conjuncts(transition.implicit()));
      implicit.removeIf(part -> Firings.readsNewIdentity(net, transition, part));
      read(transition, transition.withImplicit(Exprs.and(implicit), Exprs.TRUE).terms());
    }
    propagate();
  }

  /** Takes note of a term of the test, which is closed unless it belongs to a transition. */
  void add(@Nullable Transition transition, Expr term) {
    read(transition, List.of(term));
    // A call may say which token a color of a new one refers to, and then each must be tried.
    for (Transition.Output birth :
        transition == null ? List.<Transition.Output>of() : transition.births()) {
      if (term instanceof Expr.ColorOf color
          && color.token() == birth.token()
          && term.type() == Type.REFERENCE) {
        live.get(birth.place().index()).set(color.color().index());
      }
    }
    propagate();
  }

  /** Takes every color to matter everywhere. */
  void seeAll() {
    live.forEach(colors -> colors.set(0, net.colors().size()));
  }

  /** A number that grows whenever more can be seen. */
  int extent() {
    return live.stream().mapToInt(BitSet::cardinality).sum()
        + selections.size()
        + watched.cardinality();
  }

  boolean isLive(Place place, Color color) {
    return live.get(place.index()).get(color.index());
  }

  boolean hasReferencesInMaps() {
    return hasReferencesInMaps;
  }

  /** Whether it is a step of a process that no other step and no term can tell has happened. */
  boolean isPrivate(Transition transition) {
    Transition.Input self = transition.inputs().get(0);
    Place from = self.places().list().get(0);
    Optional<Place> to = transition.destination(self.token());
    return to.isPresent()
        && !Alphabet.changesSharedState(net, transition)
        && transition.terms().stream().noneMatch(term -> Exprs.contains(term, this::isShared))
        && selections.stream().allMatch(set -> set.contains(from) == set.contains(to.get()))
        && transition.assignments().stream()
            .noneMatch(
                each ->
                    each.target() instanceof Expr.ColorOf own && watched.get(own.color().index()));
  }

  /** A declared color is shared, since a written transition may assign it. */
  private boolean isShared(Expr term) {
    return term instanceof Expr.Variable
        || term instanceof Expr.Entry
        || term instanceof Expr.Count
        || term instanceof Expr.FilteredCount
        || term instanceof Expr.TokenQuantifier
        || (term instanceof Expr.ColorOf color && net.declaredColors().contains(color.color()));
  }

  private void read(@Nullable Transition transition, List<Expr> terms) {
    Reader reader = new Reader();
    if (transition != null) {
      for (Transition.Input input : transition.inputs()) {
        if (reader.self == null && net.program().step(transition).isPresent()) {
          reader.self = input.token();
          reader.ranges.put(input.token(), input.places());
        } else {
          reader.bind(input.token(), input.places());
        }
      }
      transition.broadcasts().forEach(each -> reader.bind(each.token(), each.places()));
      // A term of the test may ask for the color that a new token is born with.
      transition.births().forEach(birth -> reader.ranges.put(birth.token(), PlaceSet.of()));
    }
    terms.forEach(reader::rewrite);
  }

  /** A color is live in a place if a token can carry it unchanged to a place where it is. */
  private void propagate() {
    for (int before = -1; before != extent(); ) {
      before = extent();
      for (Transition transition : Lists.reverse(net.transitions())) {
        Deadline.poll();
        for (Transition.Input input : transition.inputs()) {
          carry(
              input.token(),
              input.places(),
              transition.destination(input.token()),
              transition.assignments());
        }
        for (Transition.Broadcast each : transition.broadcasts()) {
          carry(each.token(), each.places(), each.destination(), each.assignments());
        }
      }
    }
  }

  private void carry(
      Local token, PlaceSet from, Optional<Place> to, List<Transition.Assignment> assignments) {
    if (to.isPresent()) {
      BitSet kept = (BitSet) live.get(to.get().index()).clone();
      for (Transition.Assignment assignment : assignments) {
        if (assignment.target() instanceof Expr.ColorOf color && color.token() == token) {
          kept.clear(color.color().index());
        }
      }
      from.forEach(place -> live.get(place.index()).or(kept));
    }
  }

  private final class Reader extends Rewriter {
    final Map<Local, PlaceSet> ranges = new HashMap<>();

    /** The instance whose step this is. */
    @Nullable Local self;

    void bind(Local token, PlaceSet places) {
      selections.add(places);
      ranges.merge(token, places, PlaceSet::union);
    }

    @Override
    public Expr visit(Expr.ColorOf color) {
      int index = color.color().index();
      PlaceSet places = Objects.requireNonNull(ranges.get(color.token()));
      places.forEach(place -> live.get(place.index()).set(index));
      if (color.token() != self && !places.isEmpty()) {
        watched.set(index);
      }
      return color;
    }

    @Override
    public Expr visit(Expr.TokenQuantifier quantifier) {
      bind(quantifier.local(), quantifier.places());
      return super.visit(quantifier);
    }

    @Override
    public Expr visit(Expr.FilteredCount count) {
      bind(count.local(), count.places());
      return super.visit(count);
    }

    @Override
    public Expr visit(Expr.Count count) {
      selections.add(count.places());
      return count;
    }

    @Override
    public Expr visit(Expr.InPlaces in) {
      selections.add(in.places());
      return in;
    }
  }
}
