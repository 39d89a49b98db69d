package org.cpnverify.syntax;

import com.google.common.collect.Sets;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Position;
import org.cpnverify.model.Source;
import org.cpnverify.model.SourceMap;
import org.cpnverify.model.Threads;
import org.jspecify.annotations.Nullable;

/** What came of reading the files of one net: the net, or else at least one error. */
public final class Reading {
  private final String name;
  private final @Nullable Net net;
  private final List<Diagnostic> errors;
  private final @Nullable SymbolTable symbols;

  private final @Nullable Declarations code;

  /** The declarations are kept if they have code, for {@link #traced}. */
  Reading(Net net, SymbolTable symbols, Declarations source) {
    this.code = source.hasCode() ? source : null;
    this.name = net.name();
    this.net = net;
    this.errors = List.of();
    this.symbols = symbols;
  }

  Reading(String name, Errors errors) {
    this.name = name;
    this.net = null;
    this.errors = errors.sorted();
    this.symbols = null;
    this.code = null;
  }

  /** The net's name, or the base name of a file in which none can be read. */
  public String name() {
    return name;
  }

  /** Empty if there is an error in any of its files. */
  public Optional<Net> net() {
    return Optional.ofNullable(net);
  }

  /** Sorted by file, line and column. */
  public List<Diagnostic> errors() {
    return errors;
  }

  /**
   * Reads a closed formula as a check of this net would have it, defines and images included.
   *
   * @throws InvalidSourceException if the formula or the net has errors
   */
  public Expr formula(String text) {
    return read("formula", text, (typer, node) -> typer.formula(node, "the text"));
  }

  /**
   * Reads a term of any type, which may mention the locals and the other names.
   *
   * @throws InvalidSourceException if the term or the net has errors
   */
  public Expr term(String text, List<Local> locals, Map<String, Expr.ColorOf> names) {
    return read(
        "term",
        text,
        (typer, node) -> {
          locals.forEach(typer.scope()::bind);
          names.forEach(
              (alias, color) ->
                  typer.scope().bind(alias, TypedTerm.leaf(color, color.color().declared())));
          return typer.keep(typer.term(node), node.start());
        });
  }

  /** The names of its methods, and then those of its labels. */
  public Set<String> methodsAndLabels() {
    Set<String> methods = new LinkedHashSet<>();
    Set<String> labels = new LinkedHashSet<>();
    for (Routine routine : code == null ? List.<Routine>of() : code.routines) {
      if (!routine.isProcess()) {
        methods.add(routine.name().text());
      }
      routine.contents().labels.forEach(label -> labels.add(label.text()));
    }
    return Sets.union(methods, labels);
  }

  /** The net, read again so that calls show in its steps. It shares no type with this one. */
  public synchronized Reading traced(Tracing tracing) {
    Declarations source = code;
    if (source == null || !tracing.isOn()) {
      return this;
    }
    Position position = net().orElseThrow().position();
    return Threads.call(NetReader.READER, () -> NetBuilder.read(name, position, source, tracing));
  }

  private synchronized Expr read(String title, String text, BiFunction<Typer, Node, Expr> type) {
    SymbolTable scope = symbols;
    if (scope == null) {
      throw new InvalidSourceException(errors);
    }
    Source source = new Source(Path.of(title), Decoder.normalize(text));
    try {
      return Threads.call(NetReader.READER, () -> read(source, scope, type));
    } catch (Refusal refusal) {
      Errors found = new Errors();
      found.add(refusal);
      throw new InvalidSourceException(found.sorted());
    }
  }

  private static Expr read(Source source, SymbolTable symbols, BiFunction<Typer, Node, Expr> type) {
    LimitUsage budget = new LimitUsage();
    Cursor cursor = new Cursor(source, budget);
    Node node =
        new FormulaParser(cursor, budget, CastNames.given(symbols.globals.declared())).formula();
    if (!cursor.at(Kind.END)) {
      throw cursor.expected("the end of the " + source.path());
    }
    ReaderContext context = new ReaderContext(symbols, budget, new SourceMap());
    return type.apply(new Typer(context, Restriction.NONE), node);
  }
}
