package org.cpnverify.benchmark;

import java.io.PrintStream;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** A Markdown table whose rows appear as they are measured. */
final class Table {
  private final PrintStream out;

  Table(PrintStream out, String title, List<String> columns) {
    this.out = out;
    out.println("\n### " + title + "\n");
    row(columns);
    row(Collections.nCopies(columns.size(), "---"));
  }

  void row(String... cells) {
    row(List.of(cells));
  }

  void row(List<String> cells) {
    List<String> escaped = cells.stream().map(cell -> cell.replace("|", "\\|")).toList();
    out.println("| " + String.join(" | ", escaped) + " |");
  }

  static String seconds(double seconds) {
    return String.format(Locale.ROOT, seconds < 1 ? "%.3f s" : "%.2f s", seconds);
  }

  static String ratio(double ratio) {
    return String.format(Locale.ROOT, "%.2fx", ratio);
  }
}
