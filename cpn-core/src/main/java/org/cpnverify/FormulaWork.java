package org.cpnverify;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.cpnverify.logic.InexpressibleException;
import org.cpnverify.model.Threads;
import org.cpnverify.syntax.InvalidSourceException;

/** Runs work on formulas on a stack that is deep enough for them, and words its refusals. */
final class FormulaWork {
  private FormulaWork() {}

  static <T> T call(Supplier<T> work) {
    CompletableFuture<T> result =
        CompletableFuture.supplyAsync(
            work, task -> Threads.join(Threads.start("cpn-formula", task)));
    try {
      return result.join();
    } catch (CompletionException wrapper) {
      Throwable cause = wrapper.getCause();
      if (cause instanceof InvalidSourceException invalid) {
        throw CpnException.of(invalid.diagnostics());
      } else if (cause instanceof InexpressibleException refusal) {
        throw CpnException.of(List.of(refusal.diagnostic()));
      }
      throw cause instanceof RuntimeException unchecked ? unchecked : wrapper;
    }
  }
}
