package org.cpnverify.infer.cubes;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.cpnverify.analysis.Effects;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Value;
import org.cpnverify.simulate.Layout;
import org.jspecify.annotations.Nullable;

/** A transition's {@link Effects}, by the cells of a {@link Layout}. */
final class Effect {
  final Transition transition;
  final List<Transition.Output> births;

  /** Stands for a token that no arc names. */
  final Local bystander = Local.token("bystander");

  /** Whether a bystander is still there after the step. */
  final Expr survives;

  private final Layout layout;

  private final Effects effects;

  /** The place of a token, as if it were the color in field 0. */
  private final Color place;

  /** The variables and constants, by cell; null where the step changes nothing. */
  private final @Nullable Expr[] globals;

  /** The fields of the bystander and of each token on the right. */
  private final Map<Local, Expr[]> rows = new HashMap<>();

  /** The global cells that it may set, and the first token's for each field that it may set. */
  final BitSet written = new BitSet();

  Effect(Layout layout, Transition transition) {
    this.layout = layout;
    this.transition = transition;
    births = transition.births();
    effects = new Effects(layout.net(), transition);
    place = new Color("place", layout.type(layout.cell(0, Layout.PLACE)), -1);
    globals = new Expr[layout.globals()];
    for (Expr.Variable variable : layout.net().variables()) {
      globals[variable.index()] = effects.assigned(variable).orElse(null);
    }
    survives = effects.byDestination(bystander, Exprs.TRUE, Exprs.FALSE, to -> Exprs.TRUE);
    Expr stays = new Expr.ColorOf(bystander, place);
    addRow(
        bystander,
        effects.byDestination(bystander, stays, stays, this::literal),
        color -> effects.colorOf(bystander, color));
    for (Transition.Output output : transition.outputs()) {
      Local token = output.token();
      boolean moves =
          !transition.inputs().contains(new Transition.Input(token, PlaceSet.of(output.place())));
      addRow(
          token,
          moves ? literal(output.place()) : new Expr.ColorOf(token, place),
          color -> effects.assigned(token, color).orElse(new Expr.ColorOf(token, color)));
    }
    for (int cell = 0; cell < layout.cell(1, 0); cell++) {
      written.set(cell, writes(cell));
    }
  }

  private void addRow(Local token, Expr placeAfter, Function<Color, Expr> colorAfter) {
    Expr[] row = new Expr[layout.width()];
    row[Layout.PLACE] = placeAfter;
    layout.net().colors().forEach(color -> row[Layout.field(color)] = colorAfter.apply(color));
    rows.put(token, row);
  }

  private Expr literal(Place destination) {
    return new Expr.Literal(Value.of(place.type(), destination.index()));
  }

  /** A field of the bystander or of a token on the right. */
  Expr after(Local token, int field) {
    return Objects.requireNonNull(rows.get(token))[field];
  }

  /** A variable or constant; null if it stays as it is. */
  @Nullable Expr after(int global) {
    return globals[global];
  }

  /** Whether it may change a field of the bystander or of a token on the right. */
  boolean writes(Local token, int field) {
    return !(after(token, field) instanceof Expr.ColorOf kept
        && kept.token() == token
        && Layout.field(kept.color()) == field);
  }

  private boolean writes(int cell) {
    return cell < layout.globals()
        ? globals[cell] != null
        : !births.isEmpty()
            || rows.keySet().stream().anyMatch(token -> writes(token, layout.fieldOf(cell)));
  }
}
