package org.cpnverify.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Position;
import org.cpnverify.model.Type;
import org.jspecify.annotations.Nullable;

/** Turns terms into {@link CompiledTerm} for one frame, giving each bound name a slot. */
final class TermCompiler implements Expr.Visitor<CompiledTerm> {
  private static final int LESS = 1;
  private static final int EQUAL = 2;
  private static final int GREATER = 4;

  private final Frame frame;
  private final Layout layout;
  private final Map<Local, Integer> slots = new HashMap<>();
  private final Set<Local> born = new HashSet<>();
  private final List<Type> slotTypes = new ArrayList<>();

  /** The values of the bound names whose types are infinite. */
  private final Map<Local, TestValues> unlisted = new HashMap<>();

  private final Set<Expr> required = Collections.newSetFromMap(new IdentityHashMap<>());

  TermCompiler(Frame frame) {
    this.frame = frame;
    this.layout = frame.layout;
  }

  /** Gives the name the next slot. */
  int bind(Local local) {
    slots.put(local, slotTypes.size());
    slotTypes.add(local.declared());
    frame.reserve(slotTypes.size());
    return slotTypes.size() - 1;
  }

  /** Gives the next slot to a name that runs through the values of its type. */
  TestValues bindValues(Local local) {
    TestValues values = new TestValues(layout, local.declared(), bind(local));
    unlisted.compute(local, (name, outer) -> values.isListed() ? null : values);
    return values;
  }

  /** Gives a new token one slot for each color, and returns the first. */
  int bindBirth(Local token) {
    int first = slotTypes.size();
    born.add(token);
    slots.put(token, first);
    layout.net().colors().forEach(color -> slotTypes.add(color.declared()));
    frame.reserve(slotTypes.size());
    return first;
  }

  /** The types of the slots given out so far. */
  List<Type> slotTypes() {
    return List.copyOf(slotTypes);
  }

  int slot(Local local) {
    return Objects.requireNonNull(slots.get(local));
  }

  /** Compiles a formula that a {@link ValueChooser} is to make true. */
  CompiledTerm compileGoal(Expr formula) {
    require(formula);
    return compile(formula);
  }

  private void require(Expr formula) {
    for (Expr part : Exprs.conjuncts(formula)) {
      required.add(part);
      if (part instanceof Expr.Quantified all && all.universal()) {
        require(all.body());
      }
    }
  }

  CompiledTerm compile(Expr expr) {
    Deadline.poll();
    return expr.accept(this);
  }

  @Override
  public CompiledTerm visit(Expr.Literal literal) {
    return new CompiledTerm.Constant(layout.encode(literal.value()));
  }

  @Override
  public CompiledTerm visit(Expr.Variable variable) {
    return new CompiledTerm.Cell(-1, layout.firstCell(variable));
  }

  @Override
  public CompiledTerm visit(Expr.Constant constant) {
    return new CompiledTerm.Cell(-1, layout.firstCell(constant));
  }

  @Override
  public CompiledTerm visit(Expr.Bound bound) {
    TestValues values = unlisted(bound);
    return values == null
        ? new CompiledTerm.Slot(slot(bound.local()))
        : new CompiledTerm.SingledOut(values);
  }

  @Override
  public CompiledTerm visit(Expr.ColorOf color) {
    return born.contains(color.token())
        ? new CompiledTerm.Slot(slot(color.token()) + color.color().index())
        : new CompiledTerm.Cell(slot(color.token()), Layout.field(color.color()));
  }

  @Override
  public CompiledTerm visit(Expr.Entry entry) {
    return lookup(entry.map().start(), entry.keys());
  }

  @Override
  public CompiledTerm visit(Expr.FilteredCount count) {
    return new CompiledBinder.Count(
        slotTypes.size(),
        layout.members(count.places()),
        tokenSlots(),
        body(count.local(), count.condition()));
  }

  @Override
  public CompiledTerm visit(Expr.Count count) {
    return visit(
        new Expr.FilteredCount(Local.token("p"), count.places(), Exprs.TRUE, Position.GENERATED));
  }

  @Override
  public CompiledTerm visit(Expr.Application application) {
    return lookup(application.function(), application.arguments());
  }

  @Override
  public CompiledTerm visit(Expr.Operation operation) {
    List<Expr> operands = operation.operands();
    return switch (operation.operator()) {
      case NOT -> not(compile(operands.get(0)));
      case AND -> new CompiledTerm.Junction(0, compileAll(operands, this::compile));
      case OR -> new CompiledTerm.Junction(1, compileAll(operands, this::compile));
      case IMPLIES ->
          new CompiledTerm.Junction(1, not(compile(operands.get(0))), compile(operands.get(1)));
      case IF -> conditional(operation, this::compile);
      case EQUAL -> comparison(operation, EQUAL);
      case NOT_EQUAL -> comparison(operation, LESS | GREATER);
      case LESS -> comparison(operation, LESS);
      case AT_MOST -> comparison(operation, LESS | EQUAL);
      case GREATER -> comparison(operation, GREATER);
      case AT_LEAST -> comparison(operation, GREATER | EQUAL);
      case ADD, NEGATE, MULTIPLY, DIVIDE, DIV, MOD, QUOTIENT, REMAINDER ->
          arithmetic(operation, false, compileAll(operands, this::compile));
      case TO_INT, TO_LONG ->
          new CompiledArithmetic(
              operation.operator(),
              1,
              true,
              lowBits(operands.get(0)),
              new CompiledTerm.Constant(0));
    };
  }

  @Override
  public CompiledTerm visit(Expr.InPlaces in) {
    return new CompiledTerm.Member(
        new CompiledTerm.Cell(slot(in.token()), Layout.PLACE), layout.members(in.places()));
  }

  @Override
  public CompiledTerm visit(Expr.SameToken same) {
    return new CompiledTerm.Comparison(
        EQUAL, new CompiledTerm.Slot(slot(same.left())), new CompiledTerm.Slot(slot(same.right())));
  }

  @Override
  public CompiledTerm visit(Expr.TokenQuantifier quantifier) {
    return new CompiledBinder.OverTokens(
        quantifier.universal() ? 0 : 1,
        slotTypes.size(),
        layout.members(quantifier.places()),
        tokenSlots(),
        body(quantifier.local(), quantifier.body()));
  }

  @Override
  public CompiledTerm visit(Expr.ValueQuantifier quantifier) {
    Local local = quantifier.local();
    Integer outerSlot = slots.get(local);
    TestValues outerValues = unlisted.get(local);
    TestValues values = bindValues(local);
    CompiledTerm body = compile(quantifier.body());
    slots.compute(local, (name, inner) -> outerSlot);
    unlisted.compute(local, (name, inner) -> outerValues);
    return new CompiledBinder.OverValues(quantifier.universal() ? 0 : 1, values, body);
  }

  @Override
  public CompiledTerm visit(Expr.Image image) {
    throw new IllegalArgumentException("an image must be expanded before it is compiled");
  }

  private static CompiledTerm[] compileAll(
      List<Expr> terms, Function<Expr, CompiledTerm> compiler) {
    CompiledTerm[] codes = new CompiledTerm[terms.size()];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = compiler.apply(terms.get(i));
    }
    return codes;
  }

  /** The slots of the tokens in scope that are in the marking. */
  private int[] tokenSlots() {
    return slots.keySet().stream()
        .filter(local -> local.type() == Type.TOKEN && !born.contains(local))
        .mapToInt(this::slot)
        .toArray();
  }

  /** Gives a token the next slot, and compiles the body in which it is bound. */
  private CompiledTerm body(Local token, Expr formula) {
    Integer outer = slots.get(token);
    bind(token);
    CompiledTerm body = compile(formula);
    slots.compute(token, (name, inner) -> outer);
    return body;
  }

  /** The values to try for the term, if it is a bound name of an infinite type. */
  private @Nullable TestValues unlisted(Expr term) {
    return term instanceof Expr.Bound bound ? unlisted.get(bound.local()) : null;
  }

  /** Compiles a term whose user reports to the values of a bound name what it does with it. */
  private CompiledTerm reported(Expr term) {
    TestValues name = unlisted(term);
    return name == null ? compile(term) : new CompiledTerm.Slot(name.slot);
  }

  private CompiledTerm lookup(FunctionSymbol function, List<Expr> arguments) {
    @Nullable TestValues[] names = new TestValues[arguments.size()];
    for (int i = 0; i < names.length; i++) {
      names[i] = unlisted(arguments.get(i));
    }
    return new Lookup(function, compileAll(arguments, this::reported), names);
  }

  private CompiledTerm conditional(Expr.Operation choice, Function<Expr, CompiledTerm> branches) {
    return new CompiledTerm.Conditional(
        compile(choice.operand(0)),
        branches.apply(choice.operand(1)),
        branches.apply(choice.operand(2)));
  }

  /** Compiles an integer of which only the low 64 bits matter. */
  private CompiledTerm lowBits(Expr term) {
    if (!(term instanceof Expr.Operation operation)) {
      return term instanceof Expr.Literal literal
          ? new CompiledTerm.Constant(literal.value().number().numerator().longValue())
          : compile(term);
    }
    Operator operator = operation.operator();
    if (operator == Operator.ADD || operator == Operator.MULTIPLY || operator == Operator.NEGATE) {
      return arithmetic(operation, true, compileAll(operation.operands(), this::lowBits));
    } else if (operator == Operator.QUOTIENT) {
      return arithmetic(operation, true, compileAll(operation.operands(), this::compile));
    }
    return operator == Operator.IF ? conditional(operation, this::lowBits) : compile(term);
  }

  private CompiledTerm arithmetic(
      Expr.Operation operation, boolean wraps, CompiledTerm[] operands) {
    if (operation.operator() == Operator.NEGATE) {
      return new CompiledArithmetic(
          Operator.MULTIPLY, 1, wraps, new CompiledTerm.Constant(-1), operands[0]);
    } else if (operands.length == 1) {
      return operands[0];
    }
    // Halving keeps a long sum from needing a deep stack.
    int middle = operands.length / 2;
    return new CompiledArithmetic(
        operation.operator(),
        layout.unit(operation.type()),
        wraps,
        arithmetic(operation, wraps, Arrays.copyOf(operands, middle)),
        arithmetic(operation, wraps, Arrays.copyOfRange(operands, middle, operands.length)));
  }

  private static CompiledTerm not(CompiledTerm formula) {
    if (formula instanceof CompiledTerm.Member member) {
      return member.complement();
    }
    return formula instanceof CompiledTerm.Cell cell
        ? new CompiledTerm.Member(cell, new boolean[] {true, false})
        : new CompiledTerm.Comparison(EQUAL, formula, new CompiledTerm.Constant(0));
  }

  private CompiledTerm comparison(Expr.Operation operation, int accepted) {
    Expr left = operation.operand(0);
    Expr right = operation.operand(1);
    TestValues leftName = unlisted(left);
    TestValues rightName = unlisted(right);
    if (leftName != null && (rightName == null || rightName.slot < leftName.slot)) {
      return new CompiledTerm.Comparison(accepted, reported(left), against(leftName, right));
    } else if (rightName != null) {
      return new CompiledTerm.Comparison(accepted, against(rightName, left), reported(right));
    }
    CompiledTerm first = compile(left);
    if (first instanceof CompiledTerm.Cell cell
        && right instanceof Expr.Literal literal
        && literal.type().isFinite()) {
      boolean[] members = new boolean[Layout.size(literal.type())];
      Arrays.fill(members, accepted != EQUAL);
      members[literal.value().index()] = accepted == EQUAL;
      return new CompiledTerm.Member(cell, members);
    }
    return new CompiledTerm.Comparison(
        accepted, accepted == EQUAL && required.contains(operation), first, compile(right));
  }

  /** Compiles what a bound name of an infinite type is compared with. */
  private CompiledTerm against(TestValues name, Expr other) {
    TestValues outer = unlisted(other);
    if (outer == null || outer.isOrdered() || outer.slot == name.slot) {
      return new CompiledTerm.Compared(compile(other), name);
    }
    name.comparedWith(outer);
    return new CompiledTerm.Compared(reported(other), name);
  }
}
