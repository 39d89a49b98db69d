package org.cpnverify.report;

import java.util.List;
import org.cpnverify.model.Position;

/** Shows where in a source something is. */
final class Excerpts {
  private static final int WIDTH = 120;
  private static final int BEFORE_CARET = 60;
  private static final String TAB = "    ";
  private static final String CUT = "...";

  private Excerpts() {}

  /** The form that IDEs turn into a link, and then the message. */
  static String located(Position position, String message) {
    if (position.isGenerated()) {
      return message;
    }
    String path = position.source().path().toAbsolutePath().toString();
    return path + ":[" + position.line() + "," + position.column() + "] " + message;
  }

  /** The source line, cut down around the column if it is long, and a caret under the column. */
  static List<String> withCaret(Position position) {
    String line = position.source().line(position.line());
    if (line.isBlank()) {
      return List.of();
    }
    int[] points = line.codePoints().toArray();
    int caret = Math.max(0, Math.min(position.column() - 1, points.length));
    int from = points.length <= WIDTH ? 0 : Math.max(0, caret - BEFORE_CARET);
    int to = Math.min(points.length, from + WIDTH);
    String before = (from > 0 ? CUT : "") + visible(points, from, caret);
    String after = visible(points, caret, to) + (to < points.length ? CUT : "");
    return List.of((before + after).stripTrailing(), " ".repeat(width(before)) + "^");
  }

  private static String visible(int[] points, int from, int to) {
    return PlainText.printable(new String(points, from, to - from).replace("\t", TAB));
  }

  /** How many cells of a terminal the text fills. */
  private static int width(String text) {
    return text.codePoints().map(Excerpts::width).sum();
  }

  private static int width(int point) {
    int type = Character.getType(point);
    if (type == Character.NON_SPACING_MARK || type == Character.FORMAT) {
      return 0;
    }
    boolean wide =
        (point >= 0x2E80 && point <= 0xD7A3)
            || (point >= 0xFF01 && point <= 0xFF60)
            || (point >= 0x1F300 && point <= 0x1FAFF)
            || Character.isIdeographic(point);
    return wide ? 2 : 1;
  }
}
