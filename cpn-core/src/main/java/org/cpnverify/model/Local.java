package org.cpnverify.model;

/**
 * A name bound by a quantifier, an arc, a parameter list or an {@code each}. Locals are compared by
 * identity, so two may have one name. One local may be bound at several points of a formula.
 */
public final class Local {
  private final String name;
  private final Type type;

  public Local(String name, Type type) {
    this.name = name;
    this.type = type;
  }

  public static Local token(String name) {
    return new Local(name, Type.TOKEN);
  }

  public String name() {
    return name;
  }

  public Type type() {
    return type;
  }

  /** Another local with the same name and type. */
  public Local fresh() {
    return new Local(name, type);
  }

  @Override
  public String toString() {
    return name;
  }
}
