package org.cpnverify.infer.clauses;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;

/**
 * The claim that no distinct tokens in these places make all of these literals true, for any keys.
 *
 * @param literals for the number of an atom, its truth value
 */
record Clause(List<PlaceSet> places, Map<Integer, Boolean> literals) {
  Clause {
    places = List.copyOf(places);
    literals = Collections.unmodifiableMap(new TreeMap<>(literals));
  }

  boolean matches(List<Place> at) {
    for (int i = 0; i < at.size() && at.size() == places.size(); i++) {
      if (!places.get(i).contains(at.get(i))) {
        return false;
      }
    }
    return at.size() == places.size();
  }

  boolean matches(long[] truths) {
    for (Map.Entry<Integer, Boolean> literal : literals.entrySet()) {
      if (AtomIndex.has(truths, literal.getKey()) != literal.getValue()) {
        return false;
      }
    }
    return true;
  }

  /** The claim as a closed formula. */
  Expr formula(AtomIndex vocabulary) {
    List<Expr> ways = new ArrayList<>();
    for (int i = 0; i < places.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (places.get(i).intersects(places.get(j))) {
          ways.add(new Expr.SameToken(Atom.TOKENS.get(j), Atom.TOKENS.get(i)));
        }
      }
    }
    ways.add(clause(vocabulary));
    Expr formula = vocabulary.keys().forAll(Rings.unrolled(Exprs.or(ways)));
    for (int i = places.size() - 1; i >= 0; i--) {
      formula =
          new Expr.TokenQuantifier(
              true, Atom.TOKENS.get(i), places.get(i), formula, vocabulary.net().position());
    }
    return formula;
  }

  /** That some literal is false. */
  Expr clause(AtomIndex vocabulary) {
    Map<Integer, Boolean> plain = new TreeMap<>(literals);
    List<Expr> partnered = new ArrayList<>();
    for (AtomIndex.Partners partners : vocabulary.partners()) {
      List<Place> among = new ArrayList<>(vocabulary.net().places());
      among.removeIf(place -> plain.remove(partners.head() + 1 + place.index()) == null);
      if (!among.isEmpty()) {
        partnered.add(vocabulary.some(PlaceSet.of(among), partners.condition()));
      }
    }
    List<Expr> ways = new ArrayList<>();
    plain.forEach((atom, truth) -> ways.add(vocabulary.atom(atom).is(!truth)));
    ways.addAll(partnered);
    return Exprs.or(ways);
  }
}
