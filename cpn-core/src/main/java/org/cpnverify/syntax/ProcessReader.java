package org.cpnverify.syntax;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.model.CodeStatement;
import org.cpnverify.model.Color;
import org.cpnverify.model.ControlPoint;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.process.CodeException;
import org.cpnverify.process.FlowBuilder;
import org.cpnverify.process.ProgramBuilder;

/**
 * Compiles and lowers the processes of a net. It comes before all other formulas are typed, since
 * those may name the places and colors that it makes.
 */
final class ProcessReader {
  private final Declarations source;
  private final ReaderContext context;
  private final SymbolTable symbols;
  private final Errors errors;
  private final List<Place> places;
  private final ProgramBuilder program;
  private final Tracing tracing;
  private final Map<String, CodeName> names = new LinkedHashMap<>();
  private final IdentityHashMap<Statement, CodeStatement> statements = new IdentityHashMap<>();
  private final Set<String> called = new HashSet<>();

  /** {@code places} and {@code colors} are the declared ones. */
  ProcessReader(
      Declarations source,
      ReaderContext context,
      Errors errors,
      List<Place> places,
      List<Color> colors,
      Tracing tracing) {
    this.source = source;
    this.tracing = tracing;
    this.context = context;
    this.symbols = context.symbols();
    this.errors = errors;
    this.places = List.copyOf(places);
    this.program = new ProgramBuilder(places, colors);
  }

  /**
   * Empty if the net has an error. Its names then keep their placeholders, so that others can be
   * found.
   */
  Optional<ProgramBuilder.Lowering> read() {
    declareNames();
    Collection<Color> locals = declareLocals();
    source.routines.stream()
        .filter(Routine::isProcess)
        .forEach(process -> attempt(() -> addProcess(process)));
    for (Routine routine : source.routines) {
      if (!routine.isProcess() && !called.contains(routine.name().text())) {
        attempt(() -> compiler(routine, program.newFlow(routine.site())).body(List.of()));
      }
    }
    List<ProgramBuilder.Lowering> lowered = new ArrayList<>();
    if (errors.isEmpty()) {
      List<Color> kept =
          tracing.isOn()
              ? program.locals().named()
              : symbols.localNames.mentionedBy(source.members);
      attempt(() -> lowered.add(program.lower(kept)));
    }
    for (ProgramBuilder.Lowering lowering : lowered) {
      locals.forEach(local -> symbols.colors.remove(local.name()));
      replacePlaceholders(lowering);
    }
    symbols.hasBrokenProcess = !errors.isEmpty();
    return errors.isEmpty() ? Optional.of(lowered.get(0)) : Optional.empty();
  }

  private void attempt(Runnable work) {
    try {
      if (!errors.isFull()) {
        work.run();
      }
    } catch (Refusal refusal) {
      errors.add(refusal);
    } catch (CodeException e) {
      errors.add(e.diagnostic());
    }
  }

  /** One label may stand at several statements, and then names the places of them all. */
  private void declareNames() {
    List<Place> all = new ArrayList<>(places);
    for (Routine routine : source.routines) {
      String owner = routine.name().text();
      if (routine.isProcess()) {
        define(routine.name(), CodeName.Sort.PROCESS).owners.add(owner);
        symbols.processes.put(owner, routine);
        symbols.transitions.declare(routine.name(), errors);
        all.add(program.placeholder(owner));
      } else {
        symbols.globals.define(routine.name(), routine);
      }
    }
    for (Lexeme monitor : source.monitors) {
      define(monitor, CodeName.Sort.MONITOR);
      program.addMonitor(monitor.text(), monitor.position());
    }
    Set<String> labels = new HashSet<>();
    for (Routine routine : source.routines) {
      for (Lexeme label : routine.contents().labels) {
        if (labels.add(label.text())) {
          symbols.globals.declare(label, errors);
        }
        define(label, CodeName.Sort.LABEL).owners.add(routine.name().text());
      }
    }
    source.plain.forEach(name -> program.addPlain(name.text(), name.position()));
    symbols.setPlaces(all);
  }

  private CodeName define(Lexeme name, CodeName.Sort sort) {
    CodeName meaning =
        names.computeIfAbsent(
            name.text(), text -> new CodeName(sort, PlaceSet.of(program.placeholder(text))));
    symbols.globals.define(name, meaning);
    return meaning;
  }

  private Collection<Color> declareLocals() {
    for (Routine routine : source.routines) {
      for (Declarations.Typed local : routine.contents().locals) {
        try {
          symbols.localNames.add(routine, local.name().text(), symbols.dataType(local.type()));
        } catch (Refusal unknownType) {
          // Compiling the declaration reports it.
          symbols.hasBrokenProcess = true;
        }
      }
    }
    Collection<Color> locals =
        symbols.localNames.allocate(program.locals(), symbols.colors.declared());
    locals.forEach(local -> symbols.colors.put(local.name(), local));
    return locals;
  }

  private StatementCompiler compiler(Routine routine, FlowBuilder flow) {
    return new StatementCompiler(
        new CodeFrame(context, program, flow, routine, false),
        new StatementCompiler.Shared(statements, called, new CallTracer(tracing, program, flow)));
  }

  private void addProcess(Routine process) {
    Expr count = process.count() == null ? null : count(process.count());
    FlowBuilder flow = program.newFlow(process.site());
    StatementCompiler compiler = compiler(process, flow);
    Map<String, Color> parameters = compiler.parameters();
    compiler.body(List.of());
    program.addProcess(process.name().text(), process.start().position(), count, parameters, flow);
  }

  private Expr count(Node node) {
    Typer typer = new Typer(context, Restriction.INITIAL_VALUE);
    TypedTerm count = typer.term(node, Type.INT, "the number of instances").folded();
    BigInteger known = count.constant();
    if (known != null && known.signum() < 0) {
      throw new Refusal(node.start(), "a process cannot start with fewer than 0 instances");
    }
    return typer.keep(count, node.start());
  }

  private void replacePlaceholders(ProgramBuilder.Lowering lowering) {
    names.forEach(
        (name, meaning) ->
            meaning.places = Objects.requireNonNull(lowering.program().names().get(name)));
    lowering.program().colors().forEach(color -> symbols.colors.put(color.name(), color));
    for (ControlPoint point : lowering.program().points().values()) {
      String name = point.place().name();
      symbols
          .globals
          .position(name)
          .ifPresent(
              at -> errors.add(at, "duplicate name: '" + name + "' is a place of a process"));
      CodeName meaning = new CodeName(CodeName.Sort.POINT, PlaceSet.of(point.place()));
      meaning.owners.add(point.process().name());
      // Tracing adds places, so a written name of one would come to mean another.
      if (!tracing.isOn()) {
        symbols.globals.put(name, meaning);
      }
    }
    for (Transition step : lowering.transitions()) {
      symbols
          .transitions
          .position(step.name())
          .ifPresent(
              at -> errors.add(at, "duplicate name: '" + step.name() + "' is a step of a process"));
    }
  }
}
