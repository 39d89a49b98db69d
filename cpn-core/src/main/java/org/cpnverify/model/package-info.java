/** Immutable, typed nets, formulas and checks, with their source positions. Internal. */
@NullMarked
package org.cpnverify.model;

import org.jspecify.annotations.NullMarked;
