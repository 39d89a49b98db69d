package org.cpnverify;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.cpnverify.explain.Explanation;
import org.cpnverify.report.PlainText;
import org.cpnverify.verify.LemmaResult;

/** What became of one lemma, which is one test case in the reports. Immutable. */
public final class LemmaReport {
  private final LemmaResult result;

  LemmaReport(LemmaResult result) {
    this.result = result;
  }

  /** The lemma's name, such as {@code served is preserved by enter}. */
  public String name() {
    return result.lemma().name();
  }

  /** How it ended. */
  public Outcome outcome() {
    return Outcome.of(result.verdict());
  }

  /**
   * A headline and then the details, with the marking or the run that is the evidence. It is empty
   * only for a pass that has neither evidence nor a limit to state. The wording may change.
   */
  public String explanation() {
    return result.explanation().map(PlainText::of).orElse("");
  }

  /** The run or the marking that the {@link #explanation} shows first, if it shows one. */
  public Optional<NetRun> run() {
    return result.explanation().flatMap(Explanation::trace).map(trace -> new RunData(trace, 0));
  }

  /** The file with the declaration that the lemma comes from. */
  public Path file() {
    return result.lemma().position().source().path();
  }

  /** The line of that declaration, counted from 1. */
  public int line() {
    return result.lemma().position().line();
  }

  /** How long it took. */
  public Duration time() {
    return result.time();
  }

  /** The SMT-LIB 2 query that decided it, if the options ask for that and a solver was needed. */
  public Optional<String> smtLib() {
    return result.smtLib();
  }

  @Override
  public String toString() {
    return name() + ": " + outcome();
  }
}
