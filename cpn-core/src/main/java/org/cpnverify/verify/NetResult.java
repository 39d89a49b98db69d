package org.cpnverify.verify;

import java.util.List;
import java.util.Optional;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Net;

/**
 * What became of a net.
 *
 * @param net empty if its sources do not compile
 * @param lemmas in a fixed order
 * @param standing what still stands, if an invariant's lemma did not pass or was not selected
 * @param inferred the text of a spec file with the invariants that inference found
 */
public record NetResult(
    String name,
    Optional<Net> net,
    List<LemmaResult> lemmas,
    List<Diagnostic> warnings,
    Optional<Standing> standing,
    Optional<String> inferred) {
  public NetResult {
    lemmas = List.copyOf(lemmas);
    warnings = List.copyOf(warnings);
  }
}
