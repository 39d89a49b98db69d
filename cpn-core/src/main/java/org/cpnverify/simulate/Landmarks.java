package org.cpnverify.simulate;

import com.google.common.collect.Lists;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Extrapolation;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Weights;

/**
 * Chooses the lengths of strides. A stride ends where its loop does, and also just before any
 * comparison in the net or the property changes, since something new may be possible there.
 */
final class Landmarks {
  /** A shorter loop is for the walks to take. */
  static final int FEWEST_ROUNDS = 24;

  /** A race may have to begin before a landmark, so a second stride ends so many rounds earlier. */
  static final int RUN_UP = 4;

  /** A loop that lasts so many rounds has taken any {@code long} round its range. */
  private static final BigInteger ENDLESS = BigInteger.ONE.shiftLeft(66);

  /** A loop that ends with so many tokens has ended only because crowds have a limit. */
  private static final long HUGE_CROWD = 1L << 48;

  private static final int MOST_STOPS = 6;
  private static final int MOST_TOKENS_COMPARED = 2;

  /** Only so many markings of a round are looked at. */
  private static final int MOST_MARKINGS = 8;

  /** Formulas that, as a rule, change at most once while a loop adds constants. */
  private final Set<Expr> thresholds = new LinkedHashSet<>();

  private final BigInteger largestNumber;

  Landmarks(Net net, Expr property) {
    List<Expr> terms = Layout.terms(net, property);
    for (Transition transition : net.transitions()) {
      transition.weights().removed().forEach(arc -> terms.add(Exprs.integer(arc.count())));
    }
    largestNumber = largestIn(terms, BigInteger.ZERO);
    if (areFar()) {
      collect(property);
      net.transitions().forEach(this::collect);
    }
  }

  private static BigInteger largestIn(List<Expr> terms, BigInteger least) {
    BigInteger largest = least;
    for (Expr term : terms) {
      largest = largest.max(largestIn(term));
    }
    return largest;
  }

  private static BigInteger largestIn(Expr term) {
    if (term instanceof Expr.Literal literal && literal.type().isNumeric()) {
      Rational number = literal.value().number();
      return number.numerator().abs().max(number.denominator());
    }
    BigInteger own = BigInteger.valueOf(isNarrowing(term) ? Integer.MAX_VALUE : 0);
    return largestIn(Exprs.children(term), own);
  }

  private static boolean isNarrowing(Expr term) {
    return Exprs.is(term, Operator.TO_INT) || Exprs.is(term, Operator.TO_LONG);
  }

  /** Whether the net has a number that it could take a long loop to reach. */
  boolean areFar() {
    return largestNumber.compareTo(BigInteger.valueOf(4 * FEWEST_ROUNDS)) > 0;
  }

  /** So many tokens last for a loop to any of the net's numbers, as a rule. */
  long crowd() {
    return largestNumber
        .shiftLeft(2)
        .min(BigInteger.valueOf(HUGE_CROWD / Layout.MOST_ROWS))
        .longValueExact();
  }

  private void collect(Transition transition) {
    transition.terms().forEach(this::collect);
    for (Weights.Removed arc : transition.weights().removed()) {
      thresholds.add(
          Exprs.operation(
              Operator.LESS, new Expr.Count(PlaceSet.of(arc.place())), Exprs.integer(arc.count())));
    }
  }

  private void collect(Expr term) {
    List<Expr> parts = Exprs.children(term);
    parts.forEach(this::collect);
    boolean compares =
        term instanceof Expr.Operation
            && term.type() == Type.BOOL
            && parts.get(0).type().isNumeric();
    if (!compares && !isNarrowing(term)) {
      return;
    }
    Set<Local> free = Exprs.freeLocals(term);
    if (free.size() > MOST_TOKENS_COMPARED
        || free.stream().anyMatch(local -> local.type() != Type.TOKEN)
        || Exprs.contains(term, Landmarks::isPeriodic)) {
      return;
    }
    Expr left = parts.get(0);
    Expr right = compares ? parts.get(1) : term;
    if (!Exprs.is(term, Operator.AT_MOST) && !Exprs.is(term, Operator.GREATER)) {
      thresholds.add(Exprs.operation(Operator.LESS, left, right));
    }
    if (!Exprs.is(term, Operator.LESS) && !Exprs.is(term, Operator.AT_LEAST)) {
      thresholds.add(Exprs.operation(Operator.GREATER, left, right));
    }
  }

  /** Whether it is a remainder that may come round again within a few rounds. */
  private static boolean isPeriodic(Expr term) {
    return (Exprs.is(term, Operator.MOD) || Exprs.is(term, Operator.REMAINDER))
        && largestIn(Exprs.children(term).get(1)).compareTo(BigInteger.valueOf(FEWEST_ROUNDS)) < 0;
  }

  /** How many rounds the loop lasts; a very large number if it never ends. */
  static BigInteger horizon(Extrapolation loop) {
    BigInteger period = BigInteger.valueOf(loop.period());
    BigInteger rounds = ENDLESS;
    for (int i = 0; i < loop.period() && rounds.compareTo(period) > 0; i++) {
      int round = i;
      BigInteger offset = BigInteger.valueOf(round);
      BigInteger members = rounds.subtract(offset).subtract(BigInteger.ONE).divide(period);
      if (!loop.goesAlike(round, members)) {
        rounds =
            firstFailure(members, member -> loop.goesAlike(round, member))
                .multiply(period)
                .add(offset);
      }
    }
    return rounds;
  }

  /** A number that fails the test, given one, and whose predecessor passes or is 0. */
  private static BigInteger firstFailure(BigInteger failing, Predicate<BigInteger> test) {
    BigInteger low = BigInteger.ZERO;
    BigInteger high = failing;
    while (high.subtract(low).compareTo(BigInteger.ONE) > 0) {
      // Halving the number of digits first is quick for a loop that ends at once.
      int bits = (low.bitLength() + high.bitLength()) / 2;
      BigInteger middle =
          high.bitLength() - low.bitLength() > 2
              ? BigInteger.ONE.shiftLeft(bits - 1)
              : low.add(high).shiftRight(1);
      if (test.test(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /** The numbers of rounds at which to stop a loop that lasts so many, in ascending order. */
  List<BigInteger> stops(Extrapolation loop, BigInteger horizon, Evaluator evaluator) {
    NavigableSet<BigInteger> stops = new TreeSet<>();
    BigInteger lastIndex = horizon.subtract(BigInteger.ONE);
    List<Marking> first = loop.round(BigInteger.ZERO).markings();
    List<Marking> last = loop.round(lastIndex).markings();
    // The last marking of one round is the first of the next.
    for (int i = 0; i < first.size() - 1; i += 1 + first.size() / MOST_MARKINGS) {
      int position = i;
      for (Expr threshold : thresholds) {
        for (List<Integer> ids : tuples(first.get(i), Exprs.freeLocals(threshold).size())) {
          boolean atFirst = holds(evaluator, threshold, first.get(i), ids);
          Predicate<BigInteger> isUnchanged =
              index ->
                  holds(evaluator, threshold, loop.round(index).markings().get(position), ids)
                      == atFirst;
          if (holds(evaluator, threshold, last.get(i), ids) != atFirst
              && !changesNear(stops, lastIndex, isUnchanged)) {
            stops.add(firstFailure(lastIndex, isUnchanged));
          }
        }
      }
    }
    // Another loop may need as much as an endless one can give.
    boolean isEndless = horizon.equals(ENDLESS) || last.get(0).size() > HUGE_CROWD;
    BigInteger end = isEndless ? largestNumber.shiftLeft(4).min(horizon) : horizon;
    stops.add(end);
    List<BigInteger> chosen = new ArrayList<>();
    for (BigInteger stop : stops.tailSet(BigInteger.valueOf(FEWEST_ROUNDS))) {
      BigInteger next = stops.higher(stop);
      boolean isInRunUp =
          next != null && next.subtract(stop).compareTo(BigInteger.valueOf(RUN_UP)) < 0;
      if (stop.equals(end) || (chosen.size() < MOST_STOPS && !isInRunUp)) {
        chosen.add(stop);
      }
    }
    return chosen;
  }

  /** Whether the change comes right at one of the stops, or in the round after. */
  private static boolean changesNear(
      Set<BigInteger> stops, BigInteger lastIndex, Predicate<BigInteger> isUnchanged) {
    return stops.stream()
        .anyMatch(
            stop ->
                !isUnchanged.test(stop.add(BigInteger.ONE).min(lastIndex))
                    && isUnchanged.test(stop.subtract(BigInteger.ONE)));
  }

  private static List<List<Integer>> tuples(Marking marking, int size) {
    return Lists.cartesianProduct(
        Collections.nCopies(size, marking.tokens().stream().map(Token::id).toList()));
  }

  /** False if a token is not there, as in a round of the sample that takes another. */
  private static boolean holds(
      Evaluator evaluator, Expr formula, Marking marking, List<Integer> ids) {
    Bindings bindings = Bindings.NONE;
    Iterator<Integer> next = ids.iterator();
    for (Local local : Exprs.freeLocals(formula)) {
      int id = next.next();
      Optional<Token> token = marking.tokens().stream().filter(each -> each.id() == id).findFirst();
      if (token.isEmpty()) {
        return false;
      }
      bindings = bindings.with(local, token.get());
    }
    return evaluator.holds(formula, marking, bindings);
  }
}
