package org.cpnverify.decide;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.smt.Sort;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;

/**
 * How many tokens satisfy a formula: the slots that do, plus the nameless tokens that do.
 *
 * <p>The counted formulas cut the nameless tokens of each place into the regions of a Venn diagram,
 * as in Kuncak, Nguyen and Rinard, "Deciding Boolean Algebra with Presburger Arithmetic", JAR
 * 36(3), 2006. Each region has a size, and if that is not 0, one of the {@link RegionSamples} must
 * lie in it. So two majorities meet in a token that satisfies both formulas. With more effort the
 * regions also get spares, for which existentials have witnesses too.
 *
 * <p>Formulas that come to the same term on a sample share their regions. So a step changes a count
 * only by the tokens that it touches, unless it changes something else that the formula reads.
 */
final class FilteredCounts {
  /** Only so many formulas are related to each other, since each relation is a diagram. */
  private static final int MOST_RELATED = 12;

  /** The limit on the regions of diagrams of more than two formulas; half as many at first. */
  private static final int MOST_REGIONS = 256;

  /** So many regions get a spare at first; the number grows with the square of the effort. */
  private static final int FIRST_NAMED_REGIONS = 3;

  /**
   * The tokens that pass the test. The nameless ones among them start in one of the origins, but an
   * arc can bring a slot from anywhere.
   */
  private record TokenSet(BitSet origins, Function<Slot, Term> member) {}

  /** A part of a diagram, with the sizes of its nameless tokens by their origins. */
  private record Region(TokenSet tokens, List<Term> sizes, int complexity) {}

  private final Grounding grounding;
  private final Terms terms;
  private final CountCongruence congruence;
  private final int spares;

  /** For each origin, the sample on which formulas are compared. */
  private final Map<Integer, Slot> generic = new HashMap<>();

  /** The sizes, by origin and by the term that says whether its generic sample is a member. */
  private final Map<List<Object>, Term> sizes = new HashMap<>();

  private final Set<List<Object>> wholes = new HashSet<>();
  private final Set<List<Term>> seen = new HashSet<>();
  private final Set<List<Term>> named = new HashSet<>();
  private final List<TokenSet> related = new ArrayList<>();
  private final List<Term> counts = new ArrayList<>();
  private final BitSet withoutSpares = new BitSet();
  private int inDiagrams;

  FilteredCounts(Grounding grounding, int spares) {
    this.grounding = grounding;
    this.spares = spares;
    terms = grounding.terms();
    congruence = new CountCongruence(grounding);
  }

  /** A new term for the count. */
  Term add(Expr.FilteredCount count, Environment scope, SymbolicMarking marking) {
    BitSet places = count.places().indices();
    BitSet origins = marking.origins(places);
    Map<Slot, Term> known = new HashMap<>();
    TokenSet counted =
        new TokenSet(
            origins,
            slot ->
                known.computeIfAbsent(
                    slot, unseen -> grounding.encoder().isCounted(count, slot, scope, marking)));
    Term total = grounding.counts().of(count.places(), marking);
    if (wholes.add(List.of(places, marking))) {
      // Broadcasts and weights make it a question which nameless tokens are there at all.
      List<Term> there = new ArrayList<>();
      count.places().forEach(place -> there.add(grounding.counts().nameless(place, marking)));
      Term whole = nameless(new TokenSet(origins, slot -> marking.isIn(slot, places)), total, true);
      grounding.require(terms.equal(whole, terms.add(Sort.INT, there)));
    }
    Term number = grounding.natural("count");
    grounding.require(terms.atMost(number, total));
    Term nameless = nameless(counted, number, !speaksOfSpare(count, scope));
    for (int origin : origins.stream().filter(generic::containsKey).toArray()) {
      congruence.add(count, scope, marking, generic(origin), size(counted, origin));
    }
    grounding.remainders().add(nameless, origins, counted.member, 0);
    grounding.counts().link(number, counted.member, () -> nameless);
    return number;
  }

  /** If such counts got spares of their own, there would be no end of them. */
  private boolean speaksOfSpare(Expr.FilteredCount count, Environment scope) {
    return grounding.formulas().freeLocals(count).stream()
        .anyMatch(
            local ->
                scope.entry(local).meaning instanceof Pick pick
                    && !pick.slots.isEmpty()
                    && pick.slots.stream().allMatch(grounding.remainders()::isSpare));
  }

  /** How many nameless tokens the set has, which has {@code count} tokens in all. */
  private Term nameless(TokenSet set, Term count, boolean getsSpares) {
    List<Term> parts = new ArrayList<>();
    boolean cuts = false;
    for (int origin : set.origins.stream().toArray()) {
      Term size = size(set, origin);
      parts.add(size);
      cuts |= !size.isLiteral() && size != total(origin);
    }
    if (cuts && related.size() < MOST_RELATED && seen.add(parts)) {
      withoutSpares.set(related.size(), !getsSpares);
      related.add(set);
      counts.add(count);
    }
    return terms.add(Sort.INT, parts);
  }

  private Term total(int origin) {
    Place place = grounding.slots().place(origin);
    // A remainder means something only if the count of its place is tied to it.
    grounding.counts().of(PlaceSet.of(place), grounding.first());
    return grounding.counts().nameless(place, grounding.first());
  }

  private Slot generic(int origin) {
    return generic.computeIfAbsent(
        origin, unseen -> grounding.slots().sample(grounding.slots().place(origin)));
  }

  /** How many of the nameless tokens that start in the origin are in the set. */
  private Term size(TokenSet set, int origin) {
    Term total = total(origin);
    if (total.isLiteral()) {
      return total;
    }
    Place place = grounding.slots().place(origin);
    Term test = set.member.apply(generic(origin));
    if (test.isLiteral()) {
      return test.isTrue() ? total : terms.integer(0);
    }
    Term size = sizes.get(List.of(origin, test));
    if (size == null) {
      size = grounding.natural("region");
      sizes.put(List.of(origin, test), size);
      grounding.require(terms.atMost(size, total));
      Term exists = terms.not(terms.is(size, 0));
      Slot sample = grounding.slots().sample(place);
      grounding.require(terms.implies(exists, set.member.apply(sample)));
      if (spares == 0) {
        // Spares do the same job, and are too many to pair with every sample.
        grounding.samples().add(sample, exists);
      }
    }
    return size;
  }

  /**
   * Draws the diagrams that the new formulas take part in; true if there were any. It waits until
   * all else is instantiated, so that the spares go to the plainest regions of all.
   */
  boolean relate() {
    int old = inDiagrams;
    inDiagrams = related.size();
    if (old == inDiagrams) {
      return false;
    }
    Set<Integer> all = ContiguousSet.closedOpen(0, inDiagrams);
    List<Region> regions = new ArrayList<>();
    for (int width = 1; width <= inDiagrams; width++) {
      List<Set<Integer>> groups =
          Sets.combinations(all, width).stream().filter(this::mayOverlap).toList();
      if (!isAffordable(width, groups.size())) {
        break;
      }
      for (Set<Integer> group : groups) {
        if (Collections.max(group) >= old) {
          List<Region> parts = diagram(group.stream().map(related::get).toList());
          if (width == 2) {
            compare(List.copyOf(group), parts);
          }
          regions.addAll(group.stream().anyMatch(withoutSpares::get) ? List.of() : parts);
        }
      }
    }
    regions.sort(Comparator.comparingInt(Region::complexity));
    regions.forEach(this::name);
    return true;
  }

  /**
   * States the difference of two counts by the tokens that are in just one of them. That follows
   * from their sums over the slots, but a solver would have to try every case to see it.
   */
  private void compare(List<Integer> pair, List<Region> diagram) {
    Term both = grounding.natural("both");
    for (int i = 0; i < 2; i++) {
      // The counts include tokens that the run creates, which have no origin and are in no region.
      Function<Slot, Term> inThis = related.get(pair.get(i)).member;
      Function<Slot, Term> inOther = related.get(pair.get(1 - i)).member;
      Term nameless = terms.add(Sort.INT, diagram.get(2 >> i).sizes);
      grounding
          .counts()
          .link(
              terms.add(counts.get(pair.get(i)), terms.negate(both)),
              slot -> terms.and(inThis.apply(slot), terms.not(inOther.apply(slot))),
              () -> nameless);
    }
  }

  /** The diagram of sets that share no origin says no more than those of fewer sets do. */
  private boolean mayOverlap(Set<Integer> group) {
    BitSet common = (BitSet) related.get(Collections.max(group)).origins.clone();
    group.forEach(index -> common.and(related.get(index).origins));
    return !common.isEmpty();
  }

  /** Whether to draw that many diagrams, each of {@code width} formulas. */
  private boolean isAffordable(int width, int diagrams) {
    int limit = spares == 0 ? MOST_REGIONS / 2 : MOST_REGIONS;
    return width <= 2 || (width <= Math.max(3, 2 + spares) && diagrams << width <= limit);
  }

  /** Splits the nameless tokens by which of the sets they are in. */
  private List<Region> diagram(List<TokenSet> sets) {
    BitSet origins = new BitSet();
    sets.forEach(set -> origins.or(set.origins));
    List<Region> regions = new ArrayList<>();
    for (int outside = 0; outside < 1 << sets.size(); outside++) {
      TokenSet tokens = intersection(origins, sets, outside);
      List<Term> parts = origins.stream().mapToObj(origin -> size(tokens, origin)).toList();
      regions.add(new Region(tokens, parts, sets.size() + Integer.bitCount(outside)));
    }
    int[] indices = origins.stream().toArray();
    for (int at = 0; at < indices.length; at++) {
      grounding.require(terms.equal(total(indices[at]), sum(regions, at, 0)));
      for (int i = 0; i < sets.size(); i++) {
        grounding.require(terms.equal(size(sets.get(i), indices[at]), sum(regions, at, 1 << i)));
      }
    }
    return regions;
  }

  /** The tokens that are in none of the sets whose bits are {@code outside}, and in all others. */
  private TokenSet intersection(BitSet origins, List<TokenSet> sets, int outside) {
    return new TokenSet(
        origins,
        slot -> {
          List<Term> tests = new ArrayList<>(List.of(grounding.first().isIn(slot, origins)));
          for (int i = 0; i < sets.size(); i++) {
            Term member = sets.get(i).member.apply(slot);
            tests.add((outside >> i & 1) == 0 ? member : terms.not(member));
          }
          return terms.and(tests);
        });
  }

  /** The size, for one origin, of the regions of a diagram that lie in the sets of these bits. */
  private Term sum(List<Region> regions, int at, int inside) {
    List<Term> parts = new ArrayList<>();
    for (int outside = 0; outside < regions.size(); outside++) {
      if ((outside & inside) == 0) {
        parts.add(regions.get(outside).sizes.get(at));
      }
    }
    return terms.add(Sort.INT, parts);
  }

  /** Gives the region spares, as far as the effort allows. */
  private void name(Region region) {
    Term size = terms.add(Sort.INT, region.sizes);
    if (!size.isLiteral()
        && named.size() < spares * spares * FIRST_NAMED_REGIONS
        && named.add(region.sizes)) {
      int itsSpares = region.complexity <= 2 ? spares : Math.min(spares, 2);
      grounding.remainders().add(size, region.tokens.origins, region.tokens.member, itsSpares);
    }
  }
}
