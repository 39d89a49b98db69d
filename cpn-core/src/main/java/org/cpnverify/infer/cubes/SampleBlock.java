package org.cpnverify.infer.cubes;

import com.google.common.math.IntMath;
import com.google.common.math.LongMath;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.cpnverify.simulate.State;

/**
 * Samples that all have the same number of tokens, stored by column. For each literal that is asked
 * about, a bit set tells in which of them it holds.
 */
final class SampleBlock {
  static final int CAPACITY = 4096;

  /** When it has bit sets for so many literals, it drops them all to save memory. */
  private static final int MOST_LITERALS = 2000;

  private static final long[] ZEROS = new long[CAPACITY];

  final int tokens;
  private final SearchContext context;
  private final Cells cells;
  private State[] states = new State[Long.SIZE];
  private int size;

  /** For each cell that constraints describe, its value in each state. */
  private final long[][] columns;

  /** For each masked cell and each of its values, a bit for each state that has that value. */
  private final long[][][] holders;

  /** For each cell, how many of the states its column or its holders have taken in. */
  private final int[] heights;

  private final Map<Literal, Bits> bits = new HashMap<>();
  private Bits[][] byProbe = new Bits[0][];

  /** A literal that is looked up often, with a small number and the tokens that it mentions. */
  static final class Probe {
    final Literal literal;
    final int number;
    final int[] tokens;

    Probe(Literal literal, int number, int[] tokens) {
      this.literal = literal;
      this.number = number;
      this.tokens = tokens;
    }
  }

  private static final class Bits {
    final Literal literal;
    long[] words = new long[0];
    int filled;

    Bits(Literal literal) {
      this.literal = literal;
    }
  }

  SampleBlock(SearchContext context, int tokens) {
    this.context = context;
    this.cells = context.cells;
    this.tokens = tokens;
    columns = new long[cells.layout.cell(tokens, 0)][0];
    holders = new long[columns.length][0][];
    heights = new int[columns.length];
  }

  void add(State state) {
    if (size == states.length) {
      states = Arrays.copyOf(states, 4 * size);
    }
    states[size++] = state;
  }

  State state(int index) {
    return states[index];
  }

  int size() {
    return size;
  }

  /** A bit for each state, set if the literal holds there for its tokens {@code map[i]}. */
  long[] where(Probe probe, int[] map) {
    int index = 0;
    for (int token : probe.tokens) {
      index = index * tokens + map[token];
    }
    Bits[] slots = probe.number < byProbe.length ? byProbe[probe.number] : null;
    Bits known = slots == null || slots[index] == null ? lookUp(probe, map, index) : slots[index];
    if (known.filled < size) {
      fill(known);
    }
    return known.words;
  }

  private Bits lookUp(Probe probe, int[] map, int index) {
    if (bits.size() > MOST_LITERALS) {
      bits.clear();
      Arrays.fill(byProbe, null);
    }
    if (probe.number >= byProbe.length) {
      byProbe = Arrays.copyOf(byProbe, 2 * probe.number + 1);
    }
    if (byProbe[probe.number] == null) {
      byProbe[probe.number] = new Bits[IntMath.pow(tokens, probe.tokens.length)];
    }
    Bits known = bits.computeIfAbsent(cells.rename(probe.literal, map), Bits::new);
    byProbe[probe.number][index] = known;
    return known;
  }

  private void fill(Bits known) {
    int from = known.filled;
    context.spend((size - from) / 4);
    if (known.words.length < states.length / Long.SIZE) {
      known.words = Arrays.copyOf(known.words, states.length / Long.SIZE);
    }
    if (known.literal instanceof Literal.Member member) {
      fill(known.words, from, member);
    } else {
      fill(known.words, from, (LinearConstraint) known.literal);
    }
    known.filled = size;
  }

  private void fill(long[] words, int from, Literal.Member member) {
    long[][] byValue = holders(member.cell);
    for (long left = member.mask; left != 0; left &= left - 1) {
      long[] holding = byValue[Long.numberOfTrailingZeros(left)];
      for (int word = from / Long.SIZE; word < holding.length; word++) {
        words[word] |= holding[word];
      }
    }
  }

  private long[][] holders(int cell) {
    int words = states.length / Long.SIZE;
    if (holders[cell].length == 0 || holders[cell][0].length < words) {
      holders[cell] = new long[Long.bitCount(cells.all(cell))][words];
      heights[cell] = 0;
    }
    long[][] byValue = holders[cell];
    for (int i = heights[cell]; i < size; i++) {
      byValue[(int) states[i].get(cell)][i >> 6] |= 1L << i;
    }
    heights[cell] = size;
    return byValue;
  }

  private void fill(long[] words, int from, LinearConstraint constraint) {
    long[] plus = constraint.isDifference ? values(constraint.plus) : sums(from, constraint);
    long[] minus = constraint.isDifference ? values(constraint.minus) : ZEROS;
    long bound = cells.bound(constraint);
    long acceptedSigns = 0;
    for (int sign = -1; sign <= 1; sign++) {
      acceptedSigns |= constraint.kind.holds(sign) ? 1L << (sign + 1) : 0;
    }
    for (int i = from; i < size; i++) {
      long difference = LongMath.saturatedSubtract(plus[i], minus[i]);
      int sign = difference < bound ? 0 : difference == bound ? 1 : 2;
      words[i >> 6] |= (acceptedSigns >> sign & 1) << i;
    }
  }

  /** The constraint's sum without its constant, in the states from the given one on. */
  private long[] sums(int from, LinearConstraint constraint) {
    long[] sums = new long[size];
    for (int cell : constraint.terms()) {
      long coefficient = constraint.sum.get(cell);
      long[] values = values(cell);
      for (int i = from; i < size; i++) {
        sums[i] =
            LongMath.saturatedAdd(sums[i], LongMath.saturatedMultiply(coefficient, values[i]));
      }
    }
    return sums;
  }

  private long[] values(int cell) {
    if (cell == LinearConstraint.ORIGIN) {
      return ZEROS;
    } else if (columns[cell].length < size) {
      columns[cell] = Arrays.copyOf(columns[cell], states.length);
    }
    long[] column = columns[cell];
    for (int i = heights[cell]; i < size; i++) {
      column[i] = states[i].get(cell);
    }
    heights[cell] = size;
    return column;
  }
}
