package org.cpnverify.infer.cubes;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Query;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.simulate.Machine;
import org.cpnverify.simulate.State;

/**
 * Finds the samples that refute candidates. Most are reachable. The others are reachable states
 * with some tokens removed, and their successors: an invariant with only universal quantifiers must
 * hold in those too.
 */
final class ReachabilityOracle {
  private static final int STEPS_AROUND = 400;
  private static final int STEPS_FROM_START = 1000;
  private static final int STARTS_FOR_GOAL = 8;
  private static final int STARTS_FOR_REFERENCES = 4;
  private static final long SAMPLING_PER_REFUTATION = 225_000;
  private static final int MOST_UNSTORED = 40;
  private static final int ATTEMPTS_TO_START = 12;

  /** What is known of a cube and the initial markings. */
  enum Initially {
    OUTSIDE,
    /** An initial marking is in the cube, and is now among the samples. */
    SAMPLED,
    /** One may be, but it is too large to be a sample, or the solver could not tell. */
    UNSURE
  }

  final SampleIndex samples;
  private final SearchContext context;
  private final Machine machine;
  private final Runnable listener;
  private final Map<Integer, GroundFormula> inits = new HashMap<>();
  private final Set<Cube> seeded = new HashSet<>();
  private final BitSet written = new BitSet();
  private int absorbed;
  private int spuriousRefutations;
  private boolean goalHasReferences;

  /** The listener is told of each batch of new samples. */
  ReachabilityOracle(SearchContext context, List<Effect> effects, Runnable listener) {
    this.context = context;
    this.machine = context.simulator.machine();
    effects.forEach(effect -> written.or(effect.written));
    this.listener = listener;
    samples = new SampleIndex(context);
  }

  /** How many candidates were refuted only by leaving tokens out of a sample. */
  int spuriousRefutations() {
    return spuriousRefutations;
  }

  /**
   * Whether the bad markings involve tokens that refer to each other; see {@link TokenReferences}.
   */
  boolean goalHasReferences() {
    return goalHasReferences;
  }

  /** Takes in the samples that the simulator has stored since the last call. */
  void catchUp() {
    List<State> states = context.simulator.states();
    List<State> news = states.subList(absorbed, states.size());
    absorbed = states.size();
    learn(news);
  }

  private void learn(List<State> states) {
    if (!states.isEmpty()) {
      samples.addAll(states);
      listener.run();
    }
  }

  private void learnAround(State state, int steps) {
    context.spend(100L * steps);
    List<State> met = context.simulator.around(state, steps);
    List<State> states = context.simulator.states();
    // The simulator keeps only what is reachable, and nothing once it is full.
    boolean kept = states.size() > absorbed && states.get(absorbed) == state;
    if (kept) {
      catchUp();
    } else {
      absorbed = states.size();
      learn(state.isReachable() ? met.subList(0, Math.min(met.size(), MOST_UNSTORED)) : met);
    }
  }

  /** Tries to step from a sample into the cube, and tells whether the cube now holds a sample. */
  boolean follow(SampleIndex.Hit hit, int transition, Cube cube) {
    SampleIndex.Hit next =
        SampleIndex.of(context, machine.successors(hit.state(), transition)).find(cube);
    if (next == null && context.mayRestrict) {
      State part = machine.restrict(hit.state(), hit.map);
      next = SampleIndex.of(context, machine.successors(part, transition)).find(cube);
      spuriousRefutations += next == null ? 0 : 1;
    }
    if (next != null) {
      learnAround(next.state(), STEPS_AROUND);
      // The samples missed this state, so they probably miss others.
      context.spend(SAMPLING_PER_REFUTATION);
      context.simulator.sample(SAMPLING_PER_REFUTATION, 0);
      catchUp();
    }
    return next != null;
  }

  /** Looks for an initial marking in a cube that holds no sample. */
  Initially tryStart(Cube cube) {
    if (!mayBeInitial(cube)) {
      return Initially.OUTSIDE;
    }
    Expr inside = Exprs.not(context.formulas.invariant(cube));
    Answer answer = context.decide(Query.marking(List.of(context.net.init()), inside));
    if (answer instanceof Answer.Impossible) {
      return Initially.OUTSIDE;
    } else if (answer instanceof Answer.Found found) {
      machine.start(found.run()).ifPresent(state -> learnAround(state, STEPS_FROM_START));
    }
    return samples.find(cube) == null ? Initially.UNSURE : Initially.SAMPLED;
  }

  private boolean mayBeInitial(Cube cube) {
    GroundFormula init = inits.computeIfAbsent(cube.tokens, this::init);
    GroundFormula both = GroundFormula.and(GroundFormula.junction(true, cube.literals), init);
    return !context.everyBranch(
        new Preimages.Region(cube.tokens, both), facts -> facts.ofMarking().isEmpty());
  }

  private GroundFormula init(int tokens) {
    FormulaTranslator translator = new FormulaTranslator(context, tokens, false);
    translator.forgoWitnesses();
    return translator.formula(Exprs.and(context.net.axiom(), context.net.init()), true);
  }

  private Optional<State> start(IntFunction<Optional<State>> starts, int tokens) {
    for (int attempt = 0; attempt < ATTEMPTS_TO_START; attempt++) {
      context.spend(10_000);
      Optional<State> start = starts.apply(tokens + attempt / 4);
      if (start.isPresent()) {
        return start;
      }
    }
    return Optional.empty();
  }

  /**
   * Samples runs from initial markings that agree with the cube in all that no step changes, such
   * as the number of tokens and which refers to which. Random starts seldom do. Returns whether it
   * tried any.
   *
   * @param bad whether the cube holds bad markings, which makes it worth more samples
   */
  boolean seed(Cube cube, boolean bad) {
    List<Literal> rigid = new ArrayList<>(cube.literals);
    rigid.removeIf(literal -> !isRigid(literal));
    Cube frame = new Cube(context.cells, cube.tokens, rigid);
    if (!seeded.add(frame)) {
      return false;
    }
    boolean hasReferences =
        rigid.stream()
            .anyMatch(
                l -> l instanceof LinearConstraint r && r.kind == LinearConstraint.Kind.EQUAL);
    int starts = samples.find(frame) == null ? 2 : 0;
    if (hasReferences) {
      goalHasReferences |= bad;
      starts = bad ? STARTS_FOR_GOAL : STARTS_FOR_REFERENCES;
    }
    if (starts == 0) {
      return false;
    }
    IntFunction<Optional<State>> inFrame =
        machine.startsWith(context.formulas.names(frame.tokens), context.formulas.body(frame));
    for (int i = 0; i < starts; i++) {
      // Most starts get an extra token, which may do what none of the cube's tokens can.
      start(inFrame, frame.tokens + Math.min(1, i % 4))
          .ifPresent(state -> learnAround(state, bad ? STEPS_FROM_START : STEPS_AROUND));
    }
    return true;
  }

  /** Whether no step can change the truth of the literal. */
  boolean isRigid(Literal literal) {
    BitSet reads = new BitSet();
    context.cells.addInFirstRow(literal, reads);
    return !reads.intersects(written) && !(literal instanceof Literal.Others);
  }
}
