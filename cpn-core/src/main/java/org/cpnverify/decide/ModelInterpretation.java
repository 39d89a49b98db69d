package org.cpnverify.decide;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.smt.Definition;
import org.cpnverify.smt.Session;
import org.cpnverify.smt.Status;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;

/**
 * The constants, functions and opaque types of a model. It decides formulas over values with its
 * decider's solver, so another thread must {@linkplain org.cpnverify.smt.Solver#standIn stand in}
 * for that.
 */
final class ModelInterpretation implements Interpretation {
  /** Quantifiers over a larger type are left to the solver. */
  private static final Rational MOST_LISTED = Rational.of(1_000);

  private final Decider decider;
  private final Deadline deadline;
  private final Map<Type, Rational> sizes;
  private final Map<Integer, Rational> constants;
  private final Map<Integer, Definition> functions;

  ModelInterpretation(
      Decider decider,
      Deadline deadline,
      Map<Type, Rational> sizes,
      Map<Integer, Rational> constants,
      Map<Integer, Definition> functions) {
    this.decider = decider;
    this.deadline = deadline;
    this.sizes = sizes;
    this.constants = constants;
    this.functions = functions;
  }

  @Override
  public Value constant(Expr.Constant constant) {
    return new Value(constant.type(), constants.getOrDefault(constant.index(), Rational.ZERO));
  }

  @Override
  public Value apply(FunctionSymbol function, List<Value> arguments) {
    Definition definition = functions.get(function.index());
    Rational value =
        definition == null
            ? Rational.ZERO
            : definition.at(arguments.stream().map(Value::number).toList());
    boolean belongs = range(function.declared()).map(range -> range.contains(value)).orElse(true);
    return new Value(function.result(), belongs ? value : Rational.ZERO);
  }

  @Override
  public Optional<List<Value>> elements(Type opaque) {
    Rational size = sizes.getOrDefault(opaque, Rational.ZERO);
    if (size.signum() <= 0 || size.compareTo(MOST_LISTED) > 0) {
      return Optional.empty();
    }
    IntStream labels = IntStream.range(0, size.numerator().intValueExact());
    return Optional.of(labels.mapToObj(label -> Value.of(opaque, label)).toList());
  }

  private Term apply(Terms terms, FunctionSymbol function, List<Term> arguments) {
    Term fallback = literal(terms, Value.of(function.result(), 0));
    Definition definition = functions.get(function.index());
    if (definition == null) {
      return fallback;
    }
    Term value = definition.apply(terms, arguments);
    return terms.ite(belongs(terms, value, function.declared()), value, fallback);
  }

  @Override
  public boolean decide(Expr formula) {
    Terms terms = new Terms(term -> Deadline.poll());
    Term truth = formula.accept(new ValueEncoder(terms, Environment.EMPTY));
    // A search for an exception to a universal needs no quantifier.
    boolean negated = formula instanceof Expr.Quantified quantifier && quantifier.universal();
    try (Session session = decider.solver().orStandIn().session(terms)) {
      session.add(negated ? terms.not(truth) : truth);
      Status status = session.check(Deadline.enforced().orElseGet(this::afterTheQuery));
      if (status == Status.UNKNOWN) {
        throw new CannotJudgeException(session.reason());
      }
      return (status == Status.SATISFIABLE) != negated;
    }
  }

  /** The deadline for a caller who has kept the run, and enforces no deadline of its own. */
  private Deadline afterTheQuery() {
    return Deadline.after(Collections.max(List.of(deadline.remaining(), InnerLimits.GRACE)));
  }

  /** Encodes a formula from which the evaluator has removed all that depends on a marking. */
  private final class ValueEncoder implements Expr.Visitor<Term> {
    private final Terms terms;
    private final Environment scope;

    ValueEncoder(Terms terms, Environment scope) {
      this.terms = terms;
      this.scope = scope;
    }

    @Override
    public Term visit(Expr.Literal literal) {
      return literal(terms, literal.value());
    }

    @Override
    public Term visit(Expr.Constant constant) {
      return literal(terms, constant(constant));
    }

    @Override
    public Term visit(Expr.Bound bound) {
      return scope.value(bound.local());
    }

    @Override
    public Term visit(Expr.Operation operation) {
      return Arithmetic.apply(terms, operation, operand -> operand.accept(this));
    }

    @Override
    public Term visit(Expr.Application call) {
      List<Term> arguments = call.arguments().stream().map(term -> term.accept(this)).toList();
      return apply(terms, call.function(), arguments);
    }

    @Override
    public Term visit(Expr.ValueQuantifier quantifier) {
      Type type = quantifier.local().type();
      Term variable = terms.bound(Signature.numberSort(type), quantifier.local().name());
      Term inRange = belongs(terms, variable, type);
      Term body =
          quantifier
              .body()
              .accept(new ValueEncoder(terms, scope.withVariable(quantifier, variable)));
      boolean universal = quantifier.universal();
      return terms.quantify(universal, variable, Encoder.ranged(terms, universal, inRange, body));
    }

    @Override
    public Term visit(Expr.Variable variable) {
      throw needsMarking();
    }

    @Override
    public Term visit(Expr.ColorOf color) {
      throw needsMarking();
    }

    @Override
    public Term visit(Expr.Count count) {
      throw needsMarking();
    }

    @Override
    public Term visit(Expr.InPlaces in) {
      throw needsMarking();
    }

    @Override
    public Term visit(Expr.SameToken same) {
      throw needsMarking();
    }

    @Override
    public Term visit(Expr.TokenQuantifier quantifier) {
      throw needsMarking();
    }

    @Override
    public Term visit(Expr.Entry entry) {
      throw needsMarking();
    }

    @Override
    public Term visit(Expr.FilteredCount count) {
      throw needsMarking();
    }

    @Override
    public Term visit(Expr.Image image) {
      throw needsMarking();
    }

    private IllegalArgumentException needsMarking() {
      return new IllegalArgumentException("a formula over values cannot read a marking");
    }
  }

  private Term belongs(Terms terms, Term term, Type type) {
    return range(type)
        .map(range -> Signature.isInRange(terms, term, range))
        .orElse(terms.bool(true));
  }

  /** The numbers that stand for the type's values, unless all do. */
  private Optional<Type.Range> range(Type type) {
    Rational size =
        type.kind() == Type.Kind.ENUM
            ? Rational.of(type.members().size())
            : sizes.getOrDefault(type, Rational.ZERO);
    return size.signum() <= 0
        ? type.range()
        : Optional.of(new Type.Range(Rational.ZERO, size.subtract(Rational.ONE)));
  }

  private static Term literal(Terms terms, Value value) {
    return terms.literal(Signature.numberSort(value.type()), value.number());
  }
}
