package org.cpnverify.simulate;

import static org.cpnverify.simulate.Layout.UNKNOWN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Place;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * A compiled transition. Its first slots hold the tokens that it takes, then come its parameters
 * and the colors of its new tokens.
 */
final class CompiledTransition {
  private static final int STAYS = -1;
  private static final int REMOVED = -2;
  private static final int TRIES = 60;

  /** With many arcs, the ways to choose their tokens are too many to try them all. */
  private static final int MOST_CHOICES = 10_000;

  final Transition transition;
  private final Frame frame;
  private final Layout layout;
  private final ValueChooser chooser;
  private final SeededRandom random;
  private final int inputs;
  private final long growth;
  private final boolean weighted;
  private final long newIdentities;
  private final List<Type> slotTypes;
  private final int[] handleSlots;
  private final boolean[][] sources;
  private final int[] destinations;
  private final int[] birthPlaces;

  /**
   * At index {@code i}, the conjuncts of the guard that need only the first {@code i} tokens. The
   * last entry has those that need parameters or new colors.
   */
  private final CompiledTerm[] guards;

  private final List<Update> updates = new ArrayList<>();
  private final List<MapUpdate> mapUpdates = new ArrayList<>();
  private final CompiledWeights weights;
  private final Clause[] clauses;
  private int choices;

  private record Update(CompiledTerm target, CompiledTerm value) {}

  private record Clause(int slot, CompiledTerm matches, int destination, List<Update> updates) {}

  CompiledTransition(
      Transition transition, Frame frame, ValueChooser chooser, SeededRandom random) {
    this.transition = transition;
    this.frame = frame;
    this.layout = frame.layout;
    this.chooser = chooser;
    this.random = random;
    TermCompiler compiler = new TermCompiler(frame);
    inputs = transition.inputs().size();
    weights = new CompiledWeights(transition.weights(), frame, chooser, random);
    weighted = !transition.weights().isEmpty();
    long added =
        transition.outputs().size() - inputs + weights.createdCount() - weights.removedCount();
    growth = weighted ? Math.min(added, 1) : added;
    newIdentities = transition.births().size() + weights.createdCount();
    sources = new boolean[inputs][];
    destinations = new int[inputs];
    for (Transition.Input input : transition.inputs()) {
      int slot = compiler.bind(input.token());
      sources[slot] = layout.members(input.places());
      destinations[slot] = transition.destination(input.token()).map(Place::index).orElse(REMOVED);
    }
    transition.parameters().forEach(compiler::bind);
    transition.births().forEach(birth -> compiler.bindBirth(birth.token()));
    birthPlaces = transition.births().stream().mapToInt(birth -> birth.place().index()).toArray();
    slotTypes = compiler.slotTypes();
    handleSlots =
        IntStream.range(0, slotTypes.size())
            .filter(slot -> layout.isHandle(slotTypes.get(slot)))
            .toArray();
    guards = stagedGuards(compiler);
    compile(transition.updates(), compiler, updates);
    clauses =
        transition.broadcasts().stream().map(each -> clause(each, compiler)).toArray(Clause[]::new);
  }

  private CompiledTerm[] stagedGuards(TermCompiler compiler) {
    List<List<Expr>> stages = new ArrayList<>();
    for (int stage = 0; stage < inputs + 2; stage++) {
      stages.add(new ArrayList<>());
    }
    // The entries of tables are chosen last, since they depend on the other values.
    List<Expr> conjuncts = new ArrayList<>(Exprs.conjuncts(transition.condition()));
    conjuncts.sort(
        Comparator.comparing(
            part ->
                Exprs.freeLocals(part).stream().anyMatch(name -> layout.isHandle(name.type()))));
    for (Expr part : conjuncts) {
      int stage = 0;
      for (Local local : Exprs.freeLocals(part)) {
        stage = Math.max(stage, 1 + (transition.takes(local) ? compiler.slot(local) : inputs));
      }
      stages.get(stage).add(part);
    }
    return stages.stream()
        .map(parts -> compiler.compileGoal(Exprs.and(parts)))
        .toArray(CompiledTerm[]::new);
  }

  private void compile(
      List<Transition.Assignment> assignments, TermCompiler compiler, List<Update> cellUpdates) {
    for (Transition.Assignment assignment : assignments) {
      Function<Expr, Boolean> ofCell =
          cell ->
              cellUpdates.add(
                  new Update(compiler.compile(cell), compiler.compile(assignment.value())));
      assignment
          .target()
          .match(
              ofCell::apply,
              ofCell::apply,
              entry -> mapUpdates.add(new MapUpdate(assignment, entry, compiler)));
    }
  }

  private Clause clause(Transition.Broadcast each, TermCompiler compiler) {
    Clause clause =
        new Clause(
            compiler.bind(each.token()),
            compiler.compile(
                Exprs.and(new Expr.InPlaces(each.token(), each.places()), each.condition())),
            each.removes() ? REMOVED : each.destination().map(Place::index).orElse(STAYS),
            new ArrayList<>());
    compile(each.assignments(), compiler, clause.updates());
    return clause;
  }

  /** By how many tokens its arcs make a marking grow. What weights add counts as one. */
  long growth() {
    return growth;
  }

  long newIdentities() {
    return newIdentities;
  }

  /**
   * Adds successors of the state until the list has {@code limit} entries.
   *
   * @param variants how many random choices of values to make for each choice of tokens
   * @return how many choices of a token it tried
   */
  int fire(State state, int variants, int limit, List<State> successors) {
    frame.load(state);
    choices = 0;
    if (guards[0].run(frame) == 1) {
      take(state, 0, variants, limit, successors);
    }
    return choices;
  }

  /** Chooses the tokens of the remaining arcs, given that the guard allows the earlier ones. */
  private void take(State state, int taken, int variants, int limit, List<State> successors) {
    if (taken == inputs) {
      int left = slotTypes.size() == inputs && !weighted ? 1 : variants;
      for (; left > 0 && successors.size() < limit && chooseValues(state); left--) {
        State next = successor(state);
        if (next != null) {
          successors.add(next);
        }
      }
      return;
    }
    long[] cells = frame.cells;
    int tokens = layout.tokens(cells);
    int width = layout.width();
    int row = layout.cell(random.below(tokens), Layout.PLACE);
    boolean[] places = sources[taken];
    for (int i = 0; i < tokens && choices < MOST_CHOICES; i++) {
      if (places[(int) cells[row]] && !isTaken(row, taken) && frame.copies(row) == 1) {
        choices++;
        Deadline.poll();
        frame.slots[taken] = row;
        if (guards[taken + 1].run(frame) == 1) {
          take(state, taken + 1, variants, limit, successors);
          if (successors.size() >= limit) {
            return;
          }
        }
      }
      row = row + width < cells.length ? row + width : layout.globals();
    }
  }

  private boolean isTaken(int row, int taken) {
    for (int slot = 0; slot < taken; slot++) {
      if (frame.slots[slot] == row) {
        return true;
      }
    }
    return false;
  }

  private boolean chooseValues(State state) {
    if (slotTypes.size() == inputs) {
      return guards[inputs + 1].run(frame) == 1;
    }
    Arrays.fill(frame.slots, inputs, slotTypes.size(), UNKNOWN);
    for (int birth = 0; birth < birthPlaces.length && layout.identityField() >= 0; birth++) {
      frame.slots[birthSlot(birth) + layout.identityField() - 1] = state.nextIdentity + birth;
    }
    if (!(handleSlots.length == 0 ? satisfyGuard() : satisfyGuardWithNewTables())) {
      return false;
    }
    for (int slot = inputs; slot < slotTypes.size(); slot++) {
      if (frame.slots[slot] == UNKNOWN) {
        frame.slots[slot] = chooser.any(slotTypes.get(slot));
      }
    }
    return true;
  }

  private boolean satisfyGuard() {
    return chooser.satisfy(
        guards[inputs + 1], slotTypes, TRIES + 6 * slotTypes.size() + 2 * frame.guessTypes.size());
  }

  private boolean satisfyGuardWithNewTables() {
    try {
      for (int slot : handleSlots) {
        frame.slots[slot] = layout.handles().draft(slotTypes.get(slot), frame);
      }
      frame.startGuessing();
      if (!satisfyGuard()) {
        return false;
      }
      chooser.completeGuesses();
      for (int slot : handleSlots) {
        frame.slots[slot] = layout.handles().settle(slotTypes.get(slot), frame.slots[slot], frame);
      }
      return Arrays.stream(handleSlots).allMatch(slot -> frame.slots[slot] != UNKNOWN);
    } finally {
      frame.guessTypes.clear();
    }
  }

  /** The state after the step, unless the weights find no tokens or a value cannot be computed. */
  private @Nullable State successor(State state) {
    long[] left = null;
    List<Crowd> removed = List.of();
    List<Crowd> created = List.of();
    if (state.copies != null || weighted) {
      left = new long[layout.tokens(state.cells())];
      Arrays.setAll(left, token -> frame.copies(layout.cell(token, Layout.PLACE)));
      setTaken(left, 0);
      removed = weights.remove(left);
      created = removed == null ? null : weights.create(state.nextIdentity + birthPlaces.length);
      setTaken(left, 1);
    }
    if (removed == null || created == null) {
      return null;
    }
    long[] cells = effect(left);
    @Nullable PiecewiseMap[] tables = mapUpdates.isEmpty() ? state.tables : state.tables.clone();
    for (int i = 0; i < mapUpdates.size(); i++) {
      if (!mapUpdates.get(i).apply(frame, tables)) {
        return null;
      }
    }
    if (cells == null) {
      return null;
    }
    long[] slots = Arrays.copyOf(frame.slots, slotTypes.size());
    State.Step step = new State.Step(state, this, slots, removed, created);
    if (left == null) {
      return new State(withoutRemoved(cells), null, tables, step);
    }
    Rows rows = Rows.of(layout, cells, left);
    created.forEach(rows::add);
    return rows.size() > Layout.MOST_ROWS
        ? null
        : new State(rows.cells(cells), rows.copies(), tables, step);
  }

  private void setTaken(long[] copies, long count) {
    for (int slot = 0; slot < inputs; slot++) {
      copies[layout.tokenOf((int) frame.slots[slot])] = count;
    }
  }

  /**
   * The cells after the assignments, the named arcs and the broadcasts, unless one of them cannot
   * be computed. The rows of removed tokens are still there.
   *
   * @param left how many copies of each row the weights leave, if that may be other than one
   */
  private long @Nullable [] effect(long @Nullable [] left) {
    int end = frame.cells.length;
    int width = layout.width();
    long[] next = Arrays.copyOf(frame.cells, end + birthPlaces.length * width);
    for (Update update : updates) {
      if (!apply(update, next)) {
        return null;
      }
    }
    for (int slot = 0; slot < inputs; slot++) {
      next[(int) frame.slots[slot]] = destinations[slot];
    }
    for (int row = layout.globals(); row < end && clauses.length > 0; row += width) {
      boolean stands = !isTaken(row, inputs) && (left == null || left[layout.tokenOf(row)] > 0);
      if (stands && !broadcast(row, next)) {
        return null;
      }
    }
    for (int birth = 0; birth < birthPlaces.length; birth++) {
      System.arraycopy(born(frame.slots, birth), 0, next, end + birth * width, width);
    }
    return next;
  }

  private boolean apply(Update update, long[] next) {
    long value = update.value().run(frame);
    next[update.target().address(frame)] = value;
    return value != UNKNOWN;
  }

  private boolean broadcast(int row, long[] next) {
    for (Clause clause : clauses) {
      frame.slots[clause.slot()] = row;
      long matches = clause.matches().run(frame);
      if (matches != 0) {
        boolean known = matches == 1;
        for (Update update : clause.updates()) {
          known &= apply(update, next);
        }
        if (clause.destination() != STAYS) {
          next[row] = clause.destination();
        }
        return known;
      }
    }
    return true;
  }

  private long[] withoutRemoved(long[] cells) {
    int width = layout.width();
    int end = layout.globals();
    for (int row = end; row < cells.length; row += width) {
      if (cells[row] != REMOVED) {
        if (end < row) {
          System.arraycopy(cells, row, cells, end, width);
        }
        end += width;
      }
    }
    return end == cells.length ? cells : Arrays.copyOf(cells, end);
  }

  /** The row of a new token. */
  private long[] born(long[] slots, int birth) {
    long[] row = new long[layout.width()];
    row[Layout.PLACE] = birthPlaces[birth];
    System.arraycopy(slots, birthSlot(birth), row, 1, row.length - 1);
    return row;
  }

  private int birthSlot(int birth) {
    return inputs + transition.parameters().size() + birth * (layout.width() - 1);
  }

  /** The row that the first named arc of a step takes, or -1 if there is no such arc. */
  int mover(State.Step step) {
    return inputs == 0 ? -1 : layout.tokenOf((int) step.slots[0]);
  }

  /**
   * For each row before a step, its row in a state like the one after the step, or -1 if it has
   * none. Of rows that are alike, any may stand for another.
   */
  int[] fates(State.Step step, State after) {
    frame.load(step.from);
    System.arraycopy(step.slots, 0, frame.slots, 0, step.slots.length);
    long[] moved = effect(null);
    int[] fates = new int[layout.tokens(step.from.cells())];
    Arrays.fill(fates, -1);
    for (int row = 0; moved != null && row < layout.tokens(after.cells()); row++) {
      long[] wanted = layout.row(after.cells(), row);
      for (int old = 0; old < fates.length; old++) {
        if (fates[old] < 0
            && Arrays.equals(
                moved, layout.cell(old, 0), layout.cell(old + 1, 0), wanted, 0, wanted.length)) {
          fates[old] = row;
          break;
        }
      }
    }
    return fates;
  }

  /**
   * Adds a step of this rule to a run that ends in the same marking, if the evaluator agrees.
   *
   * @param standsFor given a row, which of the tokens that are like it may be taken for it
   */
  boolean repeat(State.Step step, RunBuilder run, IntFunction<Predicate<Token>> standsFor) {
    for (int slot = 0; slot < inputs; slot++) {
      int row = layout.tokenOf((int) step.slots[slot]);
      run.take(like(layout.row(step.from.cells(), row)).and(standsFor.apply(row)));
    }
    step.removed.forEach(crowd -> run.remove(like(crowd.row), crowd.copies));
    for (int birth = 0; birth < birthPlaces.length; birth++) {
      long[] row = born(step.slots, birth);
      run.bear(layout.place(row), layout.colors(row));
    }
    for (Crowd crowd : step.created) {
      run.create(layout.place(crowd.row), layout.colors(crowd.row), crowd.copies);
    }
    return run.fire(
        transition,
        IntStream.range(inputs, birthSlot(0))
            .mapToObj(slot -> layout.decode(slotTypes.get(slot), step.slots[slot]))
            .toList());
  }

  Predicate<Token> like(long[] row) {
    Place place = layout.place(row);
    List<Value> colors = layout.colors(row);
    return token -> token.place().equals(place) && token.colors().equals(colors);
  }
}
