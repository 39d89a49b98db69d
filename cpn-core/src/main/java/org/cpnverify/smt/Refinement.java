package org.cpnverify.smt;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.BooleanSupplier;
import org.cpnverify.model.Deadline;
import org.cpnverify.smt.Term.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Decides quantified formulas with a solver that takes each quantifier for an unknown Boolean. This
 * is model-based quantifier instantiation: it makes a {@link Structure} of the solver's model,
 * looks for values at which a universal fails there, gives the solver those instances, and asks
 * again.
 *
 * <p>All that it adds are instances and Skolem witnesses, so a refutation is a proof. It ends if
 * the quantifiers are stratified, since only finitely many terms can then be made.
 */
final class Refinement implements AutoCloseable {
  /** More instances of one universal in a round are mostly redundant. */
  private static final int MOST_AT_ONCE = 30;

  /** The rounds for universals whose search is not exhaustive, which may never run out. */
  private static final int MOST_GUESSES = 12;

  private static final long STEPS_PER_INSTANCE = 2_000;

  private record Instance(Term quantifier, List<Term> arguments) {}

  private final Terms terms;
  private final Session ground;
  private final BooleanSupplier stratified;
  private final Map<Term, SearchPlan> plans = new HashMap<>();
  private final Map<Term, Term> prepared = new HashMap<>();
  private final Map<Term, Term> abstractions = new HashMap<>();
  private final SharedQuantifiers shared;
  private final Set<Term> positive = new HashSet<>();
  private final Set<Term> negative = new HashSet<>();

  /** For each universal that may be false, its negated body at Skolem constants. */
  private final Map<Term, Term> witnesses = new HashMap<>();

  /** For each universal that may be true, its body at the arguments so far. */
  private final Map<Term, Map<List<Term>, Term>> instances = new HashMap<>();

  private final Map<Term, Integer> generations = new HashMap<>();
  private final Map<Sort, Term> anyElements = new HashMap<>();
  private final List<Term> assertions = new ArrayList<>();
  private boolean exhaustive = true;
  private @Nullable Valuation valuation;
  private String reason = "";

  /** The session must be new. Unless the formulas are {@code stratified}, it may give up. */
  Refinement(Terms terms, Session ground, BooleanSupplier stratified) {
    this.stratified = stratified;
    this.terms = terms;
    this.ground = ground;
    shared = new SharedQuantifiers(terms);
  }

  /**
   * Checks the assertions, which begin with those of earlier checks, with the assumptions. The
   * instances of a check that ran out of time serve the next.
   *
   * @param guess whether to go on although a universal has more values than can be tried
   */
  Status check(List<Term> asserted, List<Term> assumed, boolean guess, Deadline deadline) {
    for (Term formula : asserted.subList(assertions.size(), asserted.size())) {
      Term assertion = prepare(formula);
      ground.add(abstraction(assertion));
      assertions.add(assertion);
    }
    List<Term> assumptions = assumed.stream().map(this::prepare).toList();
    reason = "SMTInterpol cannot express arithmetic on quantified values, which needs Z3";
    for (int guesses = 0; exhaustive || (guess && guesses++ < MOST_GUESSES); ) {
      Status status = ground.check(deadline, assumptions.stream().map(this::abstraction).toList());
      if (status != Status.SATISFIABLE) {
        reason = ground.reason();
        return status;
      }
      try {
        Optional<Status> end = deadline.enforce(() -> refine(assumptions, deadline));
        if (end.isPresent()) {
          return end.get();
        }
      } catch (UnreadableModelException e) {
        reason = "the solver's example could not be read: " + e.getMessage();
        break;
      }
    }
    return Status.UNKNOWN;
  }

  private Term prepare(Term formula) {
    Term skolemized = prepared.get(formula);
    if (skolemized == null) {
      skolemized = shared.in(Skolemizer.of(terms, formula));
      given(skolemized);
      register(skolemized, true, true);
      prepared.put(formula, skolemized);
    }
    return skolemized;
  }

  private Term bodyAt(Term universal, List<Term> arguments) {
    return shared.in(Binders.replace(terms, universal.body(), universal.variables(), arguments));
  }

  /** The closed term with an unknown Boolean in place of each outermost quantifier. */
  private Term abstraction(Term term) {
    if (!term.quantified) {
      return term;
    }
    Term result = abstractions.get(term);
    if (result == null) {
      result =
          term.kind == Kind.FORALL
              ? terms.variable(Sort.BOOL, "for every " + term.operands[0].label())
              : terms.rebuild(term, SmtModel.operands(term, this::abstraction));
      abstractions.put(term, result);
    }
    return result;
  }

  /** Adds instances that the ground model breaks, or else gives the answer. */
  private Optional<Status> refine(List<Term> assumptions, Deadline deadline) {
    List<Term> active = new ArrayList<>();
    Structure structure = structure(assumptions, active, deadline);
    StructureSearch search = new StructureSearch(terms, structure, this::plan);
    List<Instance> broken = failures(search, active, false);
    broken = broken.isEmpty() ? failures(search, active, true) : broken;
    if (broken.isEmpty()) {
      valuation = search;
      boolean holds = active.stream().allMatch(universal -> plan(universal).isExhaustive());
      return Optional.of(holds ? Status.SATISFIABLE : Status.UNKNOWN);
    }
    // Simple terms go first, so that one endless chain of witnesses cannot starve the others.
    int least = broken.stream().mapToInt(this::generation).min().orElseThrow();
    if (least > 2 * (terms.sorts().size() + terms.functionCount() + 1)
        && !stratified.getAsBoolean()) {
      reason = "its quantifiers ask for one value after another without end";
      return Optional.of(Status.UNKNOWN);
    }

    for (Instance instance : broken) {
      if (generation(instance) == least) {
        add(instance);
        deadline.spend(STEPS_PER_INSTANCE);
      }
    }
    return Optional.empty();
  }

  /** The structure of the last ground model. The universals that it must satisfy become active. */
  private Structure structure(List<Term> assumptions, List<Term> active, Deadline deadline) {
    Deque<Term> needed = new ArrayDeque<>(assumptions);
    needed.addAll(assertions);
    List<Map.Entry<List<Term>, Term>> waiting = new ArrayList<>();
    Valuation values = ground.valuation(deadline);
    Structure structure =
        new Structure(
            terms,
            new SmtModel(
                terms,
                (leaf, arguments) ->
                    values.read(leaf.kind == Kind.FORALL ? abstraction(leaf) : leaf, arguments)),
            BinaryOperator.minBy(
                Comparator.<Term>comparingInt(this::generation).thenComparingInt(term -> term.id)),
            (quantifier, truth) -> {
              if (truth) {
                active.add(quantifier);
                waiting.addAll(instancesOf(quantifier).entrySet());
              } else {
                needed.add(Objects.requireNonNull(witnesses.get(quantifier)));
              }
            });
    do {
      while (!needed.isEmpty()) {
        structure.justify(needed.remove());
      }
      for (Sort sort : terms.sorts()) {
        if (structure.elements(sort).isEmpty()) {
          structure.justify(
              anyElements.computeIfAbsent(sort, empty -> terms.variable(sort, "element")));
        }
      }
      // Only the instances that would be false otherwise are kept, so the structure stays small.
      StructureSearch sofar = new StructureSearch(terms, structure, this::plan);

      List<Map.Entry<List<Term>, Term>> unjustified = List.copyOf(waiting);
      waiting.clear();
      for (Map.Entry<List<Term>, Term> instance : unjustified) {
        if (areKept(instance.getKey(), structure) && !sofar.confirms(instance.getValue())) {
          needed.add(instance.getValue());
        } else {
          waiting.add(instance);
        }
      }
    } while (!needed.isEmpty());
    return structure;
  }

  private static boolean areKept(List<Term> arguments, Structure structure) {
    for (Term argument : arguments) {
      if (argument.sort.isDeclared() && !structure.keeps(argument)) {
        return false;
      }
    }
    return true;
  }

  /**
   * The new instances that are or may be false. An old one is justified in the structure, so it can
   * be false only through an active universal inside it, which has failures of its own.
   */
  private List<Instance> failures(StructureSearch search, List<Term> active, boolean wide) {
    List<Instance> failures = new ArrayList<>();
    for (Term universal : active) {
      SearchPlan plan = plan(universal);
      if (!wide || (plan.isExhaustive() && !plan.unguarded.isEmpty())) {
        Set<List<Term>> found = new LinkedHashSet<>();
        search.findFailures(
            universal,
            wide,
            arguments ->
                !instancesOf(universal).containsKey(arguments)
                    && found.add(arguments)
                    && found.size() >= MOST_AT_ONCE);
        found.forEach(arguments -> failures.add(new Instance(universal, arguments)));
      }
    }
    return failures;
  }

  private void add(Instance instance) {
    Term universal = instance.quantifier;
    Term body = bodyAt(universal, instance.arguments);
    register(body, true, false);
    ground.add(terms.implies(abstraction(universal), abstraction(body)));
    instancesOf(universal).put(instance.arguments, body);
  }

  /** Prepares for the outermost quantifiers of a formula that may have to have this truth. */
  private void register(Term formula, boolean truth, boolean given) {
    if (!formula.quantified || (truth ? positive : negative).contains(formula)) {
      return;
    }
    if (formula.kind != Kind.FORALL) {
      formula.forEachOperand(truth, (operand, needed) -> register(operand, needed, given));
    } else if (truth) {
      exhaustive &= plan(formula).isExhaustive();
    } else {
      skolemize(formula, given);
    }
    (truth ? positive : negative).add(formula);
  }

  /** The witnesses of a quantifier that is {@code given} in the query are of generation 0. */
  private void skolemize(Term universal, boolean given) {
    List<Term> constants = new ArrayList<>();
    for (Term variable : universal.variables()) {
      Term constant = terms.variable(variable.sort, variable.label());
      generations.put(constant, given ? 0 : generation(universal) + 1);
      constants.add(constant);
    }
    Term witness = terms.not(bodyAt(universal, constants));
    register(witness, true, given);
    ground.add(terms.or(abstraction(universal), abstraction(witness)));
    witnesses.put(universal, witness);
  }

  /** That of the latest term in it, or of the witness that it would bring in. */
  private int generation(Instance instance) {
    int most = generation(instance.quantifier);
    for (Term argument : instance.arguments) {
      most = Math.max(most, generation(argument));
    }
    return plan(instance.quantifier).asksForWitness ? most + 1 : most;
  }

  /**
   * How many functions, witnesses and sums stand on top of each other in a term that was made here.
   */
  private int generation(Term term) {
    Integer generation = generations.get(term);
    if (generation == null) {
      int most = 0;
      for (Term operand : term.operands) {
        most = Math.max(most, generation(operand));
      }
      boolean newValue =
          term.sort != Sort.BOOL
              && term.isClosed()
              && (term.kind == Kind.APPLY || term.kind == Kind.ADD);
      generation = newValue ? most + 1 : most;
      generations.put(term, generation);
    }
    return generation;
  }

  /** Makes generation 0 of all that the formula mentions. */
  private void given(Term term) {
    if (!Objects.equals(generations.put(term, 0), 0)) {
      Arrays.stream(term.operands).forEach(this::given);
    }
  }

  private Map<List<Term>, Term> instancesOf(Term universal) {
    return instances.computeIfAbsent(universal, unseen -> new LinkedHashMap<>());
  }

  private SearchPlan plan(Term quantifier) {
    SearchPlan plan = plans.get(quantifier);
    if (plan == null) {
      plan = new SearchPlan(terms, quantifier, this::plan);
      plans.put(quantifier, plan);
    }
    return plan;
  }

  /** The model of the last check, which was satisfiable. */
  Valuation valuation() {
    return Objects.requireNonNull(valuation);
  }

  /** The formulas without quantifiers that the solver refuted in the last check. */
  List<Term> refuted() {
    return ground.lastChecked();
  }

  /** After an unknown answer, why. */
  String reason() {
    return reason;
  }

  @Override
  public void close() {
    ground.close();
  }
}
