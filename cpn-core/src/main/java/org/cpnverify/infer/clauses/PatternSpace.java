package org.cpnverify.infer.clauses;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Machine;
import org.cpnverify.simulate.State;
import org.cpnverify.smt.Solver;

/**
 * Clauses that each forbid a pattern: some tokens, values and true entries of maps, with literals
 * made from {@link Templates}. The size of a pattern counts its binders and its literals. The
 * smallest is preferred, and the limit rises when no proof fits within it.
 */
final class PatternSpace implements ClauseSpace {
  private static final int FIRST_LIMIT = 5;
  private static final int LAST_LIMIT = 8;
  private static final int MOST_LITERALS = 5;

  /** What so many binders add to the size. */
  private static final int[] BINDER_COSTS = {0, 1, 2, 3, 6};

  private static final int FIRST_SAMPLES = 2_000;
  private static final int MOST_WALKED = 60_000;
  private static final int MOST_SAMPLES = 12_000;
  private static final long SAMPLING = Work.SECOND / 8;
  private static final int WALKS_PER_CONCESSION = 4;

  private final Machine machine;
  private final Templates templates;
  private final LongWalks walks;

  private final Predicate<State> breaksProperty;
  private final Solver solver;
  private final Work work;
  private final Map<List<Binder>, Shape> shapes = new HashMap<>();
  private final List<Specimen> samples = new ArrayList<>();

  /** The samples that have refuted a pattern. They are likely to refute the next one too. */
  private final Set<Specimen> telling = new LinkedHashSet<>();

  private final SetMultimap<Shape, Map<Integer, Boolean>> banned = HashMultimap.create();

  /** The patterns that others have taken over from. One that comes back is needed after all. */
  private final SetMultimap<Shape, Map<Integer, Boolean>> replaced = HashMultimap.create();

  private int limit = FIRST_LIMIT;
  private boolean hopeless;

  PatternSpace(SafetyProblem problem, Solver solver, Work work) {
    Expr property = problem.property();
    this.solver = solver;
    this.work = work;
    machine = new Machine(problem.net(), property);
    breaksProperty = machine.test(property, false);
    templates = new Templates(problem, machine);
    walks = new LongWalks(property, machine, templates.colors, templates.distinct, work);
    sample(problem, 1);
  }

  @Override
  public void sample(SafetyProblem problem, int effort) {
    // The walks go on looking for a bug when no more samples are kept.
    int wanted = (int) Math.min(MOST_WALKED, (long) FIRST_SAMPLES * effort * effort);
    List<State> more = walks.sample(wanted, SAMPLING * (2L * effort - 1));
    admit(
        more.subList(0, Math.max(0, Math.min(more.size(), MOST_SAMPLES - samples.size()))), false);
  }

  private void admit(List<State> states, boolean conceded) {
    states.forEach(state -> samples.add(specimen(state, conceded)));
    hopeless |= conceded && states.stream().anyMatch(breaksProperty);
  }

  private Specimen specimen(State state, boolean conceded) {
    return new Specimen(state, conceded, machine, templates.binders.size());
  }

  @Override
  public void concede(Run run) {
    boolean initial = run.firings().isEmpty();
    for (Marking marking : run.markings()) {
      Optional<State> state =
          initial ? machine.start(run) : machine.pack(run.interpretation(), marking);
      for (int i = 0; i < WALKS_PER_CONCESSION && state.isPresent(); i++) {
        admit(walks.from(state.get(), initial), !initial);
      }
    }
  }

  @Override
  public boolean isHopeless() {
    return hopeless || walks.violation().isPresent();
  }

  @Override
  public boolean wasCutShort() {
    return !work.remains();
  }

  @Override
  public boolean grow() {
    samples.removeIf(sample -> sample.conceded);
    telling.removeIf(sample -> sample.conceded);
    shapes.values().forEach(shape -> shape.concededRows.clear());
    hopeless = false;
    return walks.violation().isEmpty() && ++limit <= LAST_LIMIT;
  }

  @Override
  public Optional<Run> bug() {
    return walks.bug(solver);
  }

  @Override
  public Optional<Guess> separate(Run step, Expr broken, List<Expr> assumed) {
    WitnessGraph witnesses =
        new WitnessGraph(
            Lists.newArrayList(Iterables.concat(assumed, List.of(machine.layout().net().axiom()))));
    Optional<State> state = machine.pack(step.interpretation(), step.first());
    // Axioms can be too hard for the simulator's own guesses, and the solver has just met them.
    if (state.isPresent()
        && !machine.layout().net().axioms().isEmpty()
        && samples.size() < 2 * MOST_SAMPLES) {
      admit(walks.beside(state.get()), false);
    }
    return state.flatMap(packed -> separate(specimen(packed, true), witnesses));
  }

  private Optional<Guess> separate(Specimen marking, WitnessGraph witnesses) {
    List<Binder> present =
        templates.binders.stream()
            .filter(binder -> marking.tuples(binder, work).length > 0)
            .toList();
    Map<Shape, List<long[]>> rows = new HashMap<>();
    for (int size = 1; size <= limit; size++) {
      List<List<Binder>> choices = List.of(List.of());
      for (int count = 0; count < BINDER_COSTS.length && BINDER_COSTS[count] <= size; count++) {
        choices = count == 0 ? choices : extended(choices, present);
        int budget = size - BINDER_COSTS[count];
        for (int i = 0; i < choices.size() && budget <= MOST_LITERALS && work.remains(); i++) {
          Shape shape =
              shapes.computeIfAbsent(
                  choices.get(i), binders -> new Shape(binders, templates, false, work));
          for (long[] row : rows.computeIfAbsent(shape, key -> key.rowsOf(marking))) {
            Optional<Map<Integer, Boolean>> literals =
                new PatternSearch(
                        shape,
                        row,
                        some -> refutation(shape, some),
                        some -> isBanned(shape, some, witnesses),
                        work)
                    .find(budget);
            if (literals.isPresent()) {
              return Optional.of(new Pattern(shape, literals.get(), size, marking));
            }
          }
        }
      }
    }
    return Optional.empty();
  }

  /** A witness that the net gives no reason to expect is not worth a cycle. */
  private boolean isBanned(Shape shape, Map<Integer, Boolean> literals, WitnessGraph witnesses) {
    return banned.containsEntry(shape, literals)
        || (literals.entrySet().stream()
                .anyMatch(
                    literal ->
                        shape.template(literal.getKey()).needsUnlikelyWitness(literal.getValue()))
            && witnesses.closesCycle(
                shape.formula(shape.binders.stream().map(List::of).toList(), literals)));
  }

  /** Each choice with one more binder, in ascending order. */
  private static List<List<Binder>> extended(List<List<Binder>> choices, List<Binder> binders) {
    List<List<Binder>> longer = new ArrayList<>();
    for (List<Binder> choice : choices) {
      for (Binder next : binders) {
        if (choice.isEmpty() || choice.get(choice.size() - 1).index() <= next.index()) {
          longer.add(Stream.concat(choice.stream(), Stream.of(next)).toList());
        }
      }
    }
    return longer;
  }

  private Optional<Specimen> firstMatch(Predicate<Specimen> matches) {
    int tried = 0;
    for (Specimen sample : Iterables.concat(telling, samples)) {
      tried++;
      if (matches.test(sample)) {
        if (telling.add(sample) && !sample.conceded && tried > samples.size() / 4) {
          walks.favor(sample.state);
        }
        return Optional.of(sample);
      }
    }
    return Optional.empty();
  }

  /** The row of a sample that has the pattern. The shape keeps it. */
  private Optional<long[]> refutation(Shape shape, Map<Integer, Boolean> literals) {
    Optional<Specimen> sample = firstMatch(shape.matcher(shape.binders, literals));
    Optional<long[]> row = sample.map(shape::row);
    row.ifPresent(
        known -> (sample.orElseThrow().conceded ? shape.concededRows : shape.rows).add(known));
    return row;
  }

  /** A pattern, with each of its tokens in as many places as the samples allow. */
  private final class Pattern implements Guess {
    private final Shape shape;
    private final Map<Integer, Boolean> literals;
    private final int size;
    private final List<List<Binder>> ranges = new ArrayList<>();

    /** The markings for whose sake it is a candidate. */
    private final List<Specimen> excluded = new ArrayList<>();

    /** It is in none of the first so many samples, as they were at that limit. */
    private int passed = samples.size();

    private int passedAtLimit = limit;

    Pattern(Shape shape, Map<Integer, Boolean> literals, int size, Specimen marking) {
      excluded.add(marking);
      this.shape = shape;
      this.literals = literals;
      this.size = size;
      shape.binders.forEach(binder -> ranges.add(List.of(binder)));
      for (int i = 0; i < ranges.size() && templates.distinct; i++) {
        if (shape.binders.get(i).place().isPresent()) {
          widen(i);
        }
      }
    }

    private void widen(int token) {
      List<Color> read = shape.colorsRead(token, literals.keySet());
      for (Binder other : templates.binders) {
        List<Binder> before = ranges.get(token);
        if (!before.contains(other)
            && !holdsWitness(other)
            && other
                .place()
                .filter(place -> templates.colors.of(place).containsAll(read))
                .isPresent()) {
          ranges.set(token, List.of(other));
          ranges.set(
              token,
              firstMatch(matcher()).isPresent()
                  ? before
                  : Stream.concat(before.stream(), Stream.of(other)).toList());
        }
      }
    }

    /** A token that may be its own witness adds nothing to a claim, and makes queries slow. */
    private boolean holdsWitness(Binder range) {
      return literals.entrySet().stream()
          .filter(literal -> shape.template(literal.getKey()).needsWitness(literal.getValue()))
          .map(literal -> shape.template(literal.getKey()))
          .anyMatch(
              claim ->
                  !claim.holes.isEmpty()
                      && claim.body instanceof Expr.TokenQuantifier some
                      && range.place().filter(some.places()::contains).isPresent());
    }

    private Predicate<Specimen> matcher() {
      return Lists.cartesianProduct(ranges).stream()
          .map(binders -> shape.matcher(binders, literals))
          .reduce(Predicate::or)
          .orElseThrow();
    }

    @Override
    public Expr formula() {
      return shape.formula(ranges, literals);
    }

    @Override
    public boolean takesOver(Guess other) {
      return other instanceof Pattern older
          && older.excluded.stream().allMatch(matcher())
          && replaced.put(older.shape, older.literals)
          && excluded.addAll(older.excluded);
    }

    @Override
    public int complexity() {
      return size;
    }

    @Override
    public boolean isRefuted() {
      int from = passedAtLimit == limit ? passed : 0;
      boolean refuted = samples.subList(from, samples.size()).stream().anyMatch(matcher());
      passed = refuted ? from : samples.size();
      passedAtLimit = limit;
      return refuted;
    }

    @Override
    public boolean isHard() {
      return literals.entrySet().stream()
          .anyMatch(literal -> shape.template(literal.getKey()).needsWitness(literal.getValue()));
    }

    @Override
    public void ban() {
      banned.put(shape, literals);
    }
  }
}
