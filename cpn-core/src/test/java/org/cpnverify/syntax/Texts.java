package org.cpnverify.syntax;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Source;
import org.cpnverify.model.Type;

/** Sources for the reader's tests, and a form of terms that shows their structure. */
final class Texts {
  /** One line, with a name of every sort. */
  static final String PRELUDE =
      "net N place a, b, idle color n: Int, clock: Real var i, j, count: Int, x: Real, c, d, e: Bool"
          + " const limit: Int function f(Int): Int function g(Real): Real enum Mode {Read, Write}"
          + " type Key transition step: a(p) -> b(p)\n";

  private Texts() {}

  static Source source(String path, String text) {
    return new Source(Path.of(path), text);
  }

  static Reading read(String text) {
    return NetReader.read(List.of(source("n.cpn", text))).get(0);
  }

  /** The structure of a formula, in the scope of the prelude and these declarations. */
  static String tree(String declarations, String formula) {
    return tree(read(PRELUDE + declarations).formula(formula));
  }

  /** In prefix form, with an {@code r} after each Real literal. */
  static String tree(Expr expr) {
    if (expr instanceof Expr.Literal literal) {
      return literal.value() + (expr.type() == Type.REAL ? "r" : "");
    } else if (expr instanceof Expr.Variable variable) {
      return variable.name();
    } else if (expr instanceof Expr.Constant constant) {
      return constant.name();
    } else if (expr instanceof Expr.Bound bound) {
      return "$" + bound.local();
    } else if (expr instanceof Expr.ColorOf color) {
      return color.token() + "." + color.color().name();
    } else if (expr instanceof Expr.Count count) {
      return "#" + count.places();
    } else if (expr instanceof Expr.InPlaces in) {
      return in.token() + "@" + in.places();
    } else if (expr instanceof Expr.SameToken same) {
      return same.left() + "==" + same.right();
    }
    return Exprs.children(expr).stream()
        .map(Texts::tree)
        .collect(joining(" ", head(expr) + "(", ")"));
  }

  private static String head(Expr expr) {
    if (expr instanceof Expr.Operation operation) {
      return operation.operator().name();
    } else if (expr instanceof Expr.Application application) {
      return application.function().name();
    } else if (expr instanceof Expr.Image image) {
      return (image.post() ? "post" : "pre") + image.transitions();
    }
    Expr.Quantified quantified = (Expr.Quantified) expr;
    Object range =
        expr instanceof Expr.TokenQuantifier tokens ? tokens.places() : quantified.local().type();
    return (quantified.universal() ? "all " : "some ") + quantified.local() + ":" + range;
  }

  /** Each error as {@code file:line:column message}. */
  static List<String> errors(Reading reading) {
    List<String> lines = new ArrayList<>();
    for (Diagnostic error : reading.errors()) {
      lines.add(error.position() + " " + error.message());
    }
    return lines;
  }

  static String manual() {
    try {
      return Files.readString(Path.of("..", "docs", "language.md")).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The nets and specs in the manual. */
  static List<Source> manualSources() {
    return Pattern.compile("```(cpn|cml)\n(.*?)```", Pattern.DOTALL)
        .matcher(manual())
        .results()
        .map(block -> source("at" + block.start() + "." + block.group(1), block.group(2)))
        .toList();
  }
}
