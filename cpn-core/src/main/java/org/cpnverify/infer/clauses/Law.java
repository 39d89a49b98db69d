package org.cpnverify.infer.clauses;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cpnverify.infer.IntVector;
import org.cpnverify.logic.Substitution;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Position;
import org.cpnverify.model.Type;

/**
 * The claim that a weighted sum of measures is at most 0, for each key. It is a place invariant of
 * a net with colors: "the votes that the candidates of a term have counted, the grants of that
 * term, and the nodes that can still vote in it, are together at most n".
 *
 * <p>The language can count tokens but cannot sum their colors. So a law with such a sum is stated
 * for any none, one and two of the tokens in it. Those claims are inductive too, as long as no step
 * hands one token's share to another. A sum of the entries of a map is stated likewise.
 */
final class Law {

  /** The measures with one condition and the same weights, in one place or several, or in none. */
  private record Part(PlaceSet places, Expr condition, IntVector weights, boolean summed) {
    boolean isNegative() {
      return weights.value(weights.size() - 1) < 0;
    }
  }

  private final Ledger ledger;
  private final List<Expr> amounts = new ArrayList<>();
  private final List<Part> parts = new ArrayList<>();

  /** The weights go by the indices of the ledger's measures. */
  Law(Ledger ledger, IntVector weights) {
    this.ledger = ledger;
    Map<Part, IntVector> byPlace = new LinkedHashMap<>();
    for (int i = 0; i < weights.size(); i++) {
      Ledger.Measure measure = ledger.measures().get(weights.index(i));
      PlaceSet places = PlaceSet.of(measure.place().stream().toList());
      boolean total = ledger.totals() && measure.mentions(ledger.key());
      byPlace.merge(
          new Part(places, measure.condition(), IntVector.ZERO, total),
          IntVector.of(indexOf(measure.amount()), weights.value(i)),
          IntVector::plus);
    }
    Map<Part, PlaceSet> merged = new LinkedHashMap<>();
    byPlace.forEach(
        (part, own) -> {
          boolean summed = part.summed || !(part.places.isEmpty() || own.isConstant());
          Part alike = new Part(PlaceSet.of(), part.condition, own, summed);
          if (part.places.isEmpty()) {
            parts.add(alike);
          } else {
            merged.merge(alike, part.places, PlaceSet::union);
          }
        });
    merged.forEach(
        (part, places) -> parts.add(new Part(places, part.condition, part.weights, part.summed)));
  }

  private int indexOf(Expr amount) {
    if (!amount.equals(Ledger.ONE) && !amounts.contains(amount)) {
      amounts.add(amount);
    }
    return amount.equals(Ledger.ONE) ? IntVector.CONSTANT : amounts.indexOf(amount);
  }

  /** The claims that state it. None if a plain clause says as much. */
  List<Expr> claims() {
    boolean comparesKeys =
        amounts.isEmpty() && parts.stream().allMatch(part -> part.places.isEmpty());
    if (comparesKeys || (parts.size() == 1 && amounts.size() < 3)) {
      return List.of();
    } else if (parts.stream().noneMatch(Part::summed)) {
      return List.of(claim(0));
    }
    // A sum that is a limit cannot do without any of its items, so there had better be just one.
    boolean isLimit = parts.stream().anyMatch(part -> part.summed && part.isNegative());
    return isLimit ? List.of(claim(1)) : List.of(claim(0), claim(1), claim(2));
  }

  /** The law with only so many of the tokens or entries that it sums. */
  private Expr claim(int size) {
    List<Part> summed = parts.stream().filter(Part::summed).toList();
    PlaceSet range = summed.stream().map(Part::places).reduce(PlaceSet.of(), PlaceSet::union);
    Set<Expr> common = new LinkedHashSet<>();
    summed.forEach(part -> common.addAll(Exprs.conjuncts(part.condition)));
    summed.forEach(part -> common.retainAll(Exprs.conjuncts(part.condition)));
    List<Local> items = new ArrayList<>();
    List<Expr> premises = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      items.add(
          ledger.totals() ? List.of(ledger.key(), ledger.otherKey()).get(i) : Atom.TOKENS.get(i));
      premises.add(about(items.get(i), Exprs.and(List.copyOf(common))));
    }
    if (size > 1) {
      premises.add(0, Exprs.not(same(items.get(0), items.get(1))));
    }
    Expr claim =
        Exprs.operation(
            Operator.AT_MOST, side(1, items, range, common), side(-1, items, range, common));
    Expr premise = Exprs.and(premises);
    claim = Exprs.is(premise, true) ? claim : Exprs.operation(Operator.IMPLIES, premise, claim);
    for (Local item : Lists.reverse(items)) {
      claim = ledger.totals() ? KeyNames.forAll(item, claim) : Exprs.forall(item, range, claim);
    }
    return KeyNames.forAll(ledger.key(), claim);
  }

  /** How many tokens of the places satisfy a condition on {@link Ledger#TOKEN}. */
  static Expr count(PlaceSet places, Expr condition) {
    return Exprs.is(condition, true)
        ? new Expr.Count(places)
        : new Expr.FilteredCount(Ledger.TOKEN, places, condition, Position.GENERATED);
  }

  private Expr same(Local one, Local other) {
    return ledger.totals()
        ? Exprs.equal(new Expr.Bound(one), new Expr.Bound(other))
        : new Expr.SameToken(one, other);
  }

  private Expr about(Local item, Expr term) {
    return Substitution.NONE.with(ledger.totals() ? ledger.key() : Ledger.TOKEN, item).apply(term);
  }

  /** The terms with this sign, of items that are in the range and satisfy what is common. */
  private Expr side(int sign, List<Local> items, PlaceSet range, Set<Expr> common) {
    Expr zero = Exprs.integer(0);
    List<Expr> terms = new ArrayList<>();
    for (Part part : parts) {
      Expr amount = part.weights.times(sign).positivePart(amounts::get, Type.INT);
      if (amount.equals(zero)) {
        continue;
      }
      if (part.summed) {
        List<Expr> own = new ArrayList<>(Exprs.conjuncts(part.condition));
        own.removeAll(common);
        if (!part.places.equals(range)) {
          own.add(0, new Expr.InPlaces(Ledger.TOKEN, part.places));
        }
        items.forEach(item -> terms.add(about(item, Exprs.choice(Exprs.and(own), amount, zero))));
      } else if (part.places.isEmpty()) {
        terms.add(Exprs.choice(part.condition, amount, zero));
      } else {
        Expr count = count(part.places, part.condition);
        terms.add(
            amount.equals(Ledger.ONE) ? count : Exprs.operation(Operator.MULTIPLY, amount, count));
      }
    }
    return Exprs.sum(terms);
  }
}
