package org.cpnverify.marking;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;

/**
 * What is left of a quantifier over Int, Real or an opaque type once the marking is put in: a
 * closed formula for {@link Interpretation#decide}.
 */
final class Leftover {
  /** Bounds the memory; nested token quantifiers multiply. */
  private static final int MOST_TERMS = 1_000_000;

  private final Evaluator evaluator;
  private final Marking marking;

  /** The locals of the enclosing quantifiers that stay, each with its new name. */
  private Map<Local, Local> open = Map.of();

  private int terms;

  Leftover(Evaluator evaluator, Marking marking) {
    this.evaluator = evaluator;
    this.marking = marking;
  }

  Expr of(Expr term, Bindings bindings) {
    if (++terms > MOST_TERMS) {
      throw new CannotJudgeException(
          "a quantifier over values has more than " + MOST_TERMS + " terms on this marking");
    }
    if (term instanceof Expr.Quantified quantified) {
      return Evaluator.isEnumerable(quantified)
          ? expand(quantified, bindings)
          : keep(quantified, bindings);
    }
    Local renamed = term instanceof Expr.Bound bound ? open.get(bound.local()) : null;
    if (renamed != null) {
      return new Expr.Bound(renamed);
    }
    if (!(term instanceof Expr.Operation || term instanceof Expr.Application)) {
      return evaluate(term, bindings);
    }
    Expr left = Exprs.mapChildren(term, child -> of(child, bindings));
    if (Exprs.children(left).stream().allMatch(child -> child instanceof Expr.Literal)) {
      return evaluate(left, bindings);
    }
    return left instanceof Expr.Operation operation
            && (operation.operator() == Operator.AND || operation.operator() == Operator.OR)
        ? Exprs.junction(operation.operator() == Operator.AND, operation.operands())
        : left;
  }

  private Expr evaluate(Expr term, Bindings bindings) {
    return new Expr.Literal(evaluator.value(term, marking, bindings));
  }

  private Expr expand(Expr.Quantified quantified, Bindings bindings) {
    List<Expr> parts = new ArrayList<>();
    for (Bindings instance : evaluator.instances(quantified, marking, bindings)) {
      Expr part = of(quantified.body(), instance);
      if (Exprs.is(part, !quantified.universal())) {
        return part;
      }
      parts.add(part);
    }
    return Exprs.junction(quantified.universal(), parts);
  }

  private Expr keep(Expr.Quantified quantified, Bindings bindings) {
    Map<Local, Local> outer = open;
    Local local = quantified.local().fresh();
    open = new HashMap<>(outer);
    open.put(quantified.local(), local);
    Expr body = of(quantified.body(), bindings);
    open = outer;
    // No type is empty, so a quantifier whose local has gone means its body.
    return Exprs.freeLocals(body).contains(local)
        ? new Expr.ValueQuantifier(quantified.universal(), local, body, quantified.position())
        : body;
  }
}
