package org.cpnverify.report;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.cpnverify.explain.Explanation;
import org.cpnverify.model.Position;
import org.cpnverify.model.Source;
import org.cpnverify.verify.Lemma;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.NetResult;
import org.cpnverify.verify.Verdict;

/** Made-up results, for what the reports must cope with whatever the verifier finds. */
final class Results {
  static final Position POSITION =
      new Position(new Source(Path.of("lock.cml").toAbsolutePath(), "spec Lock\nsafety s"), 2, 8);

  private Results() {}

  static LemmaResult passed(String name) {
    return lemma(name, Verdict.PASSED, Optional.empty(), Optional.empty());
  }

  static LemmaResult explained(String name, Verdict verdict, Explanation explanation) {
    return lemma(name, verdict, Optional.of(explanation), Optional.empty());
  }

  static LemmaResult exported(String name) {
    return lemma(name, Verdict.PASSED, Optional.empty(), Optional.of("; " + name));
  }

  static NetResult net(String name, LemmaResult... lemmas) {
    return new NetResult(
        name, Optional.empty(), List.of(lemmas), List.of(), Optional.empty(), Optional.empty());
  }

  static NetResult inferred(String name, String spec) {
    return new NetResult(
        name,
        Optional.empty(),
        List.of(passed("s always holds")),
        List.of(),
        Optional.empty(),
        Optional.of(spec));
  }

  private static LemmaResult lemma(
      String name, Verdict verdict, Optional<Explanation> explanation, Optional<String> smtLib) {
    Lemma lemma = new Lemma(name, POSITION, Optional.empty(), Optional.empty());
    return new LemmaResult(lemma, verdict, explanation, Duration.ofMillis(1002), smtLib);
  }
}
