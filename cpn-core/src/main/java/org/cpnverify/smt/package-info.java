/** Solver-neutral terms and the provers behind them. Only this package sees JavaSMT. Internal. */
@NullMarked
package org.cpnverify.smt;

import org.jspecify.annotations.NullMarked;
