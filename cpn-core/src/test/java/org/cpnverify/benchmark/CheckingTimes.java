package org.cpnverify.benchmark;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cpnverify.benchmark.Checker.Outcome;
import org.cpnverify.benchmark.Workloads.Workload;
import org.cpnverify.model.Net;

/**
 * Checking time against the quantified baseline. Each measurement has a JVM of its own, because
 * Z3's global parameters and the JIT compiler's work would carry over from one side to the other.
 */
final class CheckingTimes {
  private static final double WARM_UP_SECONDS = 5;
  private static final int MOST_PASSES = 30;
  private static final String COLD = "cold\t";
  private static final String WARM = "warm\t";
  private static final String LEMMA = "lemma\t";

  private CheckingTimes() {}

  private enum Side {
    BASELINE,
    ONE_THREAD,
    ALL_CORES;

    Checker open() {
      return switch (this) {
        case BASELINE -> new QuantifiedBaseline();
        case ONE_THREAD -> new Ours(1);
        case ALL_CORES -> new Ours(Ours.ALL_CORES);
      };
    }
  }

  static void print(Workloads workloads, int repeats, PrintStream out)
      throws IOException, InterruptedException {
    Table table =
        new Table(
            out,
            "Checking time against the quantified baseline",
            List.of(
                "nets",
                "lemmas",
                "baseline undecided",
                "JVM",
                "baseline",
                "ours, one thread",
                "speed-up",
                "ours, all cores",
                "speed-up"));
    for (Workload workload :
        List.of(workloads.caseStudies(), workloads.stages(20), workloads.registeredReaders())) {
      compare(workload, repeats, table);
    }
  }

  private static void compare(Workload workload, int repeats, Table table)
      throws IOException, InterruptedException {
    Map<Side, Times> cold = new EnumMap<>(Side.class);
    Map<Side, Times> warm = new EnumMap<>(Side.class);
    Map<Side, Map<String, Outcome>> outcomes = new EnumMap<>(Side.class);
    for (int round = 0; round < repeats; round++) {
      for (Side side : Side.values()) {
        List<String> arguments = List.of(side.name(), workload.folder().toString());
        String output =
            Execution.of(Execution.java(CheckingTimes.class, arguments), Execution.PATIENCE)
                .orThrow()
                .output();
        cold.computeIfAbsent(side, s -> new Times()).add(seconds(COLD, output));
        warm.computeIfAbsent(side, s -> new Times()).add(seconds(WARM, output));
        outcomes.put(side, outcomes(output));
      }
      requireAgreement(outcomes.get(Side.BASELINE), outcomes.get(Side.ONE_THREAD));
      requireAgreement(outcomes.get(Side.BASELINE), outcomes.get(Side.ALL_CORES));
    }
    row(table, workload, outcomes.get(Side.BASELINE), "cold", cold);
    row(table, workload, outcomes.get(Side.BASELINE), "warm", warm);
  }

  private static void row(
      Table table,
      Workload workload,
      Map<String, Outcome> outcomes,
      String jvm,
      Map<Side, Times> times) {
    double baseline = times.get(Side.BASELINE).median();
    double oneThread = times.get(Side.ONE_THREAD).median();
    double allCores = times.get(Side.ALL_CORES).median();
    table.row(
        workload.title(),
        Integer.toString(outcomes.size()),
        Integer.toString(Collections.frequency(outcomes.values(), Outcome.UNDECIDED)),
        jvm,
        Table.seconds(baseline),
        Table.seconds(oneThread),
        Table.ratio(baseline / oneThread),
        Table.seconds(allCores),
        Table.ratio(baseline / allCores));
  }

  /** The baseline may give up on a lemma; otherwise the two sides must say the same of it. */
  static void requireAgreement(Map<String, Outcome> baseline, Map<String, Outcome> ours) {
    if (!baseline.keySet().equals(ours.keySet())) {
      throw new IllegalStateException("the two sides checked different lemmas");
    }
    ours.forEach(
        (lemma, outcome) -> {
          Outcome other = baseline.get(lemma);
          if (outcome == Outcome.UNDECIDED || (other != Outcome.UNDECIDED && other != outcome)) {
            throw new IllegalStateException(lemma + ": " + outcome + ", baseline " + other);
          }
        });
  }

  private static List<String> values(String prefix, String output) {
    return output
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .toList();
  }

  private static double seconds(String prefix, String output) {
    return Double.parseDouble(values(prefix, output).get(0));
  }

  private static Map<String, Outcome> outcomes(String output) {
    Map<String, Outcome> outcomes = new TreeMap<>();
    for (String line : values(LEMMA, output)) {
      String[] fields = line.split("\t", 2);
      outcomes.put(fields[1], Outcome.valueOf(fields[0]));
    }
    return outcomes;
  }

  /** The measuring JVM: takes a side and a folder, and prints its first pass and its last. */
  public static void main(String[] arguments) throws IOException {
    Side side = Side.valueOf(arguments[0]);
    List<Net> nets =
        NetFiles.under(Path.of(arguments[1])).stream().map(n -> n.read().orElseThrow()).toList();
    Pass pass = Pass.of(side::open, nets);
    System.out.println(COLD + pass.seconds());
    double spent = pass.seconds();
    for (int passes = 1; passes < MOST_PASSES && spent < WARM_UP_SECONDS; passes++) {
      pass = Pass.of(side::open, nets);
      spent += pass.seconds();
    }
    System.out.println(WARM + pass.seconds());
    pass.outcomes().forEach((lemma, outcome) -> System.out.println(LEMMA + outcome + "\t" + lemma));
  }
}
