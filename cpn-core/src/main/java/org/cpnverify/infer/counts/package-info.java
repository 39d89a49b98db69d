/** Inference that sees only how many tokens each place holds, and the variables. Internal. */
@NullMarked
package org.cpnverify.infer.counts;

import org.jspecify.annotations.NullMarked;
