/** Satisfiability in the logic of markings: a proof, a concrete run, or why neither. Internal. */
@NullMarked
package org.cpnverify.decide;

import org.jspecify.annotations.NullMarked;
