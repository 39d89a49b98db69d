package org.cpnverify.infer.clauses;

import com.google.common.collect.Sets;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cpnverify.logic.Substitution;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/** Comparisons that a step makes likely, and that the net does not state. */
final class Aftermath {
  private Aftermath() {}

  /**
   * A step that copies variables into a token, and works out another color from them, leaves an
   * equation between the colors that lasts when the variables change.
   */
  static List<Expr> snapshots(Transition step) {
    Substitution copies = Substitution.NONE;
    for (Transition.Assignment copy : step.assignments()) {
      if (copy.target() instanceof Expr.ColorOf && copy.value() instanceof Expr.Variable) {
        copies = copies.with(copy.value(), copy.target());
      }
    }
    List<Expr> equations = new ArrayList<>();
    for (Transition.Assignment result : step.assignments()) {
      if (result.target() instanceof Expr.ColorOf && result.target().type().isNumeric()) {
        equations.add(Exprs.equal(result.target(), copies.apply(result.value())));
      }
    }
    return equations;
  }

  /**
   * A number that takes a long step once it has passed a test may end up beyond the bound of that
   * test. These equations say where.
   */
  static List<Expr> overshoots(Transition step) {
    List<Expr> equations = new ArrayList<>();
    for (Transition.Assignment update : step.updates()) {
      Expr target = update.target();
      if (target.type() != Type.INT || !Exprs.contains(update.value(), target::equals)) {
        continue;
      }
      Set<Rational> bounds = new LinkedHashSet<>();
      Set<Rational> strides = new LinkedHashSet<>(numbers(Atoms.withoutCast(update.value())));
      for (Expr test : Atoms.comparisons(List.of(step.guard()))) {
        (Exprs.children(test).contains(target) ? bounds : strides).addAll(numbers(test));
      }
      strides.removeIf(stride -> stride.numerator().abs().compareTo(BigInteger.ONE) <= 0);
      for (List<Rational> pair : Sets.cartesianProduct(bounds, strides)) {
        Value end = new Value(Type.INT, pair.get(0).add(pair.get(1)));
        equations.add(Exprs.equal(target, new Expr.Literal(end)));
      }
    }
    return equations;
  }

  /** What the guard asks of this token, apart from other tokens and the parameters. */
  static Expr testOf(Transition step, Local token) {
    return Exprs.and(
        Exprs.conjuncts(step.guard()).stream()
            .filter(part -> Exprs.freeLocals(part).equals(Set.of(token)))
            .filter(part -> !Exprs.quantifiesTokens(part))
            .toList());
  }

  /**
   * What a net tests of copies often holds of the variables that they were copied from. These are
   * the comparisons with those variables in place of the colors.
   */
  static List<Expr> originals(Net net, List<Expr.Operation> comparisons) {
    Map<Color, Expr> sources = new HashMap<>();
    for (Transition step : net.transitions()) {
      for (Transition.Assignment copy : step.assignments()) {
        if (copy.target() instanceof Expr.ColorOf own && copy.value() instanceof Expr.Variable) {
          sources.putIfAbsent(own.color(), copy.value());
        }
      }
    }
    List<Expr> originals = new ArrayList<>();
    for (Expr comparison : comparisons) {
      Substitution back = Substitution.NONE;
      for (Expr.ColorOf read : Atoms.subterms(List.of(comparison), Expr.ColorOf.class)) {
        back = back.with(read, sources.getOrDefault(read.color(), read));
      }
      originals.add(back.apply(comparison));
    }
    originals.removeIf(original -> !Exprs.freeLocals(original).isEmpty());
    return originals;
  }

  private static List<Rational> numbers(Expr operation) {
    return Exprs.children(operation).stream()
        .filter(operand -> operand instanceof Expr.Literal && operand.type() == Type.INT)
        .map(literal -> ((Expr.Literal) literal).value().number())
        .toList();
  }
}
