package org.cpnverify.infer.counts;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.cpnverify.infer.IntVector;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Place;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.model.Work;
import org.jspecify.annotations.Nullable;

/**
 * Reads formulas as unions of boxes, and Int terms as affine terms over the counters. Whatever is
 * not counted, such as a color or a parameter, may have any value. So the result may be too large,
 * but never too small.
 */
final class ConditionReader {
  private static final int MOST_INSTANCES = 20_000;
  private static final int MOST_PIECES = 64;

  /** In the region, an Int term has this affine value. */
  record Piece(List<Box> region, IntVector value) {}

  private final Counters counters;
  private final Regions regions;
  private final Work work;
  private final Map<Expr, Integer> unknowns = new HashMap<>();
  private int instances;

  ConditionReader(Counters counters, Work work) {
    this.counters = counters;
    this.regions = new Regions(counters);
    this.work = work;
  }

  /** The sums of counters whose bounds it could only approximate. */
  List<IntVector> approximated() {
    return regions.approximated().stream()
        .filter(sum -> sum.index(sum.size() - 1) < counters.size())
        .toList();
  }

  /** Whether it has read a formula that takes too many boxes. */
  boolean isCoarse() {
    return regions.isCoarse();
  }

  /** Where the formula may have that truth value. */
  List<Box> where(Expr formula, boolean truth, NamedTokens named) {
    return has(formula, truth ? 1 : 0, named);
  }

  /** Where a Bool or enum term may have the value with that index. */
  List<Box> has(Expr term, int index, NamedTokens named) {
    work.spend(50);
    return term.accept(new HasValue(index, named));
  }

  /** The values that an Int term may have. */
  List<Piece> pieces(Expr term, NamedTokens named) {
    work.spend(10);
    return term.accept(new Pieces(named));
  }

  private final class HasValue implements Expr.Visitor<List<Box>> {
    private final int index;
    private final boolean truth;
    private final NamedTokens named;

    HasValue(int index, NamedTokens named) {
      this.index = index;
      this.truth = index == 1;
      this.named = named;
    }

    @Override
    public List<Box> visit(Expr.Literal literal) {
      return everywhereIf(literal.value().index() == index);
    }

    @Override
    public List<Box> visit(Expr.Variable variable) {
      return regions.bounded(Box.up(counters.of(variable) + index), 1);
    }

    @Override
    public List<Box> visit(Expr.Constant constant) {
      return regions.bounded(Box.up(counters.of(constant) + index), 1);
    }

    @Override
    public List<Box> visit(Expr.Bound bound) {
      return Regions.ALL;
    }

    @Override
    public List<Box> visit(Expr.ColorOf color) {
      return Regions.ALL;
    }

    @Override
    public List<Box> visit(Expr.Entry entry) {
      return Regions.ALL;
    }

    @Override
    public List<Box> visit(Expr.FilteredCount count) {
      return Regions.ALL;
    }

    @Override
    public List<Box> visit(Expr.Count count) {
      return Regions.ALL;
    }

    @Override
    public List<Box> visit(Expr.Application application) {
      return Regions.ALL;
    }

    @Override
    public List<Box> visit(Expr.Operation operation) {
      Expr left = operation.operand(0);
      Expr right = operation.operand(operation.operands().size() - 1);
      return switch (operation.operator()) {
        case NOT -> where(left, !truth, named);
        case AND, OR ->
            junction(
                truth == (operation.operator() == Operator.AND),
                operation.operands().stream().map(part -> where(part, truth, named)).toList());
        case IMPLIES ->
            junction(!truth, List.of(where(left, !truth, named), where(right, truth, named)));
        case IF ->
            choose(left, has(operation.operand(1), index, named), has(right, index, named), named);
        case EQUAL -> equality(left, right, truth, named);
        case NOT_EQUAL -> equality(left, right, !truth, named);
        case LESS -> atLeast(left, right, !truth, named);
        case AT_LEAST -> atLeast(left, right, truth, named);
        case GREATER -> atLeast(right, left, !truth, named);
        case AT_MOST -> atLeast(right, left, truth, named);
        case ADD, NEGATE, MULTIPLY, DIVIDE, DIV, MOD, QUOTIENT, REMAINDER, TO_INT, TO_LONG ->
            Regions.ALL;
      };
    }

    @Override
    public List<Box> visit(Expr.InPlaces in) {
      return everywhereIf(named.allows(in, truth));
    }

    @Override
    public List<Box> visit(Expr.SameToken same) {
      return everywhereIf(named.allows(same, truth));
    }

    @Override
    public List<Box> visit(Expr.TokenQuantifier quantifier) {
      return quantified(quantifier, truth, named);
    }

    @Override
    public List<Box> visit(Expr.ValueQuantifier quantifier) {
      return Regions.ALL;
    }

    @Override
    public List<Box> visit(Expr.Image image) {
      return Regions.ALL;
    }
  }

  private final class Pieces implements Expr.Visitor<List<Piece>> {
    private final NamedTokens named;

    Pieces(NamedTokens named) {
      this.named = named;
    }

    @Override
    public List<Piece> visit(Expr.Literal literal) {
      BigInteger number = literal.value().number().numerator();
      return number.bitLength() < 40
          ? whole(IntVector.constant(number.longValue()))
          : unknown(literal);
    }

    @Override
    public List<Piece> visit(Expr.Variable variable) {
      return whole(IntVector.of(counters.of(variable), 1));
    }

    @Override
    public List<Piece> visit(Expr.Constant constant) {
      return whole(IntVector.of(counters.of(constant), 1));
    }

    @Override
    public List<Piece> visit(Expr.Bound bound) {
      return unknown(bound);
    }

    @Override
    public List<Piece> visit(Expr.ColorOf color) {
      return unknown(color);
    }

    @Override
    public List<Piece> visit(Expr.Entry entry) {
      return unknown(entry);
    }

    @Override
    public List<Piece> visit(Expr.FilteredCount count) {
      return unknown(count);
    }

    @Override
    public List<Piece> visit(Expr.Count count) {
      IntVector sum = IntVector.ZERO;
      for (Place place : count.places()) {
        sum = sum.with(place.index(), 1);
      }
      return whole(sum);
    }

    @Override
    public List<Piece> visit(Expr.Application application) {
      return unknown(application);
    }

    @Override
    public List<Piece> visit(Expr.Operation operation) {
      return switch (operation.operator()) {
        case IF -> branches(operation, named);
        case ADD, MULTIPLY -> fold(operation, named);
        case NEGATE ->
            pieces(operation.operand(0), named).stream()
                .map(piece -> new Piece(piece.region(), piece.value().times(-1)))
                .toList();
        case DIVIDE, DIV, MOD, QUOTIENT, REMAINDER, TO_INT, TO_LONG -> unknown(operation);
        case NOT, AND, OR, IMPLIES, EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST ->
            unknown(operation);
      };
    }

    @Override
    public List<Piece> visit(Expr.InPlaces in) {
      return unknown(in);
    }

    @Override
    public List<Piece> visit(Expr.SameToken same) {
      return unknown(same);
    }

    @Override
    public List<Piece> visit(Expr.TokenQuantifier quantifier) {
      return unknown(quantifier);
    }

    @Override
    public List<Piece> visit(Expr.ValueQuantifier quantifier) {
      return unknown(quantifier);
    }

    @Override
    public List<Piece> visit(Expr.Image image) {
      return unknown(image);
    }
  }

  private static List<Box> everywhereIf(boolean possible) {
    return possible ? Regions.ALL : List.of();
  }

  private List<Box> junction(boolean conjunction, List<List<Box>> parts) {
    if (conjunction) {
      return regions.all(parts);
    }
    Set<Box> boxes = new LinkedHashSet<>();
    parts.forEach(boxes::addAll);
    return Regions.union(List.copyOf(boxes));
  }

  private List<Box> choose(Expr condition, List<Box> then, List<Box> otherwise, NamedTokens named) {
    return junction(
        false,
        List.of(
            regions.both(where(condition, true, named), then),
            regions.both(where(condition, false, named), otherwise)));
  }

  private List<Box> equality(Expr left, Expr right, boolean truth, NamedTokens named) {
    if (!left.type().isFinite()) {
      return junction(
          truth, List.of(atLeast(left, right, truth, named), atLeast(right, left, truth, named)));
    }
    int size = Value.all(left.type()).size();
    List<List<Box>> rights = IntStream.range(0, size).mapToObj(i -> has(right, i, named)).toList();
    List<List<Box>> ways = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      List<List<Box>> partners = new ArrayList<>(rights);
      List<Box> same = partners.remove(i);
      ways.add(regions.both(has(left, i, named), truth ? same : junction(false, partners)));
    }
    return junction(false, ways);
  }

  private List<Box> atLeast(Expr left, Expr right, boolean truth, NamedTokens named) {
    if (left.type() != Type.INT) {
      return Regions.ALL;
    }
    List<List<Box>> ways = new ArrayList<>();
    List<Piece> rights = pieces(right, named);
    for (Piece one : pieces(left, named)) {
      for (Piece other : rights) {
        IntVector excess = one.value().plus(-1, other.value());
        List<Box> region =
            truth ? regions.atLeast(excess, 0) : regions.atLeast(excess.times(-1), 1);
        ways.add(regions.all(List.of(one.region(), other.region(), region)));
      }
    }
    return junction(false, ways);
  }

  /**
   * Instantiates the quantifier with each named token, and with one unnamed token for each place,
   * which stands for all the others there.
   */
  private List<Box> quantified(Expr.TokenQuantifier quantifier, boolean truth, NamedTokens named) {
    if (named.seats().isEmpty()) {
      instances = 0;
    }
    boolean every = quantifier.universal() == truth;
    List<List<Box>> parts = new ArrayList<>();
    for (Place place : quantifier.places()) {
      long known = named.in(place);
      for (long rank = 0; rank <= known; rank++) {
        List<Box> body =
            ++instances > MOST_INSTANCES
                ? Regions.ALL
                : where(quantifier.body(), truth, named.with(quantifier.local(), place, rank));
        if (rank == known) {
          List<Box> further =
              every
                  ? regions.bounded(Box.down(place.index()), -known)
                  : regions.bounded(Box.up(place.index()), known + 1);
          body = junction(!every, List.of(further, body));
        }
        parts.add(body);
      }
    }
    return junction(every, parts);
  }

  private List<Piece> branches(Expr.Operation choice, NamedTokens named) {
    List<Piece> pieces = new ArrayList<>();
    for (int branch = 1; branch <= 2; branch++) {
      List<Box> taken = where(choice.operand(0), branch == 1, named);
      for (Piece piece : pieces(choice.operand(branch), named)) {
        pieces.add(new Piece(regions.both(taken, piece.region()), piece.value()));
      }
    }
    return pieces.size() > MOST_PIECES ? unknown(choice) : pieces;
  }

  private List<Piece> fold(Expr.Operation operation, NamedTokens named) {
    List<Piece> results = pieces(operation.operand(0), named);
    for (Expr operand : operation.operands().subList(1, operation.operands().size())) {
      List<Piece> next = new ArrayList<>();
      for (Piece right : pieces(operand, named)) {
        for (Piece left : results) {
          IntVector value =
              operation.operator() == Operator.ADD
                  ? left.value().plus(right.value())
                  : product(left.value(), right.value());
          if (value == null || next.size() == MOST_PIECES) {
            return unknown(operation);
          }
          next.add(new Piece(regions.both(left.region(), right.region()), value));
        }
      }
      results = next;
    }
    return results;
  }

  private static @Nullable IntVector product(IntVector left, IntVector right) {
    if (left.isConstant()) {
      return right.times(left.offset());
    }
    return right.isConstant() ? left.times(right.offset()) : null;
  }

  /** One term gets one unknown, so that {@code a := a - n, b := b + n} keeps the sum. */
  private List<Piece> unknown(Expr term) {
    unknowns.putIfAbsent(term, counters.size() + unknowns.size());
    return whole(IntVector.of(Objects.requireNonNull(unknowns.get(term)), 1));
  }

  private static List<Piece> whole(IntVector value) {
    return List.of(new Piece(Regions.ALL, value));
  }
}
