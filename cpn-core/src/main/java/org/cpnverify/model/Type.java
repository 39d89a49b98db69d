package org.cpnverify.model;

import java.util.List;

/** The type of a term. A net has one instance of each, so {@code equals} is identity. */
public final class Type {
  /** The families of types. */
  public enum Kind {
    BOOL,
    INT,
    REAL,
    ENUM,
    OPAQUE,
    /** Of variables that stand for tokens. No {@link Expr} has this type. */
    TOKEN
  }

  public static final Type BOOL = new Type(Kind.BOOL, "Bool", List.of());
  public static final Type INT = new Type(Kind.INT, "Int", List.of());
  public static final Type REAL = new Type(Kind.REAL, "Real", List.of());
  public static final Type TOKEN = new Type(Kind.TOKEN, "Token", List.of());

  private final Kind kind;
  private final String name;
  private final List<String> members;

  private Type(Kind kind, String name, List<String> members) {
    this.kind = kind;
    this.name = name;
    this.members = List.copyOf(members);
  }

  public static Type enumeration(String name, List<String> members) {
    return new Type(Kind.ENUM, name, members);
  }

  public static Type opaque(String name) {
    return new Type(Kind.OPAQUE, name, List.of());
  }

  public Kind kind() {
    return kind;
  }

  public String name() {
    return name;
  }

  /** The names of an enum's members; empty for any other type. */
  public List<String> members() {
    return members;
  }

  public boolean isNumeric() {
    return kind == Kind.INT || kind == Kind.REAL;
  }

  /** Whether {@link Value#all} can list the values. */
  public boolean isFinite() {
    return kind == Kind.BOOL || kind == Kind.ENUM;
  }

  @Override
  public String toString() {
    return name;
  }
}
