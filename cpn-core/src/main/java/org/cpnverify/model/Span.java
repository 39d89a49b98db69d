package org.cpnverify.model;

import com.google.common.base.CharMatcher;
import java.util.List;
import java.util.regex.Pattern;

/** The characters of a source from {@code start} up to but not including {@code end}. */
public record Span(Source source, int start, int end) {
  private static final Pattern COMMENT = Pattern.compile("(?s)//[^\n]*|/\\*.*?\\*/");

  /** Its text on one line, without comments. */
  public String text() {
    return oneLine(characters());
  }

  /** Its lines, without comments, indentation or blank lines. */
  public List<String> lines() {
    return withoutComments(characters())
        .lines()
        .map(Span::oneLine)
        .filter(line -> !line.isEmpty())
        .toList();
  }

  String characters() {
    return source.text().substring(start, end);
  }

  static String oneLine(String text) {
    return CharMatcher.whitespace().collapseFrom(withoutComments(text), ' ').strip();
  }

  private static String withoutComments(String text) {
    return text.indexOf('/') < 0 ? text : COMMENT.matcher(text).replaceAll(" ");
  }
}
