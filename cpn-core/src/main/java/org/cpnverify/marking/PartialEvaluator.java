package org.cpnverify.marking;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Value;

/**
 * Puts a marking into a quantifier whose values cannot be listed. What remains, the residual, is a
 * closed formula over values for {@link Interpretation#decide}.
 */
final class PartialEvaluator implements Expr.Visitor<Expr> {
  /** Bounds the memory, since nested token quantifiers multiply. */
  private static final int MOST_TERMS = 1_000_000;

  /** Bounds the stack, since each assignment to many entries nests the terms of those before. */
  private static final int MOST_UPDATES = 500;

  /** Knows the locals of the quantifiers that are being spelled out. */
  private Evaluation known;

  /** The locals whose values are not known, each with the term that stands for it. */
  private Map<Local, Expr> open = Map.of();

  /** Whether an enclosing quantifier stays although its values could be listed. */
  private boolean inLongRow;

  private int terms;
  private int updates;

  private PartialEvaluator(Evaluation known) {
    this.known = known;
  }

  static Expr residual(Expr.ValueQuantifier quantifier, Evaluation known) {
    return new PartialEvaluator(known).of(quantifier);
  }

  static Expr residual(Expr term, Collection<Local> unknowns, Evaluation known) {
    PartialEvaluator evaluator = new PartialEvaluator(known);
    evaluator.open = Maps.toMap(unknowns, Expr.Bound::new);
    return evaluator.of(term);
  }

  private Expr of(Expr term) {
    count();
    return term.accept(this);
  }

  /** Counts one more copy of a part of the residual, and returns it. */
  private Expr copy(Expr residual) {
    count();
    Exprs.children(residual).forEach(this::copy);
    return residual;
  }

  private void count() {
    Deadline.poll();
    if (++terms > MOST_TERMS) {
      throw new CannotJudgeException(
          "a quantifier over values has more than " + MOST_TERMS + " terms on this marking");
    }
  }

  @Override
  public Expr visit(Expr.Literal literal) {
    return literal;
  }

  @Override
  public Expr visit(Expr.Variable variable) {
    return evaluate(variable);
  }

  @Override
  public Expr visit(Expr.Constant constant) {
    return evaluate(constant);
  }

  @Override
  public Expr visit(Expr.Bound bound) {
    Expr meaning = open.get(bound.local());
    return meaning == null ? evaluate(bound) : copy(meaning);
  }

  @Override
  public Expr visit(Expr.ColorOf color) {
    return evaluate(color);
  }

  @Override
  public Expr visit(Expr.Count count) {
    return evaluate(count);
  }

  @Override
  public Expr visit(Expr.Application application) {
    return evaluateIfKnown(Exprs.mapChildren(application, this::of));
  }

  @Override
  public Expr visit(Expr.Operation operation) {
    Expr rest = Exprs.mapChildren(operation, this::of);
    boolean conjunction = Exprs.is(rest, Operator.AND);
    return conjunction || Exprs.is(rest, Operator.OR)
        ? Exprs.junction(conjunction, Exprs.children(rest))
        : evaluateIfKnown(rest);
  }

  @Override
  public Expr visit(Expr.InPlaces in) {
    return evaluate(in);
  }

  @Override
  public Expr visit(Expr.SameToken same) {
    return evaluate(same);
  }

  @Override
  public Expr visit(Expr.TokenQuantifier quantifier) {
    return spellOut(quantifier);
  }

  /** Once one quantifier of a long row over finite types stays, so does the rest of the row. */
  @Override
  public Expr visit(Expr.ValueQuantifier quantifier) {
    if (inLongRow || !known.evaluator().canList(quantifier)) {
      return keep(quantifier);
    } else if (!known.hasTooManyCases(quantifier)) {
      return spellOut(quantifier);
    }
    inLongRow = true;
    Expr row = keep(quantifier);
    inLongRow = false;
    return row;
  }

  @Override
  public Expr visit(Expr.Entry entry) {
    return entry(known.marking().map(entry.map()), entry.keys().stream().map(this::of).toList());
  }

  @Override
  public Expr visit(Expr.FilteredCount count) {
    Evaluation outer = known;
    List<Expr> shares = new ArrayList<>();
    outer
        .evaluator()
        .eachToken(
            count.local(),
            count.places(),
            outer.marking(),
            outer.bindings(),
            (each, copies) -> {
              known = outer.with(each);
              shares.add(
                  Exprs.choice(of(count.condition()), Exprs.integer(copies), Exprs.integer(0)));
            });
    known = outer;
    return evaluateIfKnown(Exprs.sum(shares));
  }

  @Override
  public Expr visit(Expr.Image image) {
    return evaluate(image);
  }

  /** An entry, as a choice among the explicit entries and the rest. The keys are residuals. */
  private Expr entry(MapValue value, List<Expr> keys) {
    if (keys.stream().allMatch(key -> key instanceof Expr.Literal)) {
      return new Expr.Literal(known.evaluator().entry(value, known.values(keys)));
    }
    MapVariable map = value.map();
    BulkUpdate update = value.update();
    Expr result;
    if (update != null) {
      result = updated(update, keys);
    } else if (value.otherEntries().isPresent()) {
      Value other = value.otherEntries().get();
      result =
          new Expr.Literal(known.evaluator().domains().checked(map.name(), map.declared(), other));
    } else {
      result = new Expr.Application(map.start(), keys);
    }
    for (List<Value> explicit : value.entries().keySet()) {
      List<Expr> literals = explicit.stream().<Expr>map(Expr.Literal::new).toList();
      result = Exprs.choice(same(keys, literals), entry(value, literals), result);
    }
    return result;
  }

  private Expr updated(BulkUpdate update, List<Expr> keys) {
    if (++updates > MOST_UPDATES) {
      throw new CannotJudgeException(
          "a quantifier over values reads "
              + update.target().map().name()
              + " after more than "
              + MOST_UPDATES
              + " assignments to many entries");
    }
    Evaluation outerKnown = known;
    Map<Local, Expr> outerOpen = open;
    known =
        new Evaluation(
            known.evaluator(), known.interpretation(), update.before(), update.bindings());
    open = new HashMap<>();
    for (Local bound : update.assignment().bound()) {
      open.put(bound, keys.get(update.keyOf(bound)));
    }
    List<Expr> assigned = update.target().keys().stream().map(this::of).toList();
    Expr hit = Exprs.and(same(keys, assigned), of(update.assignment().condition()));
    Expr value = of(update.assignment().value());
    known = outerKnown;
    open = outerOpen;
    Expr result =
        Exprs.is(hit, true) ? value : Exprs.choice(hit, value, entry(update.earlier(), keys));
    updates--;
    return result;
  }

  private Expr same(List<Expr> keys, List<Expr> others) {
    List<Expr> equations = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      if (!keys.get(i).equals(others.get(i))) {
        equations.add(evaluateIfKnown(copy(Exprs.equal(keys.get(i), others.get(i)))));
      }
    }
    return Exprs.and(equations);
  }

  private Expr evaluate(Expr term) {
    return new Expr.Literal(known.of(term));
  }

  private Expr evaluateIfKnown(Expr term) {
    return Exprs.children(term).stream().allMatch(child -> child instanceof Expr.Literal)
        ? evaluate(term)
        : term;
  }

  private Expr spellOut(Expr.Quantified quantifier) {
    Evaluation outer = known;
    List<Expr> parts = new ArrayList<>();
    for (Bindings each :
        outer.evaluator().instances(quantifier, outer.marking(), outer.bindings())) {
      known = outer.with(each);
      Expr part = of(quantifier.body());
      parts.add(part);
      if (Exprs.is(part, !quantifier.universal())) {
        break;
      }
    }
    known = outer;
    return Exprs.junction(quantifier.universal(), parts);
  }

  private Expr keep(Expr.ValueQuantifier quantifier) {
    Map<Local, Expr> outer = open;
    Local local = quantifier.local().fresh();
    open = new HashMap<>(outer);
    open.put(quantifier.local(), new Expr.Bound(local));
    Expr body = of(quantifier.body());
    open = outer;
    // No type is empty, so a quantifier whose local has gone means its body.
    return Exprs.freeLocals(body).contains(local)
        ? quantifier.with(quantifier.universal(), local, body)
        : body;
  }
}
