package org.cpnverify.smt;

import com.microsoft.z3.Native;
import com.microsoft.z3.Z3Exception;
import org.sosy_lab.java_smt.api.FormulaManager;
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
    // Or else Z3 takes Ctrl-C for itself during a check, and the build goes on.
    Native.globalParamSet("ctrl_c", "false");
  }

  /** Asks a running check to stop. The request may be lost, so it must be repeated. */
  static void interrupt(FormulaManager formulas) {
    try {
      Native.interrupt((Long) ((AbstractFormulaManager<?, ?, ?, ?>) formulas).getEnvironment());
    } catch (Z3Exception e) {
      // This is the error of the call that was just stopped, and its own thread will see it.
    }
  }

  static long megabytesInUse() {
    return Native.getEstimatedAllocSize() >> 20;
  }
}
