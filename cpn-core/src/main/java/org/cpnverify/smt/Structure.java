package org.cpnverify.smt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Rational;
import org.cpnverify.smt.Term.Kind;

/**
 * A candidate for a model of quantified formulas, made from a model of their ground part. It keeps
 * only the terms that are needed to {@linkplain #justify justify} those formulas.
 *
 * <p>A declared sort has just the values of the kept terms, numbered from 0. A function has their
 * values at their arguments. Between two numeric arguments it keeps the value that it has at the
 * lower one, unless it is a relation. Everywhere else it is 0 or false.
 */
final class Structure {
  /** The kept applications of one function. */
  private static final class Table {
    final Map<List<Term>, Term> entries = new LinkedHashMap<>();
    final List<List<Term>> trueTuples = new ArrayList<>();

    /** For each numeric parameter, by position, its values and a term for each. */
    final Map<Integer, NavigableMap<Rational, Term>> keys = new TreeMap<>();
  }

  private final Terms terms;
  private final SmtModel ground;
  private final BinaryOperator<Term> simpler;
  private final BiConsumer<Term, Boolean> quantifiers;
  private final BitSet kept = new BitSet();
  private final Map<Symbol, Table> tables = new HashMap<>();
  private final Map<Sort, List<Term>> elements = new HashMap<>();

  /** From the ground model's literals of declared sorts to this structure's. */
  private final Map<Term, Term> renumbered = new HashMap<>();

  private final Map<Term, Term> representatives = new HashMap<>();

  /**
   * A structure that keeps nothing yet.
   *
   * @param simpler chooses between two terms with one value
   * @param quantifiers is told of each quantifier whose truth in the ground model is relied on
   */
  Structure(
      Terms terms,
      SmtModel ground,
      BinaryOperator<Term> simpler,
      BiConsumer<Term, Boolean> quantifiers) {
    this.terms = terms;
    this.ground = ground;
    this.simpler = simpler;
    this.quantifiers = quantifiers;
  }

  /** Keeps enough of a closed term that it has the same value here as in the ground model. */
  void justify(Term term) {
    if (term.isLiteral() || keeps(term)) {
      return;
    }
    kept.set(term.id);
    Deadline.poll();
    Term[] operands = term.operands;
    switch (term.kind) {
      case AND, OR -> justifyJunction(term);
      case IF -> {
        justify(operands[0]);
        justify(operands[ground.holds(operands[0]) ? 1 : 2]);
      }
      case FORALL -> quantifiers.accept(term, ground.holds(term));
      case APPLY -> {
        Arrays.stream(operands).forEach(this::justify);
        addElement(term);
        addEntry(term);
      }
      case VARIABLE -> addElement(term);
      case TRUTH, NUMBER, NOT, EQUAL, AT_MOST, ADD, MULTIPLY, DIV, MOD ->
          Arrays.stream(operands).forEach(this::justify);
    }
  }

  /** If one operand settles the junction, it takes the one that asks least of the structure. */
  private void justifyJunction(Term junction) {
    Term decisive = terms.bool(junction.kind == Kind.OR);
    Term best = null;
    int least = Integer.MAX_VALUE;
    for (Term operand : junction.operands) {
      int cost = cost(operand, decisive.isTrue());
      if (cost < least && ground.literal(operand) == decisive) {
        best = operand;
        least = cost;
      }
    }
    if (best == null) {
      Arrays.stream(junction.operands).forEach(this::justify);
    } else {
      justify(best);
    }
  }

  private int cost(Term formula, boolean truth) {
    if (keeps(formula)) {
      return 0;
    } else if (formula.kind == Kind.NOT) {
      return cost(formula.operands[0], !truth);
    } else if (formula.quantified) {
      return 3;
    }
    return formula.kind == Kind.EQUAL || (formula.kind == Kind.APPLY && !truth) ? 1 : 2;
  }

  private void addElement(Term term) {
    if (term.sort.isDeclared()) {
      List<Term> all = elements(term.sort);
      Term element =
          renumbered.computeIfAbsent(
              ground.literal(term),
              label -> {
                all.add(terms.literal(term.sort, Rational.of(all.size())));
                return all.get(all.size() - 1);
              });
      representatives.merge(element, term, simpler);
    }
  }

  private void addEntry(Term application) {
    Table table = table(application.symbol());
    List<Term> point = SmtModel.operands(application, this::groundValue);
    Term value = groundValue(application);
    if (table.entries.put(point, value) == null && value.isTrue()) {
      table.trueTuples.add(point);
    }
    for (int i = 0; i < point.size(); i++) {
      if (point.get(i).sort.isNumeric()) {
        table
            .keys
            .computeIfAbsent(i, position -> new TreeMap<>())
            .merge(point.get(i).number(), application.operands[i], simpler);
      }
    }
  }

  /** The ground model's value, or the first element if that value is not one of this structure. */
  Term groundValue(Term term) {
    Term value = ground.literal(term);
    return term.sort.isDeclared() ? renumbered.getOrDefault(value, zero(term.sort)) : value;
  }

  private Term zero(Sort sort) {
    return terms.literal(sort, Rational.ZERO);
  }

  boolean keeps(Term term) {
    return kept.get(term.id);
  }

  /** The elements of a declared sort. */
  List<Term> elements(Sort sort) {
    return elements.computeIfAbsent(sort, unseen -> new ArrayList<>());
  }

  /** A kept term that has this element or truth as its value. */
  Term representative(Term value) {
    return representatives.getOrDefault(value, value);
  }

  List<List<Term>> trueTuples(Symbol predicate) {
    return table(predicate).trueTuples;
  }

  /** The values of a numeric parameter, each with a kept term. */
  NavigableMap<Rational, Term> keys(Symbol function, int position) {
    return table(function).keys.getOrDefault(position, Collections.emptyNavigableMap());
  }

  /** The function's value at these literals. It may overwrite them. */
  Term apply(Symbol function, List<Term> point) {
    Table table = table(function);
    if (!function.relation && !table.keys.isEmpty()) {
      table.keys.forEach(
          (i, keys) -> {
            Rational step = Definition.step(keys.navigableKeySet(), point.get(i).number());
            point.set(i, terms.literal(point.get(i).sort, step));
          });
    }
    Term value = table.entries.get(point);
    return value != null ? value : zero(function.result);
  }

  Definition definition(Symbol function) {
    Table table = table(function);
    Map<List<Rational>, Rational> points = new LinkedHashMap<>();
    table.entries.forEach(
        (point, value) -> points.put(point.stream().map(Term::number).toList(), value.number()));
    Map<Integer, NavigableSet<Rational>> steps = new TreeMap<>();
    if (!function.relation) {
      table.keys.forEach((i, keys) -> steps.put(i, keys.navigableKeySet()));
    }
    return Definition.table(terms, function, points, steps);
  }

  private Table table(Symbol function) {
    return tables.computeIfAbsent(function, unseen -> new Table());
  }
}
