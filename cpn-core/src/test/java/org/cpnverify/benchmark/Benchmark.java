package org.cpnverify.benchmark;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Prints the tables of docs/benchmark.md. It runs in cpn-core, started by src/benchmark/run. */
public final class Benchmark {
  private static final List<String> SECTIONS =
      List.of(
          "builds",
          "growth",
          "baseline",
          "bounded",
          "processes",
          "inference",
          "progress",
          "cache",
          "recording",
          "alarms");
  private static final String USAGE =
      "usage: src/benchmark/run [--repeats=N] [--limit=SECONDS] [--against=COMMAND]... [SECTION | FOLDER]...\n"
          + "sections: "
          + String.join(", ", SECTIONS);

  /** Where the user typed the command; folders and other commands are relative to it. */
  private final Path caller = Path.of(System.getProperty("benchmark.caller", "."));

  private final List<String> parts = new ArrayList<>();
  private final List<String> others = new ArrayList<>();
  private int repeats = 5;
  private Duration limit = Ours.INFERENCE_LIMIT;

  Benchmark(List<String> arguments) throws IOException {
    for (String argument : arguments) {
      String value = argument.substring(argument.indexOf('=') + 1);
      if (argument.matches("--repeats=[1-9]\\d{0,3}")) {
        repeats = Integer.parseInt(value);
      } else if (argument.matches("--limit=[1-9]\\d{0,4}")) {
        limit = Duration.ofSeconds(Integer.parseInt(value));
      } else if (argument.startsWith("--against=")) {
        others.add(value);
      } else if (SECTIONS.contains(argument) || hasNets(caller.resolve(argument))) {
        parts.add(argument);
      } else {
        throw new IllegalArgumentException(
            argument + " is not an option, a section or a folder with .cpn files");
      }
    }
    if ((!others.isEmpty() || !limit.equals(Ours.INFERENCE_LIMIT)) && SECTIONS.containsAll(parts)) {
      throw new IllegalArgumentException("--against and --limit need a folder of nets");
    }
  }

  private static boolean hasNets(Path folder) throws IOException {
    return Files.isDirectory(folder) && !NetFiles.under(folder).isEmpty();
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Benchmark benchmark;
    try {
      benchmark = new Benchmark(List.of(arguments));
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage() + "\n" + USAGE);
      System.exit(2);
      return;
    }
    Path scratch = Files.createTempDirectory("cpn-benchmark");
    try {
      benchmark.print(new Workloads(scratch), System.out);
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  void print(Workloads workloads, PrintStream out) throws IOException, InterruptedException {
    out.printf(
        "%s on %s, %s cores, Java %s, %s repeats.%n",
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Ours.ALL_CORES,
        System.getProperty("java.version"),
        repeats);
    for (String part : parts.isEmpty() ? SECTIONS : parts) {
      switch (part) {
        case "builds" -> new BuildTimes(workloads, repeats, out).againstEmptyBuild();
        case "growth" -> new BuildTimes(workloads, repeats, out).growth();
        case "baseline" -> CheckingTimes.print(workloads, repeats, out);
        case "bounded" -> BoundedTimes.print(repeats, out);
        case "processes" -> ProcessTimes.print(workloads, repeats, out);
        case "inference" -> InferenceTimes.printExamples(workloads, out);
        case "cache" -> new BuildTimes(workloads, repeats, out).secondBuild();
        case "recording" -> RecordingTimes.print(repeats, out);
        case "alarms" -> RecordingTimes.printFalseAlarms(out);
        case "progress" -> InferenceTimes.printProgress(workloads, out);
        default -> InferenceTimes.printFolder(caller.resolve(part), others, limit, caller, out);
      }
    }
  }
}
