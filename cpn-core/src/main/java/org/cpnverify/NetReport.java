package org.cpnverify;

import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.cpnverify.model.Check;
import org.cpnverify.model.Net;
import org.cpnverify.report.Totals;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.NetResult;

/** What became of one net. Immutable. */
public final class NetReport {
  private final NetResult result;

  NetReport(NetResult result) {
    this.result = result;
  }

  /** The net's name, or the base name of its file if no name could be read. */
  public String name() {
    return result.name();
  }

  /** The lemmas that were checked, in an order that depends on the sources alone. */
  public List<LemmaReport> lemmas() {
    return result.lemmas().stream().map(LemmaReport::new).toList();
  }

  /**
   * The lemma with this name, such as {@code served is preserved by enter}.
   *
   * @throws NoSuchElementException if no such lemma was checked
   */
  public LemmaReport lemma(String name) {
    for (LemmaResult lemma : result.lemmas()) {
      if (lemma.lemma().name().equals(name)) {
        return new LemmaReport(lemma);
      }
    }
    throw new NoSuchElementException("no lemma '" + name + "' was checked in " + name());
  }

  /** Whether every lemma that was checked passed. */
  public boolean passed() {
    return Totals.of(result).passed();
  }

  /** The invariants shown to hold in every reachable marking, whatever became of the others. */
  public List<String> establishedInvariants() {
    if (result.standing().isPresent()) {
      return result.standing().get().established();
    }
    return result.net().map(Net::invariants).orElse(List.of()).stream()
        .map(Check.Invariant::name)
        .toList();
  }

  /** The text of a spec file with the invariants that inference found, if it found any. */
  public Optional<String> inferredSpec() {
    return result.inferred();
  }

  /** What deserves a look but fails nothing, each as {@code file:line:column: message}. */
  public List<String> warnings() {
    return result.warnings().stream().map(w -> w.position() + ": " + w.message()).toList();
  }

  @Override
  public String toString() {
    return name() + " (" + Totals.of(result) + ")";
  }
}
