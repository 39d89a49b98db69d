package org.cpnverify.simulate;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * How a marking is packed into an array of cells: the variables, the constants, and then a row for
 * each token, with its place in field 0 and its colors after that. A Real is held as a multiple of
 * a fixed fraction, and any other value as its number.
 */
public final class Layout {
  /**
   * In place of a value that is not chosen yet, or that a cell cannot hold exactly. It is a number
   * that no net is likely to need, so that cells can hold both ends of {@code long}.
   */
  static final long UNKNOWN = 0x9E3779B97F4A7C15L;

  /** The most rows that a start, or a step with weights, may lead to. */
  static final int MOST_ROWS = 64;

  public static final int PLACE = 0;

  private static final int FINEST_SCALE = 100_000;

  private final Net net;
  private final int globals;
  private final int width;
  private final Type[] types;
  private final List<Value> numbers = new ArrayList<>();
  private final Set<Value> seenNumbers = new HashSet<>();
  private final Map<PlaceSet, boolean[]> members = new HashMap<>();
  private final Set<Type> finiteOpaqueTypes = new LinkedHashSet<>();
  private final Handles handles;
  private final int singles;
  private int scale = 12;

  Layout(Net net, Expr property) {
    this.net = net;
    globals = net.variables().size() + net.constants().size();
    width = 1 + net.colors().size();
    List<Type> all = new ArrayList<>();
    net.variables().forEach(variable -> all.add(variable.declared()));
    net.constants().forEach(constant -> all.add(constant.declared()));
    all.add(Type.enumeration("Place", net.places().stream().map(Place::name).toList()));
    net.colors().forEach(color -> all.add(color.declared()));
    types = all.toArray(new Type[0]);
    terms(net, property).forEach(this::collect);
    net.maps().forEach(map -> finiteOpaqueTypes.addAll(map.keys()));
    finiteOpaqueTypes.removeIf(type -> type.kind() != Type.Kind.OPAQUE || type == Type.REFERENCE);
    handles = new Handles(net, terms(net, property), this::isListed);
    singles =
        net.transitions().stream().mapToInt(each -> each.inputs().size()).reduce(2, Math::max);
  }

  /** Every term that a run of the net can evaluate. */
  public static List<Expr> terms(Net net, Expr property) {
    List<Expr> terms = new ArrayList<>(List.of(property, net.axiom(), net.init()));
    net.transitions().forEach(transition -> terms.addAll(transition.terms()));
    return terms;
  }

  private void collect(Expr expr) {
    if (expr instanceof Expr.ValueQuantifier quantifier) {
      finiteOpaqueTypes.add(quantifier.local().type());
    } else if (expr instanceof Expr.Literal literal
        && literal.type().isNumeric()
        && seenNumbers.add(literal.value())) {
      numbers.add(literal.value());
      BigInteger denominator = literal.value().number().denominator();
      BigInteger old = BigInteger.valueOf(scale);
      BigInteger finer = old.multiply(denominator).divide(old.gcd(denominator));
      if (finer.compareTo(BigInteger.valueOf(FINEST_SCALE)) <= 0) {
        scale = finer.intValueExact();
      }
    }
    Exprs.children(expr).forEach(this::collect);
  }

  public Net net() {
    return net;
  }

  /** How many cells come before the first row. */
  public int globals() {
    return globals;
  }

  /** How many cells a row has. */
  public int width() {
    return width;
  }

  private int cell(Expr.Constant constant) {
    return net.variables().size() + constant.index();
  }

  public int cell(int token, int field) {
    return globals + token * width + field;
  }

  /** The cell that the term reads, taking any token for the first; -1 if it is no plain read. */
  public int firstCell(Expr expr) {
    if (expr instanceof Expr.Variable variable) {
      return variable.index();
    } else if (expr instanceof Expr.Constant constant) {
      return cell(constant);
    }
    return expr instanceof Expr.ColorOf color ? cell(0, field(color.color())) : -1;
  }

  /** The term that reads a cell other than a place, given the name of the token in each row. */
  public Expr term(int cell, IntFunction<Local> names) {
    if (cell >= globals) {
      return new Expr.ColorOf(names.apply(tokenOf(cell)), net.colors().get(fieldOf(cell) - 1));
    }
    int variables = net.variables().size();
    return cell < variables ? net.variables().get(cell) : net.constants().get(cell - variables);
  }

  public static int field(Color color) {
    return 1 + color.index();
  }

  /** The row of a cell, or -1 for a variable or constant. */
  public int tokenOf(int cell) {
    return cell < globals ? -1 : (cell - globals) / width;
  }

  public int fieldOf(int cell) {
    return (cell - globals) % width;
  }

  /** The type of a cell. That of a place is an enum of the places. */
  public Type type(int cell) {
    return declared(cell).base();
  }

  /** The type of a cell, with its range if it has one. */
  public Type declared(int cell) {
    return types[cell < globals ? cell : globals + fieldOf(cell)];
  }

  /** How many values a Bool or an enum has. */
  public static int size(Type finite) {
    return finite == Type.BOOL ? 2 : finite.members().size();
  }

  /** The opaque types that are keys or are quantified over. The others stay infinite. */
  Set<Type> finiteOpaqueTypes() {
    return finiteOpaqueTypes;
  }

  Handles handles() {
    return handles;
  }

  /** Whether the type's values only select among the tables of a function. */
  public boolean isHandle(Type type) {
    return handles.has(type);
  }

  /** Whether an {@link Instance} lists all the values of the type. */
  public boolean isListed(Type type) {
    return type.isFinite() || finiteOpaqueTypes.contains(type);
  }

  /** How many single rows go with a crowd. */
  int singles() {
    return singles;
  }

  /** The field that holds a token's identity, or -1 if the net uses no references. */
  int identityField() {
    return net.identity().map(Layout::field).orElse(-1);
  }

  /** What a cell holds for the number 1. */
  public int unit(Type type) {
    return type == Type.REAL ? scale : 1;
  }

  /** The numeric literals of the net. */
  List<Value> numbers() {
    return numbers;
  }

  /** The largest numerator among them, but at least 1 and no more than an int holds. */
  public int largestNumber() {
    BigInteger largest = BigInteger.ONE;
    for (Value number : numbers) {
      largest = largest.max(number.number().numerator().abs());
    }
    return largest.min(BigInteger.valueOf(Integer.MAX_VALUE)).intValue();
  }

  /** For each place of the net, whether it is one of these. The array is shared. */
  boolean[] members(PlaceSet places) {
    return members.computeIfAbsent(
        places,
        key -> {
          boolean[] flags = new boolean[net.places().size()];
          places.forEach(place -> flags[place.index()] = true);
          return flags;
        });
  }

  int tokens(long[] cells) {
    return (cells.length - globals) / width;
  }

  long[] row(long[] cells, int token) {
    return Arrays.copyOfRange(cells, cell(token, PLACE), cell(token + 1, PLACE));
  }

  long encode(Value value) {
    Rational scaled =
        value.type() == Type.REAL ? value.number().multiply(Rational.of(scale)) : value.number();
    return scaled.isInteger() && scaled.numerator().bitLength() < Long.SIZE
        ? scaled.numerator().longValue()
        : UNKNOWN;
  }

  Value decode(Type declared, long held) {
    return declared == Type.REAL
        ? new Value(declared, Rational.of(held).divide(Rational.of(scale)))
        : Value.of(declared.base(), held);
  }

  /** The colors in a row. */
  List<Value> colors(long[] row) {
    return net.colors().stream().map(color -> decode(color.type(), row[field(color)])).toList();
  }

  Place place(long[] row) {
    return net.places().get((int) row[PLACE]);
  }

  /** A hash of the state that does not depend on the order of the tokens. */
  long fingerprint(State state) {
    long[] cells = state.cells();
    long sum = hash(cells, 0, globals) * 31 + state.instance.fingerprint();
    for (PiecewiseMap table : state.tables) {
      sum = table == null ? sum : SeededRandom.mix(sum + table.fingerprint());
    }
    for (int row = globals; row < cells.length; row += width) {
      sum +=
          hash(cells, row, row + width) * (state.copies == null ? 1 : state.copies[tokenOf(row)]);
    }
    return sum;
  }

  private static long hash(long[] cells, int from, int to) {
    long hash = 1;
    for (int cell = from; cell < to; cell++) {
      hash = hash * 0x9E3779B97F4A7C15L + cells[cell];
    }
    return SeededRandom.mix(hash);
  }
}
