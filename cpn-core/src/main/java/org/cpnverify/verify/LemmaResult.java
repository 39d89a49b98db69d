package org.cpnverify.verify;

import java.time.Duration;
import java.util.Optional;
import org.cpnverify.explain.Explanation;

/**
 * What became of a lemma.
 *
 * @param explanation always there unless the lemma passed; for a pass, its evidence or its limits
 * @param smtLib the query that decided it, if the settings ask for that and a solver was needed
 */
public record LemmaResult(
    Lemma lemma,
    Verdict verdict,
    Optional<Explanation> explanation,
    Duration time,
    Optional<String> smtLib) {}
