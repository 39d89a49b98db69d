package org.cpnverify.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.cpnverify.model.Check;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Local;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.Position;
import org.cpnverify.model.Program;
import org.cpnverify.model.SourceMap;
import org.cpnverify.model.Span;
import org.cpnverify.model.Transition;
import org.cpnverify.model.TransitionGroup;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.syntax.Declarations.TypeDeclaration;
import org.cpnverify.syntax.Declarations.Typed;

/**
 * Builds a net from its declarations, in passes, so that their order does not matter. A faulty
 * declaration gives one error and is left out, so the net means something only if there are none.
 */
final class NetBuilder {
  private final Declarations source;
  private final HiddenSymbols.Needs needs;
  private final Tracing tracing;
  private final SymbolTable symbols;
  private final Errors errors = new Errors();
  private final SourceMap sourceMap = new SourceMap();
  private final ReaderContext context;
  private final InitialValues initialValues;

  private final List<Type> types = new ArrayList<>();
  private final List<Place> places = new ArrayList<>();
  private final List<Color> colors = new ArrayList<>();
  private final List<Expr.Variable> variables = new ArrayList<>();
  private final List<MapVariable> maps = new ArrayList<>();
  private final List<Expr.Constant> constants = new ArrayList<>();
  private final List<FunctionSymbol> functions = new ArrayList<>();
  private final List<Define> defines = new ArrayList<>();
  private final List<Net.Fact> axioms = new ArrayList<>();
  private final List<Net.Fact> inits = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();
  private final List<Check> checks = new ArrayList<>();

  private Program program = Program.NONE;

  private NetBuilder(Declarations source, HiddenSymbols.Needs needs, Tracing tracing) {
    this.source = source;
    this.tracing = tracing;
    this.needs = needs;
    this.symbols =
        new SymbolTable(new HiddenSymbols(source.colorNames.size(), source.functions.size()));
    this.context = new ReaderContext(symbols, new LimitUsage(), sourceMap);
    this.initialValues = new InitialValues(context);
  }

  /**
   * A net that needs hidden symbols is built twice. Its last check may be the first to need one,
   * but maps are numbered after the hidden functions, and references change every birth.
   */
  static Reading read(String name, Position position, Declarations source, Tracing tracing) {
    NetBuilder first = new NetBuilder(source, HiddenSymbols.Needs.NONE, tracing);
    Reading reading = first.build(name, position);
    HiddenSymbols.Needs needs = first.symbols.hidden.needs();
    return reading.errors().isEmpty() && needs.any()
        ? new NetBuilder(source, needs, tracing).build(name, position)
        : reading;
  }

  private Reading build(String name, Position position) {
    declareNames();
    symbols.setPlaces(places);
    addAll(source.types, this::addType);
    addAll(source.data, this::addDatum);
    addAll(source.functions, this::addFunction);
    addAll(source.defines, this::addDefine);
    if (source.hasCode()) {
      addProcesses();
    }
    addAll(source.places, initialValues::add);
    addAll(source.data, initialValues::add);
    inits.addAll(initialValues.facts());
    addAll(source.facts, this::addFact);
    addTransitions();
    symbols.allowImages(transitions);
    if (!tracing.isOn()) {
      addChecks();
    }
    symbols.hidden.close();
    if (!errors.isEmpty()) {
      return new Reading(name, errors);
    }
    sourceMap.addValueNames(symbols.globals.names(Expr.class));
    sourceMap.addValueNames(symbols.globals.names(Define.class));
    Optional<Color> identity = symbols.hidden.identity();
    identity.ifPresent(colors::add);
    functions.addAll(symbols.hidden.functions());
    List<Expr> typeInvariant =
        identity
            .map(color -> Identities.typeInvariant(color, symbols.allPlaces(), position))
            .orElse(List.of());
    List<Transition> counted =
        InterchangeableTokens.counted(transitions, colors, checks, sourceMap);
    checks.replaceAll(check -> InterchangeableTokens.over(counted, check));
    return new Reading(
        new Net(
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
            axioms,
            inits,
            counted,
            checks,
            program,
            sourceMap),
        symbols,
        source);
  }

  private void addChecks() {
    addAll(defines, define -> new DefineTyping(context).body(define, define.name));
    ProgressBuilder progress = new ProgressBuilder(context, source, program);
    addAll(source.fair, progress::addFair);
    CheckBuilder builder = new CheckBuilder(context, progress);
    addAll(source.checks, check -> checks.add(builder.build(check)));
    program.guarantees().forEach(guarantee -> checks.add(guarantee.check()));
  }

  private void addProcesses() {
    new ProcessReader(source, context, errors, places, colors, tracing)
        .read()
        .ifPresent(
            lowering -> {
              program = lowering.program();
              places.addAll(lowering.places());
              colors.addAll(program.colors());
              inits.addAll(lowering.inits());
              symbols.setPlaces(places);
              symbols.hidden.numberIdentityAfter(colors.size());
              defines.forEach(Define::reset);
            });
  }

  private void declareNames() {
    for (Lexeme name : source.globalNames) {
      symbols.globals.declare(name, errors);
    }
    for (Lexeme name : source.colorNames) {
      symbols.colors.declare(name, errors);
    }
    for (Declarations.Transition transition : source.transitions) {
      symbols.transitions.declare(transition.name(), errors);
    }
    for (Declarations.Check check : source.checks) {
      symbols.checks.declare(check.name(), errors);
    }
    for (Declarations.Place declaration : source.places) {
      Lexeme name = declaration.name();
      Place place = new Place(name.text(), places.size());
      places.add(place);
      symbols.globals.define(name, place);
    }
  }

  private <T> void addAll(List<T> declarations, Consumer<T> add) {
    for (T declaration : declarations) {
      if (errors.isFull()) {
        return;
      }
      try {
        add.accept(declaration);
      } catch (Refusal refusal) {
        errors.add(refusal);
      }
    }
  }

  private Typer typer(Restriction restriction) {
    return new Typer(context, restriction);
  }

  private void addType(TypeDeclaration declaration) {
    List<String> members = new ArrayList<>();
    for (Lexeme member : declaration.members()) {
      members.add(member.text());
    }
    String name = declaration.name().text();
    Type type = members.isEmpty() ? Type.opaque(name) : Type.enumeration(name, members);
    types.add(type);
    symbols.globals.define(declaration.name(), type);
    for (int i = 0; i < members.size(); i++) {
      symbols.globals.define(declaration.members().get(i), new Expr.Literal(Value.of(type, i)));
    }
  }

  private void addDatum(Declarations.Datum datum) {
    Lexeme name = datum.name();
    Type type =
        datum.kind() == Declarations.DatumKind.CONSTANT
            ? fixedType(datum.type(), "a 'var' that no transition assigns")
            : symbols.dataType(datum.type());
    if (!datum.keys().isEmpty()) {
      List<Type> keys = datum.keys().stream().map(symbols::dataType).toList();
      int index = source.functions.size() + needs.functions() + maps.size();
      MapVariable map =
          new MapVariable(new FunctionSymbol(name.text(), keys, type, index), maps.size());
      maps.add(map);
      symbols.globals.define(name, map);
      return;
    }
    switch (datum.kind()) {
      case VARIABLE -> {
        Expr.Variable variable = new Expr.Variable(name.text(), type, variables.size());
        variables.add(variable);
        symbols.globals.define(name, variable);
      }
      case CONSTANT -> {
        Expr.Constant constant = new Expr.Constant(name.text(), type, constants.size());
        constants.add(constant);
        symbols.globals.define(name, constant);
      }
      case COLOR -> {
        Color color = new Color(name.text(), type, colors.size());
        colors.add(color);
        symbols.colors.define(name, color);
      }
    }
  }

  /** A type in the declaration of a constant or a function; {@code instead} may have references. */
  private Type fixedType(Lexeme name, String instead) {
    if (name.kind() == Kind.TOKEN) {
      throw new Refusal(
          name,
          "constants and functions are fixed while tokens come and go, so they cannot have the type"
              + " 'Token': use "
              + instead);
    }
    return symbols.type(name);
  }

  private void addFunction(Declarations.Function declaration) {
    String instead = "a color, or a map that no transition assigns, such as 'var m[Token]: Int'";
    List<Type> parameters = new ArrayList<>();
    for (Lexeme parameter : declaration.parameters()) {
      parameters.add(fixedType(parameter, instead));
    }
    Type result = fixedType(declaration.result(), instead);
    FunctionSymbol function =
        new FunctionSymbol(declaration.name().text(), parameters, result, functions.size());
    functions.add(function);
    symbols.globals.define(declaration.name(), function);
  }

  private void addDefine(Declarations.Define declaration) {
    List<Local> parameters = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Typed parameter : declaration.parameters()) {
      Lexeme name = parameter.name();
      if (!names.add(name.text())) {
        throw new Refusal(name, "duplicate name: " + name + " is already a parameter");
      }
      parameters.add(new Local(name.text(), symbols.type(parameter.type())));
    }
    Define define = new Define(declaration.name(), parameters, declaration.body());
    defines.add(define);
    symbols.globals.define(declaration.name(), define);
  }

  private void addFact(Declarations.Fact fact) {
    Lexeme keyword = fact.keyword();
    Typer typer = typer(fact.axiom() ? Restriction.AXIOM : Restriction.NONE);
    Expr formula = typer.formula(fact.formula(), "what follows " + keyword);
    (fact.axiom() ? axioms : inits).add(new Net.Fact(formula, keyword.position()));
  }

  /** What a birth requires of identities depends on the assignments of all the transitions. */
  private void addTransitions() {
    List<Built> built = new ArrayList<>();
    addAll(
        source.transitions,
        text -> {
          Transition transition = new TransitionBuilder(context, initialValues).build(text);
          built.add(new Built(text.name(), text.span(), transition));
        });
    addAll(List.copyOf(program.steps().keySet()), step -> built.add(withInitialColors(step)));
    if (needs.references()) {
      try {
        List<Transition> all = built.stream().map(Built::transition).toList();
        UnusedKeys unusedKeys = new UnusedKeys(maps, initialValues, all, context.budget());
        Identities identities = new Identities(context, colors, variables, maps, unusedKeys);
        built.replaceAll(
            each ->
                new Built(
                    each.name(),
                    each.text(),
                    identities.withFreshBirths(each.name(), each.transition())));
      } catch (Refusal refusal) {
        errors.add(refusal);
      }
    }
    for (Built each : built) {
      sourceMap.add(each.transition(), each.text());
      transitions.add(each.transition());
    }
    Map<String, Lexeme> names = new HashMap<>();
    built.forEach(each -> names.put(each.name().text(), each.name()));
    for (TransitionGroup group : program.groups(transitions)) {
      symbols.transitions.define(Objects.requireNonNull(names.get(group.name())), group);
    }
  }

  /**
   * A step of a process, in which an instance that it starts gets the initial values of the
   * declared colors.
   */
  private Built withInitialColors(Transition step) {
    Lexeme process = Objects.requireNonNull(symbols.processes.get(program.nameOf(step))).name();
    List<Expr> implicit = new ArrayList<>(List.of(step.implicit()));
    step.births()
        .forEach(
            birth -> implicit.addAll(initialValues.ofNewToken(process, birth.token(), Set.of())));
    Span text = program.step(step).orElseThrow().site().statement();
    return new Built(process, text, step.withImplicit(Exprs.and(implicit), Exprs.TRUE));
  }

  /** A transition, with the name that users know it by. */
  private record Built(Lexeme name, Span text, Transition transition) {}
}
