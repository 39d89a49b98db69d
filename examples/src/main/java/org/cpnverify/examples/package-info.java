/** Small real classes, whose tests hold them to their nets in {@code src/main/cpn}. */
@NullMarked
package org.cpnverify.examples;

import org.jspecify.annotations.NullMarked;
