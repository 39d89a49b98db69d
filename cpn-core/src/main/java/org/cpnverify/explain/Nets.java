package org.cpnverify.explain;

import java.util.List;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;

/** Variants of a net, on which to find out what a failure depends on. */
final class Nets {
  private Nets() {}

  static Net with(Net net, List<Net.Fact> axioms, List<Transition> transitions) {
    return new Net(
        net.name(),
        net.position(),
        net.types(),
        net.places(),
        net.colors(),
        net.variables(),
        net.constants(),
        net.functions(),
        axioms,
        net.inits(),
        transitions,
        net.checks());
  }
}
