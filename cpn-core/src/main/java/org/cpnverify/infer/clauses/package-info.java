/**
 * Infers invariants that are clauses over a net's own terms, and suggests them after a failed
 * lemma. Internal, and not trusted.
 *
 * <p>The algorithm is Houdini (Flanagan and Leino, <i>Houdini, an Annotation Assistant for
 * ESC/Java</i>, Compaq SRC Technical Note 2000-003): start from candidates, and drop those that the
 * checker refutes until the rest are inductive. Here the candidates are never listed. Each
 * counterexample to induction gets the simplest clause that excludes its first marking and holds in
 * every sample of the simulator.
 *
 * <p>A clause speaks of up to three tokens, each in a set of places, and of up to four keys. It
 * compares only terms that the net itself compares or assigns to each other. Each {@link
 * org.cpnverify.infer.clauses.Level} allows more complex clauses, and starts when the one before
 * has failed or is slow. That is the {@code TableSpace}, which is strong in arithmetic.
 *
 * <p>The {@code LawSpace} adds sums of counters and filtered counts to such a space. {@code
 * Tallies} reads what a net counts, a {@code Ledger} lists what may be summed, and {@code
 * LawFinder} weighs it.
 *
 * <p>The {@code PatternSpace} is strong in quantifiers. Like DuoAI (Yao, Tao, Gu and Nieh, OSDI
 * 2022), it has clauses over typed variables with existentials, and tests them on samples. Its
 * variables are tokens, values and the true entries of maps, and its existentials are {@code
 * Templates} from the guards and the goals. It comes first in a net with opaque types and no
 * numbers. Its long walks also find bugs that take many tokens, and {@code NoveltySearch} steers
 * such walks towards rare ones.
 */
@NullMarked
package org.cpnverify.infer.clauses;

import org.jspecify.annotations.NullMarked;
