package org.cpnverify;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpnverify.model.Check;
import org.cpnverify.model.Source;
import org.cpnverify.report.ConsoleReport;
import org.cpnverify.report.GeneratedSpec;
import org.cpnverify.report.ReportFiles;
import org.cpnverify.report.Totals;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.verify.LemmaResult;
import org.cpnverify.verify.NetResult;
import org.cpnverify.verify.Verdict;

/** One call of {@link Cpn#writeInvariants}. */
final class InvariantWriter {
  private final Options options;
  private final ListMultimap<String, Path> filesByNet = ArrayListMultimap.create();

  private InvariantWriter(Options options, List<Path> files) {
    this.options = options;
    for (Path file : files) {
      NetReader.netName(file, options.encoding()).ifPresent(net -> filesByNet.put(net, file));
    }
  }

  /** The result of each net, as its sources stand afterwards if it passed. */
  static List<NetResult> run(Options given, List<Path> files) throws IOException {
    // A lemma that is left out may need the invariants that would be replaced.
    Options options = given.toBuilder().lemmas((net, lemma) -> true).build();
    InvariantWriter writer = new InvariantWriter(options, files);
    List<NetResult> results = new ArrayList<>();
    for (NetResult asItStands : verify(options, files, List.of())) {
      results.add(writer.update(asItStands));
    }
    ReportFiles none = new ReportFiles(List.of(), null, Map.of(), List.of());
    Reporting.print(ConsoleReport.lines(results, none), options.log());
    return results;
  }

  private NetResult update(NetResult asItStands) throws IOException {
    String name = asItStands.name();
    List<Path> users = new ArrayList<>(filesByNet.get(name));
    Optional<GeneratedSpec> old =
        users.stream().flatMap(file -> GeneratedSpec.read(file, name).stream()).findFirst();
    old.ifPresent(spec -> users.removeIf(spec.file()::equals));
    boolean isStale = old.isPresent() && !users.isEmpty() && mayBeAtFault(old.get(), asItStands);
    NetResult result = isStale ? verify(options, users, List.of()).get(0) : asItStands;
    if (!Totals.of(result).passed() || (!isStale && result.inferred().isEmpty())) {
      return result;
    }
    Path netFile = result.net().orElseThrow().position().source().path();
    GeneratedSpec start = old.orElseGet(() -> GeneratedSpec.beside(netFile, name));
    GeneratedSpec spec = (isStale ? start.cleared() : start).plus(result.inferred().orElse(""));

    NetResult next = withoutSearch(result, users, new Source(spec.file(), spec.text()));
    if (Totals.of(next).passed()) {
      spec.save(options.encoding());
      String done = spec.declarations().isEmpty() ? "no longer needs " : "wrote its invariants to ";
      options.log().info(name + ": " + done + spec.file());
    } else {
      options
          .log()
          .error(name + ": written out, its invariants would not pass, so nothing is written");
    }
    return next;
  }

  /**
   * Verifies a net that has passed once more, with a draft of its invariants and no inference. No
   * source can hold the whole proof of an {@code eventually}, so those keep the results that they
   * have.
   */
  private NetResult withoutSearch(NetResult passed, List<Path> files, Source draft) {
    List<LemmaResult> ranked =
        passed.lemmas().stream()
            .filter(each -> each.lemma().check().orElse(null) instanceof Check.Eventually)
            .toList();
    Set<String> names =
        ranked.stream().map(each -> each.lemma().name()).collect(Collectors.toSet());
    Options plain =
        options.toBuilder()
            .withoutInference()
            .lemmas((net, lemma) -> !names.contains(lemma))
            .build();
    NetResult next = verify(plain, files, List.of(draft)).get(0);
    return new NetResult(
        next.name(),
        next.net(),
        Stream.concat(next.lemmas().stream(), ranked.stream()).toList(),
        next.warnings(),
        next.standing(),
        next.inferred());
  }

  private static boolean mayBeAtFault(GeneratedSpec spec, NetResult result) {
    return result.net().isEmpty()
        || result.lemmas().stream()
            .filter(lemma -> lemma.verdict() != Verdict.PASSED)
            .anyMatch(lemma -> lemma.lemma().position().source().path().equals(spec.file()));
  }

  private static List<NetResult> verify(Options options, List<Path> files, List<Source> drafts) {
    return Verification.run(
        options, () -> NetReader.read(files, options.encoding(), drafts), net -> {});
  }
}
