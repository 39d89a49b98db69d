package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.cpnverify.explain.Words;
import org.cpnverify.logic.Substitution;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.Marking;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/** The constants, functions and opaque types with which a test runs a net. */
final class TestInstance implements Interpretation, AutoCloseable {
  /** For formulas that read no marking. */
  static final Marking NO_MARKING = new Marking(List.of(), List.of());

  final Net net;
  final JavaValues values;
  final Evaluator evaluator;
  final ValueSolver solver;
  private final Setup setup;
  private final Map<Expr.Constant, Value> constants = new HashMap<>();

  /** What gives all the constants and functions, if the instance is that of a counterexample. */
  private final @Nullable Interpretation given;

  TestInstance(Setup setup, Net net, @Nullable Interpretation given) {
    this.setup = setup;
    this.net = net;
    this.given = given;
    values = new JavaValues(net, setup.elements, given != null);
    evaluator = new Evaluator(net, this);
    solver = new ValueSolver(net, setup.timeout);
  }

  /**
   * Gives each constant the value that the test says, or else the only one that the axioms allow.
   */
  void fixConstants() {
    List<Expr.Constant> open = new ArrayList<>();
    for (Expr.Constant constant : net.constants()) {
      String name = constant.name();
      if (setup.values.containsKey(name)) {
        constants.put(constant, values.require(name, constant.declared(), setup.values.get(name)));
      } else {
        open.add(constant);
      }
    }
    if (!open.isEmpty()) {
      solveFor(open);
    }
    for (Net.Fact axiom : net.axioms()) {
      if (isFalse(axiom.formula())) {
        throw SetupException.of(
            List.of(new Diagnostic(axiom.position(), "the values of the test break this axiom")));
      }
    }
  }

  private void solveFor(List<Expr.Constant> open) {
    List<Local> unknowns =
        open.stream().map(each -> new Local(each.name(), each.declared())).toList();
    Substitution naming = Substitution.NONE;
    for (int i = 0; i < open.size(); i++) {
      naming = naming.with(open.get(i), new Expr.Bound(unknowns.get(i)));
    }
    List<Expr> axioms = new ArrayList<>(Exprs.conjuncts(naming.apply(net.axiom())));
    axioms.removeIf(axiom -> Exprs.contains(axiom, Expr.Application.class::isInstance));
    List<Bindings> solutions =
        new ValueSearch(this, NO_MARKING)
            .find(ValueSearch.clauses(axioms), unknowns, unknowns.size(), Bindings.NONE, 2);
    if (solutions.size() != 1) {
      throw new SetupException(
          (net.name()
                  + " needs a value for "
                  + Words.list(unknowns.stream().map(Local::name).toList()))
              + (" that its axioms allow: call with(\""
                  + open.get(0).name()
                  + "\", ...) on the model"));
    }
    for (int i = 0; i < open.size(); i++) {
      constants.put(open.get(i), solutions.get(0).value(unknowns.get(i)));
    }
  }

  /** What an axiom says of a function of the test for infinitely many values is taken on trust. */
  private boolean isFalse(Expr axiom) {
    try {
      return !evaluator.holds(axiom, NO_MARKING);
    } catch (CannotJudgeException e) {
      return false;
    }
  }

  @Override
  public Value constant(Expr.Constant constant) {
    return given != null
        ? given.constant(constant)
        : Objects.requireNonNull(constants.get(constant));
  }

  @Override
  public Value apply(FunctionSymbol function, List<Value> arguments) {
    if (given != null) {
      return given.apply(function, arguments);
    } else if (function.isHidden()) {
      return plainValue(function.result());
    }
    String name = function.name();
    Function<List<Object>, ?> code = setup.functions.get(name);
    if (code == null) {
      throw new SetupException(
          net.name()
              + " needs the function "
              + name
              + ": call function(\""
              + name
              + "\", ...) on the model");
    }
    Object result = code.apply(arguments.stream().map(values::write).toList());
    return values.require("the result of " + name, function.declared(), result);
  }

  /** What Java would start a field with, or the first value of an opaque type. */
  Value plainValue(Type type) {
    if (type.kind() != Type.Kind.OPAQUE || type == Type.REFERENCE) {
      return Value.of(type, 0);
    }
    return elements(type).map(all -> all.get(0)).orElse(Value.of(type, -1));
  }

  @Override
  public Optional<List<Value>> elements(Type opaque) {
    return given != null ? given.elements(opaque) : values.elements(opaque);
  }

  @Override
  public Optional<String> name(Value element) {
    return Optional.of(JavaValues.text(values.write(element)));
  }

  @Override
  public boolean decide(Expr formula) {
    if (!(formula instanceof Expr.ValueQuantifier quantifier)) {
      return evaluator.holds(formula, NO_MARKING);
    }
    Expr wanted = quantifier.universal() ? Exprs.not(quantifier.body()) : quantifier.body();
    List<ValueSearch.Clause> clauses = ValueSearch.clauses(List.of(wanted));
    return new ValueSearch(this, NO_MARKING)
            .find(clauses, List.of(quantifier.local()), 0, Bindings.NONE, 1)
            .isEmpty()
        == quantifier.universal();
  }

  @Override
  public void close() {
    solver.close();
  }
}
