package org.cpnverify.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cpnverify.model.Check;
import org.cpnverify.model.Net;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.Verdict;
import org.cpnverify.verify.Verifier;

/** One process's try at the safety and progress properties of one net, with its wall time. */
record Attempt(Answer answer, double seconds) {
  private static final Pattern SAFE = Pattern.compile("\\bSAFE\\b");
  private static final Pattern UNSAFE = Pattern.compile("\\bUNSAFE\\b");

  /** What came of it. */
  enum Answer {
    SAFE,
    UNSAFE,
    UNDECIDED,
    ERROR;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Runs this verifier in a fresh JVM, which is stopped if it long outlives its own limit. */
  static Attempt ours(NetFiles net, Duration limit) throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(List.of(limit.toString()));
    net.files().forEach(file -> arguments.add(file.toString()));
    Execution execution =
        Execution.of(Execution.java(Attempt.class, arguments), limit.multipliedBy(3));
    return execution.finished() && execution.status() != 0
        ? new Attempt(Answer.ERROR, execution.seconds())
        : of(execution);
  }

  /** Runs a shell command, which is given the net's base name as {@code $1}. */
  static Attempt theirs(String command, NetFiles net, Path directory, Duration limit)
      throws IOException, InterruptedException {
    ProcessBuilder shell = new ProcessBuilder("sh", "-c", command, "sh", net.baseName());
    return of(Execution.of(shell.directory(directory.toFile()), limit));
  }

  static Attempt of(Execution execution) {
    boolean safe = SAFE.matcher(execution.output()).find();
    boolean unsafe = UNSAFE.matcher(execution.output()).find();
    if (!execution.finished() || safe == unsafe) {
      return new Attempt(Answer.UNDECIDED, execution.seconds());
    }
    return new Attempt(safe ? Answer.SAFE : Answer.UNSAFE, execution.seconds());
  }

  boolean decided() {
    return answer == Answer.SAFE || answer == Answer.UNSAFE;
  }

  @Override
  public String toString() {
    return answer + ", " + Table.seconds(seconds);
  }

  /**
   * The measured JVM: takes the limit of inference and the files of a net, and prints the answer.
   */
  public static void main(String[] arguments) {
    try (Verifier verifier = Ours.verifier(Ours.ALL_CORES, Duration.parse(arguments[0]))) {
      Net net =
          new NetFiles(Stream.of(arguments).skip(1).map(Path::of).toList()).read().orElseThrow();
      System.out.println(answer(verifier.verify(List.of(net)).get(0).lemmas()).name());
    }
  }

  private static Answer answer(List<LemmaResult> lemmas) {
    List<Verdict> verdicts =
        lemmas.stream()
            .filter(result -> isProperty(result.lemma().check()))
            .map(LemmaResult::verdict)
            .toList();
    if (verdicts.contains(Verdict.VIOLATED)) {
      return Answer.UNSAFE;
    }
    boolean proved = !verdicts.isEmpty() && verdicts.stream().allMatch(Verdict.PASSED::equals);
    return proved ? Answer.SAFE : Answer.UNDECIDED;
  }

  private static boolean isProperty(Optional<Check> check) {
    return check
        .filter(
            one ->
                one instanceof Check.Safety
                    || one instanceof Check.Progress
                    || one instanceof Check.Eventually)
        .isPresent();
  }
}
