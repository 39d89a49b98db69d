package org.cpnverify.verify;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.cpnverify.explain.CodeWords;
import org.cpnverify.logic.AlphaEquivalence;
import org.cpnverify.logic.Printer;
import org.cpnverify.model.Check;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Guarantee;
import org.cpnverify.model.Net;

/** The invariants that inference has established for a net, under names that clash with none. */
final class InferredSpec {
  private final Net net;
  private final Set<String> names = new HashSet<>();
  private final Set<AlphaEquivalence> formulas = new HashSet<>();
  private final StringBuilder sections = new StringBuilder();
  private final Supplier<Set<String>> stated;
  private boolean hasFindings;

  /** It does not repeat the invariants that the sources state, and that are established. */
  InferredSpec(Net net, List<Expr> stated) {
    this.net = net;
    this.stated =
        Suppliers.memoize(() -> Set.copyOf(Lists.transform(stated, new Printer(net)::print)));
    net.checks().forEach(check -> names.add(check.name()));
  }

  /** Adds the invariants found for a property, and returns the declarations of the new ones. */
  List<String> add(Check safety, List<Expr> invariants, boolean proved) {
    List<String> declarations =
        declare(
            net.program().guarantee(safety).map(Guarantee::stem).orElse(safety.name()), invariants);
    section(
        (proved ? "\n// These prove " : "\n// These hold, but do not yet prove ")
            + net.program().subject(safety)
            + ".\n",
        declarations);
    hasFindings |= !declarations.isEmpty();
    return declarations;
  }

  /** Whether a search has added anything. */
  boolean hasFindings() {
    return hasFindings;
  }

  private List<String> declare(String stem, List<Expr> invariants) {
    Printer printer = new Printer(net);
    List<String> declarations = new ArrayList<>();
    int number = 1;
    for (Expr invariant : invariants) {
      String text = printer.print(invariant);
      if (formulas.add(new AlphaEquivalence(invariant)) && !stated.get().contains(text)) {
        while (!names.add(stem + "_" + number)) {
          number++;
        }
        declarations.add("invariant " + stem + "_" + number + ": " + text);
      }
    }
    return declarations;
  }

  private void section(String comment, List<String> declarations) {
    if (!declarations.isEmpty()) {
      sections.append(comment);
      declarations.forEach(declaration -> sections.append(declaration).append('\n'));
    }
  }

  /** Adds invariants that the shape of the code has suggested, and that have been checked. */
  void addGuessed(List<Expr> invariants) {
    section("\n// These follow from the shape of the code.\n", declare("code", invariants));
  }

  private String legend() {
    List<String> lines = CodeWords.legend(net, sections.toString());
    return lines.isEmpty() ? "" : "\n" + String.join("\n", lines) + "\n";
  }

  /** The text of a spec file, unless there is nothing to put in it. */
  Optional<String> text() {
    return sections.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "// Inferred invariants. They may rest on each other and on the net's own.\n"
                + "// Next to the net's other sources, this file spares the build the search.\n"
                + "spec "
                + net.name()
                + "\n"
                + sections
                + legend());
  }
}
