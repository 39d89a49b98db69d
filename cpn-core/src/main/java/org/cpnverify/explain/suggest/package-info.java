/** Finds an invariant to add when an induction step fails from an unreachable marking. Internal. */
@NullMarked
package org.cpnverify.explain.suggest;

import org.jspecify.annotations.NullMarked;
