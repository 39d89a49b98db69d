package org.cpnverify.maven;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Applies {@code includes} and {@code excludes} without parting a net from its specs by accident: a
 * spec cannot be read without its net, and a net without its specs would pass unchecked.
 *
 * <ul>
 *   <li>An excluded file is never read, and an excluded net takes its specs with it.
 *   <li>An included spec brings its net.
 *   <li>An included net brings all its specs, unless the includes pick some of them.
 * </ul>
 */
final class FileFilter {
  private final List<String> includes;
  private final List<String> excludes;
  private final Function<Path, Optional<String>> netName;

  /** {@code netName} gives the net that a file declares or specifies, if that can be read. */
  FileFilter(
      List<String> includes, List<String> excludes, Function<Path, Optional<String>> netName) {
    this.includes = includes;
    this.excludes = excludes;
    this.netName = netName;
  }

  /** The files to read, in the order given. */
  List<SourceFile> select(List<SourceFile> files) {
    Set<SourceFile> selected = new HashSet<>();
    Map<String, List<SourceFile>> byNet = new LinkedHashMap<>();
    for (SourceFile file : files) {
      Optional<String> net = netName.apply(file.path());
      if (net.isPresent()) {
        byNet.computeIfAbsent(net.get(), name -> new ArrayList<>()).add(file);
      } else if (isIncluded(file) && !file.matches(excludes)) {
        selected.add(file);
      }
    }
    for (List<SourceFile> ofOneNet : byNet.values()) {
      selected.addAll(selectOfOneNet(ofOneNet));
    }
    return files.stream().filter(selected::contains).toList();
  }

  private List<SourceFile> selectOfOneNet(List<SourceFile> files) {
    List<SourceFile> allowed = files.stream().filter(file -> !file.matches(excludes)).toList();
    List<SourceFile> nets = allowed.stream().filter(SourceFile::isNet).toList();
    boolean netIsExcluded = nets.isEmpty() && files.stream().anyMatch(SourceFile::isNet);
    if (netIsExcluded || allowed.stream().noneMatch(this::isIncluded)) {
      return List.of();
    }
    List<SourceFile> selected = new ArrayList<>(includedOrAll(nets));
    selected.addAll(includedOrAll(allowed.stream().filter(SourceFile::isSpec).toList()));
    return selected;
  }

  private List<SourceFile> includedOrAll(List<SourceFile> files) {
    List<SourceFile> included = files.stream().filter(this::isIncluded).toList();
    return included.isEmpty() ? files : included;
  }

  private boolean isIncluded(SourceFile file) {
    return includes.isEmpty() || file.matches(includes);
  }
}
