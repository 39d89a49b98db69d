/**
 * Searches backward from the bad markings, and guesses a small unreachable cube around each set of
 * predecessors. Internal.
 */
@NullMarked
package org.cpnverify.infer.cubes;

import org.jspecify.annotations.NullMarked;
