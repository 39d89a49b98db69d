package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.smt.Session;
import org.cpnverify.smt.Sort;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;
import org.jspecify.annotations.Nullable;

/**
 * A run of unknown tokens and values as assertions in a solver session, with no quantifiers over
 * tokens. It holds the parts that make those assertions, which find each other through it.
 */
final class Grounding implements AutoCloseable {
  private static final int MORE_SLOTS = 2;

  private final Net net;
  private final FormulaCache formulas;
  private final Terms terms;
  private final Session session;
  private final GroundingBudget budget;
  private final Signature signature;
  private final Slots slots;
  private final Encoder encoder;
  private final Remainders remainders;
  private final Counts counts;
  private final FilteredCounts filteredCounts;
  private final RegionSamples samples = new RegionSamples(this);
  private final Quantifiers quantifiers;
  private final SymbolicMarking first;
  private final List<SymbolicStep> steps = new ArrayList<>();
  private final UsedKeys usedKeys = new UsedKeys(this);
  private SymbolicMarking last;
  private Detail detail;

  /**
   * A run of no steps, of which nothing is required yet.
   *
   * @param occupied the places that may hold tokens at the start
   */
  Grounding(Decider decider, Query query, Effort effort, BitSet occupied, Deadline deadline) {
    net = decider.net();
    formulas = decider.formulas(effort);
    budget = new GroundingBudget(deadline);
    terms = new Terms(budget);
    session = decider.solver().session(terms);
    signature = new Signature(net, terms, session::add, decider.traits(query).opaqueTypes, effort);
    slots = new Slots(terms, budget, net.places(), occupied);
    encoder = new Encoder(this);
    remainders = new Remainders(this, effort.spares());
    counts = new Counts(this);
    filteredCounts = new FilteredCounts(this, effort.spares());
    first = new SymbolicMarking(this, null);
    last = first;
    boolean mayCount = !decider.traits(query).allowsRelations();
    detail =
        mayCount && effort.spares() == 0 && !effort.boundsTokens() ? Detail.WITNESSES : Detail.FULL;
    if (effort.relations()) {
      quantifiers = new TokenRelations(this, new Columns(net, query));
    } else if (!effort.boundsTokens()) {
      quantifiers = new Instantiation(this, effort.repeats());
    } else {
      quantifiers = new FiniteExpansion(this);
      for (int i = 0; i < effort.tokenBound(); i++) {
        slots.optional(occupied);
      }
      slots.close();
    }
  }

  Net net() {
    return net;
  }

  FormulaCache formulas() {
    return formulas;
  }

  Terms terms() {
    return terms;
  }

  Session session() {
    return session;
  }

  GroundingBudget budget() {
    return budget;
  }

  Signature signature() {
    return signature;
  }

  Slots slots() {
    return slots;
  }

  Encoder encoder() {
    return encoder;
  }

  Remainders remainders() {
    return remainders;
  }

  Counts counts() {
    return counts;
  }

  FilteredCounts filteredCounts() {
    return filteredCounts;
  }

  RegionSamples samples() {
    return samples;
  }

  Quantifiers quantifiers() {
    return quantifiers;
  }

  SymbolicMarking first() {
    return first;
  }

  SymbolicMarking last() {
    return last;
  }

  Detail detail() {
    return detail;
  }

  List<SymbolicStep> steps() {
    return steps;
  }

  void require(Term formula) {
    session.add(formula);
  }

  /** A new integer that is not negative. */
  Term natural(String label) {
    Term variable = terms.variable(Sort.INT, label);
    require(terms.atMost(terms.integer(0), variable));
    return variable;
  }

  void assumeAtStart(List<Assumption> assumptions) {
    for (Assumption assumption : assumptions) {
      quantifiers.require(terms.bool(true), assumption.formula(), Environment.EMPTY, first, null);
    }
  }

  /** Makes the run one step longer, by any of the transitions. */
  void step(List<Transition> transitions) {
    budget.check();
    SymbolicStep step = new SymbolicStep(this, last, transitions);
    steps.add(step);
    step.requireEnabled();
    if (net.keysByReference()) {
      usedKeys.add(step, net.identity().orElseThrow());
    }
    last = new SymbolicMarking(this, step);
    step.weights().require(last);
  }

  /** Requires a formula of the marking that the run has reached so far, where the guard holds. */
  void requireAtEnd(Term guard, Expr formula, Slots.@Nullable Pool pool) {
    quantifiers.require(guard, formulas.normal(formula), Environment.EMPTY, last, pool);
  }

  /** Instantiates all that is pending, and returns what a check must assume until slots change. */
  Term complete() {
    while (true) {
      int slotCount = slots.all().size();
      int version = counts.version();
      Term tie = counts.tie();
      if (!quantifiers.instantiate()
          && slotCount == slots.all().size()
          && version == counts.version()
          && !relate()) {
        return tie;
      }
    }
  }

  /** Goes on to the next {@link Detail} that says more; false if there is none. */
  boolean refine() {
    while (detail != Detail.FULL) {
      detail = detail.next();
      if (detail == Detail.MORE_SLOTS && !quantifiers.cycle().isEmpty()) {
        for (int i = 0; i < MORE_SLOTS; i++) {
          slots.optional(net.allPlaces().indices());
        }
      }
      if (quantifiers.instantiate() || relate()) {
        return true;
      }
    }
    return false;
  }

  private boolean relate() {
    return detail == Detail.FULL && filteredCounts.relate();
  }

  /** How many tokens take part in the run. */
  Term size() {
    List<Term> tokens = new ArrayList<>(counts.namelessAtStart().values());
    for (Slot slot : slots.all()) {
      tokens.add(terms.indicator(slots.isPresent(slot, first)));
    }
    for (SymbolicStep step : steps) {
      for (SymbolicStep.Option option : step.options()) {
        Term births = terms.integer(option.transition().births().size());
        tokens.add(terms.ite(option.fires(), births, terms.integer(0)));
      }
    }
    return terms.add(Sort.INT, tokens);
  }

  @Override
  public void close() {
    session.close();
  }
}
