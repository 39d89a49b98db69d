package org.cpnverify.smt;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cpnverify.model.Deadline;
import org.jspecify.annotations.Nullable;
import org.sosy_lab.java_smt.api.SolverException;

/**
 * A growing set of assertions that can be checked again and again. It keeps them itself and tells
 * the solver only when asked to check, so it outlives a time-out and a {@link Solver#restart}.
 */
public final class Session implements AutoCloseable {
  /** How long Z3 may try its own way with quantifiers before they are eliminated for it. */
  private static final Duration FIRST_TRY = Duration.ofSeconds(2);

  private enum Method {
    INCREMENTAL,
    AFRESH,
    ELIMINATING
  }

  private final Solver solver;
  private final Terms terms;
  private final List<Term> assertions = new ArrayList<>();
  private final List<Integer> scopes = new ArrayList<>();
  private @Nullable Connection connection;
  private List<Term> assumptions = List.of();
  private List<Term> core = List.of();
  private String reason = "";
  private boolean trivial;
  private boolean quantified;

  Session(Solver solver, Terms terms) {
    this.solver = solver;
    this.terms = terms;
  }

  public void add(Term formula) {
    if (!formula.isTrue()) {
      assertions.add(formula);
    }
  }

  /** Opens a scope, whose assertions {@link #pop} takes back. */
  public void push() {
    scopes.add(assertions.size());
  }

  public void pop() {
    int kept = scopes.remove(scopes.size() - 1);
    assertions.subList(kept, assertions.size()).clear();
    if (connection != null && connection.context().isOpen()) {
      connection.pop(scopes.size(), kept);
    }
  }

  public Status check(Deadline deadline) {
    return check(deadline, List.of());
  }

  /**
   * Checks the assertions together with some assumptions, which may be any formulas.
   *
   * @throws Deadline.Expired if the time runs out
   */
  public Status check(Deadline deadline, List<Term> assumed) {
    deadline.check();
    assumptions = new ArrayList<>(assumed);
    assumptions.removeIf(Term::isTrue);
    List<Term> formulas = lastChecked();
    boolean nonlinear = false;
    quantified = false;
    for (Term formula : formulas) {
      if (formula.isFalse()) {
        core = assumptions.contains(formula) ? List.of(formula) : List.of();
        return Status.UNSATISFIABLE;
      }
      quantified |= formula.quantified;
      nonlinear |= formula.nonlinear;
    }
    trivial = formulas.isEmpty();
    if (trivial) {
      return Status.SATISFIABLE;
    } else if (!quantified && !nonlinear) {
      return attempt(Method.INCREMENTAL, deadline);
    } else if (solver.solvers().kind() == SolverKind.SMTINTERPOL) {
      String cause = quantified ? "quantifiers over values" : "products of two unknowns";
      return unknown("SMTInterpol cannot express " + cause + ", which need Z3");
    }
    return quantified ? checkQuantified(deadline) : attempt(Method.AFRESH, deadline);
  }

  private Status checkQuantified(Deadline deadline) {
    Duration share = deadline.remaining().dividedBy(3);
    for (Method method : List.of(Method.AFRESH, Method.ELIMINATING)) {
      try {
        Deadline limit = deadline.within(share);
        Status status = attempt(method, method == Method.AFRESH ? limit.within(FIRST_TRY) : limit);
        if (status != Status.UNKNOWN) {
          return status;
        }
      } catch (Deadline.Expired e) {
        deadline.check();
      }
    }
    return attempt(Method.AFRESH, deadline);
  }

  private Status attempt(Method method, Deadline deadline) {
    Context context = solver.context();
    if (connection == null || connection.context() != context) {
      connection = new Connection(context);
    }
    Watchdog watchdog = solver.solvers().watchdog();
    Watchdog.Watch watch = watchdog.begin(context, deadline);
    Status status;
    boolean intact = false;
    try {
      status = solve(connection, method);
      intact = true;
    } catch (SolverException | InterruptedException | RuntimeException e) {
      status = unknown("the solver gave up (" + cause(e) + ")");
    } finally {
      watchdog.end(watch);
      if (!intact || watch.wasStopped()) {
        solver.restart();
      }
    }
    if (watch.ranOutOfMemory()) {
      return unknown("the solver reached its limit of " + watchdog.megabytes() + " MB of memory");
    } else if (watch.wasStopped()) {
      deadline.check();
      return unknown("the solver was interrupted");
    }
    return status;
  }

  private Status solve(Connection prover, Method method)
      throws SolverException, InterruptedException {
    if (method == Method.INCREMENTAL) {
      Optional<List<Term>> conflict = prover.checkIncrementally(assertions, scopes, assumptions);
      core = conflict.orElse(List.of());
      return conflict.isPresent() ? Status.UNSATISFIABLE : Status.SATISFIABLE;
    }
    core = assumptions;
    return prover.refutesAfresh(lastChecked(), method == Method.ELIMINATING)
        ? Status.UNSATISFIABLE
        : Status.SATISFIABLE;
  }

  private static String cause(Exception e) {
    String message = String.valueOf(e.getMessage());
    return message.replace("Solver returned 'unknown' status, reason: ", "").replace('\n', ' ');
  }

  private Status unknown(String why) {
    reason = why;
    return Status.UNKNOWN;
  }

  /** The model of the last check, which must have been satisfiable. */
  public Model model() {
    if (trivial) {
      return new Model(terms, null, false);
    } else if (connection == null || !connection.context().isOpen()) {
      throw new IllegalStateException("the solver has restarted since the last check");
    }
    try {
      return new Model(terms, connection.model(), quantified);
    } catch (SolverException e) {
      throw new UnreadableModelException(cause(e));
    }
  }

  /** After an unsatisfiable check, some of its assumptions that suffice for that. */
  public List<Term> core() {
    return List.copyOf(core);
  }

  /** After an unknown answer, why: a clause in the user's terms. */
  public String reason() {
    return reason;
  }

  /** The assertions, and the assumptions of the last check. */
  public List<Term> lastChecked() {
    List<Term> formulas = new ArrayList<>(assertions);
    formulas.addAll(assumptions);
    return formulas;
  }

  @Override
  public void close() {
    if (connection != null && connection.context().isOpen()) {
      connection.close();
    }
    connection = null;
    solver.sessionClosed();
  }
}
