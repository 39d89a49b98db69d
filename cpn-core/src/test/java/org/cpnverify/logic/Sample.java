package org.cpnverify.logic;

import java.nio.file.Path;
import java.util.List;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Net;
import org.cpnverify.model.Source;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.syntax.Reading;

/** The net that this package's tests write their formulas for. */
final class Sample {
  private static final String TEXT =
      """
      net Sample
      enum Mode { Read, Write }
      place a, b, c
      color n: Int, clock: Real
      var x, y: Int, t: Real, on: Bool, mode: Mode
      define above(k: Int) = exists p in a: p.n > k
      define high = x > 9

      transition step: a(p) -> b(p) do x := x + 1
      transition double do x := 2 * x
      transition flip do on := not on
      transition reset do x := 0
      transition square do x := x * x + x
      transition spawn: none -> c(p) do p.n := y
      transition gather: {a, b}(p) -> c(p)
      transition pair: a(p), a(q) -> b(p), b(q)
      transition tick(d: Real) when d > 0 each q do q.clock := q.clock + d
      transition flush each q in a -> b
      transition purge each q in a when q.n > 0 -> none
      """;
  private static final Reading READING =
      NetReader.read(List.of(new Source(Path.of("sample.cpn"), TEXT))).get(0);

  static final Net NET = READING.net().orElseThrow();

  private Sample() {}

  static Expr parse(String formula) {
    return READING.formula(formula);
  }

  static String print(Expr formula) {
    return new Printer(NET).print(formula);
  }
}
