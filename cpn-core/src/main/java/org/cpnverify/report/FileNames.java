package org.cpnverify.report;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/**
 * Hands out the names of one directory's files. They are short and ASCII, and distinct even where
 * case is ignored, so they are the same on every file system and in every locale.
 */
final class FileNames {
  private static final int LONGEST = 120;

  private final Set<String> taken = new HashSet<>();

  /** Keeps a name that someone else's file has from being handed out. */
  void reserve(String name) {
    taken.add(name.toLowerCase(Locale.ROOT));
  }

  /** A new name, made of users' text between a prefix and a suffix that are safe as they are. */
  String next(String prefix, String text, String suffix) {
    String stem = prefix + safe(text);
    String name = stem + suffix;
    for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
      name = stem + "-" + copy + suffix;
    }
    return name;
  }

  private static String safe(String text) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 128 && (Character.isLetterOrDigit(c) || "_$-".indexOf(c) >= 0)) {
        safe.append(c);
      } else if (c == ' ') {
        safe.append('-');
      } else {
        safe.append("_u").append(Integer.toHexString(0x10000 + c), 1, 5);
      }
    }
    return safe.length() <= LONGEST
        ? safe.toString()
        : safe.substring(0, LONGEST) + "-" + Integer.toHexString(text.hashCode());
  }
}
