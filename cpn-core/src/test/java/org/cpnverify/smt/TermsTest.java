package org.cpnverify.smt;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongBinaryOperator;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Rational;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random terms are held against what they were meant to be, under every assignment. */
class TermsTest {
  private static final int ASSIGNMENTS = 8 * 5;

  private final Random random = new Random(1);
  private final Terms terms = new Terms();
  private final List<Term> flags =
      Stream.generate(() -> terms.variable(Sort.BOOL, "flag")).limit(3).toList();
  private final Term x = terms.variable(Sort.INT, "x");
  private final Map<Term, Long> values = new HashMap<>();

  /** A term as the factory made it, and its value had nothing been folded. */
  private record Made(Term term, LongSupplier meant) {
    long get() {
      return meant.getAsLong();
    }
  }

  @Test
  void foldingKeepsTheValue() {
    for (int i = 0; i < 3_000; i++) {
      Made made = i % 2 == 0 ? formula(4) : number(4);
      for (int assignment = 0; assignment < ASSIGNMENTS; assignment++) {
        assign(assignment);
        assertThat(value(made.term)).as("term %d", i).isEqualTo(made.get());
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSolverFindsAModelJustIfThereIsOne(SolverKind kind) {
    Deadline deadline = Deadline.after(Duration.ofMinutes(1));
    try (Solvers solvers = new Solvers(kind, 1024);
        Solver solver = solvers.open()) {
      for (int i = 0; i < 150; i++) {
        Made asserted = formula(4);
        Made assumed = formula(4);
        boolean possible = false;
        for (int assignment = 0; assignment < ASSIGNMENTS; assignment++) {
          assign(assignment);
          possible |= asserted.get() + assumed.get() == 2;
        }
        try (Session session = solver.session(terms)) {
          session.add(asserted.term);
          session.add(terms.atMost(terms.integer(-2), x));
          session.add(terms.atMost(x, terms.integer(2)));
          assertThat(session.check(deadline, List.of(assumed.term)))
              .as("check %d", i)
              .isEqualTo(possible ? Status.SATISFIABLE : Status.UNSATISFIABLE);
          if (possible) {
            SmtModel model = session.model(deadline);
            values.replaceAll((variable, old) -> model.value(variable).numerator().longValue());
            assertThat(asserted.get() + assumed.get()).as("model %d", i).isEqualTo(2);
          }
        }
      }
    }
  }

  @Test
  void aFiniteChoiceTakesJustItsValues() {
    for (long set = 1; set < 256; set++) {
      BitSet wanted = BitSet.valueOf(new long[] {set});
      BitSet taken = new BitSet();
      addLeaves(terms.choice(wanted, "choice"), new ArrayList<>(), taken);
      assertThat(taken).isEqualTo(wanted);
    }
  }

  /** Every leaf can be reached, as long as no way to it tests a variable twice. */
  private static void addLeaves(Term tree, List<Term> tested, BitSet leaves) {
    if (tree.isLiteral()) {
      leaves.set(tree.number().numerator().intValueExact());
    } else {
      assertThat(tree.operands[0].kind).isEqualTo(Term.Kind.VARIABLE);
      assertThat(tested).doesNotContain(tree.operands[0]);
      tested.add(tree.operands[0]);
      addLeaves(tree.operands[1], tested, leaves);
      addLeaves(tree.operands[2], tested, leaves);
      tested.remove(tree.operands[0]);
    }
  }

  private void assign(int assignment) {
    for (int i = 0; i < flags.size(); i++) {
      values.put(flags.get(i), (long) ((assignment >> i) & 1));
    }
    values.put(x, (assignment >> flags.size()) - 2L);
  }

  private Made formula(int depth) {
    if (depth == 0 || random.nextInt(6) == 0) {
      int which = random.nextInt(flags.size() + 2) - 2;
      return which < 0
          ? new Made(terms.bool(which == -1), () -> truth(which == -1))
          : variable(flags.get(which));
    }
    int kind = random.nextInt(11);
    Made a = kind < 7 ? formula(depth - 1) : number(depth - 1);
    Made b = kind < 7 ? formula(depth - 1) : number(depth - 1);
    return switch (kind) {
      case 0 -> new Made(terms.not(a.term), () -> 1 - a.get());
      case 1 -> of(terms.and(a.term, b.term), a, b, Math::min);
      case 2 -> of(terms.or(a.term, b.term), a, b, Math::max);
      case 3 -> of(terms.implies(a.term, b.term), a, b, (p, q) -> truth(p <= q));
      case 4 -> conditional(formula(depth - 1), a, b);
      case 5 -> {
        Made c = formula(depth - 1);
        boolean all = random.nextBoolean();
        yield new Made(
            terms.junction(all, List.of(a.term, b.term, c.term)),
            () -> truth(a.get() + b.get() + c.get() >= (all ? 3 : 1)));
      }
      case 6, 7 -> of(terms.equal(a.term, b.term), a, b, (p, q) -> truth(p == q));
      case 8 -> of(terms.atMost(a.term, b.term), a, b, (p, q) -> truth(p <= q));
      case 9 -> of(terms.less(a.term, b.term), a, b, (p, q) -> truth(p < q));
      default -> {
        BitSet among = BitSet.valueOf(new long[] {random.nextInt(16)});
        yield new Made(
            terms.isAmong(a.term, among), () -> truth(a.get() >= 0 && among.get((int) a.get())));
      }
    };
  }

  private Made number(int depth) {
    if (depth == 0 || random.nextInt(4) == 0) {
      long literal = random.nextInt(-1, 4);
      return random.nextInt(3) == 0 ? variable(x) : new Made(terms.integer(literal), () -> literal);
    }
    Made a = number(depth - 1);
    Made b = number(depth - 1);
    long k = List.of(-3, -1, 1, 2, 3).get(random.nextInt(5));
    return switch (random.nextInt(8)) {
      case 0 -> of(terms.add(a.term, b.term), a, b, Long::sum);
      case 1 -> new Made(terms.multiply(a.term, terms.integer(k - 1)), () -> a.get() * (k - 1));
      case 2 -> new Made(terms.div(a.term, Rational.of(k)), () -> div(a.get(), k));
      case 3 -> new Made(terms.mod(a.term, Rational.of(k)), () -> a.get() - k * div(a.get(), k));
      default -> conditional(formula(depth - 1), a, b);
    };
  }

  private Made conditional(Made condition, Made then, Made otherwise) {
    return new Made(
        terms.ite(condition.term, then.term, otherwise.term),
        () -> condition.get() == 1 ? then.get() : otherwise.get());
  }

  private Made variable(Term variable) {
    return new Made(variable, () -> value(variable));
  }

  private static Made of(Term term, Made left, Made right, LongBinaryOperator meaning) {
    return new Made(term, () -> meaning.applyAsLong(left.get(), right.get()));
  }

  /** What the term means to a solver, worked out without the factory. */
  private long value(Term term) {
    long[] of = Stream.of(term.operands).mapToLong(this::value).toArray();
    return switch (term.kind) {
      case TRUTH, NUMBER -> term.number().numerator().longValueExact();
      case VARIABLE -> values.getOrDefault(term, 0L);
      case NOT -> 1 - of[0];
      case AND -> LongStream.of(of).min().orElseThrow();
      case OR -> LongStream.of(of).max().orElseThrow();
      case IF -> of[0] == 1 ? of[1] : of[2];
      case EQUAL -> truth(of[0] == of[1]);
      case AT_MOST -> truth(of[0] <= of[1]);
      case ADD -> LongStream.of(of).sum();
      case MULTIPLY -> of[0] * of[1];
      case DIV -> div(of[0], of[1]);
      case MOD -> of[0] - of[1] * div(of[0], of[1]);
      case APPLY, FORALL -> throw new AssertionError(term.kind);
    };
  }

  private static long div(long dividend, long divisor) {
    return Long.signum(divisor) * Math.floorDiv(dividend, Math.abs(divisor));
  }

  private static long truth(boolean holds) {
    return holds ? 1 : 0;
  }
}
