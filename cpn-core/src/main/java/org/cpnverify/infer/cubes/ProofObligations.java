package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cpnverify.logic.Wraps;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Position;
import org.cpnverify.model.Type;
import org.cpnverify.simulate.Layout;
import org.jspecify.annotations.Nullable;

/**
 * What must be shown for a candidate: that other candidates cover its preimage under each
 * transition. The goal stands for the property, and its one obligation is to cover the bad
 * markings.
 */
final class ProofObligations {
  private static final int MOST_KNOWN_TOKENS = 4;
  private static final int MOST_KNOWN_CUBES = 200;

  final CandidateCube goal;

  /** The cubes that established formulas and axioms exclude. */
  final List<CandidateCube> known = new ArrayList<>();

  private final SearchContext context;
  private final List<Preimages> preimages = new ArrayList<>();
  private final List<Expr> established = new ArrayList<>();
  private final Map<CandidateCube, Expr> sources = new HashMap<>();

  ProofObligations(SearchContext context) {
    this.context = context;
    goal = new CandidateCube(context.cells, new Cube(context.cells, 0, List.of()), 1);
    context.net.transitions().forEach(each -> preimages.add(new Preimages(context, each)));
    addKnown(context.net.axiom());
    context.net.typeInvariant().forEach(this::addKnown);
    addRanges();
  }

  /** Excludes the values that an {@code int} cannot have. Those of a {@code long} are too large. */
  private void addRanges() {
    Layout layout = context.cells.layout;
    Local token = Local.token("p");
    for (int cell = 0; cell < layout.cell(1, Layout.PLACE); cell++) {
      if (layout.declared(cell) == Type.INT32) {
        Expr range = Wraps.isInRange(Type.INT32, layout.term(cell, row -> token));
        addKnown(
            cell < layout.globals()
                ? range
                : new Expr.TokenQuantifier(
                    true, token, context.net.allPlaces(), range, Position.GENERATED));
      }
    }
  }

  List<Effect> effects() {
    return preimages.stream().map(each -> each.effect).toList();
  }

  /** Takes note of those formulas that are new, and tells whether there were any. */
  boolean establish(List<Expr> formulas) {
    int before = established.size();
    for (Expr formula : formulas) {
      if (established.stream().noneMatch(old -> old == formula)) {
        established.add(formula);
        addKnown(formula);
      }
    }
    return established.size() > before;
  }

  private void addKnown(Expr formula) {
    for (Expr part : Exprs.conjuncts(formula)) {
      int most = Witnesses.needed(part, false);
      int limit = known.size() + MOST_KNOWN_CUBES;
      for (int tokens = 0; tokens <= Math.min(most, MOST_KNOWN_TOKENS); tokens++) {
        FormulaTranslator translator = context.translator(tokens);
        Preimages.Region region = new Preimages.Region(tokens, translator.formula(part, false));
        // An inexact region may hold reachable markings.
        if (translator.isExact()) {
          context.everyBranch(region, facts -> addKnown(facts, formula) < limit);
        }
      }
    }
  }

  private int addKnown(Conjunction facts, Expr source) {
    if (context.subsumption.single(known, facts) == null) {
      CandidateCube candidate = new CandidateCube(Cube.of(context.cells, facts));
      known.add(candidate);
      sources.put(candidate, source);
    }
    return known.size();
  }

  /** The formula that excludes a known cube. */
  Expr source(CandidateCube known) {
    return Objects.requireNonNull(sources.get(known));
  }

  private List<Preimages.Region> regions(CandidateCube candidate, int transition) {
    if (candidate != goal) {
      return preimages.get(transition).of(candidate);
    }
    List<Preimages.Region> regions = new ArrayList<>();
    for (Expr part : Exprs.conjuncts(context.property)) {
      for (int tokens = 0; tokens <= Witnesses.needed(part, false); tokens++) {
        regions.add(new Preimages.Region(tokens, context.translator(tokens).formula(part, false)));
      }
    }
    regions.sort(Comparator.comparingInt(Preimages.Region::tokens));
    return regions;
  }

  /**
   * Covers an obligation with candidates from a pool.
   *
   * @param fallback makes a candidate for a branch that the pool does not cover, or returns null
   * @return the candidates used, or null if the fallback gave null
   */
  @Nullable Set<CandidateCube> cover(
      CandidateCube candidate,
      int transition,
      List<CandidateCube> pool,
      Function<Conjunction, @Nullable CandidateCube> fallback) {
    List<Preimages.Region> regions = regions(candidate, transition);
    if (regions.isEmpty()) {
      return Set.of();
    }
    Set<CandidateCube> used = new LinkedHashSet<>();
    Subsumption subsumption = context.subsumption;
    Predicate<Conjunction> subsumed =
        facts -> {
          if (candidate != goal && subsumption.subsumes(candidate.cube, facts)) {
            return true;
          }
          CandidateCube single = subsumption.single(pool, facts);
          if (single != null) {
            used.add(single);
          }
          return single != null;
        };
    Predicate<Conjunction> covered =
        branch -> {
          Conjunction facts = branch.ofMarking().orElse(null);
          if (facts == null || subsumed.test(facts)) {
            return true;
          }
          Set<CandidateCube> several = subsumption.several(pool, facts);
          if (several == null) {
            CandidateCube made = fallback.apply(facts);
            several = made == null ? null : Set.of(made);
          }
          if (several != null) {
            used.addAll(several);
          }
          return several != null;
        };
    CaseSplitter branches = new CaseSplitter(context, subsumed, covered);
    for (Preimages.Region region : regions) {
      if (!branches.visit(new Conjunction(context.cells, region.tokens()), region.formula())) {
        return null;
      }
    }
    used.remove(candidate);
    return used;
  }

  /**
   * Proves again, from the pool alone, each obligation of the users that the spare candidate helped
   * to cover. If one of them fails, it changes nothing and returns false.
   */
  boolean replace(CandidateCube spare, Collection<CandidateCube> users, List<CandidateCube> pool) {
    List<Runnable> changes = new ArrayList<>();
    for (CandidateCube user : users) {
      for (int transition : user.uses(spare)) {
        Set<CandidateCube> support = cover(user, transition, pool, facts -> null);
        if (support == null) {
          return false;
        }
        changes.add(() -> user.setSupport(transition, support));
      }
    }
    changes.forEach(Runnable::run);
    return true;
  }
}
