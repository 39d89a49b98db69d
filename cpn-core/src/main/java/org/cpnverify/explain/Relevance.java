package org.cpnverify.explain;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Transition.Assignment;
import org.jspecify.annotations.Nullable;

/**
 * Which data plays a part in a run: what the formulas at its ends and its guards read, and whatever
 * flows into that. A color that a token merely starts with plays a part only if it is read.
 */
final class Relevance {
  /** One color of one token. */
  private record Cell(int token, Color color) {}

  /** The colors, variables, constants and functions. */
  private final Set<Object> symbols = new HashSet<>();

  private final Map<Cell, Integer> firstRead = new HashMap<>();
  private final Map<Cell, Integer> firstWritten = new HashMap<>();
  private final Run run;

  /**
   * Works backwards from the end of the run.
   *
   * @param arcs for each step, what its parameters and the names on its arcs stand for
   */
  Relevance(Run run, List<Bindings> arcs, Expr start, Expr end) {
    this.run = run;
    read(end, arcs.size(), Bindings.NONE, Map.of());
    for (int step = arcs.size() - 1; step >= 0; step--) {
      readStep(step, arcs.get(step));
    }
    read(start, 0, Bindings.NONE, Map.of());
    showAlikeWithinPlaces();
  }

  /** A color on only some tokens of a place would seem to speak for their neighbours too. */
  private void showAlikeWithinPlaces() {
    Map<Integer, Token> first = byId(run.first());
    Map<Place, Set<Color>> shown = new HashMap<>();
    for (Cell cell : firstRead.keySet()) {
      Token token = first.get(cell.token());
      if (token != null && includes(token, cell.color(), 0)) {
        shown.computeIfAbsent(token.place(), place -> new HashSet<>()).add(cell.color());
      }
    }
    for (Token token : first.values()) {
      for (Color color : shown.getOrDefault(token.place(), Set.of())) {
        firstRead.put(new Cell(token.id(), color), 0);
      }
    }
  }

  /** Whether a variable, a constant or a function symbol plays a part. */
  boolean includes(Object symbol) {
    return symbols.contains(symbol);
  }

  /** Whether a token's color plays a part in the marking with this index. */
  boolean includes(Token token, Color color, int index) {
    Cell cell = new Cell(token.id(), color);
    int written = firstWritten.getOrDefault(cell, Integer.MAX_VALUE);
    return symbols.contains(color)
        && (written <= index || firstRead.getOrDefault(cell, Integer.MAX_VALUE) < written);
  }

  private void readStep(int step, Bindings arcs) {
    Transition transition = run.firings().get(step).transition();
    List<Assignment> assignments = new ArrayList<>(transition.updates());
    Set<Expr> defined = new HashSet<>();
    for (Expr conjunct : Exprs.conjuncts(transition.condition())) {
      Assignment definition = birthColor(transition, conjunct);
      if (definition != null && defined.add(definition.target())) {
        assignments.add(definition);
      } else {
        read(conjunct, step, arcs, Map.of());
      }
    }
    Map<Local, PlaceSet> ranges = new HashMap<>();
    for (Transition.Broadcast each : transition.broadcasts()) {
      ranges.put(each.token(), each.places());
      read(each.condition(), step, arcs, ranges);
      assignments.addAll(each.assignments());
    }
    // The color of a new token may feed another assignment of the same step.
    for (int known = -1; known != symbols.size(); ) {
      known = symbols.size();
      for (Assignment assignment : assignments) {
        Expr target = assignment.target();
        if (symbols.contains(target instanceof Expr.ColorOf color ? color.color() : target)) {
          read(assignment.value(), step, arcs, ranges);
        }
      }
    }
    noteWrites(step, arcs, assignments);
  }

  /** A guard's equation for the color of a new token is an assignment in all but spelling. */
  private static @Nullable Assignment birthColor(Transition transition, Expr conjunct) {
    if (conjunct instanceof Expr.Operation equation && equation.operator() == Operator.EQUAL) {
      for (int side = 0; side < 2; side++) {
        if (equation.operand(side) instanceof Expr.ColorOf color
            && transition.births().stream().anyMatch(birth -> birth.token() == color.token())) {
          return new Assignment(color, equation.operand(1 - side));
        }
      }
    }
    return null;
  }

  private void noteWrites(int step, Bindings arcs, List<Assignment> assignments) {
    Map<Integer, Token> before = byId(run.markings().get(step));
    for (Assignment assignment : assignments) {
      if (!(assignment.target() instanceof Expr.ColorOf target)) {
        continue;
      }
      Color color = target.color();
      if (arcs.binds(target.token())) {
        firstWritten.put(new Cell(arcs.token(target.token()).id(), color), step + 1);
        continue;
      }
      for (Token token : run.markings().get(step + 1).tokens()) {
        if (!before.getOrDefault(token.id(), token).color(color).equals(token.color(color))) {
          firstWritten.put(new Cell(token.id(), color), step + 1);
        }
      }
    }
  }

  static Map<Integer, Token> byId(Marking marking) {
    Map<Integer, Token> tokens = new HashMap<>();
    marking.tokens().forEach(token -> tokens.put(token.id(), token));
    return tokens;
  }

  private void read(Expr expr, int index, Bindings arcs, Map<Local, PlaceSet> ranges) {
    Map<Local, PlaceSet> inner = ranges;
    if (expr instanceof Expr.Variable || expr instanceof Expr.Constant) {
      symbols.add(expr);
    } else if (expr instanceof Expr.Application application) {
      symbols.add(application.function());
    } else if (expr instanceof Expr.ColorOf color) {
      readColor(color, index, arcs, ranges.get(color.token()));
    } else if (expr instanceof Expr.TokenQuantifier quantifier) {
      inner = new HashMap<>(ranges);
      inner.put(quantifier.local(), quantifier.places());
    }
    for (Expr child : Exprs.children(expr)) {
      read(child, index, arcs, inner);
    }
  }

  private void readColor(Expr.ColorOf color, int index, Bindings arcs, @Nullable PlaceSet range) {
    symbols.add(color.color());
    List<Token> tokens =
        range == null ? List.of(arcs.token(color.token())) : run.markings().get(index).tokens();
    for (Token token : tokens) {
      if (range == null || range.contains(token.place())) {
        firstRead.merge(new Cell(token.id(), color.color()), index, Math::min);
      }
    }
  }
}
