package org.cpnverify.infer.clauses;

import static org.cpnverify.infer.clauses.Template.LIKELY;
import static org.cpnverify.infer.clauses.Template.UNLIKELY;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.analysis.Footprint;
import org.cpnverify.logic.AlphaEquivalence;
import org.cpnverify.logic.Simplifier;
import org.cpnverify.logic.Substitution;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Position;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.simulate.Machine;

/**
 * Makes the templates that a net suggests: the quantified parts of its guards and goals, what a
 * guard says of a token or a value that it only tests, and "some token there has these colors".
 */
final class ClaimTemplates {
  private static final int MOST_QUANTIFIED = 60;

  /** That some token has certain values in these colors. */
  private record Projection(PlaceSet places, List<Color> colors) {}

  private final Templates templates;
  private final Machine machine;
  private final Net net;
  private final PlaceColors colors;
  private final boolean distinct;
  private final Map<Projection, Integer> projections = new LinkedHashMap<>();

  /** The formulas so far, each as its number of holes and its closure. */
  private final Set<Map.Entry<Integer, AlphaEquivalence>> seen = new HashSet<>();

  /** It adds to the formulas of the templates. */
  ClaimTemplates(Templates templates, Machine machine) {
    this.templates = templates;
    this.machine = machine;
    net = machine.layout().net();
    colors = templates.colors;
    distinct = templates.distinct;
  }

  /** Adds all that the goals and the net suggest. */
  void addAll(List<Expr> goals) {
    goals.forEach(goal -> addParts(goal, LIKELY));
    for (Expr fact : Exprs.conjuncts(net.init())) {
      if (!(fact instanceof Expr.TokenQuantifier empty && Exprs.is(empty.body(), false))) {
        addParts(fact, UNLIKELY);
      }
    }
    for (Net.Fact axiom : net.axioms()) {
      // Such an axiom says that something of a kind exists, as a greatest element does.
      if (axiom.formula() instanceof Expr.Quantified some && !some.universal()) {
        addFormula(some.body(), LIKELY);
      }
    }
    net.transitions().forEach(this::addGuard);
    addProjections();
  }

  static Expr exists(List<Local> values, Expr formula) {
    Expr closed = formula;
    for (Local name : values) {
      closed = new Expr.ValueQuantifier(false, name, closed, Position.GENERATED);
    }
    return closed;
  }

  /** Adds the quantified parts that read the marking, and the comparisons with arithmetic. */
  private void addParts(Expr formula, int witnessCost) {
    boolean computes =
        formula.type() == Type.BOOL
            && formula instanceof Expr.Operation comparison
            && comparison.operand(0).type().isNumeric()
            && comparison.operands().stream().anyMatch(Expr.Operation.class::isInstance);
    // Of a row of like quantifiers, only the whole is of interest.
    Expr inner = formula;
    while (formula instanceof Expr.Quantified outer
        && inner instanceof Expr.Quantified next
        && next.universal() == outer.universal()) {
      inner = next.body();
    }
    if (computes || (formula instanceof Expr.Quantified && readsMarking(formula))) {
      addFormula(formula, witnessCost);
    }
    (formula instanceof Expr.Quantified ? List.of(inner) : Exprs.children(formula))
        .forEach(part -> addParts(part, witnessCost));
  }

  private boolean readsMarking(Expr formula) {
    return Exprs.quantifiesTokens(formula)
        || Exprs.contains(
            formula, part -> part instanceof Expr.Entry || machine.layout().isHandle(part.type()));
  }

  /** What a step tested often stays true of what it made, for some witness that was not kept. */
  private void addGuard(Transition transition) {
    List<Expr> conjuncts = new ArrayList<>(Exprs.conjuncts(transition.guard()));
    conjuncts.forEach(part -> addParts(part, UNLIKELY));
    transition.assignments().forEach(assignment -> addParts(assignment.value(), UNLIKELY));
    for (Local parameter : transition.parameters()) {
      Expr tests = mentioning(parameter, conjuncts);
      if (readsMarking(tests)
          && transition.assignments().stream()
              .flatMap(set -> set.terms().stream())
              .noneMatch(term -> Exprs.freeLocals(term).contains(parameter))) {
        addFormula(exists(List.of(parameter), tests), LIKELY);
        if (tests instanceof Expr.ValueQuantifier all && all.universal()) {
          net.transitions().forEach(other -> addNeverAgain(parameter, all, other));
        }
      }
    }
    List<Expr> ofTokens =
        conjuncts.stream()
            .filter(part -> Exprs.freeLocals(part).stream().allMatch(transition::takes))
            .toList();
    if (distinct && ofTokens.size() > 1) {
      // What a step must not break often matters only while that step is enabled.
      addTemplate(Exprs.and(ofTokens), UNLIKELY);
    }
    for (Transition.Input input : distinct ? List.<Transition.Input>of() : transition.inputs()) {
      List<Expr> known = new ArrayList<>(conjuncts);
      for (Color color : net.colors()) {
        Expr own = new Expr.ColorOf(input.token(), color);
        if (transition.assignments().stream().anyMatch(set -> set.value().equals(own))) {
          known.add(Exprs.equal(own, new Expr.Bound(templates.hole("k", own))));
        }
      }
      known.removeIf(part -> Exprs.contains(part, Expr.Quantified.class::isInstance));
      if (transition.destination(input.token()).isPresent()) {
        addFormula(
            new Expr.TokenQuantifier(
                false,
                input.token(),
                input.places(),
                mentioning(input.token(), known),
                Position.GENERATED),
            UNLIKELY);
      }
    }
  }

  /**
   * A guard may ask something of all the members of some group. This adds the claim that it can
   * never hold: each group has a member which lacks it, and for which the step that would give it
   * is barred.
   */
  private void addNeverAgain(Local group, Expr.ValueQuantifier all, Transition giving) {
    // The guard may speak of the tokens on its arcs, and only a closed formula has a footprint.
    Expr closed = opened(all, Exprs.freeLocals(all));
    for (Local name : Exprs.freeLocals(closed)) {
      closed = name.type() == Type.TOKEN ? Exprs.exists(name, net.allPlaces(), closed) : closed;
    }
    if (!Footprint.changedBy(giving).overlaps(Footprint.readBy(closed))) {
      return;
    }
    Expr asked = opened(all.body(), Exprs.freeLocals(all));
    Expr enabled =
        Exprs.and(Exprs.conjuncts(giving.guard()).stream().filter(this::readsMarking).toList());
    enabled = opened(enabled, Exprs.freeLocals(enabled));
    for (Local name : Exprs.freeLocals(enabled)) {
      for (Local known : Exprs.freeLocals(asked)) {
        if (name.type() != Type.TOKEN
            && known.type() != Type.TOKEN
            && templates.sortOf(known) == templates.sortOf(name)) {
          enabled = Substitution.NONE.with(name, known).apply(enabled);
        }
      }
    }
    Set<Local> used = Exprs.freeLocals(enabled);
    if (used.contains(all.local()) && Exprs.freeLocals(asked).containsAll(used)) {
      addFormula(
          Exprs.not(exists(List.of(group), Exprs.quantify(all, true, Exprs.or(asked, enabled)))),
          LIKELY);
    }
  }

  /** The formula with a hole for each color of these tokens. */
  private Expr opened(Expr formula, Set<Local> tokens) {
    Substitution opening = Substitution.NONE;
    for (Expr.ColorOf read :
        new LinkedHashSet<>(Atoms.subterms(List.of(formula), Expr.ColorOf.class))) {
      if (tokens.contains(read.token())) {
        opening = opening.with(read, new Expr.Bound(templates.hole("k", read)));
      }
    }
    return opening.apply(formula);
  }

  private static Expr mentioning(Local name, List<Expr> conjuncts) {
    return Exprs.and(
        conjuncts.stream().filter(part -> Exprs.freeLocals(part).contains(name)).toList());
  }

  /** Adds the formula with a hole for each free name, and for each color of a free token. */
  void addFormula(Expr formula, int witnessCost) {
    Optional<Projection> projection = asProjection(formula);
    if (projection.isPresent()) {
      projections.merge(projection.get(), witnessCost, Math::min);
      return;
    }
    addTemplate(opened(formula, Exprs.freeLocals(formula)), witnessCost);
  }

  private void addTemplate(Expr body, int witnessCost) {
    List<Local> holes = List.copyOf(Exprs.freeLocals(body));
    if (holes.stream().noneMatch(hole -> machine.layout().isHandle(hole.type()))
        && !Exprs.contains(
            body,
            part ->
                part instanceof Expr.ValueQuantifier inner
                    && machine.layout().isHandle(inner.local().type()))
        && !Atoms.isHidden(body)
        && seen.size() < MOST_QUANTIFIED
        && seen.add(Map.entry(holes.size(), new AlphaEquivalence(exists(holes, body))))) {
      templates.formulas.add(List.of(new Template(holes, body, witnessCost, machine)));
    }
  }

  /** The formula or its negation as a projection, if it only fixes some colors of a token. */
  private Optional<Projection> asProjection(Expr formula) {
    if (!(formula instanceof Expr.TokenQuantifier some)) {
      return Optional.empty();
    }
    Set<Color> fixed = new HashSet<>();
    for (Expr part :
        Exprs.conjuncts(
            Simplifier.simplify(some.universal() ? Exprs.not(some.body()) : some.body()))) {
      List<Expr> own =
          Exprs.children(part).stream()
              .filter(side -> Exprs.freeLocals(side).contains(some.local()))
              .toList();
      if (Exprs.is(part, Operator.EQUAL)
          && own.size() == 1
          && own.get(0) instanceof Expr.ColorOf read) {
        fixed.add(read.color());
      } else if (!Exprs.is(part, true)) {
        return Optional.empty();
      }
    }
    return Optional.of(
        new Projection(some.places(), net.colors().stream().filter(fixed::contains).toList()));
  }

  private void addProjections() {
    for (Place place : net.places()) {
      PlaceSet here = PlaceSet.of(place);

      colors
          .of(place)
          .forEach(
              color -> projections.putIfAbsent(new Projection(here, List.of(color)), UNLIKELY));
      if (distinct) {
        projections.putIfAbsent(new Projection(here, List.of()), UNLIKELY);
      } else {
        projections.put(new Projection(here, colors.of(place)), LIKELY);
      }
    }
    if (!distinct) {
      projections.forEach(
          (claim, cost) -> addProjection(claim.colors(), List.of(claim.places()), cost));
      return;
    }
    // Where tokens move, the witness may be in any of several places.
    Map<List<Color>, Integer> costs = new LinkedHashMap<>();
    projections.forEach((claim, cost) -> costs.merge(claim.colors(), cost, Math::min));
    costs.forEach(
        (fixed, cost) ->
            addProjection(
                fixed,
                net.places().stream()
                    .filter(place -> colors.of(place).containsAll(fixed))
                    .map(PlaceSet::of)
                    .toList(),
                cost));
  }

  private void addProjection(List<Color> fixed, List<PlaceSet> choices, int witnessCost) {
    Local token = Local.token("t");
    List<Local> holes = new ArrayList<>();
    List<Expr> equations = new ArrayList<>();
    for (Color color : fixed) {
      Expr own = new Expr.ColorOf(token, color);
      Local hole = templates.hole("k", own);
      holes.add(hole);
      equations.add(Exprs.equal(own, new Expr.Bound(hole)));
    }
    Expr body = Exprs.and(equations);
    if (!choices.isEmpty()) {
      templates.formulas.add(
          choices.stream()
              .map(
                  places ->
                      new Template(
                          holes,
                          new Expr.TokenQuantifier(false, token, places, body, Position.GENERATED),
                          witnessCost,
                          machine))
              .toList());
    }
  }
}
