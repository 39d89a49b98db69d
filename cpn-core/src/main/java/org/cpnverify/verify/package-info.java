/** From checks to lemmas to results, on all cores. Internal. */
@NullMarked
package org.cpnverify.verify;

import org.jspecify.annotations.NullMarked;
