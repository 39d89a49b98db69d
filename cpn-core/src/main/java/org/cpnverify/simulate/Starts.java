package org.cpnverify.simulate;

import static org.cpnverify.simulate.Layout.UNKNOWN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Local;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Net;
import org.cpnverify.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Guesses initial states. It lays out tokens and tables whose values are unknown, and has the
 * {@link ValueChooser} fill them in so that the axioms and {@code init} hold.
 */
final class Starts {
  /** The keys of an infinite type that get entries of their own, after one for all the others. */
  private static final long[] SOME_KEYS = {Integer.MAX_VALUE, 0, 1, 2, 3};

  private static final int MOST_ENTRIES = 256;

  /** A compiled condition on starts, whose first slots are so many named tokens. */
  record Condition(CompiledTerm prerequisite, CompiledTerm whole, int named) {}

  private final Frame frame;
  private final Layout layout;
  private final Net net;
  private final ValueChooser chooser;
  private final SeededRandom random;
  private final PlaceSizes sizes;

  /** The functions that need a table, because they are constrained or fill a map. */
  private final List<FunctionSymbol> tabulated;

  private long attempts;

  Starts(Frame frame, ValueChooser chooser, SeededRandom random) {
    this.frame = frame;
    this.layout = frame.layout;
    this.net = layout.net();
    this.chooser = chooser;
    this.random = random;
    sizes = new PlaceSizes(frame);
    List<Expr> terms = new ArrayList<>(List.of(net.axiom(), net.init()));
    net.transitions().stream()
        .flatMap(transition -> transition.assignments().stream())
        .filter(assignment -> !assignment.bound().isEmpty())
        .forEach(assignment -> terms.addAll(assignment.terms()));
    tabulated =
        net.functions().stream()
            .filter(function -> terms.stream().anyMatch(term -> applies(term, function)))
            .filter(function -> !layout.handles().selectIn(function))
            .toList();
  }

  private static boolean applies(Expr term, FunctionSymbol function) {
    return Exprs.contains(
        term, part -> part instanceof Expr.Application call && call.function().equals(function));
  }

  /** The work so far, in attempts to fire a transition. */
  long attempts() {
    return attempts;
  }

  /** That a state is initial, and that its first tokens satisfy the formula. */
  Condition condition(List<Local> first, Expr formula) {
    Expr whole = Exprs.and(formula, net.axiom(), net.init());
    TermCompiler compiler = new TermCompiler(frame);
    first.forEach(compiler::bind);
    return new Condition(
        compiler.compileGoal(sizes.prerequisite(whole)), compiler.compileGoal(whole), first.size());
  }

  /** A state with so many rows, or with as many as {@code init} fixes. */
  Optional<State> guess(int tokens, Condition condition) {
    return guess(tokens, condition, null);
  }

  /** The same, with the types, constants and functions of another state if one is given. */
  Optional<State> guess(int tokens, Condition condition, @Nullable State like) {
    frame.instance = like == null ? Instance.random(layout, tokens, random) : like.instance;
    frame.cells = blank(0);
    if (like != null) {
      System.arraycopy(
          like.cells(),
          net.variables().size(),
          frame.cells,
          net.variables().size(),
          net.constants().size());
    }
    frame.copies = null;
    chooser.setRange(2 + random.below(Math.max(1, tokens)));
    try {
      layOutTables(like == null ? tabulated : List.of());
      List<Crowd> rows = solve(condition.prerequisite()) ? sizes.rows(frame, tokens) : null;
      if (rows == null || rows.size() < condition.named()) {
        return Optional.empty();
      }
      layOut(rows);
      return complete(condition, 1);
    } finally {
      frame.guessTypes.clear();
      frame.tablesHoldAddresses = false;
      chooser.setRange(3);
    }
  }

  /** A state with so many tokens, which has all but one of them, and all else, from another. */
  Optional<State> vary(State start, int tokens, Condition condition) {
    if (start.copies != null || net.places().isEmpty()) {
      return Optional.empty();
    }
    long[] cells = blank(tokens);
    int old = layout.tokens(start.cells());
    int first = random.below(old);
    System.arraycopy(start.cells(), 0, cells, 0, layout.globals());
    for (int token = 0; token < Math.min(old, tokens - 1); token++) {
      int from = layout.cell((first + token) % old, Layout.PLACE);
      System.arraycopy(
          start.cells(), from, cells, layout.cell(token, Layout.PLACE), layout.width());
    }
    frame.load(start);
    frame.cells = cells;
    chooser.setRange(2 + random.below(Math.max(1, tokens)));
    Optional<State> state = complete(condition, start.nextIdentity);
    chooser.setRange(3);
    return state;
  }

  private long[] blank(int tokens) {
    long[] cells = new long[layout.cell(tokens, Layout.PLACE)];
    Arrays.fill(cells, UNKNOWN);
    return cells;
  }

  private void layOutTables(List<FunctionSymbol> functions) {
    frame.tables = new PiecewiseMap[net.functions().size() + net.maps().size()];
    functions.forEach(function -> layOutTable(function, random.oneIn(8)));
    for (MapVariable map : net.maps()) {
      boolean hasInitialValue = net.sourceMap().declaration(map).isPresent();
      layOutTable(map.start(), hasInitialValue || random.oneIn(2));
    }
    for (Expr.Variable variable : net.variables()) {
      if (layout.isHandle(variable.type())) {
        frame.cells[variable.index()] = layout.handles().draft(variable.type(), frame);
      }
    }
    frame.tablesHoldAddresses = true;
    frame.startGuessing();
  }

  private void layOutTable(FunctionSymbol function, boolean constant) {
    List<long[]> keys = new ArrayList<>();
    int entries = 1;
    for (Type type : function.parameters()) {
      long[] values =
          layout.isListed(type)
              ? frame.instance.elements(type)
              : Arrays.stream(SOME_KEYS).map(key -> key * layout.unit(type)).toArray();
      boolean varies = !constant && entries * values.length <= MOST_ENTRIES;
      keys.add(varies ? values : new long[1]);
      entries *= varies ? values.length : 1;
    }
    frame.tables[function.index()] =
        PiecewiseMap.tabulate(
            keys,
            any -> {
              frame.guessTypes.add(function.declared());
              return Frame.FIRST_GUESS + frame.guessTypes.size() - 1L;
            });
    attempts += entries;
  }

  /** Puts the rows in the frame, starting at a random one, since callers name the first. */
  private void layOut(List<Crowd> rows) {
    if (rows.stream().anyMatch(crowd -> crowd.row[Layout.PLACE] != UNKNOWN)) {
      Collections.rotate(rows, random.below(rows.size()));
    }
    frame.cells = Arrays.copyOf(frame.cells, layout.cell(rows.size(), Layout.PLACE));
    for (int token = 0; token < rows.size(); token++) {
      int row = layout.cell(token, Layout.PLACE);
      System.arraycopy(rows.get(token).row, 0, frame.cells, row, layout.width());
    }
    if (rows.stream().anyMatch(crowd -> crowd.copies > 1)) {
      frame.copies = rows.stream().mapToLong(crowd -> crowd.copies).toArray();
    }
  }

  private boolean solve(CompiledTerm formula) {
    int unknowns = frame.cells.length + frame.guessTypes.size();
    long before = chooser.tries();
    boolean found = chooser.satisfy(formula, List.of(), 100 + 8 * unknowns);
    attempts += (chooser.tries() - before) * unknowns / 8;
    return found;
  }

  /** Fills in all that is unknown in the frame. */
  private Optional<State> complete(Condition condition, long firstIdentity) {
    long[] cells = frame.cells;
    long nextIdentity = firstIdentity;
    for (int token = 0; token < layout.tokens(cells) && layout.identityField() >= 0; token++) {
      int identity = layout.cell(token, layout.identityField());
      cells[identity] = cells[identity] == UNKNOWN ? nextIdentity++ : cells[identity];
    }
    for (int token = 0; token < condition.named(); token++) {
      frame.slots[token] = layout.cell(token, Layout.PLACE);
    }
    if (!solve(condition.whole())) {
      return Optional.empty();
    }
    for (int cell = 0; cell < cells.length; cell++) {
      cells[cell] = cells[cell] == UNKNOWN ? chooser.any(layout.declared(cell)) : cells[cell];
    }
    chooser.completeGuesses();
    for (int cell = 0; cell < net.variables().size() && frame.tablesHoldAddresses; cell++) {
      if (layout.isHandle(layout.type(cell))) {
        cells[cell] = layout.handles().settle(layout.type(cell), cells[cell], frame);
        if (cells[cell] == UNKNOWN) {
          return Optional.empty();
        }
      }
    }
    @Nullable PiecewiseMap[] tables = frame.tablesHoldAddresses ? guessedTables() : frame.tables;
    if (frame.copies == null) {
      return Optional.of(new State(cells, null, tables, frame.instance, nextIdentity, true));
    }
    Rows rows = Rows.of(layout, cells, frame.copies);
    return Optional.of(
        new State(rows.cells(cells), rows.copies(), tables, frame.instance, nextIdentity, true));
  }

  private @Nullable PiecewiseMap[] guessedTables() {
    @Nullable PiecewiseMap[] tables = frame.tables.clone();
    for (int i = 0; i < tables.length; i++) {
      PiecewiseMap table = tables[i];
      tables[i] = table == null ? null : table.map(frame::entry);
    }
    return tables;
  }
}
