package org.cpnverify.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class SourceTreeTest {
  @TempDir Path root;

  private void create(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(root.resolve(name).getParent());
      Files.createFile(root.resolve(name));
    }
  }

  private static Stream<String> scan(Path directory) throws IOException {
    return SourceTree.scan(directory).stream().map(SourceFile::name);
  }

  @Test
  void findsSourcesAtAnyDepthInOrderWhateverTheCaseOfTheirExtension() throws IOException {
    create("z.cpn", "my nets/deep/A.CPN", "b.Cml", "notes.txt", "cpn", "folder.cpn/c.cml");
    assertThat(scan(root))
        .containsExactly("b.Cml", "folder.cpn/c.cml", "my nets/deep/A.CPN", "z.cpn");
  }

  @Test
  void passesOverWhatEditorsLeaveBehind() throws IOException {
    create("a.cpn", "._a.cpn", ".#a.cpn", "a.cpn~", ".history/a.cpn");
    assertThat(scan(root)).containsExactly("a.cpn");
    assertThat(scan(root.resolve(".history"))).containsExactly("a.cpn");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void followsLinksButListsNoFileTwice() throws IOException {
    create("nets/a.cpn", "shared/b.cpn");
    Files.createSymbolicLink(root.resolve("nets/linked"), root.resolve("shared"));
    Files.createSymbolicLink(root.resolve("nets/loop"), root.resolve("nets"));
    Files.createSymbolicLink(root.resolve("nets/same.cpn"), root.resolve("nets/a.cpn"));
    Files.createSymbolicLink(root.resolve("nets/broken.cpn"), root.resolve("nowhere"));
    assertThat(scan(root.resolve("nets"))).containsExactly("a.cpn", "broken.cpn", "linked/b.cpn");
  }
}
