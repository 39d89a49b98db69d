package org.cpnverify.infer.clauses;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.cpnverify.logic.AlphaEquivalence;
import org.cpnverify.logic.Substitution;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Value;

/** Makes the atoms that the {@code exists} of a clause may have. */
final class Partners {
  private static final int MOST_PARTNERS = 24;

  private final Net net;
  private final Level level;

  /** Gives the terms that are of the same sort as a term. */
  private final Function<Expr, Set<Expr>> termsLike;

  /** What the property and the guards ask of one token. */
  private final List<Expr.TokenQuantifier> witnesses = new ArrayList<>();

  Partners(Net net, Level level, Function<Expr, Set<Expr>> termsLike) {
    this.net = net;
    this.level = level;
    this.termsLike = termsLike;
  }

  /**
   * The conditions that a clause may claim of some token, {@code other}: just that it exists, that
   * a reference refers to it, that one of its colors has some value, or that it passes a test of
   * the net.
   */
  List<Atom> of(Local other) {
    List<Expr> partners = new ArrayList<>(List.of(Exprs.TRUE));
    for (Color identity : net.identity().stream().toList()) {
      Expr own = new Expr.ColorOf(other, identity);
      for (Expr term : termsLike.apply(own)) {
        if (!Atoms.isIdentity(net, term)
            && (term instanceof Expr.Variable || level.rich())
            && Atom.arity(term) <= 1) {
          partners.add(Exprs.equal(term, own));
        }
      }
    }
    List<Expr> tests =
        witnesses.stream()
            .map(some -> Substitution.NONE.with(some.local(), other).apply(some.body()))
            .toList();
    partners.addAll(tests);
    for (Color color : level.rich() ? net.colors() : List.<Color>of()) {
      Expr own = new Expr.ColorOf(other, color);
      if (Atoms.isIdentity(net, own)) {
        continue;
      }
      if (color.type().isFinite()) {
        for (Value value : Value.all(color.type())) {
          partners.add(Exprs.equal(own, new Expr.Literal(value)));
          if (color.type().members().size() > 2) {
            partners.add(Exprs.operation(Operator.NOT_EQUAL, own, new Expr.Literal(value)));
          }
        }
        continue;
      }
      for (Expr term : termsLike.apply(own)) {
        if (Atom.arity(term) <= 1 && Exprs.children(term).isEmpty()) {
          partners.add(Exprs.equal(own, term));
        }
      }
    }
    Set<AlphaEquivalence> distinct = new HashSet<>();
    partners.removeIf(partner -> !distinct.add(new AlphaEquivalence(partner)));
    return partners.stream()
        .limit(MOST_PARTNERS)
        .map(
            one ->
                Atom.of(
                    one,
                    Exprs.is(one, true)
                        ? Atoms.PLAIN + 2
                        : tests.contains(one) ? Atoms.OWN : Atoms.FAR + 2))
        .toList();
  }

  /** If the property asks for some token, that is often one which is able to take its next step. */
  void addWitnesses(Expr property, Instances instances) {
    if (!Template.hasExists(property)) {
      return;
    }
    List<Expr> claims =
        new ArrayList<>(Atoms.subterms(List.of(property), Expr.TokenQuantifier.class));
    for (Transition step : net.transitions()) {
      for (Transition.Input input : step.inputs()) {
        claims.add(
            Exprs.exists(input.token(), input.places(), Aftermath.testOf(step, input.token())));
      }
    }
    for (Expr claim : claims) {
      for (Expr own : instances.of(claim)) {
        if (own instanceof Expr.TokenQuantifier some
            && !some.universal()
            && Atom.arity(some) <= 1
            && !Exprs.quantifiesTokens(some.body())
            && !Atoms.isHidden(some)
            && witnesses.size() < MOST_PARTNERS / 2) {
          witnesses.add(some);
        }
      }
    }
  }
}
