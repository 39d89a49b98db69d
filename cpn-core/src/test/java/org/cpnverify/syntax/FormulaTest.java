package org.cpnverify.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cpnverify.syntax.Texts.PRELUDE;
import static org.cpnverify.syntax.Texts.read;
import static org.cpnverify.syntax.Texts.tree;

import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          c or d and not e;                  OR(c AND(d NOT(e)))
          c and d and e or c or d;           OR(AND(c d e) c d)
          c => d => e;                       IMPLIES(c IMPLIES(d e))
          c => d <=> d or e;                 EQUAL(IMPLIES(c d) OR(d e))
          not i = j and c;                   AND(NOT(EQUAL(i j)) c)
          c = !d and e;                      AND(EQUAL(c NOT(d)) e)
          (i < j) = c;                       EQUAL(LESS(i j) c)
          0 <= i < j;                        AND(AT_MOST(0 i) LESS(i j))
          i > j >= 0;                        AND(GREATER(i j) AT_LEAST(j 0))
          i - j + 2 * i * j - 1 = 0;         EQUAL(ADD(i NEGATE(j) MULTIPLY(2 i j) -1) 0)
          i - (j - 1) = 0;                   EQUAL(ADD(i NEGATE(ADD(j -1))) 0)
          i * j div 2 * 3 mod 5 = 0;         EQUAL(MOD(MULTIPLY(DIV(MULTIPLY(i j) 2) 3) 5) 0)
          -7 div -2 = -i mod +2;             EQUAL(DIV(-7 -2) MOD(NEGATE(i) 2))
          i<-1;                              LESS(i -1)
          i = 1_000 + 010;                   EQUAL(i ADD(1000 10))
          x = 0.250;                         EQUAL(x 1/4r)
          i < 9223372036854775808;           LESS(i 9223372036854775808)
          c and forall p in a: d or e;       AND(c all p:a(OR(d e)))
          not exists p: c <=> d;             NOT(some p:{a, b, idle}(EQUAL(c d)))
          i = 1 + if c then 2 else 3 + j;    EQUAL(i ADD(1 IF(c 2 ADD(3 j))))
          if c then if d then e else c else d; IF(c IF(d e c) d)
          empty(a, b) => #{b, a} + #a = 0;   IMPLIES(all p:{a, b}(false) EQUAL(ADD(#{a, b} #a) 0))
          forall p, q in a: p != q;          all p:a(all q:a(NOT(p==q)))
          forall p in a, m in Mode, q: true; all p:a(all m:Mode(all q:{a, b, idle}(true)))
          exists p in b: p not in {a, b};    some p:b(NOT(p@{a, b}))
          exists k in Int: f(k) = limit;     some k:Int(EQUAL(f($k) limit))
          post(step, pre(*, c));             post[step](pre[step](c))
          """)
  void operatorsGroupAsTheManualSays(String formula, String expected) {
    assertThat(tree("", formula)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          ∀ p ∈ a: ∃ q: p ≠ q ∧ q ∉ b;  forall p in a: exists q: p != q and q not in b
          ¬c ∨ d ⇒ e ⇔ c;               not c or d => e <=> c
          !c || d && e ==> i == j;      not c or d and e => i = j
          −1 ≤ i − j ∧ i ≥ 0;           -1 <= i - j and i >= 0
          c/* and d */or e// and d;     c or e
          """)
  void everySpellingMeansTheSame(String one, String other) {
    assertThat(tree("", one)).isEqualTo(tree("", other));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          x > -1;                     GREATER(x -1r)
          2 * 3 + x = 0;              EQUAL(ADD(MULTIPLY(2r 3r) x) 0r)
          1 + 2 + x = 0;              EQUAL(ADD(1r 2r x) 0r)
          x = 1 / 2;                  EQUAL(x DIVIDE(1r 2r))
          x / -2 = (1 + 2) / 0.5;     EQUAL(DIVIDE(x -2r) DIVIDE(ADD(1r 2r) 1/2r))
          x = if i = 1 then 1 else 2; EQUAL(x IF(EQUAL(i 1) 1r 2r))
          0 < if c then 1 else x;     LESS(0r IF(c 1r x))
          g(1) = half(1);             EQUAL(g(1r) DIVIDE(1r 2r))
          x = two and i = two;        AND(EQUAL(x 2r) EQUAL(i 2))
          x / two = pick(c);          EQUAL(DIVIDE(x 2r) IF(c 1r -2r))
          i < 1 < x;                  AND(LESS(i 1) LESS(1r x))
          """)
  void integerLiteralsStandForReals(String formula, String expected) {
    String defines =
        "define two = 2 define half(r: Real) = r / 2 define pick(k: Bool) = if k then 1 else -two";
    assertThat(tree(defines, formula)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          (forall i in Int: i = 0) and i = 1;  AND(all i:Int(EQUAL($i 0)) EQUAL(i 1))
          forall i in Int: positive;           all i:Int(GREATER(i 0))
          forall positive in Bool: positive;   all positive:Bool($positive)
          forall a in a: a in a;               all a:a(a@a)
          forall f in Int: f(f) = 0;           all f:Int(EQUAL(f($f) 0))
          """)
  void boundNamesHideOuterOnesOnlyWhereTheyAreWritten(String formula, String expected) {
    assertThat(tree("define positive = i > 0", formula)).isEqualTo(expected);
  }

  @Test
  void anArgumentIsNotCapturedByABinderOfTheSameName() {
    Reading reading = read(PRELUDE + "define rival(q: Token) = exists p: p != q");

    Expr.Quantified outer = (Expr.Quantified) reading.formula("forall p: rival(p)");

    Expr.Quantified inner = (Expr.Quantified) outer.body();
    Expr.SameToken same = (Expr.SameToken) Exprs.children(inner.body()).get(0);
    assertThat(same.left()).isSameAs(inner.local()).isNotSameAs(outer.local());
    assertThat(same.right()).isSameAs(outer.local());
  }

  @Test
  void aDefineNestedInItsOwnArgumentBindsTwoLocals() {
    Reading reading = read(PRELUDE + "define all(k: Bool) = forall p: k");

    Expr.Quantified outer = (Expr.Quantified) reading.formula("all(all(c))");

    assertThat(((Expr.Quantified) outer.body()).local()).isNotSameAs(outer.local());
  }

  @Test
  void argumentsAreSubstitutedAtOnce() {
    String defines = "define less(i, j: Int) = i < j define more(i, j: Int) = less(j, i)";
    assertThat(tree(defines, "more(j + 1, i)")).isEqualTo("LESS(i ADD(j 1))");
  }

  @Test
  void aDefineMayPutAClosedArgumentUnderAnImage() {
    assertThat(tree("define after(k: Bool) = post(step, k)", "after(empty(a))"))
        .isEqualTo("post[step](all p:a(false))");
  }

  @Test
  void aQuantifierInADefineKeepsThePositionOfItsKeyword() {
    Reading reading = read(PRELUDE + "define all(k: Bool) =\n  forall p: k");
    assertThat(((Expr.Quantified) reading.formula("all(c)")).position()).hasToString("n.cpn:3:3");
  }

  @Test
  void aBadFormulaIsLocatedInItsOwnTextAndSpoilsNothing() {
    Reading reading = read(PRELUDE);

    assertThatThrownBy(() -> reading.formula("c and cuont > 0"))
        .isInstanceOf(InvalidSourceException.class)
        .hasMessage("formula:1:7: unknown name 'cuont'; did you mean 'count'?");
    assertThatThrownBy(() -> reading.formula("c d")).hasMessageContaining("end of the formula");
    assertThatThrownBy(() -> reading.formula("i")).hasMessageContaining("must be a formula");
    assertThatThrownBy(() -> reading.formula("")).hasMessageContaining("expected a formula");
    assertThat(tree(reading.formula("c"))).isEqualTo("c");
  }
}
