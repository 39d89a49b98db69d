package org.cpnverify.examples;

import java.time.Duration;
import java.util.function.BiPredicate;
import org.cpnverify.verify.Listener;
import org.cpnverify.verify.Settings;
import org.cpnverify.verify.Verifier;

/** Opens silent verifiers. */
public final class Verifiers {
  private Verifiers() {}

  public static Verifier open() {
    return new Verifier(Settings.defaults(), new Listener() {});
  }

  /** One that differs from the default in these settings. */
  public static Verifier open(
      int threads,
      int traceDepth,
      Duration inferenceTimeout,
      BiPredicate<String, String> selection) {
    Settings defaults = Settings.defaults();
    return new Verifier(
        new Settings(
            defaults.solver(),
            threads,
            defaults.timeout(),
            traceDepth,
            inferenceTimeout,
            defaults.solverMemory(),
            defaults.exportsSmtLib(),
            selection),
        new Listener() {});
  }
}
