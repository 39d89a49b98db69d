/** What the engines that search for invariants and bugs have in common. Internal. */
@NullMarked
package org.cpnverify.infer;

import org.jspecify.annotations.NullMarked;
