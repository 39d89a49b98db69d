/**
 * Tests that Java code follows its net. Start with {@link org.cpnverify.testing.Model}. This
 * package is public API, and stays compatible.
 *
 * <p>It needs no test framework. Code that does not follow its net gives an {@link
 * java.lang.AssertionError}. A check that could not tell gives an {@link
 * org.cpnverify.testing.UndecidedException}. A name, a term or a value that does not fit the net
 * gives an {@link java.lang.IllegalArgumentException}.
 */
@NullMarked
package org.cpnverify.testing;

import org.jspecify.annotations.NullMarked;
