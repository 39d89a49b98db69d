package org.cpnverify.maven;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** A Java agent that lists, as Maven ends, the live threads which the plugin started. */
public final class ThreadCensus {
  private ThreadCensus() {}

  /** Writes the agent's jar, for {@code -javaagent:JAR=FILE}. */
  public static void writeAgent(Path jar) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", ThreadCensus.class.getName());
    String entry = ThreadCensus.class.getName().replace('.', '/') + ".class";
    try (var out = new JarOutputStream(Files.newOutputStream(jar), manifest);
        var bytes = ThreadCensus.class.getResourceAsStream("/" + entry)) {
      out.putNextEntry(new JarEntry(entry));
      bytes.transferTo(out);
    }
  }

  public static void premain(String file) {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> write(Path.of(file))));
  }

  /** A thread inherits its context class loader, which is the plugin's realm while a goal runs. */
  private static void write(Path file) {
    List<String> names =
        Thread.getAllStackTraces().keySet().stream()
            .filter(t -> String.valueOf(t.getContextClassLoader()).contains("cpn-maven-plugin"))
            .map(Thread::getName)
            .toList();
    try {
      Files.write(file, names);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
