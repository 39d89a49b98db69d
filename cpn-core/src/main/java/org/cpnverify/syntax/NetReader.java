package org.cpnverify.syntax;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Net;
import org.cpnverify.model.Source;
import org.cpnverify.model.Threads;

/**
 * Reads the nets of a module. Whatever the files hold, each net comes out as a {@link Reading},
 * sorted by name, and a broken file spoils only the net that it belongs to.
 */
public final class NetReader {
  /**
   * The thread that reads, whose stack holds {@link Limits#NESTING} levels whatever the caller has.
   * An interrupt does not stop it, as the limits keep its work short.
   */
  static final String READER = "cpn-reader";

  private NetReader() {}

  /** Reads files, in {@code encoding} unless their bytes show another. */
  public static List<Reading> read(List<Path> files, Charset encoding) {
    return read(files, encoding, List.of());
  }

  /** Reads files together with texts that are not yet in files. */
  public static List<Reading> read(List<Path> files, Charset encoding, List<Source> drafts) {
    List<SourceFile> sources = new ArrayList<>();
    drafts.forEach(draft -> sources.add(SourceFile.given(draft)));
    for (Path file : new LinkedHashSet<>(files)) {
      sources.add(SourceFile.read(file, encoding));
    }
    return readAll(sources);
  }

  /** Reads texts. One whose path ends in neither .cpn nor .cml is what its first word says. */
  public static List<Reading> read(List<Source> sources) {
    List<SourceFile> files = new ArrayList<>();
    for (Source source : sources) {
      files.add(SourceFile.given(source));
    }
    return readAll(files);
  }

  /** The name after the file's {@code net} or {@code spec}, if one can be read. */
  public static Optional<String> netName(Path file, Charset encoding) {
    Lexeme name = SourceFile.read(file, encoding).net();
    return name == null ? Optional.empty() : Optional.of(name.text());
  }

  /**
   * Reads one net and its specs, for tests and tools.
   *
   * @throws InvalidSourceException if the texts have errors
   */
  public static Net parse(String... texts) {
    List<Source> sources = new ArrayList<>();
    for (String text : texts) {
      boolean spec = SourceFile.given(new Source(Path.of("text"), text)).spec();
      sources.add(
          new Source(Path.of("text" + (sources.size() + 1) + (spec ? ".cml" : ".cpn")), text));
    }
    List<Reading> readings = read(sources);
    List<Diagnostic> errors = new ArrayList<>();
    for (Reading reading : readings) {
      errors.addAll(reading.errors());
    }
    if (!errors.isEmpty()) {
      throw new InvalidSourceException(errors);
    } else if (readings.size() != 1) {
      throw new IllegalArgumentException("expected one net, but found " + readings.size());
    }
    return readings.get(0).net().orElseThrow();
  }

  private static List<Reading> readAll(List<SourceFile> files) {
    Collections.sort(files);
    Set<String> nets = new TreeSet<>();
    for (SourceFile file : files) {
      if (!file.spec() && file.net() != null) {
        nets.add(file.net().text());
      }
    }
    Map<String, List<SourceFile>> groups = new TreeMap<>();
    for (SourceFile file : files) {
      for (String name : owners(file, files, nets)) {
        List<SourceFile> group = groups.getOrDefault(name, new ArrayList<>());
        group.add(file);
        groups.put(name, group);
      }
    }
    return Threads.call(
        READER,
        () -> {
          List<Reading> readings = new ArrayList<>();
          for (Map.Entry<String, List<SourceFile>> group : groups.entrySet()) {
            readings.add(readNet(group.getKey(), group.getValue(), nets));
          }
          return List.copyOf(readings);
        });
  }

  /** The names that a file is reported under. */
  private static Set<String> owners(SourceFile file, List<SourceFile> files, Set<String> nets) {
    if (file.net() != null) {
      return Set.of(file.net().text());
    } else if (!file.spec()) {
      // It is some other net, and must not take over the report of one that has its name.
      return Set.of(nets.contains(file.baseName()) ? file.fileName() : file.baseName());
    }
    // The net beside it would otherwise pass without the checks that were meant for it.
    Set<String> owners = new TreeSet<>(Set.of(file.baseName()));
    for (SourceFile other : files) {
      if (!other.spec() && other.net() != null && other.isTwinOf(file)) {
        owners.add(other.net().text());
      }
    }
    return owners;
  }

  /** Names and types are checked only if all the files parse, or the errors would be guesses. */
  private static Reading readNet(String name, List<SourceFile> files, Set<String> nets) {
    CastNames casts = CastNames.beforeDeclarationsAreKnown();
    Parsed parsed = parse(files, nets, casts);
    if (casts.metDoubt()) {
      List<String> declared = parsed.declarations().globalNames.stream().map(Lexeme::text).toList();
      parsed = parse(files, nets, CastNames.given(declared));
    }
    return parsed.errors().isEmpty()
        ? NetBuilder.read(name, files.get(0).start(), parsed.declarations(), Tracing.NONE)
        : new Reading(name, parsed.errors());
  }

  private record Parsed(Declarations declarations, Errors errors) {}

  private static Parsed parse(List<SourceFile> files, Set<String> nets, CastNames casts) {
    Errors errors = new Errors();
    LimitUsage budget = new LimitUsage();
    Declarations declarations = new Declarations();
    for (SourceFile file : files) {
      if (file.fault() != null) {
        errors.add(file.fault());
      } else {
        checkMembership(file, files.get(0), nets, errors);
        new FileParser(file.source(), budget, casts, declarations).parse(file.spec(), errors);
      }
    }
    return new Parsed(declarations, errors);
  }

  /** Checks that the first of a net's files, and no other, declares it. */
  private static void checkMembership(
      SourceFile file, SourceFile first, Set<String> nets, Errors errors) {
    Lexeme net = file.net();
    if (net == null) {
      return;
    }
    if (first.spec()) {
      errors.add(
          net.position(),
          "there is no net "
              + net
              + " for this spec: no .cpn file starts with 'net "
              + net.text()
              + "'"
              + Spelling.suggestion(net.text(), nets));
    } else if (!file.spec() && file.source() != first.source()) {
      errors.add(
          net.position(),
          "duplicate name: the net " + net + " is already declared in " + first.source().path());
    }
  }
}
