package org.cpnverify;

/** Takes lines meant for a console. Calls may come from any thread, but one at a time. */
public interface Log {
  /** Progress, or a result that needs no action. */
  void info(String line);

  /** Something that deserves a look but fails nothing. */
  void warning(String line);

  /** A line about a lemma that did not pass. */
  void error(String line);
}
