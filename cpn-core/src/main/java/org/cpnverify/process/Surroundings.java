package org.cpnverify.process;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.cpnverify.model.Color;
import org.jspecify.annotations.Nullable;

/**
 * The labelled statements, monitors, atomic blocks and locals around a point in the code. It is an
 * immutable list, the innermost first, whose tail the points share.
 */
final class Surroundings {
  static final Surroundings NONE = new Surroundings(null, Kind.ROOT, "", null);

  /** What the innermost entry is. */
  enum Kind {
    ROOT,
    LABEL,
    /** A monitor that was not held outside. */
    MONITOR,
    /** A monitor that is held outside, but has been given up for {@code wait}. */
    RELEASED,
    ATOMIC,
    /** A method or a label whose beginning and end are steps of their own. */
    CALL,
    LOCAL
  }

  private final @Nullable Surroundings outer;
  private final Kind kind;
  private final String name;
  private final @Nullable Color local;
  private final boolean atomic;
  private final List<String> monitors;

  private Surroundings(
      @Nullable Surroundings outer, Kind kind, String name, @Nullable Color local) {
    this.outer = outer;
    this.kind = kind;
    this.name = name;
    this.local = local;
    atomic = kind == Kind.ATOMIC || (outer != null && outer.atomic);
    List<String> held = outer == null ? List.of() : outer.monitors;
    if (kind == Kind.MONITOR) {
      held = Stream.concat(held.stream(), Stream.of(name)).toList();
    } else if (kind == Kind.RELEASED) {
      held = held.stream().filter(monitor -> !monitor.equals(name)).toList();
    }
    monitors = held;
  }

  Surroundings in(Kind inner, String itsName) {
    return new Surroundings(this, inner, itsName, null);
  }

  Surroundings with(Color declared) {
    return new Surroundings(this, Kind.LOCAL, declared.name(), declared);
  }

  Surroundings outer() {
    return Objects.requireNonNull(outer);
  }

  Kind kind() {
    return kind;
  }

  String name() {
    return name;
  }

  boolean isAtomic() {
    return atomic;
  }

  /** Those that are held, in the order in which they were entered. */
  List<String> monitors() {
    return monitors;
  }

  Set<String> labels() {
    Set<String> labels = new HashSet<>();
    for (Surroundings each = this; each != null; each = each.outer) {
      if (each.kind == Kind.LABEL) {
        labels.add(each.name);
      }
    }
    return labels;
  }

  /** Those in scope, and those of the callers. */
  Set<Color> locals() {
    Set<Color> locals = new LinkedHashSet<>();
    for (Surroundings each = this; each != null; each = each.outer) {
      if (each.local != null) {
        locals.add(each.local);
      }
    }
    return locals;
  }
}
