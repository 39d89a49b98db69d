/** Concrete markings and runs, and the evaluator that judges them without grounding. Internal. */
@NullMarked
package org.cpnverify.marking;

import org.jspecify.annotations.NullMarked;
