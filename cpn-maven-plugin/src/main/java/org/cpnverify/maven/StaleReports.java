package org.cpnverify.maven;

import java.io.IOException;
import java.nio.file.Path;
import org.cpnverify.Results;
import org.eclipse.aether.SessionData;

/**
 * Removes the reports of earlier builds. Each directory is cleared once in a build, since several
 * executions or modules may write to it.
 */
final class StaleReports {
  private StaleReports() {}

  static void remove(Path directory, SessionData build) throws IOException {
    // A string, because modules may each have their own copy of this class.
    String key = "org.cpnverify.cleared:" + directory.toAbsolutePath().normalize();
    synchronized (build) {
      if (build.get(key) == null) {
        Results.removeReports(directory);
        build.set(key, true);
      }
    }
  }
}
