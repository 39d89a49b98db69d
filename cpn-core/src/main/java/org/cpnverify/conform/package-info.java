/**
 * Tests Java code against a net. Internal: {@code org.cpnverify.testing} is its API.
 *
 * <p>Driving and recording both end in a {@code History} of calls, and {@code HistorySearch} looks
 * for a run of the net that explains it. That is the search for a linearization of Wing and Gong,
 * <i>Testing and Verifying Concurrent Objects</i>, JPDC 17, 1993, in the just-in-time form of Lowe,
 * <i>Testing for Linearizability</i>, CCPE 29(4), 2017, with hidden steps between the calls.
 *
 * <p>The evaluator takes every step of such a run. {@code ValueSearch} chooses the values that a
 * step leaves open, and a solver is loaded only when that cannot tell whether there are any.
 */
@NullMarked
package org.cpnverify.conform;

import org.jspecify.annotations.NullMarked;
