package org.cpnverify.model;

import org.jspecify.annotations.Nullable;

/** A place; {@code index} is its position in {@link Net#places}. */
public record Place(String name, int index) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Place that && index == that.index;
  }

  @Override
  public int hashCode() {
    return index;
  }

  @Override
  public String toString() {
    return name;
  }
}
