package org.cpnverify.verify;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What a build inferred for one property, as text. A cache file is a header and a list of these.
 *
 * @param property the printed property, so that a proof outlives the renaming of its check
 * @param isComplete whether the invariants proved the property, given those before them in the list
 * @param ranking for an {@code eventually}, the lines that {@link RankingCodec} has made of the
 *     rest of its proof
 */
record CachedProof(
    String property, boolean isComplete, List<Invariant> invariants, List<String> ranking) {
  private static final String HEADER = "cpn inference cache, format 1, for net ";
  private static final String COMPLETE = "proof ";
  private static final String PARTIAL = "partial ";
  private static final String INVARIANT = "invariant ";
  private static final String NEEDS = "needs ";
  private static final String RANKING = "ranking ";

  /** No search finds a proof that takes more lines. */
  private static final int MOST_LINES = 40_000;

  /**
   * One printed invariant.
   *
   * @param needs its {@link org.cpnverify.induction.Hints}, or the empty string if it has none
   */
  record Invariant(String formula, String needs) {}

  /** The proofs in a file; none if it is not this net's. Lines that make no sense are skipped. */
  static List<CachedProof> parse(String net, String text) {
    List<String> lines = text.lines().limit(MOST_LINES + 1).toList();
    if (lines.isEmpty() || lines.size() > MOST_LINES || !lines.get(0).equals(HEADER + net)) {
      return List.of();
    }
    List<CachedProof> proofs = new ArrayList<>();
    List<Invariant> invariants = new ArrayList<>();
    List<String> ranking = new ArrayList<>();
    for (int i = 1; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.startsWith(COMPLETE) || line.startsWith(PARTIAL)) {
        invariants = new ArrayList<>();
        ranking = new ArrayList<>();
        proofs.add(
            new CachedProof(afterKeyword(line), line.startsWith(COMPLETE), invariants, ranking));
      } else if (line.startsWith(RANKING)) {
        ranking.add(afterKeyword(line));
      } else if (line.startsWith(INVARIANT)) {
        String next = i + 1 < lines.size() ? lines.get(i + 1) : "";
        String needs = next.startsWith(NEEDS) ? afterKeyword(next) : "";
        invariants.add(new Invariant(afterKeyword(line), needs));
      }
    }
    return proofs;
  }

  private static String afterKeyword(String line) {
    return line.substring(line.indexOf(' ') + 1);
  }

  /** The text that {@link #parse} reads. */
  static String print(String net, List<CachedProof> proofs) {
    StringBuilder text = new StringBuilder(HEADER).append(net).append('\n');
    for (CachedProof proof : proofs) {
      text.append(proof.isComplete ? COMPLETE : PARTIAL).append(proof.property).append('\n');
      for (Invariant invariant : proof.invariants) {
        text.append(INVARIANT).append(invariant.formula()).append('\n');
        if (!invariant.needs().isEmpty()) {
          text.append(NEEDS).append(invariant.needs()).append('\n');
        }
      }
      proof.ranking.forEach(line -> text.append(RANKING).append(line).append('\n'));
    }
    return text.toString();
  }

  /** The invariants of all the proofs, in order, each once. */
  static Set<String> formulas(List<CachedProof> proofs) {
    Set<String> formulas = new LinkedHashSet<>();
    proofs.forEach(proof -> proof.invariants.forEach(each -> formulas.add(each.formula())));
    return formulas;
  }
}
