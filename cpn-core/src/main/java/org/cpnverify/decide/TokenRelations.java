package org.cpnverify.decide;

import com.google.common.collect.Streams;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Place;
import org.cpnverify.model.Position;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Value;
import org.cpnverify.smt.SmtModel;
import org.cpnverify.smt.Sort;
import org.cpnverify.smt.Symbol;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;
import org.jspecify.annotations.Nullable;

/**
 * Turns quantifiers over tokens into quantifiers over values. Only the tokens of arcs are slots.
 * The others that start in a place are the tuples of a relation, whose {@link Columns} are their
 * colors. Tokens with one tuple behave alike in every step and formula, so one can stand for them
 * all.
 */
final class TokenRelations implements Quantifiers {
  /**
   * Any token of a relation.
   *
   * @param values bound variables: one for each color, and then one for the serial if there is one
   */
  record Tuple(Relation relation, List<Term> values) {
    Term color(Color color) {
      int column = relation.colors.indexOf(color);
      if (column < 0) {
        throw new IllegalStateException("no column holds the color " + color.name());
      }
      return values.get(column);
    }

    /** Whether both are one token. */
    Term same(Terms terms, Tuple other) {
      if (other.relation != relation) {
        return terms.bool(false);
      } else if (values.size() == relation.colors.size()) {
        throw new IllegalStateException("no column tells tokens apart");
      }
      return terms.and(Streams.zip(values.stream(), other.values.stream(), terms::equal).toList());
    }
  }

  /** A relation. If its tokens are compared, its last column is a serial that tells them apart. */
  private static final class Relation {
    final List<Color> colors;
    final List<Sort> sorts = new ArrayList<>();
    final Symbol symbol;

    Relation(Grounding grounding, Place place, Columns columns) {
      colors = List.copyOf(columns.colors(place));
      colors.forEach(color -> sorts.add(grounding.signature().sort(color.type())));
      if (columns.areCompared(place)) {
        sorts.add(grounding.terms().sort("tokens in " + place.name()));
      }
      symbol = grounding.terms().relation(sorts, place.name());
    }
  }

  private final Grounding grounding;
  private final Terms terms;
  private final Columns columns;
  private final Map<Place, Relation> relations = new LinkedHashMap<>();

  /** Formulas to require, which wait until every arc has its slot. */
  private final Deque<Supplier<Term>> pending = new ArrayDeque<>();

  private @Nullable List<Slot> named;

  TokenRelations(Grounding grounding, Columns columns) {
    this.grounding = grounding;
    this.columns = columns;
    terms = grounding.terms();
  }

  @Override
  public void require(
      Term guard,
      Expr formula,
      Environment scope,
      SymbolicMarking marking,
      Slots.@Nullable Pool pool) {
    pending.add(() -> terms.implies(guard, grounding.encoder().term(formula, scope, marking)));
  }

  @Override
  public boolean instantiate() {
    if (named == null) {
      named = List.copyOf(grounding.slots().all());
    } else if (named.size() != grounding.slots().all().size()) {
      throw new IllegalStateException("a slot was added after the quantifiers were spelled out");
    }
    boolean any = !pending.isEmpty();
    while (!pending.isEmpty()) {
      grounding.require(pending.element().get());
      pending.remove();
    }
    return any;
  }

  @Override
  public Term truth(Expr.Quantified quantified, Environment scope, SymbolicMarking marking) {
    if (named == null) {
      Term truth = terms.variable(Sort.BOOL, "quantifier");
      pending.add(() -> terms.equal(truth, truth(quantified, scope, marking)));
      return truth;
    }
    Term amongSlots = grounding.encoder().expand(quantified, scope, marking);
    if (!(quantified instanceof Expr.TokenQuantifier tokens)) {
      return amongSlots;
    }
    List<Term> cases = new ArrayList<>(List.of(amongSlots));
    for (int origin : marking.origins(tokens.places().indices()).stream().toArray()) {
      Place place = grounding.net().places().get(origin);
      if (grounding.slots().mayBeOccupied(place)) {
        cases.add(amongTuples(tokens, place, scope, marking));
      }
    }
    return terms.junction(tokens.universal(), cases);
  }

  @Override
  public Term count(Expr.FilteredCount count, Environment scope, SymbolicMarking marking) {
    throw new IllegalArgumentException("the tuples of a relation cannot be counted");
  }

  /** The quantifier's truth for the tokens that start in the place and that no arc takes. */
  private Term amongTuples(
      Expr.TokenQuantifier tokens, Place origin, Environment scope, SymbolicMarking marking) {
    grounding.budget().instantiate(tokens);
    Tuple tuple = anyTuple(relation(origin), Lineage.origin(tokens));
    Slot slot = new Slot(terms.integer(origin.index()), tuple, terms);
    Term inRange = terms.and(isToken(tuple), marking.isIn(slot, tokens.places().indices()));
    if (inRange.isFalse()) {
      return terms.bool(tokens.universal());
    }
    Term body = grounding.encoder().term(tokens.body(), scope.withInstance(tokens, slot), marking);
    boolean universal = tokens.universal();
    return terms.quantify(universal, tuple.values, Encoder.ranged(terms, universal, inRange, body));
  }

  private Relation relation(Place place) {
    Relation relation = relations.get(place);
    if (relation == null) {
      relation = new Relation(grounding, place, columns);
      relations.put(place, relation);
      Tuple tuple = anyTuple(relation, new Diagnostic(Position.GENERATED, "token in " + place));
      List<Term> typed = new ArrayList<>();
      for (Color color : relation.colors) {
        typed.add(grounding.signature().belongs(tuple.color(color), color.declared()));
      }
      grounding.require(
          terms.quantify(true, tuple.values, terms.implies(isToken(tuple), terms.and(typed))));
    }
    return relation;
  }

  private Tuple anyTuple(Relation relation, Diagnostic origin) {
    return new Tuple(
        relation, relation.sorts.stream().map(sort -> terms.bound(sort, origin)).toList());
  }

  private Term isToken(Tuple tuple) {
    return terms.apply(tuple.relation.symbol, tuple.values);
  }

  @Override
  public List<Token> otherTokens(SmtModel model, IntSupplier ids) {
    List<Token> tokens = new ArrayList<>();
    relations.forEach(
        (place, relation) -> {
          for (List<Rational> tuple : model.definition(relation.symbol).tuples()) {
            List<Value> colors = new ArrayList<>();
            for (Color color : grounding.net().colors()) {
              int column = relation.colors.indexOf(color);
              colors.add(new Value(color.type(), column < 0 ? Rational.ZERO : tuple.get(column)));
            }
            tokens.add(new Token(ids.getAsInt(), place, colors));
          }
        });
    return tokens;
  }

  @Override
  public List<Diagnostic> cycle() {
    return List.of();
  }
}
