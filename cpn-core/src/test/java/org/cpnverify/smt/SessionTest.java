package org.cpnverify.smt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Work;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sosy_lab.java_smt.api.FormulaType;

class SessionTest {
  private final Terms terms = new Terms();
  private final Term x = terms.variable(Sort.INT, "x");
  private final Term y = terms.variable(Sort.REAL, "y");

  @ParameterizedTest
  @EnumSource
  void readsExactValuesFromAModel(SolverKind kind) {
    Rational third = Rational.of(-1).divide(Rational.of(3));
    Symbol f = terms.function(List.of(Sort.INT, Sort.BOOL), Sort.REAL, "f");
    inSession(
        kind,
        session -> {
          session.add(terms.is(terms.mod(x, Rational.of(-5)), 3));
          session.add(terms.is(terms.div(x, Rational.of(-5)), 2));
          session.add(terms.equal(terms.multiply(terms.literal(Sort.REAL, third), y), real(2)));
          session.add(terms.equal(terms.apply(f, List.of(x, terms.bool(true))), y));

          assertThat(session.check(aMinute())).isEqualTo(Status.SATISFIABLE);
          assertThat(session.model(aMinute()).value(x)).isEqualTo(Rational.of(-7));
          List<Term> point = List.of(terms.integer(-7), terms.bool(true));
          assertThat(session.model(aMinute()).definition(f).apply(terms, point)).isSameAs(real(-6));
        });
  }

  @ParameterizedTest
  @EnumSource
  void forgetsTheAssumptionsOfACheck(SolverKind kind) {
    Term big = terms.less(terms.integer(9), x);
    Term idle = terms.variable(Sort.BOOL, "idle");
    inSession(
        kind,
        session -> {
          session.add(terms.less(x, terms.integer(5)));

          assertThat(session.check(aMinute(), List.of(idle, big))).isEqualTo(Status.UNSATISFIABLE);
          assertThat(session.check(aMinute(), List.of(idle))).isEqualTo(Status.SATISFIABLE);
        });
  }

  @ParameterizedTest
  @EnumSource
  void keepsItsAssertionsThroughATimeOut(SolverKind kind) {
    inSession(
        kind,
        session -> {
          session.add(terms.is(x, 4));
          List<Term> hard = List.of(pigeons(30));
          assertThatThrownBy(() -> session.check(Deadline.after(Duration.ofMillis(300)), hard))
              .isInstanceOf(Deadline.Expired.class);

          assertThat(session.check(aMinute())).isEqualTo(Status.SATISFIABLE);
          assertThat(session.model(aMinute()).value(x)).isEqualTo(Rational.of(4));
        });
  }

  @Test
  void refusesToReadAModelWhoseSolverIsGone() {
    try (Solvers solvers = new Solvers(SolverKind.Z3, 2048);
        Solver solver = solvers.open();
        Session session = solver.session(terms)) {
      session.add(terms.is(x, 4));
      assertThat(session.check(aMinute())).isEqualTo(Status.SATISFIABLE);
      SmtModel model = session.model(aMinute());

      solver.restart();

      assertThatThrownBy(() -> model.value(x)).isInstanceOf(IllegalStateException.class);
    }
  }

  @ParameterizedTest
  @EnumSource
  void stopsWhenItsWorkIsUsedUpAndCanThenGoOn(SolverKind kind) {
    inSession(
        kind,
        session -> {
          Deadline deadline = aMinute().withinWork(Work.SECOND / 10);
          List<Term> hard = List.of(pigeons(12));
          assertThatThrownBy(() -> session.check(deadline, hard))
              .isInstanceOf(Deadline.Expired.class);
          assertThat(deadline.remainingWork()).isZero();
          assertThat(deadline.remaining()).isPositive();

          assertThat(session.check(aMinute(), List.of(pigeons(4)))).isEqualTo(Status.UNSATISFIABLE);
        });
  }

  @ParameterizedTest
  @EnumSource
  void countsTheSameWorkForTheSameCheckAndMoreForAHarderOne(SolverKind kind) {
    List<Long> spent = new ArrayList<>();
    Term easy = pigeons(3);
    Term hard = pigeons(6);
    for (Term formula : List.of(easy, hard, hard)) {
      Deadline deadline = aMinute().withinWork(60 * Work.SECOND);
      inSession(kind, session -> session.check(deadline, List.of(formula)));
      spent.add(60 * Work.SECOND - deadline.remainingWork());
    }

    assertThat(spent.get(1)).isGreaterThan(2 * spent.get(0)).isEqualTo(spent.get(2));
  }

  @ParameterizedTest
  @EnumSource
  void leavesBehindACallThatIgnoresInterrupts(SolverKind kind) throws Exception {
    CompletableFuture<Thread> stuck = new CompletableFuture<>();
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    CompletableFuture<String> lateFormula = new CompletableFuture<>();
    try (Solvers solvers = new Solvers(kind, 2048);
        Solver solver = solvers.open();
        Session session = solver.session(terms)) {
      Context context = solver.context();
      Supplier<Boolean> deaf =
          () -> {
            stuck.complete(Thread.currentThread());
            release.join();
            return lateFormula.complete(
                context.variable("late", FormulaType.IntegerType).toString());
          };

      assertThatThrownBy(() -> solver.call(deaf, 1, Deadline.after(Duration.ofMillis(50))))
          .isInstanceOf(Deadline.Expired.class);
      assertThat(session.check(aMinute(), List.of(pigeons(3)))).isEqualTo(Status.UNSATISFIABLE);
    } finally {
      release.complete(true);
    }

    assertThat(lateFormula.get(1, TimeUnit.MINUTES)).isEqualTo("late");
    stuck.get().join(60_000);
    assertThat(stuck.get().isAlive()).isFalse();
  }

  @Test
  void givesUpAtTheMemoryLimitUnlessAnotherRunAllowsMore() {
    Properties saved = (Properties) System.getProperties().clone();
    System.getProperties()
        .keySet()
        .removeIf(name -> name.toString().startsWith(MemoryLimit.PROPERTY_PREFIX));
    try (Solvers solvers = new Solvers(SolverKind.Z3, 1);
        Solver solver = solvers.open();
        Session session = solver.session(terms)) {
      session.add(pigeons(30));
      Solvers other = new Solvers(SolverKind.Z3, 2048);
      Deadline deadline = aMinute().withinWork(Work.SECOND / 4);
      assertThatThrownBy(() -> session.check(deadline)).isInstanceOf(Deadline.Expired.class);
      other.close();

      assertThat(session.check(aMinute())).isEqualTo(Status.UNKNOWN);
      assertThat(session.reason()).contains("limit of 1 MB", "cpn.solverMemory");
    } finally {
      System.setProperties(saved);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void deletesTheUnpackedLibraryOnceItIsLoaded() throws IOException {
    inSession(SolverKind.Z3, session -> session.check(aMinute(), List.of(pigeons(2))));

    assertThat(Files.readAllLines(Path.of("/proc/self/maps")))
        .filteredOn(line -> line.contains("/libz3"))
        .isNotEmpty()
        .allMatch(line -> line.endsWith("(deleted)"));
  }

  @Test
  void saysWhatSmtInterpolCannotExpress() {
    inSession(
        SolverKind.SMTINTERPOL,
        session -> {
          session.add(terms.is(terms.multiply(x, x), 4));

          assertThat(session.check(aMinute())).isEqualTo(Status.UNKNOWN);
          assertThat(session.reason()).contains("products of two unknowns");
        });
  }

  @Test
  void exportsSharedTermsUnderQuantifiersAndKeepsLabelsInComments() {
    Term k = terms.bound(Sort.INT, "k");
    Term hostile = terms.variable(Sort.INT, "a\n(assert false)");
    Term sum = terms.add(k, hostile);
    Term within = terms.or(terms.atMost(sum, x), terms.atMost(terms.integer(-3), sum));
    List<Term> gapless = List.of(terms.quantify(true, k, within));
    List<Term> gap = List.of(gapless.get(0), terms.less(x, terms.integer(-4)));

    assertThat(z3Says(SmtLib.script("t\n(exit)", List.of(gapless), true))).isEqualTo("sat");
    assertThat(z3Says(SmtLib.script("t", List.of(gap, gap), false))).isEqualTo("unsat");
  }

  private static String z3Says(String script) {
    try (com.microsoft.z3.Context z3 = new com.microsoft.z3.Context()) {
      return com.microsoft.z3.Native.evalSmtlib2String(z3.nCtx(), script).strip();
    }
  }

  /** One more pigeon than holes, which no solver refutes in a lifetime. */
  private Term pigeons(int holes) {
    List<Term> seats = new ArrayList<>();
    List<Term> apart = new ArrayList<>();
    while (seats.size() <= holes) {
      Term seat = terms.choice(holes, "seat");
      seats.forEach(other -> apart.add(terms.not(terms.equal(seat, other))));
      seats.add(seat);
    }
    return terms.and(apart);
  }

  private Term real(int value) {
    return terms.literal(Sort.REAL, Rational.of(value));
  }

  private void inSession(SolverKind kind, Consumer<Session> test) {
    try (Solvers solvers = new Solvers(kind, 2048);
        Solver solver = solvers.open();
        Session session = solver.session(terms)) {
      test.accept(session);
    }
  }

  private static Deadline aMinute() {
    return Deadline.after(Duration.ofMinutes(1));
  }
}
