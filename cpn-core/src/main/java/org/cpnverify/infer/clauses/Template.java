package org.cpnverify.infer.clauses;

import java.util.List;
import org.cpnverify.logic.NormalForm;
import org.cpnverify.logic.Substitution;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Type;
import org.cpnverify.simulate.Machine;
import org.cpnverify.simulate.OpenTerm;

/** A term or a formula with holes, compiled once for all the ways to fill them. */
final class Template {
  /** The cost of a witness that the net gives reason to expect, and of any other. */
  static final int LIKELY = 1;

  static final int UNLIKELY = 2;

  private static final int PLAIN_STEPS = 4;
  private static final int STEPS_PER_BINDER = 25;

  final List<Local> holes;
  final Expr body;
  final OpenTerm code;

  private final List<Expr.ColorOf> reads;

  /** Whether it reads a map, or a function of which steps choose the table. */
  final boolean readsTable;

  /** About how much work it takes to evaluate it. */
  final int steps;

  /**
   * Whether a clause that forbids this truth value, as index 0 or 1, claims that something exists.
   */
  private final boolean[] needsWitness = new boolean[2];

  private final int witnessCost;

  /**
   * @param witnessCost what it adds to the size of a clause that claims it, if it claims a witness.
   *     Such clauses are often true but of no use, and they make queries hard.
   */
  Template(List<Local> holes, Expr body, int witnessCost, Machine machine) {
    this.holes = List.copyOf(holes);
    this.body = body;
    this.witnessCost = witnessCost;
    code = machine.compile(holes, body);
    reads = Atoms.subterms(List.of(body), Expr.ColorOf.class);
    readsTable =
        Exprs.contains(
            body, part -> part instanceof Expr.Entry || machine.layout().isHandle(part.type()));
    int binders = Atoms.subterms(List.of(body), Expr.Quantified.class).size();
    steps = PLAIN_STEPS + STEPS_PER_BINDER * binders * binders;
    if (body.type() == Type.BOOL && binders > 0) {
      needsWitness[0] = hasExists(body);
      needsWitness[1] = hasExists(Exprs.not(body));
    }
  }

  /** Whether the formula claims that something exists. */
  static boolean hasExists(Expr formula) {
    return Exprs.contains(
        NormalForm.of(formula), part -> part instanceof Expr.Quantified some && !some.universal());
  }

  /** Whether a token with only these colors can fill the hole. */
  boolean fits(Local hole, List<Color> colors) {
    return reads.stream().allMatch(read -> read.token() != hole || colors.contains(read.color()));
  }

  /** Whether it only compares its arguments, with no quantifier and no table. */
  boolean isPlain() {
    return steps == PLAIN_STEPS && !readsTable;
  }

  boolean needsWitness(boolean truth) {
    return needsWitness[truth ? 1 : 0];
  }

  boolean needsUnlikelyWitness(boolean truth) {
    return needsWitness(truth) && cost(truth) > LIKELY;
  }

  /** What forbidding this truth value adds to the size of a clause. */
  int cost(boolean truth) {
    if (needsWitness(truth)) {
      return truth ? UNLIKELY : witnessCost;
    }
    // To forbid that some token has certain colors takes a binder and a literal, if written out.
    return truth
            && body instanceof Expr.TokenQuantifier some
            && !holes.isEmpty()
            && Exprs.conjuncts(some.body()).stream()
                .allMatch(part -> Exprs.is(part, Operator.EQUAL))
        ? 2
        : 1;
  }

  /** The body with these terms in its holes. A token is given as its name. */
  Expr filled(List<Expr> arguments) {
    Substitution filling = Substitution.NONE;
    for (int i = 0; i < holes.size(); i++) {
      filling =
          holes.get(i).type() == Type.TOKEN
              ? filling.with(holes.get(i), ((Expr.Bound) arguments.get(i)).local())
              : filling.with(holes.get(i), arguments.get(i));
    }
    return filling.apply(body);
  }
}
