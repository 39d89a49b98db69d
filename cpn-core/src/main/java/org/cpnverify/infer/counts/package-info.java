/**
 * Coverability analysis and place invariants on a counter abstraction of the net. Internal, and not
 * trusted.
 *
 * <p>The abstraction forgets the colors. A marking becomes a vector with a counter for each place,
 * each Int variable or constant, each value of a Bool or enum one, and each of up to 16 sums such
 * as {@code x - y} that guards or the property bound. Weights, zero tests and {@code each} clauses
 * that move whole places are exact. A proof holds for a net with colors too, and a run that the
 * evaluator rejects ends the search.
 *
 * <p>The main algorithm is backward coverability, pruned by forward invariants, as in Geffroy,
 * Leroux and Sutre, <i>Occam's Razor Applied to the Petri Net Coverability Problem</i>,
 * arXiv:1607.05956. {@code Coverability} combines these parts:
 *
 * <ul>
 *   <li>{@code ConcurrencyRelation} finds the places that stay empty, and locks.
 *   <li>{@code StateEquation} finds weighted sums, such as <code>#{raw, cut} + 2 * #good &lt;= 900
 *       </code>, and estimates how far a marking is from {@code init}.
 *   <li>{@code KarpMillerSearch} explores forward. It adds nothing to a proof, but finds runs.
 *   <li>{@code CounterWalks} finds runs to what boxes describe badly, such as a deadlock.
 *   <li>{@code BackwardSearch} finds clauses such as {@code empty(a) or #b <= 3}, traps included.
 *   <li>{@code TargetRefinement} has the solver name the targets one by one, where they are too
 *       many to list.
 *   <li>{@code ProofExtraction} keeps only the facts that the property depends on.
 * </ul>
 *
 * <p>{@code LinearInvariants} is a second engine on the same abstraction, for nets of up to 100
 * counters. Its sums may mention unknown constants.
 */
@NullMarked
package org.cpnverify.infer.counts;

import org.jspecify.annotations.NullMarked;
