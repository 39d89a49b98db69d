package org.cpnverify.benchmark;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.cpnverify.model.Net;
import org.cpnverify.syntax.NetReader;

/**
 * The files of one net.
 *
 * @param files its model, and then its specs
 */
record NetFiles(List<Path> files) {
  /** The nets in a folder and below it, by path. */
  static List<NetFiles> under(Path folder) throws IOException {
    List<Path> specs = find(folder, ".cml");
    List<NetFiles> nets = new ArrayList<>();
    for (Path model : find(folder, ".cpn")) {
      List<Path> files = new ArrayList<>(List.of(model));
      Optional<String> name = netName(model);
      for (Path spec : specs) {
        if (netName(spec).equals(name)) {
          files.add(spec);
        }
      }
      nets.add(new NetFiles(files));
    }
    return nets;
  }

  private static List<Path> find(Path folder, String extension) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(extension))
          .sorted()
          .toList();
    }
  }

  private static Optional<String> netName(Path file) {
    return NetReader.netName(file, StandardCharsets.UTF_8);
  }

  /** The name of the model's file, less the extension. */
  String baseName() {
    String name = files.get(0).getFileName().toString();
    return name.substring(0, name.lastIndexOf('.'));
  }

  /** Empty if the files do not compile. */
  Optional<Net> read() {
    return NetReader.read(files, StandardCharsets.UTF_8).get(0).net();
  }
}
