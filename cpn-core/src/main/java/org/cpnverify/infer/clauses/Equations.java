package org.cpnverify.infer.clauses;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpnverify.infer.IntVector;
import org.cpnverify.logic.Subterms;
import org.cpnverify.logic.Wraps;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Type;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Layout;
import org.cpnverify.simulate.Samples;

/**
 * Finds linear equations between counts, variables, constants and the colors of one token, by
 * Gaussian elimination on the samples. An equation holds either in all samples, or in all where
 * some atom has one truth value. The second kind describes a counter that is only kept up in one
 * phase, or an index that wraps around.
 */
final class Equations {
  private static final int MOST_TERMS = 32;
  private static final int MOST_CONDITIONS = 150;
  private static final int MOST_ATOMS = 120;
  private static final int FEWEST_POINTS = 10;
  private static final int LARGEST_FACTOR = 3;

  /** Samples with longer numbers are left out, since they may have wrapped round. */
  private static final int MOST_BITS = 30;

  /**
   * A sample, or one of its tokens.
   *
   * @param values those of the terms and the constant 1, scaled to integers
   * @param truths the atoms that hold
   */
  private record Point(IntVector values, BitSet truths) {}

  private final AtomIndex conditions;
  private final Type type;
  private final Work work;

  /** The colors come last, after so many {@link #shared} terms. */
  private final List<Expr> terms = new ArrayList<>();

  private final int shared;

  /** The net's own numbers, which are likely factors however large they are. */
  private final Set<Rational> numbers = new HashSet<>();

  private final Map<List<Place>, Set<Point>> points = new LinkedHashMap<>();
  private final Map<IntVector, Atom> found = new LinkedHashMap<>();

  private Equations(AtomIndex conditions, List<Expr> counts, Type type, Work work) {
    this.conditions = conditions;
    this.type = type;
    this.work = work;
    Net net = conditions.net();
    for (Expr.Literal literal : Atoms.subterms(Layout.terms(net, Exprs.TRUE), Expr.Literal.class)) {
      numbers.add(literal.value().number());
      numbers.add(literal.value().number().negate());
    }
    terms.addAll(net.constants());
    terms.addAll(net.variables());
    if (net.places().size() <= MOST_TERMS / 2) {
      net.places().forEach(place -> terms.add(new Expr.Count(PlaceSet.of(place))));
    }
    counts.stream().filter(count -> Atom.arity(count) == 0).forEach(terms::add);
    terms.removeIf(term -> term.type() != type);
    shared = terms.size();
    counts.stream().filter(count -> Atom.arity(count) == 1).forEach(terms::add);
    net.colors().forEach(color -> terms.add(new Expr.ColorOf(Atom.TOKENS.get(0), color)));
    terms.removeIf(term -> term.type() != type);
  }

  /** The equations as atoms. The conditions and the filtered counts speak of at most one token. */
  static List<Atom> find(
      AtomIndex conditions, List<Expr> counts, List<Samples.Sample> samples, Work work) {
    List<Atom> atoms = new ArrayList<>();
    for (Type type : List.of(Type.INT, Type.REAL)) {
      Equations equations = new Equations(conditions, counts, type, work);
      if (equations.terms.size() > 1 && equations.terms.size() < MOST_TERMS) {
        samples.forEach(equations::add);
        equations.points.forEach((places, at) -> equations.search(places.size(), at));
        for (Atom equation : equations.found.values()) {
          atoms.add(equation);
          wrapped(equation).ifPresent(atoms::add);
        }
      }
    }
    atoms.sort(Comparator.comparingInt(Atom::weight));
    return atoms.subList(0, Math.min(atoms.size(), MOST_ATOMS));
  }

  /** An equation about an int or a long may hold only of the low bits, once that wraps round. */
  private static Optional<Atom> wrapped(Atom equation) {
    Expr both = Exprs.equal(equation.left(), equation.right());
    return Stream.of(Type.INT32, Type.INT64)
        .filter(ranged -> Exprs.contains(both, term -> Subterms.declared(term) == ranged))
        .findFirst()
        .map(
            ranged ->
                new Atom(
                    Wraps.narrowed(ranged, equation.left()),
                    Wraps.narrowed(ranged, equation.right()),
                    true,
                    equation.weight() + 1));
  }

  private void add(Samples.Sample sample) {
    Evaluator evaluator = new Evaluator(conditions.net(), sample.interpretation(), work.deadline());
    conditions.read(
        sample,
        List.of(),
        work,
        (places, truths, tokens) -> {
          if (places.isEmpty() || shared < terms.size()) {
            List<Rational> values =
                terms.subList(0, places.isEmpty() ? shared : terms.size()).stream()
                    .map(term -> evaluator.value(term, sample.marking(), tokens).number())
                    .toList();
            work.spend(20L * values.size());
            if (values.stream().allMatch(value -> value.numerator().bitLength() <= MOST_BITS)) {
              points
                  .computeIfAbsent(places, any -> new LinkedHashSet<>())
                  .add(new Point(scaled(values), BitSet.valueOf(truths)));
            }
          }
        });
  }

  /** The values and the constant 1, times a common denominator. */
  private static IntVector scaled(List<Rational> values) {
    IntVector point = IntVector.constant(1);
    for (int i = 0; i < values.size(); i++) {
      Rational value = values.get(i).multiply(Rational.of(point.offset()));
      point =
          point
              .times(value.denominator().longValueExact())
              .with(i, value.numerator().longValueExact());
    }
    return point;
  }

  private void search(int tokens, Set<Point> all) {
    solve(all, tokens).forEach(equation -> keep(equation, tokens, Atoms.OWN));
    for (int atom = 0; atom < Math.min(MOST_CONDITIONS, conditions.size(tokens)); atom++) {
      Atom condition = conditions.atom(atom);
      if (condition.equality() && !condition.left().type().isFinite()) {
        continue;
      }
      for (boolean truth : new boolean[] {true, false}) {
        int number = atom;
        List<Point> some =
            all.stream().filter(point -> point.truths().get(number) == truth).toList();
        work.spend(all.size());
        if (some.size() >= FEWEST_POINTS && some.size() < all.size()) {
          for (IntVector equation : solve(some, tokens)) {
            if (all.stream().anyMatch(point -> equation.dot(point.values()) != 0)) {
              keep(equation, tokens, Atoms.FAR);
            }
          }
        }
      }
    }
  }

  /** The equations with likely factors in a basis of those that hold at the points. */
  private List<IntVector> solve(Collection<Point> at, int tokens) {
    List<IntVector> basis = new ArrayList<>();
    for (int index = IntVector.CONSTANT; index < (tokens == 0 ? shared : terms.size()); index++) {
      basis.add(IntVector.of(index, 1));
    }
    try {
      for (Point point : at) {
        work.spend(1 + 2L * basis.size());
        for (int i = 0; i < basis.size(); i++) {
          long error = basis.get(i).dot(point.values());
          if (error != 0) {
            IntVector broken = basis.remove(i);
            basis.replaceAll(other -> other.cancelled(other.dot(point.values()), broken, error));
            break;
          }
        }
      }
    } catch (ArithmeticException factorsBeyond64Bits) {
      return List.of();
    }
    basis.removeIf(
        equation ->
            IntStream.range(0, equation.size())
                .anyMatch(
                    i ->
                        equation.index(i) != IntVector.CONSTANT
                            && Math.abs(equation.value(i)) > LARGEST_FACTOR
                            && !numbers.contains(Rational.of(equation.value(i)))));
    return basis;
  }

  /** Keeps the equation, unless it is about a token and mentions no color. */
  private void keep(IntVector equation, int tokens, int weight) {
    int last = equation.size() - 1;
    int length = equation.size() - (equation.offset() == 0 ? 0 : 1);
    if ((tokens == 0 || equation.index(last) >= shared) && (length > 1 || weight == Atoms.OWN)) {
      IntVector left = equation.times(Long.signum(equation.value(last)));
      Atom atom =
          new Atom(
              left.positivePart(terms::get, type),
              left.times(-1).positivePart(terms::get, type),
              true,
              weight + length / 2);
      found.merge(left, atom, (old, other) -> old.weight() <= other.weight() ? old : other);
    }
  }
}
