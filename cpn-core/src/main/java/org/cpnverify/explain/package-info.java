/** From runs and solver answers to what a user reads, independent of its format. Internal. */
@NullMarked
package org.cpnverify.explain;

import org.jspecify.annotations.NullMarked;
