/** Lets the engines take turns on one property. Internal. */
@NullMarked
package org.cpnverify.infer.portfolio;

import org.jspecify.annotations.NullMarked;
