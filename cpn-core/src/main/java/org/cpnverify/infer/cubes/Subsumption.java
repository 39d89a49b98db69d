package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells whether candidate cubes contain every marking that some facts allow. */
final class Subsumption {
  /** What comes of keeping some facts outside a cube. */
  private enum Outcome {
    UNCHANGED,
    NARROWED,
    CONTRADICTED
  }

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
    int shift = shift(stage);
    for (Literal literal : cube.stages[stage]) {
      if (judge(literal, shift, facts) != Truth.TRUE) {
        return false;
      }
    }
    if (stage == cube.tokens) {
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

  /** How far the map moves the cells of a stage's members, which are all about its last token. */
  private int shift(int stage) {
    return stage == 0 ? 0 : (map[stage - 1] - stage + 1) * cells.layout.width();
  }

  private Truth judge(Literal literal, int shift, Conjunction facts) {
    return literal instanceof Literal.Member member
        ? facts.judge(member.cell + shift, member.mask)
        : facts.judge((LinearConstraint) literal, map);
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
    Set<CandidateCube> used = new LinkedHashSet<>();
    Conjunction outside = new Conjunction(facts);
    // It ends when every candidate in a row has left the facts as they are.
    for (int i = 0, idle = 0; idle < candidates.size(); i = (i + 1) % candidates.size()) {
      CandidateCube candidate = candidates.get(i);
      Outcome outcome =
          candidate.cube.tokens > facts.tokens
              ? Outcome.UNCHANGED
              : avoid(candidate.cube, outside, 0, 0, null);
      idle++;
      if (outcome != Outcome.UNCHANGED) {
        used.add(candidate);
        idle = 0;
      }
      if (outcome == Outcome.CONTRADICTED) {
        return used;
      }
    }
    return null;
  }

  /**
   * Keeps the facts outside each instance of the cube that has at most one open literal.
   *
   * @param earlier the open literal of the earlier stages, if there is one
   */
  private Outcome avoid(
      Cube cube, Conjunction facts, int stage, int used, @Nullable Literal earlier) {
    context.spend(5);
    Literal open = earlier;
    int shift = shift(stage);
    for (Literal literal : cube.stages[stage]) {
      Truth truth = judge(literal, shift, facts);
      if (truth == Truth.OPEN && open == null) {
        open = literal;
      } else if (truth != Truth.TRUE) {
        return Outcome.UNCHANGED;
      }
    }
    if (stage == cube.tokens) {
      return avoidInstance(cube, facts, used, open);
    }
    Outcome outcome = Outcome.UNCHANGED;
    for (int token = 0; token < facts.tokens && outcome != Outcome.CONTRADICTED; token++) {
      if ((used >> token & 1) == 0) {
        map[stage] = token;
        Outcome next = avoid(cube, facts, stage + 1, used | 1 << token, open);
        outcome = next == Outcome.UNCHANGED ? outcome : next;
      }
    }
    return outcome;
  }

  private Outcome avoidInstance(Cube cube, Conjunction facts, int used, @Nullable Literal unit) {
    List<Literal> open = new ArrayList<>();
    if (unit != null) {
      open.add(cells.rename(unit, map));
    }
    if (!addOthers(cube, facts, used, open) || open.size() > 1) {
      return Outcome.UNCHANGED;
    } else if (open.isEmpty()) {
      return Outcome.CONTRADICTED;
    }
    Literal negation =
        open.get(0) instanceof Literal.Member member
            ? member.with(~member.mask)
            : ((LinearConstraint) open.get(0)).negate();
    if (facts.judge(negation) == Truth.TRUE) {
      return Outcome.UNCHANGED;
    }
    context.spend(facts.costOfConstraint());
    return facts.add(negation) ? Outcome.NARROWED : Outcome.CONTRADICTED;
  }
}
