package org.cpnverify.process;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * The placeholders for the colors of locals and temporaries. A temporary carries a value from one
 * part of a statement to another, such as the value that {@code count++} has read.
 */
public final class LocalColors {
  /** Placeholders are numbered from here, so that none equals a color of the net. */
  private static final int FIRST = 1 << 30;

  /** For each placeholder, the name of its local in the code; empty for a temporary. */
  private final List<Optional<String>> names = new ArrayList<>();

  private final List<Color> named = new ArrayList<>();

  LocalColors() {}

  /** {@code colorName} is what formulas call it, and {@code name} what the code does. */
  public Color local(String colorName, String name, Type type) {
    Color color = add(colorName, type, Optional.of(name));
    named.add(color);
    return color;
  }

  /** Temporaries of one type with the same hint share a color wherever they can. */
  public Color temporary(String hint, Type type) {
    return add(hint, type, Optional.empty());
  }

  private Color add(String colorName, Type type, Optional<String> name) {
    names.add(name);
    return new Color(colorName, type, FIRST + names.size() - 1);
  }

  /** Whether it is a placeholder, and not a color that the net declares. */
  public boolean contains(Color color) {
    return color.index() >= FIRST;
  }

  public boolean isTemporary(Color color) {
    return contains(color) && nameOf(color).isEmpty();
  }

  Optional<String> nameOf(Color placeholder) {
    return names.get(placeholder.index() - FIRST);
  }

  public List<Color> named() {
    return named;
  }

  /** The value of a local that is out of scope or not yet set. An opaque type has none. */
  static Optional<Expr> blank(Color color) {
    Type type = color.type();
    return type.kind() == Type.Kind.OPAQUE && type != Type.REFERENCE
        ? Optional.empty()
        : Optional.of(new Expr.Literal(Value.of(type, 0)));
  }
}
