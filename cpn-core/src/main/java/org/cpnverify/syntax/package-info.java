/**
 * Bytes to {@code model}: decoding, parsing, names, types and diagnostics, behind {@link
 * org.cpnverify.syntax.NetReader}. Internal.
 */
@NullMarked
package org.cpnverify.syntax;

import org.jspecify.annotations.NullMarked;
