package org.cpnverify.decide;

import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Rewriter;
import org.cpnverify.smt.Sort;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;

/**
 * Says that one formula, counted for equal parameters, holds of equally many nameless tokens. So
 * {@code #(t in a: t.key = p.key)} is the same for each {@code p} with that key. The diagrams of
 * {@link FilteredCounts} show that too, but only for a few counts and at far greater cost.
 */
final class CountCongruence {
  /** A count with a name in place of each color of another token, and of each outer value. */
  private record Pattern(Expr.FilteredCount count, Map<Expr, Local> parameters) {}

  private record Instance(List<Term> arguments, boolean ofToken) {}

  private final Grounding grounding;
  private final Terms terms;
  private final IdentityHashMap<Expr, Pattern> patterns = new IdentityHashMap<>();

  /** By position and sort, the unknowns that stand for parameters. Nothing is required of them. */
  private final Map<List<Object>, Term> placeholders = new HashMap<>();

  /** By what a pattern says of a sample, the sizes of its instances. */
  private final Map<List<Object>, Map<Term, Instance>> instances = new HashMap<>();

  CountCongruence(Grounding grounding) {
    this.grounding = grounding;
    terms = grounding.terms();
  }

  /** Takes note that the count has so many nameless tokens from the origin of this sample. */
  void add(
      Expr.FilteredCount count,
      Environment scope,
      SymbolicMarking marking,
      Slot sample,
      Term size) {
    // Reading a quantifier or an entry may call for witnesses, which no placeholder should get.
    if (size.isLiteral() || Exprs.contains(count.condition(), CountCongruence::mayNeedWitness)) {
      return;
    }
    Pattern pattern = patterns.computeIfAbsent(count, unseen -> pattern(count));
    List<Term> arguments = new ArrayList<>();
    Environment open = scope;
    for (Map.Entry<Expr, Local> parameter : pattern.parameters.entrySet()) {
      Sort sort = grounding.signature().sort(parameter.getKey().type());
      Term placeholder =
          placeholders.computeIfAbsent(
              List.of(arguments.size(), sort), unseen -> terms.variable(sort, "parameter"));
      open = open.with(parameter.getValue(), placeholder, List.of());
      arguments.add(grounding.encoder().term(parameter.getKey(), scope, marking));
    }
    Term test = grounding.encoder().isCounted(pattern.count, sample, open, marking);
    List<Sort> sorts =
        pattern.parameters.keySet().stream()
            .map(term -> grounding.signature().sort(term.type()))
            .toList();
    Map<Term, Instance> alike =
        instances.computeIfAbsent(List.of(sample, test, sorts), unseen -> new LinkedHashMap<>());
    boolean ofToken = pattern.parameters.keySet().stream().anyMatch(Expr.ColorOf.class::isInstance);
    if (alike.putIfAbsent(size, new Instance(arguments, ofToken)) == null) {
      alike.forEach(
          (otherSize, other) -> {
            // The instances of a universal over values share their keys, and so their sizes.
            if (ofToken || other.ofToken) {
              List<Term> same =
                  Streams.zip(arguments.stream(), other.arguments.stream(), terms::equal).toList();
              grounding.require(terms.implies(terms.and(same), terms.equal(size, otherSize)));
            }
          });
    }
  }

  private static boolean mayNeedWitness(Expr term) {
    return term instanceof Expr.Quantified
        || term instanceof Expr.FilteredCount
        || term instanceof Expr.Entry;
  }

  private static Pattern pattern(Expr.FilteredCount count) {
    Map<Expr, Local> parameters = new LinkedHashMap<>();
    Expr condition =
        new Rewriter() {
          @Override
          public Expr rewrite(Expr term) {
            boolean isOuter =
                term instanceof Expr.Bound
                    || (term instanceof Expr.ColorOf read && read.token() != count.local());
            return isOuter && !term.type().isFinite()
                ? new Expr.Bound(
                    parameters.computeIfAbsent(term, unseen -> new Local("parameter", term.type())))
                : super.rewrite(term);
          }
        }.rewrite(count.condition());
    return new Pattern(
        new Expr.FilteredCount(count.local(), count.places(), condition, count.position()),
        parameters);
  }
}
