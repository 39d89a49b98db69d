package org.cpnverify.benchmark;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cpnverify.benchmark.Attempt.Answer;
import org.cpnverify.examples.Bug;
import org.cpnverify.examples.Example;

/** Verdicts and times of nets that need inference, each tried once in a fresh process. */
final class InferenceTimes {
  private final Table table;
  private final Duration limit;
  private final List<List<Attempt>> rows = new ArrayList<>();

  private InferenceTimes(PrintStream out, String title) {
    this(out, title, List.of(), Ours.INFERENCE_LIMIT);
  }

  private InferenceTimes(PrintStream out, String title, List<String> others, Duration limit) {
    this.limit = limit;
    List<String> columns = new ArrayList<>(List.of("net", "ours"));
    others.forEach(command -> columns.add("`" + command + "`"));
    table = new Table(out, title, columns);
  }

  static void printExamples(Workloads workloads, PrintStream out)
      throws IOException, InterruptedException {
    InferenceTimes sound = new InferenceTimes(out, "Examples without their invariants");
    for (Example example : Example.all()) {
      sound.add(example.name(), List.of(attempt(workloads, example.unaided(), Answer.SAFE)));
    }
    sound.totals();
    InferenceTimes broken = new InferenceTimes(out, "Broken examples");
    for (Bug bug : Bug.all()) {
      broken.add(
          bug.toString(), List.of(attempt(workloads, bug.example().unaided(), Answer.UNSAFE)));
    }
    broken.totals();
  }

  static void printProgress(Workloads workloads, PrintStream out)
      throws IOException, InterruptedException {
    InferenceTimes sound = new InferenceTimes(out, "Examples of progress");
    for (Example example : Example.in("progress")) {
      sound.add(example.name(), List.of(attempt(workloads, example, Answer.SAFE)));
    }
    sound.totals();
    InferenceTimes broken = new InferenceTimes(out, "Examples that hang");
    for (Bug bug : Bug.in("progress")) {
      broken.add(bug.toString(), List.of(attempt(workloads, bug.example(), Answer.UNSAFE)));
    }
    broken.totals();
  }

  private static Attempt attempt(Workloads workloads, Example example, Answer truth)
      throws IOException, InterruptedException {
    Path folder = workloads.ofExamples(example.name(), List.of(example)).folder();
    Attempt attempt = Attempt.ours(NetFiles.under(folder).get(0), Ours.INFERENCE_LIMIT);
    if (attempt.decided() && attempt.answer() != truth) {
      throw new IllegalStateException("wrong verdict on " + example + ": " + attempt);
    }
    return attempt;
  }

  /** Tries each net in the folder, and then the other commands, which run in {@code directory}. */
  static void printFolder(
      Path folder, List<String> others, Duration limit, Path directory, PrintStream out)
      throws IOException, InterruptedException {
    InferenceTimes times =
        new InferenceTimes(out, "Nets in " + folder.getFileName(), others, limit);
    for (NetFiles net : NetFiles.under(folder)) {
      List<Attempt> attempts = new ArrayList<>(List.of(Attempt.ours(net, limit)));
      for (String command : others) {
        attempts.add(Attempt.theirs(command, net, directory, limit));
      }
      times.add(net.baseName(), attempts);
    }
    times.totals();
    if (others.size() > 1) {
      long decided =
          times.rows.stream().filter(r -> r.stream().skip(1).anyMatch(Attempt::decided)).count();
      out.println("\nDecided by at least one of the other commands: " + decided);
    }
  }

  private void add(String name, List<Attempt> attempts) {
    rows.add(attempts);
    boolean conflict =
        attempts.stream().filter(Attempt::decided).map(Attempt::answer).distinct().count() > 1;
    List<String> cells = new ArrayList<>(List.of(conflict ? name + " **(conflict)**" : name));
    attempts.forEach(attempt -> cells.add(attempt.toString()));
    table.row(cells);
  }

  private void totals() {
    long seconds = limit.toSeconds();
    count("safe", attempt -> attempt.answer() == Answer.SAFE);
    count("unsafe", attempt -> attempt.answer() == Answer.UNSAFE);
    count("decided", Attempt::decided);
    count(
        "decided within " + seconds + " s of wall time",
        a -> a.decided() && a.seconds() <= seconds);
    total("total time", all -> Table.seconds(all.stream().mapToDouble(Attempt::seconds).sum()));
  }

  private void count(String label, Predicate<Attempt> test) {
    total(label, all -> all.stream().filter(test).count() + " of " + all.size());
  }

  private void total(String label, Function<List<Attempt>, String> summary) {
    List<String> cells = new ArrayList<>(List.of("**" + label + "**"));
    for (int i = 0; i < rows.get(0).size(); i++) {
      int column = i;
      cells.add(summary.apply(rows.stream().map(row -> row.get(column)).toList()));
    }
    table.row(cells);
  }
}
