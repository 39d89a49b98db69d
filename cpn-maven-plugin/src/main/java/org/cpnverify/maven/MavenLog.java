package org.cpnverify.maven;

import org.cpnverify.Log;

/** Sends the core's lines to Maven's log. */
record MavenLog(org.apache.maven.plugin.logging.Log log) implements Log {
  @Override
  public void info(String line) {
    log.info(line);
  }

  @Override
  public void warning(String line) {
    log.warn(line);
  }

  @Override
  public void error(String line) {
    log.error(line);
  }
}
