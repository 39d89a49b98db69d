package org.cpnverify.conform;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.logic.Substitution;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.OpaqueAsIntegers;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.smt.Solver;
import org.cpnverify.smt.SolverKind;
import org.cpnverify.smt.Solvers;
import org.jspecify.annotations.Nullable;

/** Asks a solver for a value that {@link ValueSearch} cannot find. It loads one only when asked. */
final class ValueSolver implements AutoCloseable {
  private static final int MEGABYTES = 1024;

  private final Net net;
  private final Duration timeout;
  private @Nullable Solver solver;

  ValueSolver(Net net, Duration timeout) {
    this.net = net;
    this.timeout = timeout;
  }

  /**
   * A value of its one free local that makes a formula true, or none if there is none.
   *
   * @throws CannotJudgeException if that cannot be told
   */
  Optional<Value> witness(Local unknown, Expr formula, Interpretation interpretation) {
    Expr.Constant constant = new Expr.Constant("value", unknown.declared(), 0);
    Expr closed =
        new AsArithmetic(interpretation)
            .rewrite(Substitution.NONE.with(unknown, constant).apply(formula));
    if (solver == null) {
      solver = new Solvers(SolverKind.Z3, MEGABYTES).open();
    }
    Answer answer =
        new Decider(net.ofConstants(List.of(constant)), solver)
            .decide(
                Query.marking(List.of(), closed),
                Deadline.enforced().orElseGet(() -> Deadline.after(timeout)));
    if (answer instanceof Answer.Undecided why) {
      throw new CannotJudgeException(why.reason());
    }
    return answer instanceof Answer.Found found
        ? Optional.of(found.run().interpretation().constant(constant))
        : Optional.empty();
  }

  @Override
  public void close() {
    if (solver != null) {
      solver.solvers().close();
    }
  }

  /**
   * Puts integers for the values of infinite opaque types, and refuses what only the test knows.
   */
  private static final class AsArithmetic extends OpaqueAsIntegers {
    AsArithmetic(Interpretation interpretation) {
      super(type -> type != Type.REFERENCE && interpretation.elements(type).isPresent());
    }

    @Override
    public Expr visit(Expr.Application call) {
      throw new CannotJudgeException(
          "it would have to try "
              + (call.function().isHidden() ? "a division or an 'any'" : call.function().name())
              + " for infinitely many values; give the step its arguments, or list the values of"
              + " their type");
    }
  }
}
