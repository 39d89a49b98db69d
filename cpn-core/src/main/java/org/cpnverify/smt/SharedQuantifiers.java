package org.cpnverify.smt;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cpnverify.smt.Term.Kind;

/**
 * Makes one term of closed quantifiers that differ only in the names of their variables. They then
 * share their truth, their witness and their instances.
 */
final class SharedQuantifiers {
  private final Terms terms;
  private final Map<Term, Term> rewritten = new HashMap<>();

  /** For each shape, the first quantifier that had it. */
  private final Map<Term, Term> firsts = new HashMap<>();

  /** The variables of shapes, by sort and by how many variables are bound around them. */
  private final Map<List<Object>, Term> placeholders = new HashMap<>();

  SharedQuantifiers(Terms terms) {
    this.terms = terms;
  }

  /** The closed term, with each outermost quantifier replaced by the first one like it. */
  Term in(Term term) {
    if (!term.quantified) {
      return term;
    }
    Term result = rewritten.get(term);
    if (result == null) {
      result =
          term.kind == Kind.FORALL
              ? firsts.computeIfAbsent(quantifierShape(term, Map.of(), 0), unseen -> term)
              : terms.rebuild(term, SmtModel.operands(term, this::in));
      rewritten.put(term, result);
    }
    return result;
  }

  /** The quantifier with placeholders for its variables, and for those that are bound around it. */
  private Term quantifierShape(Term quantifier, Map<Term, Term> outer, int around) {
    Map<Term, Term> names = new HashMap<>(outer);
    int depth = around;
    for (Term variable : quantifier.variables()) {
      names.put(
          variable,
          placeholders.computeIfAbsent(
              List.of(variable.sort, depth++), unseen -> terms.bound(variable.sort, "any")));
    }
    Map<Term, Term> known = new HashMap<>(names);
    int inside = depth;
    List<Term> operands =
        SmtModel.operands(quantifier, operand -> shape(operand, names, inside, known));
    return terms.make(Kind.FORALL, Sort.BOOL, operands.toArray(Term[]::new));
  }

  private Term shape(Term term, Map<Term, Term> names, int depth, Map<Term, Term> known) {
    if (term.isClosed()) {
      return in(term);
    }
    Term shape = known.get(term);
    if (shape == null) {
      shape =
          term.kind == Kind.FORALL
              ? quantifierShape(term, names, depth)
              : terms.rebuild(
                  term, SmtModel.operands(term, operand -> shape(operand, names, depth, known)));
      known.put(term, shape);
    }
    return shape;
  }
}
