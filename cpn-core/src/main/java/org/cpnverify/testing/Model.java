package org.cpnverify.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpnverify.Cpn;
import org.cpnverify.LemmaReport;
import org.cpnverify.NetRun;
import org.cpnverify.Options;
import org.cpnverify.Results;
import org.cpnverify.conform.Setup;
import org.cpnverify.conform.SetupException;
import org.cpnverify.explain.Words;
import org.cpnverify.report.PlainText;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.syntax.Reading;
import org.jspecify.annotations.Nullable;

/**
 * A net, with the one instance of it that some Java code stands for. It is immutable: each method
 * that says more of it returns a new model, so one may be shared between tests and threads.
 *
 * <pre>{@code
 * Model model = Model.load("Semaphore").with("limit", 2).tokens("idle", 4).hide("look", "retry");
 * }</pre>
 *
 * <p>A Bool is a {@code Boolean} here, a number is any {@code Number}, a member of an enum is a
 * Java enum's constant or a {@code String} of the same name, and a value of an opaque type is any
 * object, compared by {@code equals}.
 */
public final class Model {
  private static final Path SOURCES = Path.of("src", "main", "cpn");

  private final List<Path> files;
  private final Setup setup;

  private Model(List<Path> files, Setup setup) {
    this.files = files;
    this.setup = setup;
  }

  /**
   * Reads a net from {@code src/main/cpn} in the working directory, which under Maven is the
   * module's.
   *
   * @param name the name after {@code net}
   * @return the model
   * @throws IllegalArgumentException if there is no such net, or its files have errors
   */
  public static Model load(String name) {
    return load(SOURCES, name);
  }

  /**
   * Reads a net from a folder. Its files are UTF-8, unless their bytes show another encoding.
   *
   * @param folder it is searched at any depth, and errors in the files of other nets do not matter
   * @param name the name after {@code net}
   * @return the model
   * @throws IllegalArgumentException if there is no such net, or its files have errors
   */
  public static Model load(Path folder, String name) {
    Map<Optional<String>, List<Path>> byNet =
        sourcesIn(folder).stream()
            .collect(Collectors.groupingBy(file -> NetReader.netName(file, UTF_8)));
    List<Path> files = byNet.get(Optional.of(name));
    if (files != null) {
      return new Model(files, new Setup(NetReader.read(files, UTF_8).get(0)));
    }
    List<String> others = byNet.keySet().stream().flatMap(Optional::stream).sorted().toList();
    List<String> lines = new ArrayList<>();
    lines.add(
        "there is no net "
            + name
            + " in "
            + folder.toAbsolutePath()
            + (others.isEmpty() ? "" : "; the nets are " + Words.list(others, 20)));
    for (Reading nameless :
        NetReader.read(byNet.getOrDefault(Optional.empty(), List.of()), UTF_8)) {
      nameless.errors().forEach(error -> lines.add(PlainText.of(error)));
    }
    throw new SetupException(String.join("\n", lines));
  }

  private static List<Path> sourcesIn(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new SetupException("there is no folder " + folder.toAbsolutePath());
    }
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(
              file -> String.valueOf(file.getFileName()).matches("(?is)[^.].*\\.(cpn|cml)"))
          .filter(Files::isRegularFile)
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Model changed(Consumer<Setup> change) {
    Setup copy = setup.copy();
    change.accept(copy);
    return new Model(files, copy);
  }

  /**
   * Gives a constant its value, or a variable its value at the start. A constant needs one unless
   * the axioms allow only one. A variable without one starts as plainly as {@code init} allows.
   *
   * @param name that of the constant or the variable
   * @param value it must fit the axioms and {@code init}
   * @return the new model
   */
  public Model with(String name, @Nullable Object value) {
    return changed(copy -> copy.setValue(name, value));
  }

  /**
   * Says how many tokens start in a place. Without that, it has the fewest that {@code init}
   * allows.
   *
   * @param place a place, or a process for its instances
   * @param count up to 10,000
   * @return the new model
   */
  public Model tokens(String place, int count) {
    return changed(copy -> copy.setTokens(place, count));
  }

  /**
   * Says which tokens start in a place.
   *
   * @param place a place, or a process for its instances
   * @param colors for each token, its colors or the parameters of its process by their names. Those
   *     that are left out start as plainly as {@code init} allows.
   * @return the new model
   */
  public Model tokens(String place, List<? extends Map<String, ?>> colors) {
    return changed(copy -> copy.setTokens(place, colors));
  }

  /**
   * Lists all the values of an opaque type. Without that it has infinitely many, and a driver makes
   * up strings such as {@code Key#1}.
   *
   * @param type the name after {@code type}
   * @param values at least one, and no two equal
   * @return the new model
   */
  public Model values(String type, Object... values) {
    return changed(copy -> copy.setElements(type, List.of(values)));
  }

  /**
   * Gives a function its meaning, or a map its entries at the start.
   *
   * @param name that of the function or the map
   * @param function from the arguments, as {@link Step#get(String)} would give them, to the result
   * @return the new model
   */
  public Model function(String name, Function<List<Object>, ?> function) {
    return changed(copy -> copy.setFunction(name, function));
  }

  /**
   * Names steps that the code takes by itself, with no call of their own. The net may take them at
   * any time.
   *
   * @param steps transitions, methods, labels or whole processes
   * @return the new model
   */
  public Model hide(String... steps) {
    return changed(copy -> copy.hide(List.of(steps)));
  }

  /**
   * Says that the tokens in some places are the threads that call the code, and that all others
   * belong to the code. Each thread then keeps to one token, as it does to an instance of a
   * process. And a driver makes an attempt even when tokens of the code are missing, as from an
   * empty pool.
   *
   * @param places where those tokens start; none if the net has no token for a thread
   * @return the new model
   */
  public Model callers(String... places) {
    return changed(copy -> copy.setCallers(List.of(places)));
  }

  /**
   * Sets how long a search may take, and how long the code may hang before a test fails.
   *
   * @param timeout by default 30 seconds
   * @return the new model
   */
  public Model timeout(Duration timeout) {
    return changed(copy -> copy.setTimeout(timeout));
  }

  /**
   * Begins a test in which runs of the net call the code.
   *
   * @param <T> the class under test
   * @param factory makes a new object for each run
   * @return a driver to which no step is bound yet
   */
  public <T> Driver<T> drive(Callable<? extends T> factory) {
    return driveFrom(start -> factory.call());
  }

  /**
   * As {@link #drive}, for code that is made from the constants and the first marking. A
   * counterexample has its own.
   *
   * @param <T> the class under test
   * @param factory makes a new object for each run
   * @return a driver to which no step is bound yet
   */
  public <T> Driver<T> driveFrom(Driver.Probe<Step, ? extends T> factory) {
    return new Driver<>(setup, factory);
  }

  /** {@return a new recording, which checks its calls when it is closed} */
  public Recording record() {
    return new Recording(setup);
  }

  /**
   * Verifies one lemma as a build with the default options does, whatever this model says of the
   * instance. That loads the solver.
   *
   * @param lemma its name in the build's report, such as {@code mutex always holds}
   * @return the run that its explanation shows
   * @throws IllegalArgumentException if there is no such lemma, or if it shows no run
   */
  public NetRun counterexample(String lemma) {
    Results results =
        Cpn.verify(Options.builder().lemmas((net, name) -> name.equals(lemma)).build(), files);
    LemmaReport report =
        results.nets().stream()
            .flatMap(net -> net.lemmas().stream())
            .findFirst()
            .orElseThrow(() -> new SetupException(setup.name() + " has no lemma '" + lemma + "'"));
    return report
        .run()
        .orElseThrow(
            () ->
                new SetupException(
                    "'" + lemma + "' shows no run: its outcome is " + report.outcome()));
  }

  @Override
  public String toString() {
    return setup.name();
  }
}
