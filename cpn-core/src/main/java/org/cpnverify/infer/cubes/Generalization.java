package org.cpnverify.infer.cubes;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.cpnverify.simulate.Layout;
import org.jspecify.annotations.Nullable;

/**
 * Generalizes a branch of a preimage into a candidate: the cheapest subset of its literals whose
 * cube holds no sample. This is a hitting-set search. If a subset holds a sample, then a good
 * subset needs a literal that is false in that sample, so few subsets have to be tested.
 */
final class Generalization {
  private static final int TOKEN_COST = 2;
  private static final int MOST_NODES = 20_000;

  private final SearchContext context;
  private final Cells cells;
  private final SampleIndex samples;
  private final Predicate<Cube> banned;
  private final Conjunction facts;
  private final List<Literal> literals;

  /** For each literal, a bit for each token that a cube with that literal must name. */
  private final int[] tokensOf;

  /** Sets of literals, as bits. A good subset has at least one literal from each. */
  private long[] needs = new long[16];

  private int needCount;

  private final TokenReferences references;
  private int nodesLeft = MOST_NODES;

  Generalization(
      SearchContext context, ReachabilityOracle oracle, Predicate<Cube> banned, Conjunction facts) {
    this.context = context;
    this.cells = context.cells;
    this.samples = oracle.samples;
    this.banned = banned;
    this.facts = facts;
    List<LinearConstraint> consequences = facts.consequences();
    this.references = new TokenReferences(cells, oracle, facts, consequences);
    this.literals = literalsOf(facts.literals(), consequences);
    this.tokensOf = literals.stream().mapToInt(this::tokensOf).map(references::close).toArray();
  }

  /**
   * The literals of the facts and some that follow from them, with the weaker constraints first.
   */
  private List<Literal> literalsOf(List<Literal> own, List<LinearConstraint> consequences) {
    Set<Literal> all = new LinkedHashSet<>(own);
    int mentioned = own.stream().mapToInt(cells::tokens).reduce(0, (a, b) -> a | b);
    for (int token = 0; token < facts.tokens; token++) {
      if ((mentioned >> token & 1) == 0) {
        int cell = cells.layout.cell(token, Layout.PLACE);
        all.add(new Literal.Member(cell, cells.all(cell), cells.all(cell)));
      }
    }
    all.addAll(consequences);
    all.removeIf(l -> l instanceof LinearConstraint r && r.largestNumber() > context.mostOffset);
    List<Literal> kept = new ArrayList<>(all).subList(0, Math.min(all.size(), Long.SIZE - 1));
    kept.sort(Comparator.comparingInt(Generalization::rank));
    return kept;
  }

  private static int rank(Literal literal) {
    if (literal instanceof LinearConstraint constraint) {
      int offset = (int) Math.min(100, Math.abs(constraint.constant));
      return 1
          + 4 * offset
          + (constraint.isDifference ? 0 : 50)
          + switch (constraint.kind) {
            case AT_MOST -> 0;
            case LESS -> 1;
            case DIFFERENT -> 2;
            case EQUAL -> 7;
          };
    }
    return literal instanceof Literal.Others ? 1000 : 0;
  }

  private int tokensOf(Literal literal) {
    if (!(literal instanceof Literal.Others others)) {
      return cells.tokens(literal);
    }
    int exceptions = 0;
    for (int token = 0; token < facts.tokens; token++) {
      if (facts.judge(cells.layout.cell(token, others.field()), others.mask()) != Truth.TRUE) {
        exceptions |= 1 << token;
      }
    }
    return exceptions;
  }

  /** A cube around the facts that holds no sample, is not banned and is within the limits. */
  @Nullable Cube find() {
    long everything = (1L << literals.size()) - 1;
    if (!isClear(everything)) {
      return null;
    }
    long subset = -1;
    for (int limit = 0; subset < 0 && nodesLeft > 0 && limit <= cost(everything); limit++) {
      subset = search(0, 0, limit);
    }
    if (subset < 0) {
      subset = everything;
      for (int i = literals.size() - 1; i >= 0; i--) {
        subset = isClear(subset & ~(1L << i)) ? subset & ~(1L << i) : subset;
      }
    }
    Cube cube = cube(subset);
    return cube.tokens > context.mostTokens
        ? null
        : tidy(
            references.isEmpty() || context.limits.widensReferences() ? widen(tidy(cube)) : cube);
  }

  /**
   * A good subset that includes the chosen literals and none of the excluded ones, and costs no
   * more than the limit; -1 if there is none.
   */
  private long search(long chosen, long excluded, int limit) {
    if (cost(chosen) > limit
        || Integer.bitCount(tokens(chosen)) > context.mostTokens
        || nodesLeft-- <= 0) {
      return -1;
    }
    long options = narrowestNeed(chosen, excluded);
    if (options < 0) {
      if (isClear(chosen)) {
        return chosen;
      }
      options = narrowestNeed(chosen, excluded);
    }
    long tried = excluded;
    for (; options != 0; options &= options - 1) {
      long literal = Long.lowestOneBit(options);
      long subset = search(chosen | literal, tried, limit);
      if (subset >= 0) {
        return subset;
      }
      tried |= literal;
    }
    return -1;
  }

  /** The smallest of the needs that the chosen literals do not meet; -1 if they meet all. */
  private long narrowestNeed(long chosen, long excluded) {
    context.spend(10 + needCount / 2);
    long narrowest = -1;
    for (int i = 0; i < needCount; i++) {
      long need = needs[i];
      if ((need & chosen) == 0 && Long.bitCount(need & ~excluded) < Long.bitCount(narrowest)) {
        narrowest = need & ~excluded;
      }
    }
    return narrowest;
  }

  private int cost(long subset) {
    return Long.bitCount(subset) + TOKEN_COST * Integer.bitCount(tokens(subset));
  }

  private int tokens(long subset) {
    int tokens = 0;
    for (long left = subset; left != 0; left &= left - 1) {
      tokens |= tokensOf[Long.numberOfTrailingZeros(left)];
    }
    return tokens;
  }

  /** For each of so many tokens, its position among those that have a bit in the set. */
  static int[] positions(int set, int tokens) {
    int[] positions = new int[tokens];
    Arrays.setAll(positions, token -> Integer.bitCount(set & ((1 << token) - 1)));
    return positions;
  }

  private Cube cube(long subset) {
    int tokens = tokens(subset);
    Set<Literal> chosen = new LinkedHashSet<>(references.among(tokens));
    for (long left = subset; left != 0; left &= left - 1) {
      chosen.add(literals.get(Long.numberOfTrailingZeros(left)));
    }

    int[] positions = positions(tokens, facts.tokens);
    List<Literal> kept = new ArrayList<>();
    for (Literal literal : chosen) {
      kept.add(cells.rename(literal, positions));
    }
    context.spend(100L * kept.size());
    return new Cube(cells, Integer.bitCount(tokens), kept);
  }

  /** The same cube without the literals that follow from those before them. */
  private Cube tidy(Cube cube) {
    Conjunction earlier = new Conjunction(cells, cube.tokens);
    List<Literal> kept = new ArrayList<>();
    for (Literal literal : cube.literals) {
      if (earlier.judge(literal) != Truth.TRUE) {
        earlier.add(literal);
        kept.add(literal);
      }
    }
    return new Cube(cells, cube.tokens, kept);
  }

  /**
   * Whether the subset's cube holds no sample and is not banned. If not, this adds to the needs.
   */
  private boolean isClear(long subset) {
    Cube cube = cube(subset);
    SampleIndex.Hit hit = samples.find(cube);
    if (hit == null && !banned.test(cube)) {
      return true;
    }
    long holding = hit == null ? subset : subset | holding(hit, tokens(subset));
    needs = Longs.ensureCapacity(needs, needCount + 1, needCount);
    needs[needCount++] = ~holding & ((1L << literals.size()) - 1);
    return false;
  }

  private long holding(SampleIndex.Hit hit, int tokens) {
    int[] map = positions(tokens, facts.tokens);
    Arrays.setAll(map, token -> (tokens >> token & 1) == 0 ? -1 : hit.map[map[token]]);
    long holding = 0;
    for (int i = 0; i < literals.size(); i++) {
      Literal literal = literals.get(i);
      if ((tokensOf[i] & ~tokens) == 0
          && !(literal instanceof Literal.Others)
          && samples.holds(hit, literal, map)) {
        holding |= 1L << i;
      }
    }
    return holding;
  }

  /** Allows each masked cell every further value that brings no sample into the cube. */
  private Cube widen(Cube narrow) {
    Cube cube = narrow;
    for (int i = 0; i < cube.literals.size() && cube.others.isEmpty(); i++) {
      if (cube.literals.get(i) instanceof Literal.Member member && member.all > 3) {
        long mask = member.mask;
        for (long left = member.all & ~mask; left != 0; left &= left - 1) {
          List<Literal> wider = new ArrayList<>(cube.literals);
          wider.set(i, member.with(mask | Long.lowestOneBit(left)));
          Cube trial = new Cube(cells, cube.tokens, wider);
          if (samples.find(trial) == null && !banned.test(trial)) {
            cube = trial;
            mask |= Long.lowestOneBit(left);
          }
        }
      }
    }
    return cube;
  }
}
