package org.cpnverify.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;

/** Models of nets that are written in the test. */
abstract class WithModels {
  static final Path EXAMPLES = Path.of("../examples/src/main/cpn");

  @TempDir Path folder;

  Model model(String text) {
    try {
      Path own = Files.createTempDirectory(folder, "net");
      Files.writeString(own.resolve("net.cpn"), text);
      return Model.load(own, text.strip().split("\\s+", 3)[1]);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Model semaphore() {
    return Model.load(EXAMPLES, "Semaphore")
        .with("limit", 2)
        .tokens("idle", 4)
        .hide("look", "retry");
  }

  /** The message of the failure, which must not be an undecided one. */
  static String failure(ThrowingCallable check) {
    AssertionError error = catchThrowableOfType(AssertionError.class, check);
    assertThat(error).as("the failure").isNotNull();
    return error.getMessage();
  }

  /** Records the calls of one thread, and checks them. */
  static void record(Model model, Recording.Body body) {
    try (Recording run = model.record()) {
      run.threads(1, body);
    }
  }
}
