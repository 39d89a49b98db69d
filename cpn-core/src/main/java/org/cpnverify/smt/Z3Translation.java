package org.cpnverify.smt;

import com.microsoft.z3.Native;
import com.microsoft.z3.enumerations.Z3_lbool;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sosy_lab.java_smt.api.ProverEnvironment;
import org.sosy_lab.java_smt.api.SolverException;

/**
 * The translation through Z3's own API, which is quicker than JavaSMT and can declare sorts. Z3
 * then spends no arithmetic on their elements, and can be given quantifiers over them. Its objects
 * last as long as the context.
 */
final class Z3Translation implements Translation {
  private final Context context;
  private final long z3;
  private final Map<Sort, Long> sorts = new HashMap<>();
  private final Map<Symbol, Long> functions = new HashMap<>();
  private long[] known = new long[256];

  Z3Translation(Context context) {
    this.context = context;
    z3 = ((Z3Backend) context.backend()).handle();
  }

  @Override
  public void add(ProverEnvironment prover, List<Term> assertions) {
    long solver = Z3Backend.handleOf(prover);
    for (Term assertion : assertions) {
      Native.solverAssert(z3, solver, of(assertion));
    }
  }

  @Override
  public boolean refutes(ProverEnvironment prover, List<Term> assumptions) throws SolverException {
    long solver = Z3Backend.handleOf(prover);
    long[] assumed = of(assumptions.toArray(new Term[0]));
    Z3_lbool answer =
        Z3_lbool.fromInt(Native.solverCheckAssumptions(z3, solver, assumed.length, assumed));
    if (answer == Z3_lbool.Z3_L_UNDEF) {
      throw new SolverException(Native.solverGetReasonUnknown(z3, solver));
    }
    return answer == Z3_lbool.Z3_L_FALSE;
  }

  @Override
  public Valuation model(ProverEnvironment prover, boolean quantified) {
    if (quantified) {
      throw new IllegalStateException("only a model without quantifiers can be read as tables");
    }
    return new Z3Tables(context, this, z3, Native.solverGetModel(z3, Z3Backend.handleOf(prover)));
  }

  /** The declaration of a variable or of an application's function; 0 if Z3 has not seen it. */
  long declaration(Term leaf) {
    if (leaf.kind == Term.Kind.APPLY) {
      return functions.getOrDefault(leaf.symbol(), 0L);
    }
    return leaf.id < known.length && known[leaf.id] != 0
        ? Native.getAppDecl(z3, known[leaf.id])
        : 0;
  }

  private long[] of(Term[] terms) {
    long[] all = new long[terms.length];
    for (int i = 0; i < all.length; i++) {
      all[i] = of(terms[i]);
    }
    return all;
  }

  private long of(Term term) {
    if (term.id >= known.length) {
      known = Arrays.copyOf(known, 2 * term.id);
    }
    long formula = known[term.id];
    if (formula == 0) {
      formula = kept(translate(term, of(term.operands)));
      known[term.id] = formula;
      context.countFormula();
    }
    return formula;
  }

  private long translate(Term term, long[] operands) {
    int count = operands.length;
    return switch (term.kind) {
      case TRUTH -> term.isTrue() ? Native.mkTrue(z3) : Native.mkFalse(z3);
      case NUMBER ->
          Native.mkNumeral(
              z3, term.number().numerator() + "/" + term.number().denominator(), sort(term.sort));
      case VARIABLE -> Native.mkConst(z3, Native.mkIntSymbol(z3, term.id), sort(term.sort));
      case APPLY ->
          Native.mkApp(
              z3, functions.computeIfAbsent(term.symbol(), this::declare), count, operands);
      case NOT -> Native.mkNot(z3, operands[0]);
      case AND -> Native.mkAnd(z3, count, operands);
      case OR -> Native.mkOr(z3, count, operands);
      case IF -> Native.mkIte(z3, operands[0], operands[1], operands[2]);
      case EQUAL -> Native.mkEq(z3, operands[0], operands[1]);
      case AT_MOST -> Native.mkLe(z3, operands[0], operands[1]);
      case ADD -> Native.mkAdd(z3, count, operands);
      case MULTIPLY -> Native.mkMul(z3, count, operands);
      case DIV -> Native.mkDiv(z3, operands[0], operands[1]);
      case MOD -> Native.mkMod(z3, operands[0], operands[1]);
      case FORALL ->
          Native.mkForallConst(z3, 1, count - 1, operands, 0, new long[0], operands[count - 1]);
    };
  }

  private long declare(Symbol function) {
    long[] domain = function.parameters.stream().mapToLong(this::sort).toArray();
    long name = Native.mkStringSymbol(z3, function.name);
    return kept(Native.mkFuncDecl(z3, name, domain.length, domain, sort(function.result)));
  }

  private long sort(Sort sort) {
    return sorts.computeIfAbsent(sort, unseen -> kept(declare(sort)));
  }

  private long declare(Sort sort) {
    if (sort.isDeclared()) {
      return Native.mkUninterpretedSort(z3, Native.mkStringSymbol(z3, sort.name));
    } else if (sort == Sort.BOOL) {
      return Native.mkBoolSort(z3);
    }
    return sort == Sort.INT ? Native.mkIntSort(z3) : Native.mkRealSort(z3);
  }

  /** Z3 frees an object that nobody has claimed by its next call. */
  private long kept(long object) {
    Native.incRef(z3, object);
    return object;
  }
}
