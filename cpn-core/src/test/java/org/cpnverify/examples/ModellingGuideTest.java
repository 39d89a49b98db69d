package org.cpnverify.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds docs/modelling.md to the example files, which other tests verify. */
class ModellingGuideTest {
  private static final String GUIDE = Example.text(Example.ROOT.resolve("docs/modelling.md"));
  private static final String SOURCES = "../examples/src/main/cpn/";
  private static final Pattern LINK = Pattern.compile(Pattern.quote(SOURCES) + "(\\S+)\\.cpn\\)");
  private static final Pattern SNIPPET = Pattern.compile("```cpn\n(.*?)```", Pattern.DOTALL);

  @Test
  void eachSnippetIsPartOfTheExampleLinkedLastBeforeIt() {
    List<MatchResult> snippets = SNIPPET.matcher(GUIDE).results().toList();

    assertThat(snippets).isNotEmpty();
    for (MatchResult snippet : snippets) {
      List<String> linked = linkedExamples(GUIDE.substring(0, snippet.start()));
      Example example = Example.named(linked.get(linked.size() - 1));
      assertThat(withoutComments(example.model() + example.spec()))
          .contains(withoutComments(snippet.group(1)));
    }
  }

  @Test
  void linksToEveryExample() {
    assertThat(linkedExamples(GUIDE))
        .hasSameElementsAs(Example.all().stream().map(Example::name).toList());
  }

  private static List<String> linkedExamples(String text) {
    return LINK.matcher(text).results().map(link -> link.group(1)).toList();
  }

  private static String withoutComments(String source) {
    return source.replaceAll("//.*", "").replaceAll("\\s+", " ").strip();
  }
}
