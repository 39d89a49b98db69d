package org.cpnverify.benchmark;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * What a child process did.
 *
 * @param finished false if it was stopped at its time limit
 * @param seconds wall time, from before it started
 */
record Execution(boolean finished, int status, double seconds, String output) {
  static final Duration PATIENCE = Duration.ofMinutes(30);

  static Execution of(ProcessBuilder command, Duration limit)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile("cpn-benchmark", ".log");
    try {
      long start = System.nanoTime();
      Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      boolean finished = process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
      double seconds = Times.since(start);
      if (!finished) {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
      }
      int status = process.waitFor();
      String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
      return new Execution(finished, status, seconds, output);
    } finally {
      Files.delete(log);
    }
  }

  /** The command for a fresh JVM with this one's class path. */
  static ProcessBuilder java(Class<?> main, List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(arguments);
    return new ProcessBuilder(command);
  }

  /** Stops the benchmark unless the process succeeded: the time of a failure is no result. */
  Execution orThrow() {
    if (!finished || status != 0) {
      throw new IllegalStateException("a measured command failed:\n" + output);
    }
    return this;
  }
}
