package org.cpnverify.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Work;

/** A compiled net: it makes initial states, fires transitions and judges formulas. */
public final class Machine {
  /** About how many steps of {@link Work} it takes to find that a transition cannot fire. */
  static final long STEPS_PER_ATTEMPT = 15;

  private static final int MOST_SUCCESSORS = 256;

  final SeededRandom random = new SeededRandom(1);
  final List<CompiledTransition> rules = new ArrayList<>();
  private final Layout layout;
  private final Frame frame;
  private final ValueChooser chooser;
  private final Starts starts;
  private final Starts.Condition init;
  private final Predicate<State> breaksAxioms;
  private final Predicate<State> breaksInit;
  private long attempts;

  public Machine(Net net, Expr property) {
    layout = new Layout(net, property);
    frame = new Frame(layout);
    chooser = new ValueChooser(frame, random);
    starts = new Starts(frame, chooser, random);
    init = starts.condition(List.of(), Exprs.TRUE);
    breaksAxioms = test(net.axiom(), false);
    breaksInit = test(net.init(), false);
    for (Transition transition : net.transitions()) {
      rules.add(new CompiledTransition(transition, frame, chooser, random));
    }
  }

  public Layout layout() {
    return layout;
  }

  /** How many rows the state has. A crowd is one row. */
  public int tokens(State state) {
    return (state.size() - layout.globals()) / layout.width();
  }

  /** The steps of {@link Work} taken so far. */
  public long work() {
    return STEPS_PER_ATTEMPT * (attempts + starts.attempts() + 4 * chooser.tries())
        + 8 * frame.valuesTried;
  }

  /** A test for the states in which a closed formula surely has the given truth value. */
  public Predicate<State> test(Expr formula, boolean truth) {
    CompiledTerm code = new TermCompiler(frame).compile(formula);
    return state -> {
      Deadline.poll();
      frame.load(state);
      return code.run(frame) == (truth ? 1 : 0);
    };
  }

  /** Compiles a term whose free names are these. */
  public OpenTerm compile(List<Local> names, Expr term) {
    return new OpenTerm(frame, names, term);
  }

  /** All the values of a {@linkplain Layout#isListed listed} type. The array is shared. */
  public long[] elements(State state, Type listed) {
    return state.instance.elements(listed);
  }

  /** The marking as a state, in which each map is exact at the keys that the marking mentions. */
  public Optional<State> pack(Interpretation interpretation, Marking marking) {
    return MarkingPacker.first(layout, new Run(interpretation, List.of(marking), List.of()));
  }

  /** A random initial state with so many tokens, or as many as {@code init} fixes. */
  public Optional<State> start(int tokens) {
    return starts.guess(tokens, init);
  }

  /**
   * As {@link #start(int)}, with the types, constants and functions of a solver's {@linkplain #pack
   * packed} marking.
   */
  public Optional<State> startLike(State packed, int tokens) {
    return starts.guess(tokens, init, packed);
  }

  /** As {@link #start(int)}, with first tokens that satisfy the formula. */
  public Optional<State> start(int tokens, List<Local> first, Expr formula) {
    return startsWith(first, formula).apply(tokens);
  }

  /** The same for many starts, with the formula compiled once. */
  public IntFunction<Optional<State>> startsWith(List<Local> first, Expr formula) {
    Starts.Condition condition = starts.condition(first, formula);
    return tokens -> starts.guess(tokens, condition);
  }

  /**
   * An initial state with so many tokens, which copies the variables and all but one of its tokens
   * from the given one, as far as that has enough.
   */
  Optional<State> vary(State start, int tokens) {
    return starts.vary(start, tokens, init);
  }

  /** The first marking of a run from {@code init} as a state, unless it does not fit in one. */
  public Optional<State> start(Run run) {
    return MarkingPacker.first(layout, run).filter(breaksAxioms.or(breaksInit).negate());
  }

  /**
   * The first marking of any run as a state that counts as reachable, if it fits in one. A map with
   * numbers as keys does not, since nothing could tell whether a few of its entries show them all.
   */
  public Optional<State> assume(Run run) {
    return layout.net().maps().stream()
            .anyMatch(map -> map.keys().stream().anyMatch(Type::isNumeric))
        ? start(run)
        : MarkingPacker.first(layout, run).filter(breaksAxioms.negate());
  }

  /** The state with only some of its tokens, which need not be reachable. */
  public State restrict(State state, int[] tokens) {
    long[] cells = Arrays.copyOf(state.cells(), layout.cell(tokens.length, Layout.PLACE));
    for (int i = 0; i < tokens.length; i++) {
      System.arraycopy(
          state.cells(), layout.cell(tokens[i], 0), cells, layout.cell(i, 0), layout.width());
    }
    return new State(cells, null, state.tables, state.instance, state.nextIdentity, false);
  }

  /** Successors under the transition with this index, trying many values for its parameters. */
  public List<State> successors(State state, int transition) {
    List<State> successors = new ArrayList<>();
    fire(rules.get(transition), state, 32, MOST_SUCCESSORS, successors);
    return successors;
  }

  /** A random successor under the transition with this index. */
  public Optional<State> successor(State state, int transition) {
    List<State> successors = new ArrayList<>();
    fire(rules.get(transition), state, 1, 1, successors);
    return successors.stream().findFirst();
  }

  /** Successors under every transition that leaves at most so many tokens. */
  List<State> allSuccessors(State state, int mostTokens) {
    List<State> successors = new ArrayList<>();
    for (CompiledTransition rule : rules) {
      if (fits(rule, state, mostTokens)) {
        fire(rule, state, 4, successors.size() + MOST_SUCCESSORS, successors);
      }
    }
    return successors;
  }

  boolean fits(CompiledTransition rule, State state, int mostTokens) {
    if (rule.growth() <= 0) {
      return true;
    }
    // A crowd comes with single rows, which are no sign of a large instance.
    int size = tokens(state) / (state.copies == null ? 1 : 1 + layout.singles());
    return size + rule.growth() <= mostTokens;
  }

  /** Adds successors until the list has so many, and tells whether there were any. */
  boolean fire(
      CompiledTransition rule, State state, int variants, int limit, List<State> successors) {
    int before = successors.size();
    int choices = rule.fire(state, variants, limit, successors);
    int added = successors.size() - before;
    attempts += 1 + choices / 8 + frame.cells.length / 64 + added * 8L;
    return added > 0;
  }

  /** A hash that is the same for states that differ only in the order of their tokens. */
  public long fingerprint(State state) {
    return layout.fingerprint(state);
  }

  /** The state's marking. Its interpretation judges no quantifier over an infinite type. */
  public Samples.Sample sample(State state) {
    StateInterpretation interpretation = new StateInterpretation(layout, state);
    return new Samples.Sample(interpretation, interpretation.marking());
  }
}
