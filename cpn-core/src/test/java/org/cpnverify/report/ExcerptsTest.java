package org.cpnverify.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.cpnverify.model.Position;
import org.cpnverify.model.Source;
import org.junit.jupiter.api.Test;

class ExcerptsTest {
  private static List<String> excerpt(String line, int column) {
    return Excerpts.withCaret(new Position(new Source(Path.of("a.cpn"), line), 1, column));
  }

  @Test
  void theCaretAllowsForTabs() {
    assertThat(excerpt("\twhen\tx", 7)).containsExactly("    when    x", "            ^");
  }

  @Test
  void theCaretAllowsForWideAndCombiningCharacters() {
    assertThat(excerpt("锁 e\u0301 x", 6).get(1)).isEqualTo("     ^");
  }

  @Test
  void aLongLineIsCutAroundTheCaret() {
    List<String> lines = excerpt("a".repeat(50_000) + "X" + "b".repeat(50_000), 50_001);

    assertThat(lines.get(0)).hasSizeLessThan(130).startsWith("...a").endsWith("b...");
    assertThat(lines.get(1).indexOf('^')).isEqualTo(lines.get(0).indexOf('X'));
  }

  @Test
  void theCaretMayFollowTheEndOfTheLine() {
    assertThat(excerpt("place", 9)).containsExactly("place", "     ^");
  }

  @Test
  void anEmptyLineIsNotShown() {
    assertThat(excerpt("", 1)).isEmpty();
  }
}
