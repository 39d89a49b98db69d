package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells whether candidate cubes contain every marking that some facts allow. */
final class Subsumption {
  /** A candidate whose tokens are matched with some of the facts', and the literals left open. */
  private record Instance(CandidateCube candidate, Literal[] open) {}

  private final SearchContext context;
  private final Cells cells;
  private final int[] map = new int[Integer.SIZE];

  Subsumption(SearchContext context) {
    this.context = context;
    this.cells = context.cells;
  }

  /** Whether the cube alone contains them all. */
  boolean subsumes(Cube cube, Conjunction facts) {
    return cube.tokens <= facts.tokens && embeds(cube, facts, 0, 0);
  }

  private boolean embeds(Cube cube, Conjunction facts, int stage, int used) {
    if (!facts.allows(cube, stage, map, true)) {
      return false;
    } else if (stage == cube.tokens) {
      List<Literal> open = new ArrayList<>();
      return addOthers(cube, facts, used, open) && open.isEmpty();
    }
    context.spend(facts.tokens);
    for (int token = 0; token < facts.tokens; token++) {
      map[stage] = token;
      if ((used >> token & 1) == 0 && embeds(cube, facts, stage + 1, used | 1 << token)) {
        return true;
      }
    }
    return false;
  }

  /** Adds what the cube asks of the tokens that it does not use; false if that cannot hold. */
  private boolean addOthers(Cube cube, Conjunction facts, int used, List<Literal> open) {
    for (Literal.Others others : cube.others) {
      if (facts.judge(others) != Truth.TRUE) {
        return false;
      }
      for (int token = 0; token < facts.tokens; token++) {
        int cell = cells.layout.cell(token, others.field());
        Truth truth = (used >> token & 1) == 0 ? facts.judge(cell, others.mask()) : Truth.TRUE;
        if (truth == Truth.FALSE) {
          return false;
        } else if (truth == Truth.OPEN) {
          open.add(new Literal.Member(cell, others.mask(), cells.all(cell)));
        }
      }
    }
    return true;
  }

  /** The first candidate that contains them all, if there is one. */
  @Nullable CandidateCube single(List<CandidateCube> candidates, Conjunction facts) {
    context.spend(2L * candidates.size());
    for (CandidateCube candidate : candidates) {
      if (subsumes(candidate.cube, facts)) {
        return candidate;
      }
    }
    return null;
  }

  /**
   * Candidates that together contain them all, or null if none are found. This is unit propagation:
   * a marking that avoids an instance with one open literal must make that literal false.
   */
  @Nullable Set<CandidateCube> several(List<CandidateCube> candidates, Conjunction facts) {
    List<Instance> instances = new ArrayList<>();
    for (CandidateCube candidate : candidates) {
      if (candidate.cube.tokens <= facts.tokens) {
        collect(candidate, facts, 0, 0, instances);
      }
    }
    Set<CandidateCube> used = new LinkedHashSet<>();
    Conjunction outside = new Conjunction(facts);
    for (boolean changed = true; changed; ) {
      changed = false;
      context.spend(10L * instances.size());
      for (Iterator<Instance> each = instances.iterator(); each.hasNext(); ) {
        Instance instance = each.next();
        Literal[] open = instance.open();
        int first = nextUnsure(open, 0, outside);
        boolean inside = first == open.length;
        if (inside
            || (nextUnsure(open, first + 1, outside) == open.length
                && outside.judge(open[first]) == Truth.OPEN)) {
          used.add(instance.candidate());
          context.spend(outside.costOfConstraint());
          if (inside || !outside.addNegation(open[first])) {
            return used;
          }
          each.remove();
          changed = true;
        }
      }
    }
    return null;
  }

  /** The first index from the given one whose literal does not follow, or the length. */
  private static int nextUnsure(Literal[] literals, int from, Conjunction facts) {
    int index = from;
    while (index < literals.length && facts.judge(literals[index]) == Truth.TRUE) {
      index++;
    }
    return index;
  }

  private void collect(
      CandidateCube candidate, Conjunction facts, int stage, int used, List<Instance> instances) {
    Cube cube = candidate.cube;
    context.spend(10);
    if (!facts.allows(cube, stage, map, false)) {
      return;
    } else if (stage < cube.tokens) {
      for (int token = 0; token < facts.tokens; token++) {
        if ((used >> token & 1) == 0) {
          map[stage] = token;
          collect(candidate, facts, stage + 1, used | 1 << token, instances);
        }
      }
      return;
    }
    List<Literal> open = new ArrayList<>();
    for (Literal[] literals : cube.stages) {
      for (Literal literal : literals) {
        if (facts.judge(literal, map) == Truth.OPEN) {
          open.add(cells.rename(literal, map));
        }
      }
    }
    if (addOthers(cube, facts, used, open)) {
      instances.add(new Instance(candidate, open.toArray(new Literal[0])));
    }
  }
}
