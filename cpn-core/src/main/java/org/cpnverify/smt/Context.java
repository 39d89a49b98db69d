package org.cpnverify.smt;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sosy_lab.common.ShutdownManager;
import org.sosy_lab.common.configuration.Configuration;
import org.sosy_lab.common.configuration.InvalidConfigurationException;
import org.sosy_lab.common.log.LogManager;
import org.sosy_lab.java_smt.SolverContextFactory;
import org.sosy_lab.java_smt.api.Formula;
import org.sosy_lab.java_smt.api.FormulaManager;
import org.sosy_lab.java_smt.api.FormulaType;
import org.sosy_lab.java_smt.api.ProverEnvironment;
import org.sosy_lab.java_smt.api.SolverContext;
import org.sosy_lab.java_smt.api.SolverContext.ProverOptions;

/**
 * A JavaSMT context and its provers. Touching anything of a closed Z3 context crashes the JVM, so
 * whoever holds a prover, a model or a formula asks {@link #isOpen} first.
 */
final class Context {
  private final SolverKind kind;
  private final ShutdownManager shutdown = ShutdownManager.create();
  private final SolverContext context;
  private final List<ProverEnvironment> provers = new ArrayList<>();
  private final Deque<ProverEnvironment> idle = new ArrayDeque<>();
  private final Map<String, Formula> variables = new HashMap<>();
  private boolean open = true;
  private long formulaCount;

  Context(Solvers solvers) {
    try {
      // Its loader does nothing, because z3-turnkey loads its own libraries.
      SolverContextFactory factory =
          new SolverContextFactory(
              Configuration.defaultConfiguration(),
              LogManager.createNullLogManager(),
              shutdown.getNotifier(),
              library -> {});
      // Asked for last: the first factory takes a while, and Z3 is loading meanwhile.
      kind = solvers.kind();
      context =
          factory.generateContext(
              kind == SolverKind.Z3
                  ? SolverContextFactory.Solvers.Z3
                  : SolverContextFactory.Solvers.SMTINTERPOL);
    } catch (InvalidConfigurationException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }

  SolverKind kind() {
    return kind;
  }

  boolean isOpen() {
    return open;
  }

  FormulaManager formulas() {
    return context.getFormulaManager();
  }

  /** Queries number their variables alike, so most names have been seen before. */
  Formula variable(String name, FormulaType<?> type) {
    Formula variable = variables.get(name);
    if (variable == null) {
      variable = formulas().makeVariable(type, name);
      variables.put(name, variable);
    }
    return variable;
  }

  void countFormula() {
    formulaCount++;
  }

  /** How many formulas were made. None is freed before the context is closed. */
  long formulaCount() {
    return formulaCount;
  }

  /** A prover that was never used. Making one costs as much as dozens of small checks. */
  ProverEnvironment newProver() {
    ProverEnvironment prover =
        context.newProverEnvironment(
            ProverOptions.GENERATE_MODELS,
            kind == SolverKind.Z3
                ? ProverOptions.GENERATE_UNSAT_CORE_OVER_ASSUMPTIONS
                : ProverOptions.GENERATE_UNSAT_CORE);
    if (kind == SolverKind.Z3) {
      Z3Library.leaveSignalsAlone(formulas(), prover);
    }
    provers.add(prover);
    return prover;
  }

  /** Has a shared prover ready for the next {@link #borrow}. */
  void stock() {
    if (idle.isEmpty()) {
      idle.push(newProver());
    }
  }

  void discard(ProverEnvironment prover) {
    provers.remove(prover);
    prover.close();
  }

  /** A shared prover with no assertions, to be given back with {@link #release}. */
  ProverEnvironment borrow() throws InterruptedException {
    ProverEnvironment prover = idle.isEmpty() ? newProver() : idle.pop();
    prover.push();
    return prover;
  }

  void release(ProverEnvironment prover) {
    for (int level = prover.size(); level > 0; level--) {
      prover.pop();
    }
    idle.push(prover);
  }

  /** Stops a running check, from another thread. Afterwards the context is only fit to close. */
  void interrupt() {
    if (kind == SolverKind.Z3) {
      Z3Library.interrupt(formulas());
    } else {
      shutdown.requestShutdown("interrupted");
    }
  }

  void close() {
    open = false;
    if (kind == SolverKind.Z3) {
      // SMTInterpol holds nothing but heap, and refuses to pop once it has been interrupted.
      provers.forEach(ProverEnvironment::close);
      context.close();
    }
  }
}
