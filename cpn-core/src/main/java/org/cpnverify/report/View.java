package org.cpnverify.report;

import java.util.HashMap;
import java.util.Map;

/** Named values for the page's template. They are maps, which it reads without reflection. */
final class View {
  private View() {}

  /** A map of these names and values, which alternate. */
  static Map<String, Object> of(Object... namesAndValues) {
    Map<String, Object> view = new HashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      view.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return view;
  }
}
