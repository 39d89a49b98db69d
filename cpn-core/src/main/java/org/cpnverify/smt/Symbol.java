package org.cpnverify.smt;

import java.util.ArrayList;
import java.util.List;

/** An uninterpreted function. Made by {@link Terms#function}, and compared by identity. */
public final class Symbol {
  final String name;
  final String label;
  final List<Sort> parameters;
  final Sort result;
  final List<Term> applications = new ArrayList<>();

  Symbol(String name, String label, List<Sort> parameters, Sort result) {
    this.name = name;
    this.label = label;
    this.parameters = List.copyOf(parameters);
    this.result = result;
  }

  /** Its applications so far, in the order in which they were made. */
  public List<Term> applications() {
    return List.copyOf(applications);
  }
}
