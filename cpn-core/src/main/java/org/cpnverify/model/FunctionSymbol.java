package org.cpnverify.model;

import java.util.List;

/** An unknown function; {@code index} is its position in {@link Net#functions}. */
public record FunctionSymbol(String name, List<Type> parameters, Type result, int index) {
  public FunctionSymbol {
    parameters = List.copyOf(parameters);
  }
}
