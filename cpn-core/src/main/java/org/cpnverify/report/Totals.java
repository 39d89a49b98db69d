package org.cpnverify.report;

import java.time.Duration;
import java.util.List;
import org.cpnverify.explain.Words;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.NetResult;

/** How many lemmas were checked, refuted and left undecided, and the sum of their times. */
public record Totals(int lemmas, int failures, int errors, Duration time) {
  public static Totals of(List<NetResult> nets) {
    int lemmas = 0;
    int failures = 0;
    int errors = 0;
    long nanos = 0;
    for (NetResult net : nets) {
      for (LemmaResult result : net.lemmas()) {
        lemmas++;
        failures += result.verdict().isFailure() ? 1 : 0;
        errors += result.verdict().isError() ? 1 : 0;
        nanos += result.time().toNanos();
      }
    }
    return new Totals(lemmas, failures, errors, Duration.ofNanos(nanos));
  }

  public static Totals of(NetResult net) {
    return of(List.of(net));
  }

  public boolean passed() {
    return failures == 0 && errors == 0;
  }

  /** Such as {@code 24 of 26 lemmas passed, 2 failures (0.041 s)}. */
  String summary() {
    return (passed() ? "" : (lemmas - failures - errors) + " of ")
        + (Words.count(lemmas, "lemma") + " passed")
        + (failures > 0 ? ", " + Words.count(failures, "failure") : "")
        + (errors > 0 ? ", " + Words.count(errors, "error") : "")
        + (" (" + PlainText.seconds(time) + " s)");
  }

  /** The last line of the console report. */
  @Override
  public String toString() {
    return "Lemmas: " + lemmas + ", Failures: " + failures + ", Errors: " + errors;
  }
}
