package org.cpnverify.syntax;

import java.util.Set;

/**
 * The methods and labels that a test of Java code speaks of. A net that is read with some has no
 * checks, keeps every local, and names the places of each as {@link Program#region} says.
 *
 * @param bound those whose every call begins and ends with a step of its own. One that is inside
 *     another is only a part of that.
 * @param hidden those that only need their places known
 */
public record Tracing(Set<String> bound, Set<String> hidden) {
  static final Tracing NONE = new Tracing(Set.of(), Set.of());

  boolean isOn() {
    return !bound.isEmpty() || !hidden.isEmpty();
  }
}
