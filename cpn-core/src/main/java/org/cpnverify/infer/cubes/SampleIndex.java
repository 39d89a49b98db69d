package org.cpnverify.infer.cubes;

import com.google.common.math.LongMath;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.cpnverify.simulate.State;
import org.jspecify.annotations.Nullable;

/** Sample states, indexed to tell quickly whether one lies in a cube. */
final class SampleIndex {
  /** A state in a cube: {@code map[i]} is its token for token {@code i} of the cube. */
  static final class Hit {
    final SampleBlock block;
    final int index;
    final int[] map;

    Hit(SampleBlock block, int index, int[] map) {
      this.block = block;
      this.index = index;
      this.map = map;
    }

    State state() {
      return block.state(index);
    }
  }

  /** Samples are skipped if there are more ways than this to match their tokens with a cube's. */
  private static final int MOST_MATCHES = 6000;

  private static final long[] ALL =
      LongStream.generate(() -> -1).limit(SampleBlock.CAPACITY / Long.SIZE).toArray();

  private final Cells cells;
  private final SearchContext context;

  /** Sorted by their number of tokens. */
  private final List<SampleBlock> blocks = new ArrayList<>();

  private final Map<Integer, SampleBlock> filling = new HashMap<>();
  private final Map<Literal, SampleBlock.Probe> probes = new HashMap<>();

  /** The blocks that the last batch of samples went into, with their sizes before it. */
  private final Map<SampleBlock, Integer> grown = new LinkedHashMap<>();

  private long[][] remaining = new long[0][];

  SampleIndex(SearchContext context) {
    this.context = context;
    this.cells = context.cells;
  }

  /** An index of just these states. */
  static SampleIndex of(SearchContext context, List<State> states) {
    SampleIndex index = new SampleIndex(context);
    index.addAll(states);
    return index;
  }

  void addAll(List<State> states) {
    context.spend(10L * states.size());
    grown.clear();
    SampleBlock block = null;
    for (State state : states) {
      int tokens = context.simulator.machine().tokens(state);
      if (block == null || block.tokens != tokens || block.size() == SampleBlock.CAPACITY) {
        block = withRoom(tokens);
        grown.putIfAbsent(block, block.size());
      }
      block.add(state);
    }
  }

  private SampleBlock withRoom(int tokens) {
    SampleBlock block = filling.get(tokens);
    if (block == null || block.size() == SampleBlock.CAPACITY) {
      block = new SampleBlock(context, tokens);
      filling.put(tokens, block);
      blocks.add(block);
      blocks.sort(Comparator.comparingInt(each -> each.tokens));
    }
    return block;
  }

  /** A sample in the cube that has the fewest tokens, if there is one. */
  @Nullable Hit find(Cube cube) {
    Search search = new Search(cube);
    for (SampleBlock block : blocks) {
      int index = search.in(block, 0);
      if (index >= 0) {
        return new Hit(block, index, search.map);
      }
    }
    return null;
  }

  /** Whether a cube that held no sample holds one of the last batch. */
  boolean hasNew(Cube cube) {
    Search search = new Search(cube);
    for (Map.Entry<SampleBlock, Integer> block : grown.entrySet()) {
      if (search.in(block.getKey(), block.getValue()) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** The search for a sample in one cube. */
  private final class Search {
    final int[] map;
    private final Cube cube;
    private final SampleBlock.Probe[][] stages;

    /** The words of the bit sets that it looks at. */
    private int first;

    private int end;

    Search(Cube cube) {
      this.cube = cube;
      if (remaining.length <= cube.tokens) {
        remaining = new long[cube.tokens + 1][ALL.length];
      }
      map = new int[cube.tokens];
      stages = new SampleBlock.Probe[cube.tokens + 1][];
      for (int stage = 0; stage < stages.length; stage++) {
        stages[stage] = new SampleBlock.Probe[cube.stages[stage].length];
        for (int i = 0; i < stages[stage].length; i++) {
          stages[stage][i] = probe(cube.stages[stage][i]);
        }
      }
    }

    /** The index of a sample in the cube, or -1. It need not look at those before the given one. */
    int in(SampleBlock block, int from) {
      first = from / Long.SIZE;
      end = (block.size() + Long.SIZE - 1) / Long.SIZE;
      return block.tokens >= cube.tokens && isTractable(cube, block) ? in(block, 0, 0, ALL) : -1;
    }

    private int in(SampleBlock block, int stage, long used, long[] earlier) {
      long[] left = earlier;
      for (SampleBlock.Probe probe : stages[stage]) {
        if (!narrow(left, block.where(probe, map), remaining[stage])) {
          return -1;
        }
        left = remaining[stage];
      }
      if (stage == cube.tokens) {
        return withOthers(block, used, left);
      }
      for (int token = 0; token < block.tokens; token++) {
        map[stage] = token;
        int index = (used >> token & 1) == 0 ? in(block, stage + 1, used | 1L << token, left) : -1;
        if (index >= 0) {
          return index;
        }
      }
      return -1;
    }

    /** The first of the samples in which the unused tokens are as the cube asks, or -1. */
    private int withOthers(SampleBlock block, long used, long[] samples) {
      long[] left = samples;
      for (Literal.Others others : cube.others) {
        SampleBlock.Probe probe = about(others);
        for (int token = 0; token < block.tokens; token++) {
          if ((used >> token & 1) == 0) {
            if (!narrow(left, block.where(probe, new int[] {token}), remaining[cube.tokens])) {
              return -1;
            }
            left = remaining[cube.tokens];
          }
        }
      }
      int word = first;
      while (left[word] == 0) {
        word++;
      }
      return word * Long.SIZE + Long.numberOfTrailingZeros(left[word]);
    }

    /** Notes the states that are in both sets, and tells whether there are any. */
    private boolean narrow(long[] left, long[] holds, long[] both) {
      context.spend(10);
      long any = 0;
      for (int word = first; word < end; word++) {
        both[word] = left[word] & holds[word];
        any |= both[word];
      }
      return any != 0;
    }
  }

  private static boolean isTractable(Cube cube, SampleBlock block) {
    long matches = 1;
    for (int token = 0; token < cube.tokens && matches <= MOST_MATCHES; token++) {
      matches *= block.tokens - token;
    }
    return matches <= MOST_MATCHES;
  }

  private SampleBlock.Probe about(Literal.Others others) {
    int cell = cells.layout.cell(0, others.field());
    return probe(new Literal.Member(cell, others.mask(), cells.all(cell)));
  }

  private SampleBlock.Probe probe(Literal literal) {
    SampleBlock.Probe probe = probes.get(literal);
    if (probe == null) {
      int[] tokens = BitSet.valueOf(new long[] {cells.tokens(literal)}).stream().toArray();
      probe = new SampleBlock.Probe(literal, probes.size(), tokens);
      probes.put(literal, probe);
    }
    return probe;
  }

  /** Whether a literal that is not about other tokens holds in a hit, for tokens {@code map[i]}. */
  boolean holds(Hit hit, Literal literal, int[] map) {
    context.spend(20);
    State state = hit.state();
    if (literal instanceof Literal.Member member) {
      return (member.mask >>> state.get(cells.rename(member.cell, map)) & 1) != 0;
    }
    LinearConstraint constraint = (LinearConstraint) literal;
    if (constraint.isDifference) {
      long plus = value(state, constraint.plus, map);
      long difference = LongMath.saturatedSubtract(plus, value(state, constraint.minus, map));
      return constraint.kind.holds(Long.compare(difference, cells.bound(constraint)));
    }
    long[] words = hit.block.where(probe(literal), map);
    return (words[hit.index >> 6] >>> hit.index & 1) != 0;
  }

  private long value(State state, int term, int[] map) {
    return term == LinearConstraint.ORIGIN ? 0 : state.get(cells.rename(term, map));
  }
}
