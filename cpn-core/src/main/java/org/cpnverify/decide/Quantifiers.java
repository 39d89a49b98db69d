package org.cpnverify.decide;

import java.util.List;
import java.util.function.IntSupplier;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.smt.SmtModel;
import org.cpnverify.smt.Term;
import org.jspecify.annotations.Nullable;

/** A way to get rid of quantifiers over tokens. */
interface Quantifiers {
  /**
   * Requires a formula in normal form wherever the guard holds.
   *
   * @param pool where its outermost witnesses get their slots, if it is one of several alternatives
   */
  void require(
      Term guard,
      Expr formula,
      Environment scope,
      SymbolicMarking marking,
      Slots.@Nullable Pool pool);

  /** The truth of a quantifier that stands inside an atom, where it has both polarities. */
  Term truth(Expr.Quantified quantified, Environment scope, SymbolicMarking marking);

  /** The value of a filtered count. */
  Term count(Expr.FilteredCount count, Environment scope, SymbolicMarking marking);

  /** Instantiates the universals for the slots that they have not met; true if there were any. */
  boolean instantiate();

  /** The tokens that a model starts with besides those of slots and counts, numbered in turn. */
  default List<Token> otherTokens(SmtModel model, IntSupplier ids) {
    return List.of();
  }

  /** The quantifiers whose witnesses were left out; empty if none were. */
  List<Diagnostic> cycle();
}
