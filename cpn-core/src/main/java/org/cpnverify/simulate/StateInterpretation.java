package org.cpnverify.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.MapValue;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.OpaqueAsIntegers;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * A state as the evaluator sees it: a marking, and an interpretation in which each map starts with
 * the state's entries.
 *
 * @param arithmetic tells whether a closed formula without functions or opaque types is true
 */
record StateInterpretation(Layout layout, State state, Predicate<Expr> arithmetic)
    implements Interpretation {
  private static final int MOST_EXPLICIT = 256;

  /** An interpretation that judges no quantifier over an infinite type. */
  StateInterpretation(Layout layout, State state) {
    this(
        layout,
        state,
        formula -> {
          throw new CannotJudgeException("a quantifier over values needs a solver");
        });
  }

  Marking marking() {
    Deadline.poll();
    Net net = layout.net();
    List<Token> tokens = new ArrayList<>();
    for (int token = 0; token < layout.tokens(state.cells()); token++) {
      long[] row = layout.row(state.cells(), token);
      long copies = state.copies == null ? 1 : state.copies[token];
      tokens.add(new Token(token, layout.place(row), layout.colors(row), copies));
    }
    List<Value> variables = new ArrayList<>();
    net.variables().forEach(name -> variables.add(read(name)));
    return new Marking(tokens, variables, net.maps().stream().map(this::value).toList());
  }

  private Value read(Expr name) {
    return layout.decode(name.type(), state.cells()[layout.firstCell(name)]);
  }

  /** A constant with exceptions if there are few, since that is quick to judge and to explain. */
  private MapValue value(MapVariable map) {
    PiecewiseMap table = state.table(map);
    Map<List<Value>, Value> exceptions = new LinkedHashMap<>();
    if (!listExceptions(map, table, PiecewiseMap.constant(table.value()), List.of(), exceptions)) {
      return MapValue.start(map);
    }
    MapValue value = MapValue.constant(map, layout.decode(map.type(), table.value()));
    for (Map.Entry<List<Value>, Value> exception : exceptions.entrySet()) {
      value = value.with(exception.getKey(), exception.getValue());
    }
    return value;
  }

  private boolean listExceptions(
      MapVariable map,
      PiecewiseMap table,
      PiecewiseMap usual,
      List<Value> keys,
      Map<List<Value>, Value> exceptions) {
    if (table.equals(usual)) {
      return true;
    } else if (keys.size() == map.keys().size()) {
      exceptions.put(keys, layout.decode(map.type(), table.value()));
      return exceptions.size() < MOST_EXPLICIT;
    }
    Type type = map.keys().get(keys.size());
    boolean listed = layout.isListed(type);
    if (!listed && (type == Type.REAL || !table.at(Long.MIN_VALUE).equals(usual))) {
      return false;
    }
    return (listed ? Arrays.stream(state.instance.elements(type)) : table.exceptions())
        .allMatch(
            key -> {
              List<Value> more = new ArrayList<>(keys);
              more.add(layout.decode(type, key));
              return listExceptions(map, table.at(key), usual, more, exceptions);
            });
  }

  @Override
  public Value constant(Expr.Constant constant) {
    return read(constant);
  }

  @Override
  public Optional<List<Value>> elements(Type opaque) {
    return layout.isListed(opaque)
        ? Optional.of(
            Arrays.stream(state.instance.elements(opaque))
                .mapToObj(label -> Value.of(opaque, label))
                .toList())
        : Optional.empty();
  }

  @Override
  public Value apply(FunctionSymbol function, List<Value> arguments) {
    PiecewiseMap table = state.tables[function.index()];
    if (table == null) {
      long entry =
          layout.handles().selectIn(function)
              ? layout
                  .handles()
                  .entry(
                      function,
                      arguments.stream().mapToLong(layout::encode).toArray(),
                      state.instance)
              : Layout.UNKNOWN;
      return entry == Layout.UNKNOWN
          ? state.instance.apply(function, arguments)
          : layout.decode(function.result(), entry);
    }
    for (int i = 0; !table.isConstant(); i++) {
      Value key = arguments.get(i);
      int piece = table.size() - 1;
      while (piece > 0
          && key.number().compareTo(layout.decode(key.type(), table.start(piece)).number()) < 0) {
        piece--;
      }
      table = table.piece(piece);
    }
    return layout.decode(function.result(), table.value());
  }

  @Override
  public boolean decide(Expr formula) {
    return arithmetic.test(new AsArithmetic().rewrite(formula));
  }

  /** Writes out the tables, and puts integers for the elements of opaque types that they label. */
  private final class AsArithmetic extends OpaqueAsIntegers {
    AsArithmetic() {
      super(layout::isListed);
    }

    @Override
    public Expr visit(Expr.Application call) {
      PiecewiseMap table = state.tables[call.function().index()];
      if (table == null) {
        throw new CannotJudgeException("a quantifier over values reads a function without a table");
      }
      return cases(table, call.arguments().stream().map(this::rewrite).toList(), call.type());
    }

    private Expr cases(PiecewiseMap table, List<Expr> keys, Type result) {
      if (table.isConstant()) {
        return rewrite(new Expr.Literal(layout.decode(result, table.value())));
      }
      List<Expr> rest = keys.subList(1, keys.size());
      Expr term = cases(table.piece(0), rest, result);
      for (int i = 1; i < table.size(); i++) {
        term =
            Exprs.choice(
                isAtLeast(keys.get(0), table.start(i)), cases(table.piece(i), rest, result), term);
      }
      return term;
    }

    private Expr isAtLeast(Expr key, long least) {
      if (!key.type().isFinite()) {
        Expr bound = new Expr.Literal(layout.decode(key.type(), least));
        return Exprs.operation(Operator.AT_LEAST, key, bound);
      }
      return Exprs.or(
          Value.all(key.type()).stream()
              .filter(value -> value.index() >= least)
              .map(value -> Exprs.equal(key, new Expr.Literal(value)))
              .toList());
    }
  }
}
