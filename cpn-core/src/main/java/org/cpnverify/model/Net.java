package org.cpnverify.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A net with the checks of all its files. Every list is in the order of declaration: the net's own
 * file first, then its spec files by path.
 *
 * @param types its enums and opaque types
 * @param identity in a net that uses references, the hidden color that holds the reference to each
 *     token
 * @param typeInvariant closed formulas that are true of every marking, reachable or not: that
 *     identities are distinct and not {@code null}. Every query assumes them at its start.
 * @param program what its processes were lowered from
 * @param sourceMap how it was written, for explanations
 */
public record Net(
    String name,
    Position position,
    List<Type> types,
    List<Place> places,
    List<Color> colors,
    List<Expr.Variable> variables,
    List<MapVariable> maps,
    List<Expr.Constant> constants,
    List<FunctionSymbol> functions,
    Optional<Color> identity,
    List<Expr> typeInvariant,
    List<Fact> axioms,
    List<Fact> inits,
    List<Transition> transitions,
    List<Check> checks,
    Program program,
    SourceMap sourceMap) {

  public Net {
    types = List.copyOf(types);
    places = List.copyOf(places);
    colors = List.copyOf(colors);
    variables = List.copyOf(variables);
    maps = List.copyOf(maps);
    typeInvariant = List.copyOf(typeInvariant);
    constants = List.copyOf(constants);
    functions = List.copyOf(functions);
    axioms = List.copyOf(axioms);
    inits = List.copyOf(inits);
    transitions = List.copyOf(transitions);
    checks = List.copyOf(checks);
  }

  /** A variant of this net, on which to find out what a failure depends on. */
  public Net with(List<Fact> otherAxioms, List<Transition> otherTransitions) {
    return new Net(
        name,
        position,
        types,
        places,
        colors,
        variables,
        maps,
        constants,
        functions,
        identity,
        typeInvariant,
        otherAxioms,
        inits,
        otherTransitions,
        checks,
        program,
        sourceMap);
  }

  /** A net with the types of this one and these constants alone, for questions about values. */
  public Net ofConstants(List<Expr.Constant> only) {
    return new Net(
        name,
        position,
        types,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        only,
        List.of(),
        Optional.empty(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        Program.NONE,
        new SourceMap());
  }

  /** One {@code axiom} or {@code init} declaration. */
  public record Fact(Expr formula, Position position) {}

  /** The colors without those of processes, and without the {@link #identity}. */
  public List<Color> declaredColors() {
    return colors.subList(
        0, colors.size() - program.colors().size() - (identity.isPresent() ? 1 : 0));
  }

  /** Its transitions as users count them. */
  public List<TransitionGroup> groups() {
    return program.groups(transitions);
  }

  public PlaceSet allPlaces() {
    return PlaceSet.of(places);
  }

  /** The conjunction of the axioms. */
  public Expr axiom() {
    return conjunction(axioms);
  }

  /** The conjunction of the {@code init} declarations. */
  public Expr init() {
    return conjunction(inits);
  }

  public List<Check.Invariant> invariants() {
    List<Check.Invariant> invariants = new ArrayList<>();
    for (Check check : checks) {
      if (check instanceof Check.Invariant invariant) {
        invariants.add(invariant);
      }
    }
    return invariants;
  }

  private static Expr conjunction(List<Fact> facts) {
    return Exprs.and(facts.stream().map(Fact::formula).toList());
  }

  @Override
  public String toString() {
    return name;
  }

  /** Whether references are keys of a map, so that entries can outlive the token they belong to. */
  public boolean keysByReference() {
    return maps.stream().anyMatch(map -> map.keys().contains(Type.REFERENCE));
  }
}
