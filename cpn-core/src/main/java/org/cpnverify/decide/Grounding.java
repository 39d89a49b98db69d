package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.smt.Session;
import org.cpnverify.smt.Sort;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;
import org.jspecify.annotations.Nullable;

/** A run of unknown tokens and values, step by step, as assertions in a solver session. */
final class Grounding implements AutoCloseable {
  private final Net net;
  private final Formulas formulas;
  private final Terms terms;
  private final Session session;
  private final Budget budget;
  private final Vocabulary vocabulary;
  private final Slots slots;
  private final Encoder encoder;
  private final Remainders remainders;
  private final Counts counts;
  private final Quantifiers quantifiers;
  private final Stage first;
  private final List<Step> steps = new ArrayList<>();
  private Stage last;

  /**
   * A run of no steps, of which nothing is required yet.
   *
   * @param occupied the places that may hold tokens at the start
   */
  Grounding(
      Decider decider, Effort effort, BitSet occupied, List<Type> quantified, Deadline deadline) {
    net = decider.net();
    formulas = decider.formulas();
    budget = new Budget(deadline);
    terms = new Terms(budget);
    session = decider.solver().session(terms);
    vocabulary = new Vocabulary(terms, session::add, quantified, effort.guess());
    slots = new Slots(terms, budget, net.places().size(), occupied);
    encoder = new Encoder(this);
    remainders = new Remainders(this, effort.spares());
    counts = new Counts(this);
    first = new Stage(this, null);
    last = first;
    if (!effort.boundsTokens()) {
      quantifiers = new Instantiation(this, effort.repeats());
    } else {
      quantifiers = new Expansion(this);
      fixSlots(effort.world(), occupied);
    }
  }

  private void fixSlots(int count, BitSet occupied) {
    try {
      for (int i = 0; i < count; i++) {
        slots.optional(occupied);
      }
      slots.close();
    } catch (RuntimeException e) {
      session.close();
      throw e;
    }
  }

  Net net() {
    return net;
  }

  Formulas formulas() {
    return formulas;
  }

  Terms terms() {
    return terms;
  }

  Session session() {
    return session;
  }

  Budget budget() {
    return budget;
  }

  Vocabulary vocabulary() {
    return vocabulary;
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

  Quantifiers quantifiers() {
    return quantifiers;
  }

  Stage first() {
    return first;
  }

  List<Step> steps() {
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
      quantifiers.require(terms.bool(true), assumption.formula(), Scope.EMPTY, first, null);
    }
  }

  /** Makes the run one step longer, by any of the transitions. */
  void step(List<Transition> transitions) {
    budget.check();
    Step step = new Step(this, last, transitions);
    steps.add(step);
    step.requireEnabled();
    last = new Stage(this, step);
  }

  /** Requires a formula of the marking that the run has reached so far, where the guard holds. */
  void requireAtEnd(Term guard, Expr formula, Slots.@Nullable Pool pool) {
    quantifiers.require(guard, formulas.normal(formula), Scope.EMPTY, last, pool);
  }

  /** Instantiates all that is pending, and returns what a check must assume until slots change. */
  Term complete() {
    while (true) {
      int slotCount = slots.all().size();
      int version = counts.version();
      Term tie = counts.tie();
      if (!quantifiers.instantiate()
          && slotCount == slots.all().size()
          && version == counts.version()) {
        return tie;
      }
    }
  }

  /** How many tokens take part in the run. */
  Term size() {
    List<Term> tokens = new ArrayList<>(counts.namelessAtStart().values());
    for (Slot slot : slots.all()) {
      tokens.add(terms.indicator(slots.isPresent(slot, first)));
    }
    for (Step step : steps) {
      for (Step.Option option : step.options()) {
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
