package org.cpnverify.smt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cpnverify.model.Rational;
import org.jspecify.annotations.Nullable;
import org.sosy_lab.java_smt.api.BooleanFormula;
import org.sosy_lab.java_smt.api.BooleanFormulaManager;
import org.sosy_lab.java_smt.api.Formula;
import org.sosy_lab.java_smt.api.FormulaManager;
import org.sosy_lab.java_smt.api.FormulaType;
import org.sosy_lab.java_smt.api.FunctionDeclaration;
import org.sosy_lab.java_smt.api.IntegerFormulaManager;
import org.sosy_lab.java_smt.api.NumeralFormula;
import org.sosy_lab.java_smt.api.NumeralFormula.IntegerFormula;
import org.sosy_lab.java_smt.api.NumeralFormulaManager;
import org.sosy_lab.java_smt.api.ProverEnvironment;
import org.sosy_lab.java_smt.api.RationalFormulaManager;
import org.sosy_lab.java_smt.api.SolverException;

/**
 * The translation for either solver. JavaSMT cannot declare a sort, so its elements become
 * integers. No formula can tell the difference unless it quantifies over the sort.
 */
final class JavaSmtTranslation implements Translation {
  private final Context context;
  private final FormulaManager formulas;
  private final BooleanFormulaManager booleans;
  private final IntegerFormulaManager integers;
  private final RationalFormulaManager reals;
  private final Map<Symbol, FunctionDeclaration<?>> symbols = new HashMap<>();
  private @Nullable Formula[] known = new Formula[256];

  JavaSmtTranslation(Context context) {
    this.context = context;
    formulas = context.formulas();
    booleans = formulas.getBooleanFormulaManager();
    integers = formulas.getIntegerFormulaManager();
    reals = formulas.getRationalFormulaManager();
  }

  @Override
  public void add(ProverEnvironment prover, List<Term> assertions) throws InterruptedException {
    for (Term assertion : assertions) {
      prover.addConstraint(formula(assertion));
    }
  }

  @Override
  public boolean refutes(ProverEnvironment prover, List<Term> assumptions)
      throws InterruptedException, SolverException {
    return assumptions.isEmpty()
        ? prover.isUnsat()
        : context.backend().refutes(prover, assumptions.stream().map(this::formula).toList());
  }

  @Override
  public Valuation model(ProverEnvironment prover, boolean quantified) throws SolverException {
    return new SolverModel(context, this, prover.getModel(), quantified);
  }

  boolean knows(Term term) {
    return term.id < known.length && known[term.id] != null;
  }

  private BooleanFormula formula(Term term) {
    return (BooleanFormula) of(term);
  }

  Formula of(Term term) {
    if (term.id >= known.length) {
      known = Arrays.copyOf(known, 2 * term.id);
    }
    Formula formula = known[term.id];
    if (formula == null) {
      formula = translate(term);
      known[term.id] = formula;
      context.countFormula();
    }
    return formula;
  }

  private Formula translate(Term term) {
    Term[] operands = term.operands;
    return switch (term.kind) {
      case TRUTH -> booleans.makeBoolean(term.isTrue());
      case NUMBER -> number(term);
      case VARIABLE -> context.variable(term.name(), type(term.sort));
      case APPLY -> call(term.symbol(), Arrays.asList(operands));
      case NOT -> booleans.not(formula(operands[0]));
      case AND -> booleans.and(all(term, BooleanFormula.class));
      case OR -> booleans.or(all(term, BooleanFormula.class));
      case IF -> booleans.ifThenElse(formula(operands[0]), of(operands[1]), of(operands[2]));
      case DIV ->
          integers.divide((IntegerFormula) of(operands[0]), (IntegerFormula) of(operands[1]));
      case MOD ->
          integers.modulo((IntegerFormula) of(operands[0]), (IntegerFormula) of(operands[1]));
      case FORALL -> forall(term);
      case EQUAL ->
          operands[0].sort == Sort.BOOL
              ? booleans.equivalence(formula(operands[0]), formula(operands[1]))
              : numbers(term).equal(numeral(operands[0]), numeral(operands[1]));
      case AT_MOST -> numbers(term).lessOrEquals(numeral(operands[0]), numeral(operands[1]));
      case ADD -> numbers(term).sum(all(term, NumeralFormula.class));
      case MULTIPLY -> numbers(term).multiply(numeral(operands[0]), numeral(operands[1]));
    };
  }

  Formula call(Symbol function, List<Term> arguments) {
    List<Formula> operands = new ArrayList<>(arguments.size());
    arguments.forEach(argument -> operands.add(of(argument)));
    return formulas
        .getUFManager()
        .callUF(symbols.computeIfAbsent(function, this::declare), operands);
  }

  private FunctionDeclaration<?> declare(Symbol function) {
    List<FormulaType<?>> parameters = new ArrayList<>();
    function.parameters.forEach(sort -> parameters.add(type(sort)));
    return formulas.getUFManager().declareUF(function.name, type(function.result), parameters);
  }

  private Formula forall(Term term) {
    if (term.firstOrder) {
      throw new IllegalArgumentException("the integers cannot stand for a sort that may be finite");
    }
    List<Formula> variables = term.variables().stream().map(this::of).toList();
    return formulas.getQuantifiedFormulaManager().forall(variables, formula(term.body()));
  }

  /** The arithmetic of the term's operands. */
  @SuppressWarnings("unchecked") // The operands have one sort, so integers meet only integers.
  private NumeralFormulaManager<NumeralFormula, ?> numbers(Term term) {
    NumeralFormulaManager<?, ?> numbers = term.operands[0].sort == Sort.REAL ? reals : integers;
    return (NumeralFormulaManager<NumeralFormula, ?>) numbers;
  }

  private NumeralFormula numeral(Term term) {
    return (NumeralFormula) of(term);
  }

  private Formula number(Term term) {
    Rational value = term.number();
    if (term.sort != Sort.REAL) {
      return number(value);
    }
    NumeralFormula numerator = reals.makeNumber(value.numerator());
    return value.isInteger()
        ? numerator
        : reals.divide(numerator, reals.makeNumber(value.denominator()));
  }

  private IntegerFormula number(Rational integer) {
    return integers.makeNumber(integer.numerator());
  }

  private <F extends Formula> List<F> all(Term term, Class<F> kind) {
    List<F> operands = new ArrayList<>(term.operands.length);
    for (Term operand : term.operands) {
      operands.add(kind.cast(of(operand)));
    }
    return operands;
  }

  private static FormulaType<?> type(Sort sort) {
    if (sort == Sort.BOOL) {
      return FormulaType.BooleanType;
    }
    return sort == Sort.REAL ? FormulaType.RationalType : FormulaType.IntegerType;
  }
}
