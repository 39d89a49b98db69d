/**
 * The public API. {@link org.cpnverify.Cpn} verifies nets, from files or from text, and {@link
 * org.cpnverify.CpnNet} reads one so that its formulas can be transformed.
 *
 * <p>What is public in this package stays compatible. Every other package is internal and may
 * change in any release. No parameter or result is ever null.
 */
@NullMarked
package org.cpnverify;

import org.jspecify.annotations.NullMarked;
