package org.cpnverify.infer.cubes;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Place;
import org.cpnverify.model.Transition;
import org.cpnverify.simulate.Layout;
import org.jspecify.annotations.Nullable;

/**
 * Computes the preimage of a cube under one transition: the markings from which a step enters the
 * cube. The tokens that the transition takes come first in them.
 */
final class Preimages {
  /** The markings that have so many distinct tokens of which a formula holds. */
  record Region(int tokens, GroundFormula formula) {}

  private static final int MOST_WITNESSES = 4;

  final Effect effect;

  private final Layout layout;
  private final SearchContext context;
  private final Transition transition;
  private final List<Local> taken;
  private final boolean removesOthers;
  private final int witnesses;
  private final int witnessesPerBystander;
  private final Map<Integer, Setting> settings = new HashMap<>();

  /** The transition's guard in a marking with so many named tokens, and their translator. */
  private record Setting(FormulaTranslator translator, GroundFormula guard) {}

  Preimages(SearchContext context, Transition weighted) {
    this.context = context;
    this.layout = context.cells.layout;
    this.transition = NamedWeights.of(weighted);
    taken = transition.inputs().stream().map(Transition.Input::token).toList();
    removesOthers = !weighted.weights().removed().isEmpty();
    this.effect = new Effect(layout, transition);
    int inUpdates =
        transition.updates().stream().mapToInt(u -> Witnesses.quantifiers(u.value())).sum();
    int inAll = transition.terms().stream().mapToInt(Witnesses::quantifiers).sum();
    witnesses = Witnesses.needed(transition.condition(), true) + inUpdates;
    witnessesPerBystander = inAll - inUpdates - Witnesses.quantifiers(transition.condition());
  }

  /** Regions that hold every marking outside the cube from which the transition leads into it. */
  List<Region> of(CandidateCube candidate) {
    Cube cube = candidate.cube;
    if (!effect.written.intersects(candidate.reads)
        && cube.others.isEmpty()
        && effect.births.isEmpty()) {
      context.spend(30);
      return List.of();
    }
    List<Region> regions = new ArrayList<>();
    new Match(cube, regions).extend(0, transition.inputs().size());
    return regions;
  }

  private Setting setting(int tokens) {
    Setting setting = settings.get(tokens);
    if (setting == null) {
      FormulaTranslator translator = context.translator(tokens);
      List<Expr> guard = new ArrayList<>();
      for (Transition.Input input : transition.inputs()) {
        translator.bind(input.token(), guard.size());
        guard.add(new Expr.InPlaces(input.token(), input.places()));
      }
      guard.add(transition.condition());
      setting = new Setting(translator, translator.formula(Exprs.and(guard), true));
      settings.put(tokens, setting);
    }
    return setting;
  }

  /** A way for the tokens of a cube to be tokens on the right of the transition, or bystanders. */
  private final class Match {
    private final Cube cube;
    private final List<Region> regions;
    private final Local[] roles;

    /** For each token, its row before the step, or -1 if the step creates it. */
    private final int[] rows;

    Match(Cube cube, List<Region> regions) {
      this.cube = cube;
      this.regions = regions;
      roles = new Local[cube.tokens];
      rows = new int[cube.tokens];
    }

    void extend(int token, int rowsUsed) {
      context.spend(30);
      if (token == cube.tokens) {
        if (changesCube()) {
          int most = Math.min(MOST_WITNESSES, witnesses + witnessesPerBystander * cube.tokens);
          for (int extra = 0; extra <= most; extra++) {
            addRegion(rowsUsed + extra);
          }
        }
        return;
      }
      roles[token] = effect.bystander;
      rows[token] = rowsUsed;
      extend(token + 1, rowsUsed + 1);
      for (Transition.Output output : transition.outputs()) {
        if (!hasRole(output.token(), token) && admits(token, output.place())) {
          roles[token] = output.token();
          rows[token] = taken.indexOf(output.token());
          extend(token + 1, rowsUsed);
        }
      }
    }

    private boolean hasRole(Local role, int among) {
      for (int token = 0; token < among; token++) {
        if (roles[token] == role) {
          return true;
        }
      }
      return false;
    }

    private boolean admits(int token, Place place) {
      for (Literal literal : cube.stages[token + 1]) {
        if (literal instanceof Literal.Member member
            && member.cell == layout.cell(token, Layout.PLACE)) {
          return (member.mask >> place.index() & 1) != 0;
        }
      }
      return true;
    }

    private boolean changesCube() {
      for (Literal literal : cube.literals) {
        if (changes(literal)) {
          return true;
        }
      }
      return Ints.contains(rows, -1);
    }

    private boolean changes(Literal literal) {
      for (int cell : literal.terms()) {
        if (changes(cell)) {
          return true;
        }
      }
      return literal instanceof Literal.Others;
    }

    private boolean changes(int cell) {
      int token = layout.tokenOf(cell);
      return token < 0
          ? effect.after(cell) != null
          : rows[token] < 0 || effect.writes(roles[token], layout.fieldOf(cell));
    }

    private void addRegion(int tokens) {
      Setting setting = setting(tokens);
      FormulaTranslator translator = setting.translator();
      List<GroundFormula> parts = new ArrayList<>();
      for (Literal literal : cube.literals) {
        GroundFormula part = before(literal, translator);
        if (part == GroundFormula.FALSE) {
          return;
        }
        parts.add(part);
      }
      for (int token = 0; token < cube.tokens; token++) {
        if (roles[token] == effect.bystander) {
          standBy(rows[token], translator);
          parts.add(translator.formula(effect.survives, true));
        }
      }
      parts.add(setting.guard());
      regions.add(new Region(tokens, GroundFormula.junction(true, parts)));
    }

    private void standBy(int row, FormulaTranslator translator) {
      translator.bind(effect.bystander, row);
      for (Transition.Broadcast clause : transition.broadcasts()) {
        translator.bind(clause.token(), row);
      }
    }

    /**
     * What a cell of the cube holds after the step, as a term for which the translator is then set
     * up. It is null for a variable that the step leaves alone.
     */
    private @Nullable Expr termFor(int cell, FormulaTranslator translator) {
      int token = layout.tokenOf(cell);
      if (token < 0) {
        return effect.after(cell);
      }
      standBy(rows[token], translator);
      return effect.after(roles[token], layout.fieldOf(cell));
    }

    private GroundFormula before(Literal literal, FormulaTranslator translator) {
      if (!changes(literal)) {
        return context.cells.rename(literal, rows);
      } else if (literal instanceof Literal.Member member) {
        Expr term = Objects.requireNonNull(termFor(member.cell, translator));
        return translator.member(term, member.mask);
      } else if (literal instanceof LinearConstraint constraint) {
        return TermTranslator.compare(
            before(constraint, translator), constraint.kind, constraint.integral);
      }
      return removesOthers ? GroundFormula.TRUE : before((Literal.Others) literal, translator);
    }

    private List<TermTranslator.GuardedSum> before(
        LinearConstraint constraint, FormulaTranslator translator) {
      List<TermTranslator.GuardedSum> cases =
          TermTranslator.always(RationalSum.constant(constraint.constant));
      for (int cell : constraint.terms()) {
        Expr value = termFor(cell, translator);
        cases =
            TermTranslator.combine(
                cases,
                value == null
                    ? TermTranslator.always(RationalSum.term(cell))
                    : translator.terms.cases(value),
                (total, term) -> total.plus(term.times(constraint.sum.get(cell), 1)));
      }
      return cases;
    }

    private GroundFormula before(Literal.Others others, FormulaTranslator translator) {
      List<GroundFormula> parts = new ArrayList<>();
      for (Transition.Output output : transition.outputs()) {
        if (!hasRole(output.token(), cube.tokens)) {
          parts.add(translator.member(effect.after(output.token(), others.field()), others.mask()));
        }
      }
      int bystanders = Collections.frequency(Arrays.asList(roles), effect.bystander);
      parts.add(
          translator.forEveryToken(
              transition.inputs().size() + bystanders,
              row -> {
                standBy(row, translator);
                Expr value = effect.after(effect.bystander, others.field());
                return GroundFormula.or(
                    translator.formula(effect.survives, false),
                    translator.member(value, others.mask()));
              }));
      return GroundFormula.junction(true, parts);
    }
  }
}
