package org.cpnverify.verify;

import java.util.Optional;
import org.cpnverify.model.Check;
import org.cpnverify.model.Position;
import org.cpnverify.model.Transition;

/**
 * One test case of a net.
 *
 * @param check the check that it comes from, if any
 * @param transition the transition that it is about, if any
 */
public record Lemma(
    String name, Position position, Optional<Check> check, Optional<Transition> transition) {}
