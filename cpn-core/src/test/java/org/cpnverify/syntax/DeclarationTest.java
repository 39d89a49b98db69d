package org.cpnverify.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cpnverify.syntax.Texts.PRELUDE;
import static org.cpnverify.syntax.Texts.tree;

import java.util.List;
import org.cpnverify.model.Check;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.Transition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeclarationTest {
  private static Transition transition(String text) {
    return NetReader.parse(PRELUDE + text).transitions().get(1);
  }

  private static Check check(String text) {
    return NetReader.parse(PRELUDE + "transition other " + text).checks().get(0);
  }

  /** Every unreserved keyword, as every sort of name, with no line break or semicolon to help. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "net",
        "spec",
        "place",
        "color",
        "colour",
        "var",
        "const",
        "function",
        "axiom",
        "enum",
        "type",
        "define",
        "init",
        "transition",
        "invariant",
        "safety",
        "triple",
        "reachable",
        "unreachable",
        "satisfiable",
        "unsatisfiable",
        "valid",
        "by",
        "invariants",
        "strengthening",
        "within",
        "from",
        "empty",
        "pre",
        "post",
        "class",
        "int",
        "null"
      })
  void anUnreservedKeywordIsAnOrdinaryName(String word) {
    Net asPlace =
        NetReader.parse(
            ("net W place W color W: Int init empty(W) transition W: W(W) -> W(W) when W in W"
                    + " do W.W := #W each W in W when W.W > 0 -> W init (forall W in W: W.W = 0)"
                    + " triple W: {empty(W)} W {post(W, #W = 0)}")
                .replace("W", word));
    Net asVariable =
        NetReader.parse(
            ("net W var W: Bool init W transition W init (W) transition t when W do W := W"
                    + " reachable W within 1 from W: W safety s by invariants: W init not W")
                .replace("W", word));

    assertThat(asPlace.places()).extracting(Place::name).containsExactly(word);
    assertThat(asPlace.inits()).hasSize(2);
    assertThat(asPlace.checks()).extracting(Check::name).containsExactly(word);
    assertThat(asVariable.inits()).hasSize(3);
    assertThat(asVariable.transitions()).extracting(Transition::name).containsExactly(word, "t");
    assertThat(asVariable.checks()).extracting(Check::name).containsExactly(word, "s");
  }

  @Test
  void declarationsMayComeInAnyOrderAndAnyFile() {
    Net net =
        NetReader.parse(
            "spec N; valid late: post(t, ready); define ready = mode = first;",
            "net N; invariant own: ready; transition t when ready; var mode: Mode; enum Mode {A, B,}",
            "spec N define first = A safety last: true");

    assertThat(net.checks()).extracting(Check::name).containsExactly("own", "late", "last");
    assertThat(tree(net.transitions().get(0).guard())).isEqualTo("EQUAL(mode A)");
  }

  @Test
  void namesInAGroupShareTheTypeThatEndsIt() {
    Net net = NetReader.parse("net N colour a, b: Int, c: Bool color d: Key type Key, Other");

    assertThat(net.colors())
        .extracting(color -> color.index() + color.name() + color.type())
        .containsExactly("0aInt", "1bInt", "2cBool", "3dKey");
  }

  @Test
  void arcsTellMovedRemovedAndNewTokensApart() {
    Transition t = transition("transition t(k: Int): {b, a}(p), a(q) → b(p), idle(r)");

    assertThat(t.parameters()).hasToString("[k]");
    assertThat(t.inputs().get(0).places()).hasToString("{a, b}");
    assertThat(t.destination(t.inputs().get(0).token())).map(Place::name).contains("b");
    assertThat(t.destination(t.inputs().get(1).token())).isEmpty();
    assertThat(t.births()).extracting(birth -> birth.token().name()).containsExactly("r");
  }

  @Test
  void anAssignmentToANewTokenIsAConditionOnItsColor() {
    Transition t = transition("transition t: none -> a(q) when c do q.clock := 1, x := q.clock");

    assertThat(tree(t.condition())).isEqualTo("AND(c EQUAL(q.clock 1r))");
    assertThat(t.updates()).extracting(update -> tree(update.target())).containsExactly("x");
  }

  @Test
  void aNewTokenMayBePassedToADefineThatReadsOnlyItsColors() {
    Transition t =
        transition(
            "define same(p, q: Token) = p.n = q.n define first(k, l: Bool) = k"
                + " transition t: a(u) -> b(v) when first(same(u, v), u = v)");

    assertThat(tree(t.guard())).isEqualTo("EQUAL(u.n v.n)");
  }

  @Test
  void anArrowEndsTheConditionOfAnEach() {
    List<Transition.Broadcast> clauses =
        transition(
                """
                transition t: a(p) -> a(p)
                  each q in a when c => exists r: r.n > q.n -> b do q.n := p.n
                  each q when if c then d else e -> none
                  each p in {a, b} do p.n := 0, p.clock := 0
                  each q
                """)
            .broadcasts();

    assertThat(clauses)
        .extracting(
            each ->
                List.of(
                        each.places(),
                        tree(each.condition()),
                        each.removes()
                            ? "none"
                            : each.destination().map(Place::name).orElse("stay"),
                        each.assignments().size())
                    .toString())
        .containsExactly(
            "[a, IMPLIES(c some r:{a, b, idle}(GREATER(r.n q.n))), b, 1]",
            "[{a, b, idle}, IF(c d e), none, 0]",
            "[{a, b}, true, stay, 2]",
            "[{a, b, idle}, true, stay, 0]");
  }

  @Test
  void aTripleListsTransitionsBetweenFormulasThatMayEndInBraces() {
    Check.Triple some = (Check.Triple) check("triple t: {0 = #{a, b}} other, step {0 < #{a}}");
    Check.Triple all = (Check.Triple) check("triple t: {i = 0} * {j = 0}");

    assertThat(tree(some.before())).isEqualTo("EQUAL(0 #{a, b})");
    assertThat(some.transitions()).hasToString("[other, step]");
    assertThat(tree(some.after())).isEqualTo("LESS(0 #a)");
    assertThat(all.transitions()).hasToString("[step, other]");
  }

  @Test
  void aQuantifierAfterFromEndsAtTheSecondColon() {
    Check.Reachability from =
        (Check.Reachability) check("unreachable r within 7 from forall p: c: d");
    Check.Reachability plain = (Check.Reachability) check("reachable r within 0: d");

    assertThat(from.from()).map(Texts::tree).contains("all p:{a, b, idle}(c)");
    assertThat(List.of(from.expected(), from.bound(), tree(from.target())))
        .hasToString("[false, 7, d]");
    assertThat(plain.from()).isEmpty();
    assertThat(plain.expected()).isTrue();
  }

  @Test
  void safetyAndLogicChecksKeepTheirKind() {
    assertThat(List.of("s: c", "s by invariants: c", "s by strengthening 3: c"))
        .map(text -> (Check.Safety) check("safety " + text))
        .map(safety -> safety.method() + " " + safety.rounds())
        .containsExactly("INFERENCE 0", "INVARIANTS 0", "STRENGTHENING 3");
    assertThat(List.of("satisfiable", "unsatisfiable", "valid"))
        .map(keyword -> ((Check.Logic) check(keyword + " l: c")).claim())
        .containsExactly(Check.Logic.Claim.values());
  }

  @Test
  void anAxiomMayQuantifyOverValues() {
    Net net = NetReader.parse(PRELUDE + "axiom forall k in Int: f(k) > limit");
    assertThat(tree(net.axiom())).isEqualTo("all k:Int(GREATER(f($k) limit))");
  }
}
