package org.cpnverify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  /** The paper's worked example. */
  private final CpnNet net =
      CpnNet.parse(
          """
          net Images
          place p, q, r
          color c: Int
          transition move: p(x) -> q(y) when x.c >= 0 and not exists t in q: t.c = y.c
          transition drop: r(x) -> none
          """,
          "spec Images  define atMostOne = forall x, y in p: x = y");

  @Test
  void postGivesThePapersImage() {
    Formula image = net.formula("atMostOne").post("move");
    assertThat(image).hasToString("empty(p) and exists y in q: forall t in q: t.c = y.c => t = y");
    assertThat(image.fragment()).isEqualTo("Σ2");
    assertThat(net.formula("post(move, atMostOne)")).hasToString(image.toString());
  }

  @Test
  void preAsksForOneStepAndItsDualForAll() {
    assertThat(net.formula("#r > 0").pre("drop")).hasToString("#r > 1 and not empty(r)");
    assertThat(net.formula("false").dualPre("drop")).hasToString("empty(r)");
    assertThat(net.formula("empty(q)").pre("*")).hasToString("empty(q) and not empty(r)");
  }

  @Test
  void offersTheNormalForms() {
    assertThat(net.formula("forall x: x in p or x.c > 0").specialForm())
        .hasToString("(forall x in q: x.c > 0) and forall x in r: x.c > 0");
    assertThat(net.formula("(forall y in q: y.c = 0) and exists x in p: x.c > 0").prenexForm())
        .hasToString("exists x in p: forall y: (y in q => y.c = 0) and x.c > 0");
    assertThat(net.formula("atMostOne and not empty(p)").upwardClosure())
        .hasToString("not empty(p)");
    assertThat(net.formula("atMostOne").upwardClosure()).hasToString("true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          forall n in Int: exists m in Int: m > n                   | Σ0
          exists x: forall n in Int: n * x.c = 0                    | Σ1
          not exists x, y: x != y                                   | Π1
          atMostOne and not empty(p)                                | B(Σ1)
          empty(p) <=> empty(q)                                     | B(Σ1)
          forall x in p: exists y in q: y.c > 0                     | B(Σ1)
          exists n in Int: forall x: x.c = n                        | Σ2
          forall x: exists y: y.c > x.c                             | Π2
          forall x: x.c > 0 <=> forall y: y.c <= x.c                | Π2
          exists x: forall y: exists z: x.c + y.c = z.c             | Σ3
          forall x: x.c < #p                                        | Π1 with counts
          """)
  void placesAFormulaInTheHierarchy(String formula, String fragment) {
    assertThat(net.formula(formula).fragment()).isEqualTo(fragment);
  }

  @Test
  void refusesTheUpwardClosureOutsideSigma2() {
    assertThatThrownBy(() -> net.formula("forall x: exists y: y.c > x.c").upwardClosure())
        .isInstanceOf(CpnException.class)
        .hasMessageContaining("is in Π2 and not in Σ2");
  }

  @Test
  void showsWhereAFormulaIsWrong() {
    assertThatThrownBy(() -> net.formula("empty(p) and nonsense"))
        .isInstanceOf(CpnException.class)
        .hasMessageContainingAll("[1,14]", "empty(p) and nonsense", "^");
  }

  @Test
  void listsTheTransitionsWhenOneIsUnknown() {
    assertThatThrownBy(() -> net.formula("true").post("jump"))
        .isInstanceOf(CpnException.class)
        .hasMessage("Images has no transition jump; the transitions are move, drop");
  }

  @Test
  void worksOnAFormulaThatNestsAsDeepAsTheReaderAllows() {
    String deep = "not ".repeat(900) + "empty(r)";
    assertThat(net.formula(deep).simplified()).hasToString("empty(r)");
    assertThat(net.formula(deep)).hasToString(deep);
  }

  @Test
  void theExampleInTheJavadocIsRight() {
    CpnNet door =
        CpnNet.parse("net Door  place out, inside  transition enter: out(p) -> inside(p)");
    assertThat(door.formula("forall p, q in out: p = q").post("enter"))
        .hasToString("empty(out) and not empty(inside)");
  }

  @Test
  void readsOneOfSeveralNetsByNameWhateverIsWrongWithTheOthers(@TempDir Path folder)
      throws IOException {
    Path one = Files.writeString(folder.resolve("one.cpn"), "net One  place a");
    Path two = Files.writeString(folder.resolve("two.cpn"), "net Two  place b");
    Path broken = Files.writeString(folder.resolve("broken.cpn"), "net Broken  place");
    Charset utf8 = StandardCharsets.UTF_8;
    assertThat(CpnNet.read(List.of(one), utf8).name()).isEqualTo("One");
    assertThat(CpnNet.read(List.of(one, broken), utf8, "One").name()).isEqualTo("One");
    assertThatThrownBy(() -> CpnNet.read(List.of(one, two), utf8))
        .hasMessage("there are several nets, so name one; the nets are One, Two");
    assertThatThrownBy(() -> CpnNet.read(List.of(one, two), utf8, "Three"))
        .hasMessage("there is no net Three; the nets are One, Two");
    assertThatThrownBy(() -> CpnNet.read(List.of(one, broken), utf8, "Broken"))
        .isInstanceOf(CpnException.class)
        .hasMessageContaining("broken.cpn");
  }
}
