/** From formula to formula: normal forms, fragments, images, simplifying, printing. Internal. */
@NullMarked
package org.cpnverify.logic;

import org.jspecify.annotations.NullMarked;
