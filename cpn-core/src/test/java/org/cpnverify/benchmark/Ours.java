package org.cpnverify.benchmark;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cpnverify.Outcome;
import org.cpnverify.examples.Verifiers;
import org.cpnverify.model.Net;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.NetResult;
import org.cpnverify.verify.Settings;
import org.cpnverify.verify.Verdict;
import org.cpnverify.verify.Verifier;

/** This project's verifier, with its default settings but for threads and the inference limit. */
final class Ours implements Checker {
  static final Duration INFERENCE_LIMIT = Duration.ofSeconds(10);
  static final int ALL_CORES = Settings.defaults().threads();

  private final Verifier verifier;

  Ours(int threads) {
    verifier = verifier(threads, INFERENCE_LIMIT);
  }

  static Verifier verifier(int threads, Duration inference) {
    return Verifiers.open(
        threads, Settings.defaults().traceDepth(), inference, (net, lemma) -> true);
  }

  @Override
  public Map<String, Outcome> check(List<Net> nets) {
    Map<String, Outcome> outcomes = new TreeMap<>();
    for (NetResult net : verifier.verify(nets)) {
      for (LemmaResult result : net.lemmas()) {
        outcomes.put(net.name() + "#" + result.lemma().name(), outcome(result.verdict()));
      }
    }
    return outcomes;
  }

  private static Outcome outcome(Verdict verdict) {
    if (verdict.isError()) {
      return Outcome.UNDECIDED;
    }
    return verdict.isFailure() ? Outcome.FAILED : Outcome.PASSED;
  }

  @Override
  public void close() {
    verifier.close();
  }
}
