package org.cpnverify.smt;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.InnerLimits;
import org.jspecify.annotations.Nullable;

/**
 * A growing set of assertions that can be checked again and again. It keeps them itself and tells
 * the solver only when asked to check, so it outlives a time-out and a {@link Solver#restart}.
 */
public final class Session implements AutoCloseable {
  /** The time in all checks together up to which they count as quick. */
  private static final long QUICK_NANOS = Duration.ofMillis(100).toNanos();

  /** Z3 takes about so many times longer for each unit of its count when there are quantifiers. */
  private static final int QUANTIFIER_WEIGHT = 2;

  /** Over declared sorts our own instances usually win, so their turns are this much longer. */
  private static final int INSTANCES_SHARE = 6;

  /**
   * The ways to ask a solver. Z3's "qe" tactic must not become one of them, since it turns some
   * true formulas with div and mod into false ones, and the reverse.
   */
  enum Method {
    /** With our own instances of the quantifiers, in a {@link Refinement}. */
    INSTANCES(0),

    /** On a prover that sessions share. Z3 handles a quantifier there by instantiating it. */
    INCREMENTAL(10_000),

    /** On a new prover, which lets Z3 choose a procedure for the whole problem. */
    AFRESH(300_000);

    /** The steps of work that a check takes besides those that the solver counts. */
    private final long overhead;

    Method(long overhead) {
      this.overhead = overhead;
    }
  }

  private final Solver solver;
  private final Terms terms;
  private final boolean direct;
  private final Stratification stratification;
  private final List<Term> assertions = new ArrayList<>();
  private @Nullable Connection connection;
  private List<Term> assumptions = List.of();
  private String reason = "";
  private boolean trivial;
  private boolean quantified;
  private boolean firstOrder;
  private @Nullable Refinement refinement;
  private Method lastMethod = Method.INCREMENTAL;
  private long nanosInChecks;

  /** If {@code direct}, the solver must be Z3, and is always reached by a {@link Z3Translation}. */
  Session(Solver solver, Terms terms, boolean direct) {
    this.solver = solver;
    this.terms = terms;
    this.direct = direct;
    stratification = new Stratification(terms);
  }

  public void add(Term formula) {
    if (!formula.isTrue()) {
      assertions.add(formula);
    }
  }

  public Status check(Deadline deadline) {
    return check(deadline, List.of());
  }

  /**
   * Checks the assertions together with some assumptions, which may be any formulas.
   *
   * @throws Deadline.Expired if the time or the work runs out
   */
  public Status check(Deadline deadline, List<Term> assumed) {
    deadline.check();
    assumptions = new ArrayList<>(assumed);
    assumptions.removeIf(Term::isTrue);
    List<Term> formulas = lastChecked();
    boolean nonlinear = false;
    quantified = false;
    firstOrder = false;
    lastMethod = Method.INCREMENTAL;
    for (Term formula : formulas) {
      if (formula.isFalse()) {
        return Status.UNSATISFIABLE;
      } else if (!formula.isClosed()) {
        throw new IllegalStateException("a bound variable stands outside its quantifier");
      }
      quantified |= formula.quantified;
      firstOrder |= formula.firstOrder;
      nonlinear |= formula.nonlinear;
    }
    trivial = formulas.isEmpty();
    if (trivial) {
      return Status.SATISFIABLE;
    } else if (!quantified && !nonlinear) {
      return attempt(Method.INCREMENTAL, deadline);
    } else if (solver.solvers().kind() == SolverKind.Z3) {
      return quantified ? checkQuantified(deadline) : attempt(Method.AFRESH, deadline);
    } else if (nonlinear) {
      reason = "SMTInterpol cannot express products of two unknowns, which need Z3";
      return Status.UNKNOWN;
    }
    return instantiate(true, deadline);
  }

  /**
   * Our own instances always settle a stratified query. Of the others, each method stalls on some
   * that another decides at once.
   */
  private Status checkQuantified(Deadline deadline) {
    List<Method> methods = solver.solvers().quantifierMethods();
    if (methods.get(0) == Method.INSTANCES && isStratified()) {
      Optional<Status> answer = answerBy(Method.INSTANCES, deadline);
      if (answer.isPresent()) {
        return answer.get();
      }
    }
    return Turns.take(methods, firstOrder ? INSTANCES_SHARE : 1, deadline, this::answerBy)
        .or(() -> answerBy(methods.get(0), deadline))
        .or(() -> methods.size() > 1 ? answerBy(methods.get(1), deadline) : Optional.empty())
        .orElse(Status.UNKNOWN);
  }

  private Optional<Status> answerBy(Method method, Deadline deadline) {
    return Optional.of(attempt(method, deadline)).filter(status -> status != Status.UNKNOWN);
  }

  private Status instantiate(boolean guess, Deadline deadline) {
    if (refinement == null) {
      refinement =
          new Refinement(
              terms,
              new Session(solver, terms, solver.solvers().kind() == SolverKind.Z3),
              this::isStratified);
    }
    lastMethod = Method.INSTANCES;
    Status status = refinement.check(assertions, assumptions, guess, deadline);
    reason = refinement.reason();
    return status;
  }

  private Status attempt(Method method, Deadline deadline) {
    if (method == Method.INSTANCES) {
      return instantiate(false, deadline);
    }
    lastMethod = method;
    deadline.spend(method.overhead);
    deadline.check();
    // JavaSMT is slower, and needed only for SMTInterpol and to read the models of harder checks.
    boolean isPlain = method == Method.INCREMENTAL && !quantified;
    boolean directly =
        direct || firstOrder || (isPlain && solver.solvers().kind() == SolverKind.Z3);
    if (connection == null || !connection.context().isOpen() || connection.isDirect() != directly) {
      disconnect();
      connection = new Connection(solver.context(), directly);
    }
    // A call that is left behind goes on reading these, so it must not share the session's fields.
    Connection provers = connection;
    List<Term> asserted = new ArrayList<>(assertions);
    List<Term> assumed = assumptions;
    int weight = quantified ? QUANTIFIER_WEIGHT : 1;
    long start = System.nanoTime();
    try {
      if (solver.call(
          () -> provers.refutes(method == Method.AFRESH, asserted, assumed), weight, deadline)) {
        return Status.UNSATISFIABLE;
      }
      // Z3's models of first-order formulas are not read, so there Z3 only serves to refute.
      reason = "no finite example turned up";
      return firstOrder ? Status.UNKNOWN : Status.SATISFIABLE;
    } catch (SolverFailure e) {
      reason = e.reason();
      return Status.UNKNOWN;
    } finally {
      nanosInChecks += System.nanoTime() - start;
    }
  }

  /** The model of the last check, which must have been satisfiable. */
  public SmtModel model(Deadline deadline) {
    return new SmtModel(terms, valuation(deadline));
  }

  Valuation valuation(Deadline deadline) {
    if (trivial) {
      return Valuation.EMPTY;
    } else if (lastMethod == Method.INSTANCES) {
      return Objects.requireNonNull(refinement).valuation();
    } else if (connection == null || !connection.context().isOpen()) {
      throw new IllegalStateException("the solver has restarted since the last check");
    }
    try {
      Connection provers = connection;
      boolean withQuantifiers = quantified;
      return followUp(() -> provers.model(withQuantifiers), deadline);
    } catch (SolverFailure e) {
      throw new UnreadableModelException(e.reason());
    }
  }

  /**
   * Does work that follows from the checks, such as building a model or undoing them. After quick
   * checks that is quick too, and not worth handing to the solver's thread. It is not counted as
   * work either way, so that the count does not depend on the clock.
   */
  private <T> T followUp(Supplier<T> work, Deadline deadline) {
    return nanosInChecks < QUICK_NANOS
        ? work.get()
        : solver.call(work, 1, Deadline.after(deadline.remaining()));
  }

  /** After an unknown answer, why: a clause in the user's terms. */
  public String reason() {
    return reason;
  }

  /** Whether it is certain that a check of the assertions ends, if their arithmetic is linear. */
  public boolean isStratified() {
    return stratification.with(lastChecked()).isStratified();
  }

  /** How the assertions can ask for one new value after another; empty if they cannot. */
  public List<Diagnostic> cycle() {
    return stratification.with(lastChecked()).cycle();
  }

  /**
   * What the solver refuted in the last check. If instances were found for it, it is those, with an
   * unknown Boolean for each quantifier, so that any solver can confirm it.
   */
  public List<Term> refuted() {
    return lastMethod == Method.INSTANCES
        ? Objects.requireNonNull(refinement).refuted()
        : lastChecked();
  }

  /** The assertions, and the assumptions of the last check. */
  public List<Term> lastChecked() {
    List<Term> formulas = new ArrayList<>(assertions);
    formulas.addAll(assumptions);
    return formulas;
  }

  @Override
  public void close() {
    if (refinement != null) {
      refinement.close();
    }
    disconnect();
  }

  private void disconnect() {
    Connection last = connection;
    connection = null;
    try {
      if (last != null
          && last.context().isOpen()
          && followUp(last::close, Deadline.after(InnerLimits.GRACE))) {
        solver.restart();
      }
    } catch (Deadline.Expired | SolverFailure e) {
      // The whole context has been given up instead.
    }
  }
}
