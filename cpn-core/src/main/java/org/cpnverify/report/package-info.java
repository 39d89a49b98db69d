/** From results to console lines, Surefire XML, the HTML page and other files. Internal. */
@NullMarked
package org.cpnverify.report;

import org.jspecify.annotations.NullMarked;
