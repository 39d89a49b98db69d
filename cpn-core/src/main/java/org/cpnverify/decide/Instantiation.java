package org.cpnverify.decide;

import com.google.common.base.Equivalence;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Expr.Quantified;
import org.cpnverify.model.Expr.TokenQuantifier;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.smt.Sort;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;
import org.jspecify.annotations.Nullable;

/**
 * Gives each existential a Skolem witness, and instantiates each universal for every slot, also for
 * those that are added later. Any real run yields a model, so having none is a proof. A model is a
 * real run too, unless counts are involved or witnesses were left out to break a cycle.
 */
final class Instantiation implements Quantifiers {
  /** A universal that must hold wherever its guard does. */
  private static final class Universal {
    final Term guard;
    final Quantified quantified;
    final Environment scope;
    final SymbolicMarking marking;
    final Set<Term> triedValues = new HashSet<>();
    int slotsMet = -1;
    int samplesMet;

    Universal(Term guard, Quantified quantified, Environment scope, SymbolicMarking marking) {
      this.guard = guard;
      this.quantified = quantified;
      this.scope = scope;
      this.marking = marking;
    }
  }

  /** A token witness would depend on a value that the solver quantifies. */
  private static final class DependsOnValue extends RuntimeException {
    private static final long serialVersionUID = 1;

    DependsOnValue() {
      super(null, null, false, false);
    }
  }

  private final Grounding grounding;
  private final Terms terms;
  private final FormulaCache formulas;
  private final ValueCandidates candidates;
  private final int repeats;
  private final List<Universal> universals = new ArrayList<>();
  private final Map<List<Object>, Term> sufficient = new HashMap<>();
  private final Map<List<Object>, Term> truths = new HashMap<>();
  private final Map<List<Object>, Term> numbers = new HashMap<>();
  private Slots.@Nullable Pool pool;
  private @Nullable SymbolicMarking poolMarking;
  private List<Diagnostic> cycle = List.of();
  private int valueDependencies;

  /** An existential may stand {@code repeats} times in its own lineage. */
  Instantiation(Grounding grounding, int repeats) {
    this.grounding = grounding;
    this.repeats = repeats;
    terms = grounding.terms();
    formulas = grounding.formulas();
    candidates = new ValueCandidates(grounding);
  }

  @Override
  public List<Diagnostic> cycle() {
    return cycle;
  }

  @Override
  public void require(
      Term guard,
      Expr formula,
      Environment scope,
      SymbolicMarking marking,
      Slots.@Nullable Pool alternatives) {
    pool = alternatives == null ? null : alternatives.rewind();
    poolMarking = marking;
    require(guard, formula, scope, marking);
    pool = null;
  }

  private void require(Term guard, Expr formula, Environment scope, SymbolicMarking marking) {
    if (guard.isFalse()) {
      return;
    }
    if (formula instanceof Quantified quantified
        && scope.isInnermostAmong(formulas.freeLocals(quantified))) {
      if (quantified.universal()) {
        requireUniversal(guard, quantified, scope, marking);
        return;
      } else if (guard.isTrue() && scope.causesOf(formulas.freeLocals(quantified)).isEmpty()) {
        Witness witness = witness(quantified, scope, marking, true);
        grounding.require(witness.inRange);
        require(guard, quantified.body(), witness.scope, marking);
        return;
      }
    } else if (formula instanceof Expr.Operation junction && junction.operator() == Operator.AND) {
      for (Expr conjunct : junction.operands()) {
        require(guard, conjunct, scope, marking);
      }
      return;
    } else if (formula instanceof Expr.Operation junction && junction.operator() == Operator.OR) {
      requireClause(guard, junction.operands(), scope, marking);
      return;
    }
    grounding.require(terms.implies(guard, sufficient(formula, scope, marking)));
  }

  /** Requires the last disjunct that quantifies tokens only where all the others are false. */
  private void requireClause(
      Term guard, List<Expr> disjuncts, Environment scope, SymbolicMarking marking) {
    int last = disjuncts.size() - 1;
    while (last >= 0 && !formulas.quantifiesTokens(disjuncts.get(last))) {
      last--;
    }
    List<Term> escapes = new ArrayList<>();
    escapes.add(terms.not(guard));
    for (int i = 0; i < disjuncts.size(); i++) {
      if (i != last) {
        Term escape = sufficient(disjuncts.get(i), scope, marking);
        if (escape.isTrue()) {
          return;
        }
        escapes.add(escape);
      }
    }
    if (last < 0) {
      grounding.require(terms.or(escapes));
    } else {
      require(terms.not(terms.or(escapes)), disjuncts.get(last), scope, marking);
    }
  }

  private void requireUniversal(
      Term guard, Quantified quantified, Environment scope, SymbolicMarking marking) {
    if (quantified instanceof TokenQuantifier tokens && Exprs.is(tokens.body(), false)) {
      grounding.counts().noteEmpty(guard, tokens.places(), marking);
    }
    if (quantified instanceof TokenQuantifier
        || (formulas.quantifiesTokens(quantified)
            && grounding.signature().values(quantified.local().type()).isEmpty())) {
      universals.add(new Universal(guard, quantified, scope, marking));
    } else {
      int dependenciesBefore = valueDependencies;
      grounding.require(terms.implies(guard, expand(quantified, scope, marking)));
      if (valueDependencies > dependenciesBefore
          && grounding.signature().values(quantified.local().type()).isEmpty()) {
        // It reads a map whose entries a step has worked out from tokens.
        universals.add(new Universal(guard, quantified, scope, marking));
      }
    }
  }

  /** A term that implies the formula, which is in normal form, and can hold whenever that does. */
  private Term sufficient(Expr formula, Environment scope, SymbolicMarking marking) {
    if (formula instanceof Quantified quantified) {
      return sufficient(quantified, scope, marking);
    } else if (formula instanceof Expr.Operation junction
        && (junction.operator() == Operator.AND || junction.operator() == Operator.OR)) {
      return Arithmetic.apply(terms, junction, part -> sufficient(part, scope, marking));
    }
    try {
      return grounding.encoder().term(formula, scope, marking);
    } catch (DependsOnValue e) {
      return terms.bool(true);
    }
  }

  private Term sufficient(Quantified quantified, Environment scope, SymbolicMarking marking) {
    Quantified binder = solverBinder(quantified, scope);
    if (binder != null) {
      if (quantified.universal() || !(quantified instanceof TokenQuantifier)) {
        return expand(quantified, scope, marking);
      }
      noteValueDependency(binder, quantified);
      return terms.bool(true);
    }
    List<Object> occurrence = occurrence(quantified, scope, marking);
    Term term = sufficient.get(occurrence);
    if (term == null) {
      if (quantified.universal()) {
        term = terms.variable(Sort.BOOL, "forall");
        requireUniversal(term, quantified, scope, marking);
      } else {
        term = existential(quantified, scope, marking);
      }
      sufficient.put(occurrence, term);
    }
    return term;
  }

  private Term expand(Quantified quantified, Environment scope, SymbolicMarking marking) {
    return grounding
        .encoder()
        .expand(quantified, scope, marking, inner -> sufficient(quantified.body(), inner, marking));
  }

  private Term existential(Quantified quantified, Environment scope, SymbolicMarking marking) {
    List<Lineage.Cause> causes = scope.causesOf(formulas.freeLocals(quantified));
    if (repeats > 0
        && !causes.isEmpty()
        && quantified.local().type().isFinite()
        && formulas.quantifiesTokens(quantified)) {
      // A witness would make the existentials inside depend on its causes, and so might form a
      // cycle. Listing the values costs more, but avoids that.
      return expand(quantified, scope, marking);
    }
    Lineage lineage = new Lineage(quantified, marking, causes);
    if (lineage.repeats() > repeats) {
      cycle = cycle.isEmpty() ? lineage.cycle() : cycle;
      return terms.bool(true);
    }
    Witness witness = witness(quantified, scope, marking, false);
    return witness.inRange.isFalse()
        ? witness.inRange
        : terms.and(witness.inRange, sufficient(quantified.body(), witness.scope, marking));
  }

  private record Witness(Environment scope, Term inRange) {}

  private Witness witness(
      Quantified quantified, Environment scope, SymbolicMarking marking, boolean certain) {
    grounding.budget().instantiate(quantified);
    List<Lineage.Cause> causes = scope.causesOf(formulas.freeLocals(quantified));
    Lineage lineage = causes.isEmpty() ? null : new Lineage(quantified, marking, causes);
    Local local = quantified.local();
    if (!(quantified instanceof TokenQuantifier tokens)) {
      Term value = grounding.signature().unknown(local.type(), local.name());
      candidates.add(local.type(), value, lineage);
      return new Witness(scope.with(local, value, causes), terms.bool(true));
    }
    BitSet places = tokens.places().indices();
    Pick pick =
        pool != null && marking == poolMarking && lineage == null
            ? grounding.slots().witness(marking, places, pool)
            : grounding.slots().witness(marking, places, certain, lineage);
    Term inRange = marking.isIn(pick, places);
    if (lineage != null && marking.step() != null) {
      // Otherwise a broadcast could move an unneeded witness to a place where it needs one itself.
      grounding.require(terms.implies(terms.or(pick.selectors), inRange));
    }
    return new Witness(scope.with(local, pick, causes), inRange);
  }

  @Override
  public Term truth(Quantified quantified, Environment scope, SymbolicMarking marking) {
    Quantified binder = solverBinder(quantified, scope);
    if (!formulas.quantifiesTokens(quantified)) {
      try {
        return grounding.encoder().expand(quantified, scope, marking);
      } catch (DependsOnValue e) {
        // It reads a map whose entries a step has worked out from tokens.
        if (binder != null) {
          throw e;
        }
      }
    } else if (binder != null) {
      return truthUnder(binder, quantified, scope, marking);
    }
    List<Object> occurrence = occurrence(quantified, scope, marking);
    if (scope.hasSampleAmong(formulas.freeLocals(quantified))) {
      return truths.computeIfAbsent(occurrence, unseen -> terms.variable(Sort.BOOL, "quantifier"));
    }
    Term truth = truths.get(occurrence);
    if (truth == null) {
      // Its witnesses are needed whichever alternative holds, so they cannot come from a pool.
      Slots.Pool suspended = pool;
      pool = null;
      truth = terms.variable(Sort.BOOL, "quantifier");
      require(truth, formulas.normal(quantified, true), scope, marking);
      require(terms.not(truth), formulas.normal(quantified, false), scope, marking);
      pool = suspended;
      truths.put(occurrence, truth);
    }
    return truth;
  }

  @Override
  public Term count(Expr.FilteredCount count, Environment scope, SymbolicMarking marking) {
    Quantified binder = solverBinder(count, scope);
    if (binder != null) {
      noteValueDependency(binder, count.asUniversal());
      throw new DependsOnValue();
    }
    List<Local> free = formulas.freeLocals(count);
    List<Object> occurrence = new ArrayList<>(List.of(Equivalence.identity().wrap(count), marking));
    free.forEach(local -> occurrence.add(scope.entry(local).meaning));
    Term number = numbers.get(occurrence);
    if (number == null) {
      // As for a truth, the witnesses in its condition cannot come from a pool.
      Slots.Pool suspended = pool;
      pool = null;
      try {
        number =
            scope.hasSampleAmong(free)
                ? grounding.natural("count")
                : grounding.filteredCounts().add(count, scope, marking);
      } finally {
        pool = suspended;
      }
      numbers.put(occurrence, number);
    }
    return number;
  }

  /**
   * The truth of a quantifier that mentions a variable which the solver quantifies.
   *
   * @throws DependsOnValue if a quantifier over tokens still mentions it when pushed inward
   */
  private Term truthUnder(
      Quantified binder, Quantified quantified, Environment scope, SymbolicMarking marking) {
    grounding.budget().check();
    Expr pushed = formulas.normal(quantified, true);
    if (pushed instanceof Expr.ValueQuantifier values) {
      return grounding.encoder().expand(values, scope, marking);
    } else if (pushed instanceof TokenQuantifier tokens && solverBinder(tokens, scope) != null) {
      noteValueDependency(binder, quantified);
      throw new DependsOnValue();
    }
    return grounding.encoder().term(pushed, scope, marking);
  }

  @Override
  public boolean instantiate() {
    List<Slot> slots = grounding.slots().all();
    boolean any = false;
    for (int i = 0; i < universals.size(); i++) {
      Universal universal = universals.get(i);
      if (universal.quantified instanceof TokenQuantifier tokens) {
        while (universal.slotsMet + 1 < slots.size()) {
          instantiate(universal, tokens, slots.get(++universal.slotsMet), universal.guard);
          any = true;
        }
        any |= instantiateSamples(universal, tokens);
      } else {
        any |= instantiateValues(universal, slots.size());
      }
    }
    return any;
  }

  private boolean instantiateSamples(Universal universal, TokenQuantifier tokens) {
    List<RegionSamples.Sample> samples = grounding.samples().all();
    if (universal.samplesMet == samples.size()
        || !grounding.detail().includes(Detail.SAMPLES)
        || !grounding.samples().admit(tokens, universal.scope)) {
      return false;
    }
    while (universal.samplesMet < samples.size()) {
      RegionSamples.Sample sample = samples.get(universal.samplesMet++);
      instantiate(universal, tokens, sample.slot(), terms.and(universal.guard, sample.exists()));
    }
    return true;
  }

  private void instantiate(Universal universal, TokenQuantifier tokens, Slot slot, Term guard) {
    Term inRange = universal.marking.isIn(slot, tokens.places().indices());
    if (!inRange.isFalse()) {
      grounding.budget().instantiate(tokens);
      Environment scope = universal.scope.withInstance(tokens, slot);
      require(terms.and(guard, inRange), tokens.body(), scope, universal.marking);
    }
  }

  /**
   * Hands a universal over values to the solver, with the token quantifiers under it spelled out
   * for the present slots. If that drops a witness, it also tries the {@link ValueCandidates}.
   */
  private boolean instantiateValues(Universal universal, int slotCount) {
    Quantified quantified = universal.quantified;
    boolean any = universal.slotsMet < slotCount;
    boolean dependent = !universal.triedValues.isEmpty();
    if (any) {
      universal.slotsMet = slotCount;
      int dependenciesBefore = valueDependencies;
      Term expanded = expand(quantified, universal.scope, universal.marking);
      grounding.require(terms.implies(universal.guard, expanded));
      dependent |= valueDependencies > dependenciesBefore;
    }
    if (dependent
        && (repeats > 0 || Exprs.contains(quantified, Expr.FilteredCount.class::isInstance))) {
      for (ValueCandidates.Candidate candidate :
          candidates.of(quantified, universal.scope, universal.marking, repeats)) {
        if (universal.triedValues.add(candidate.value())) {
          grounding.budget().instantiate(quantified);
          List<Lineage.Cause> causes = List.of(new Lineage.Cause(quantified, candidate.lineage()));
          Environment scope = universal.scope.with(quantified.local(), candidate.value(), causes);
          require(universal.guard, quantified.body(), scope, universal.marking);
          any = true;
        }
      }
    }
    return any;
  }

  private void noteValueDependency(Quantified binder, Quantified dependent) {
    valueDependencies++;
    cycle = cycle.isEmpty() ? Lineage.dependency(binder, dependent) : cycle;
  }

  /** A quantifier left to the solver whose variable the term mentions, if there is one. */
  private @Nullable Quantified solverBinder(Expr expr, Environment scope) {
    for (Local local : formulas.freeLocals(expr)) {
      Quantified binder = scope.entry(local).binder;
      if (binder != null) {
        return binder;
      }
    }
    return null;
  }

  /** All that a quantifier's truth depends on, as a key whose parts are compared by identity. */
  private List<Object> occurrence(
      Quantified quantified, Environment scope, SymbolicMarking marking) {
    List<Object> parts = new ArrayList<>();
    if (pool == null) {
      parts.add(Equivalence.identity().wrap(formulas.representative(quantified)));
    } else {
      // A pooled witness holds its slot in one alternative only, so no other formula may share it.
      parts.addAll(List.of(Equivalence.identity().wrap(quantified), pool));
    }
    parts.add(marking);
    for (Local local : formulas.freeLocals(quantified)) {
      parts.add(scope.entry(local).meaning);
    }
    return parts;
  }
}
