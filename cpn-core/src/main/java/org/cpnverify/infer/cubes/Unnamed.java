package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.List;
import org.cpnverify.infer.explore.Layout;

/** Weakens a formula about a typical unnamed token, in one row, to one about all such tokens. */
final class Unnamed {
  private final Symbols symbols;
  private final int row;

  Unnamed(Symbols symbols, int row) {
    this.symbols = symbols;
    this.row = row;
  }

  Formula ofAll(Formula formula) {
    if (!mentionsRow(formula)) {
      return Formula.or(formula, new Literal.Others(Layout.PLACE, 0));
    } else if (formula instanceof Formula.Junction junction && junction.conjunction) {
      return Formula.junction(true, junction.parts.stream().map(this::ofAll).toList());
    }
    List<Formula> disjuncts = new ArrayList<>();
    List<Formula> aboutRow = new ArrayList<>();
    for (Formula part : formula instanceof Formula.Junction or ? or.parts : List.of(formula)) {
      (mentionsRow(part) ? aboutRow : disjuncts).add(part);
    }
    List<Formula> limits = new ArrayList<>();
    for (int field = 0; field < symbols.layout.width(); field++) {
      int cell = symbols.layout.cell(row, field);
      long mask = possible(Formula.junction(false, aboutRow), cell);
      if (mask != symbols.all(cell)) {
        limits.add(new Literal.Others(field, mask));
      }
    }
    disjuncts.add(Formula.junction(true, limits));
    return Formula.junction(false, disjuncts);
  }

  private boolean mentionsRow(Formula formula) {
    return formula instanceof Formula.Junction junction
        ? junction.parts.stream().anyMatch(this::mentionsRow)
        : (symbols.tokens((Literal) formula) >> row & 1) != 0;
  }

  /** At least the values that the cell can have where the formula holds. */
  private long possible(Formula formula, int cell) {
    if (formula instanceof Formula.Junction junction) {
      long mask = junction.conjunction ? symbols.all(cell) : 0;
      for (Formula part : junction.parts) {
        mask = junction.conjunction ? mask & possible(part, cell) : mask | possible(part, cell);
      }
      return mask;
    }
    return formula instanceof Literal.Member member && member.cell == cell
        ? member.mask
        : symbols.all(cell);
  }
}
