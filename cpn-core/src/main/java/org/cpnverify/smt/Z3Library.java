package org.cpnverify.smt;

import com.microsoft.z3.Native;
import com.microsoft.z3.Z3Exception;
import java.lang.reflect.Field;
import org.sosy_lab.java_smt.api.FormulaManager;
import org.sosy_lab.java_smt.api.ProverEnvironment;
import org.sosy_lab.java_smt.basicimpl.AbstractFormulaManager;

/** What JavaSMT does not offer of Z3. Each class realm has its own copy of the native library. */
final class Z3Library {
  private Z3Library() {}

  /**
   * Unpacks and links the library, unless that is done.
   *
   * @throws LinkageError if it cannot be loaded here
   */
  static void load() {
    Native.globalParamSet("warning", "false");
  }

  /**
   * Keeps a prover from taking Ctrl-C for itself during a check, after which the build would go on.
   * The setting exists for single solvers only, and JavaSMT keeps their handles private.
   */
  static void leaveSignalsAlone(FormulaManager formulas, ProverEnvironment prover) {
    long context = handle(formulas);
    long parameters = Native.mkParams(context);
    Native.paramsIncRef(context, parameters);
    Native.paramsSetBool(context, parameters, Native.mkStringSymbol(context, "ctrl_c"), false);
    Native.solverSetParams(context, handle(prover), parameters);
    Native.paramsDecRef(context, parameters);
  }

  private static long handle(FormulaManager formulas) {
    return (Long) ((AbstractFormulaManager<?, ?, ?, ?>) formulas).getEnvironment();
  }

  private static long handle(ProverEnvironment prover) {
    try {
      Field solver = prover.getClass().getDeclaredField("z3solver");
      solver.setAccessible(true);
      return solver.getLong(prover);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this is not the version of JavaSMT that was built against", e);
    }
  }

  /** Asks a running check to stop. The request may be lost, so it must be repeated. */
  static void interrupt(FormulaManager formulas) {
    try {
      Native.interrupt(handle(formulas));
    } catch (Z3Exception e) {
      // This is the error of the call that was just stopped, and its own thread will see it.
    }
  }

  static long megabytesInUse() {
    return Native.getEstimatedAllocSize() >> 20;
  }
}
