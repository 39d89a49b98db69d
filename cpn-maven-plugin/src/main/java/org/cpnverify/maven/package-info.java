/** The Maven goals: they find files, call the core, log, and fail the build. Internal. */
@NullMarked
package org.cpnverify.maven;

import org.jspecify.annotations.NullMarked;
