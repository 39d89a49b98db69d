package org.cpnverify.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cpnverify.model.CodeSite;
import org.cpnverify.model.CodeStatement;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Type;
import org.cpnverify.process.FlowBuilder;
import org.cpnverify.process.Junction;
import org.jspecify.annotations.Nullable;

/** Compiles the statements of a process, or of one call of a method, which is inlined. */
final class StatementCompiler implements Statement.Visitor {
  /** What all the frames of one process share. */
  static final class Shared {
    final IdentityHashMap<Statement, CodeStatement> statements;
    final Set<String> called;
    final CallTracer tracer;
    final List<String> stack = new ArrayList<>();
    int nesting;

    /** Whether the present atomic block has done nothing but wait. */
    boolean mayAwait;

    /** Both collections are filled as code is compiled, for all the processes of a net. */
    Shared(
        IdentityHashMap<Statement, CodeStatement> statements,
        Set<String> called,
        CallTracer tracer) {
      this.tracer = tracer;
      this.statements = statements;
      this.called = called;
    }
  }

  /**
   * A statement that {@code break} can leave.
   *
   * @param next where {@code continue} goes; null unless it is a loop
   */
  private record Target(List<String> labels, Junction exit, @Nullable Junction next) {}

  private final CodeFrame frame;
  private final FlowBuilder flow;
  private final Shared shared;
  private final ExpressionCompiler expressions;
  private final Deque<Target> targets = new ArrayDeque<>();
  private final Junction end;
  private final @Nullable Color result;

  /** The labels that stand directly before the next statement. */
  private List<String> labels = List.of();

  private @Nullable CodeStatement previous;

  StatementCompiler(CodeFrame frame, Shared shared) {
    this.frame = frame;
    this.flow = frame.flow;
    this.shared = shared;
    this.expressions = new ExpressionCompiler(frame, this::call);
    this.end = flow.junction();
    Lexeme type = frame.routine.result();
    SymbolTable symbols = frame.context.symbols();
    boolean isVoid = type == null || (type.is("void") && symbols.globals.find(type) == null);
    result =
        type == null || isVoid
            ? null
            : frame.temporary(frame.routine.name().text(), symbols.dataType(type));
  }

  /** The colors of the parameters, by their names. */
  Map<String, Color> parameters() {
    Map<String, Color> colors = new LinkedHashMap<>();
    for (Declarations.Typed parameter : frame.routine.parameters()) {
      if (colors.put(parameter.name().text(), frame.colorFor(parameter)) != null) {
        throw new Refusal(
            parameter.name(), "duplicate name: " + parameter.name() + " is already a parameter");
      }
    }
    return colors;
  }

  /** Compiles the body. With no arguments, the parameters have their values already. */
  void body(List<TypedTerm> arguments) {
    Routine routine = frame.routine;
    shared.stack.add(routine.name().text());
    frame.block(
        () -> {
          for (int i = 0; i < routine.parameters().size(); i++) {
            pass(routine.parameters().get(i), arguments.isEmpty() ? null : arguments.get(i));
          }
          shared.tracer.compile(routine.name().text(), result, () -> compile(routine.body()));
        });
    if (result != null && flow.isReachable()) {
      throw new Refusal(
          routine.body().end().position(),
          routine.name() + " can get to its end without a 'return' and a value");
    }
    flow.place(end);
    shared.stack.remove(shared.stack.size() - 1);
  }

  /** A parameter that stays as it is reads a simple argument itself, and so may need no color. */
  private void pass(Declarations.Typed parameter, @Nullable TypedTerm argument) {
    Lexeme name = parameter.name();
    Color color = frame.colorFor(parameter);
    TypedTerm term = frame.term(color);
    if (argument != null) {
      Expr value = frame.keep(argument, name);
      flow.set(color, value);
      boolean isSimple =
          value instanceof Expr.Literal
              || value instanceof Expr.Constant
              || (value instanceof Expr.ColorOf other
                  && !frame.program.locals().isTemporary(other.color()));
      if (isSimple && !frame.routine.contents().assigned.containsKey(name.text())) {
        term = TypedTerm.leaf(value, color.declared());
      }
    }
    frame.declare(name, color, term, true);
  }

  private Optional<TypedTerm> call(Routine method, Node.Call call) {
    Lexeme name = call.start();
    List<TypedTerm> arguments =
        expressions.arguments(name, call.arguments(), parameterTypes(method));
    int caller = shared.stack.indexOf(name.text());
    if (caller >= 0) {
      String cycle =
          String.join(" -> ", shared.stack.subList(caller, shared.stack.size()))
              + " -> "
              + name.text();
      throw new Refusal(
          name, "a method may not call itself, but " + name + " does: " + cycle + "; use a loop");
    }
    shared.called.add(name.text());
    frame.at(name);
    CodeSite site = flow.site();
    StatementCompiler callee =
        new StatementCompiler(
            new CodeFrame(frame.context, frame.program, flow, method, false), shared);
    callee.body(arguments);
    flow.at(site);
    return Optional.ofNullable(callee.result).map(frame::term);
  }

  private List<Type> parameterTypes(Routine routine) {
    return routine.parameters().stream()
        .map(parameter -> frame.context.symbols().dataType(parameter.type()))
        .toList();
  }

  private void compile(Statement statement) {
    if (++shared.nesting > Limits.STATEMENT_NESTING) {
      throw LimitUsage.statementsTooDeep(statement.site().position());
    }
    frame.context.budget().spend(1, statement.site().position());
    flow.at(statement.site());
    if (!(statement instanceof Statement.Loop || statement instanceof Statement.Labelled)) {
      labels = List.of();
    }
    if (statement instanceof Statement.Block || statement instanceof Statement.Labelled) {
      statement.accept(this);
    } else {
      CodeStatement own = shared.statements.computeIfAbsent(statement, this::register);
      // An await that never gets past has not run.
      boolean waits = statement instanceof Statement.Claim claim && claim.keyword().is("await");
      if (!waits) {
        flow.reach(own);
      }
      shared.mayAwait &= waits || statement instanceof Statement.Atomic || isCall(statement);
      previous = own;
      statement.accept(this);
      previous = own;
      if (waits) {
        flow.reach(own);
      }
    }
    shared.nesting--;
  }

  private CodeStatement register(Statement statement) {
    CodeStatement own = new CodeStatement(statement.site(), previous);
    frame.program.addStatement(own);
    return own;
  }

  private static boolean isCall(Statement statement) {
    return statement instanceof Statement.Evaluate evaluate
        && evaluate.expression() instanceof Node.Call;
  }

  private void refuseInAtomic(Statement statement, String what) {
    if (flow.isAtomic()) {
      throw new Refusal(
          statement.site().position(),
          "an atomic block is one step, as are 'await' and 'assert', so it cannot hold " + what);
    }
  }

  @Override
  public void visit(Statement.Block block) {
    frame.block(() -> block.statements().forEach(this::compile));
  }

  @Override
  public void visit(Statement.Declare declare) {
    Lexeme name = declare.local().name();
    Color color = frame.colorFor(declare.local());
    Node value = declare.value();
    if (value != null) {
      flow.set(
          color,
          frame.keep(expressions.value(value, color.declared(), "the value for " + name), name));
    }
    frame.declare(name, color, frame.term(color), value != null);
  }

  @Override
  public void visit(Statement.Evaluate evaluate) {
    expressions.effect(evaluate.expression());
  }

  @Override
  public void visit(Statement.If choice) {
    Junction yes = flow.junction();
    Junction no = flow.junction();
    Junction after = flow.junction();
    CodeStatement own = previous;
    expressions.conditions().branch(choice.condition(), "the condition of 'if'", yes, no);
    flow.place(yes);
    compile(choice.yes());
    flow.jump(after);
    flow.place(no);
    previous = own;
    if (choice.no() != null) {
      compile(choice.no());
    }
    flow.place(after);
  }

  @Override
  public void visit(Statement.Loop loop) {
    refuseInAtomic(loop, "a loop");
    List<String> own = labels;
    frame.block(
        () -> {
          loop.before().forEach(this::compile);
          Junction exit = flow.junction();
          flow.loop(() -> round(loop, own, exit));
          flow.place(exit);
        });
  }

  private void round(Statement.Loop loop, List<String> own, Junction exit) {
    if (loop.testsFirst()) {
      test(loop, exit);
    }
    Junction next = flow.junction();
    labels = List.of();
    targets.push(new Target(own, exit, next));
    compile(loop.body());
    targets.pop();
    flow.place(next);
    for (Node update : loop.updates()) {
      flow.at(loop.site());
      expressions.effect(update);
    }
    if (!loop.testsFirst()) {
      test(loop, exit);
    }
  }

  private void test(Statement.Loop loop, Junction exit) {
    if (loop.condition() != null) {
      Junction goesOn = flow.junction();
      flow.at(loop.test());
      expressions.conditions().branch(loop.condition(), "the condition of a loop", goesOn, exit);
      flow.place(goesOn);
    }
  }

  @Override
  public void visit(Statement.Jump jump) {
    Lexeme label = jump.label();
    boolean leaves = jump.keyword().is("break");
    for (Target target : targets) {
      Junction next = target.next();
      if (label == null ? next != null : target.labels().contains(label.text())) {
        if (!leaves && next == null) {
          throw new Refusal(
              jump.keyword(),
              "'continue' needs a loop, and " + label + " labels another statement");
        }
        flow.jump(leaves ? target.exit() : Objects.requireNonNull(next));
        return;
      }
    }
    throw label == null
        ? new Refusal(jump.keyword(), jump.keyword() + " stands only in a loop")
        : new Refusal(label, "no statement around this one has the label " + label);
  }

  @Override
  public void visit(Statement.Return exit) {
    Lexeme name = frame.routine.name();
    Node value = exit.value();
    if (value != null && result != null) {
      flow.set(
          result,
          frame.keep(
              expressions.value(value, result.declared(), "the result of " + name), value.start()));
      shared.tracer.returns(name.text(), result);
    } else if (value != null || result != null) {
      throw new Refusal(
          exit.site().position(),
          name + (result == null ? " returns no value" : " must return a value"));
    }
    flow.at(exit.site());
    flow.jump(end);
  }

  @Override
  public void visit(Statement.Skip skip) {
    flow.skip();
  }

  @Override
  public void visit(Statement.Claim claim) {
    Lexeme keyword = claim.keyword();
    Node formula = claim.formula();
    if (claim.couldBeCall()
        && frame.context.symbols().globals.find(keyword) instanceof Routine method
        && method.parameters().size() == 1) {
      call(method, new Node.Call(keyword, List.of(formula), claim.site().statement()));
      return;
    }
    boolean waits = keyword.is("await");
    if (waits && flow.isAtomic() && (!shared.mayAwait || flow.hasWritten())) {
      throw new Refusal(
          keyword,
          "an atomic block blocks only at its start: move this 'await' there, or end the block before it");
    }
    boolean mayAwait = shared.mayAwait;
    shared.mayAwait = false;
    String text = formula.span().text();
    expressions.claim(
        formula,
        "what follows " + keyword,
        condition -> {
          flow.at(claim.site());
          if (waits) {
            flow.await(condition, text);
          } else {
            flow.claim(condition, text);
          }
        });
    shared.mayAwait = mayAwait;
  }

  @Override
  public void visit(Statement.Atomic atomic) {
    shared.mayAwait |= !flow.isAtomic();
    flow.atomic(() -> compile(atomic.body()));
  }

  @Override
  public void visit(Statement.Synchronized block) {
    refuseInAtomic(block, "'synchronized'; put the atomic block inside that");
    CodeSite closing = new CodeSite(block.body().end().position(), block.site().statement());
    flow.synchronize(
        BuiltInCalls.monitor(frame, block.monitor()), closing, () -> compile(block.body()));
  }

  @Override
  public void visit(Statement.Labelled labelled) {
    refuseInAtomic(labelled, "a label, which names places between steps");
    String label = labelled.label().text();
    if (targets.stream().anyMatch(target -> target.labels().contains(label))) {
      throw new Refusal(
          labelled.label(),
          "duplicate name: a statement around this one has the label " + labelled.label());
    }
    labels = Stream.concat(labels.stream(), Stream.of(label)).toList();
    flow.labelled(
        label,
        () -> {
          Junction exit = flow.junction();
          targets.push(new Target(List.of(label), exit, null));
          shared.tracer.compile(label, null, () -> compile(labelled.body()));
          targets.pop();
          flow.place(exit);
        });
  }

  @Override
  public void visit(Statement.Start start) {
    Lexeme name = start.process();
    SymbolTable symbols = frame.context.symbols();
    Object meaning = symbols.globals.find(name);
    Routine process = symbols.processes.get(name.text());
    if (process == null) {
      throw meaning == null
          ? SymbolTable.unknown(
              "process", name, Spelling.suggestion(name.text(), symbols.processes.keySet()))
          : new Refusal(name, name + " is " + SymbolTable.describe(meaning) + ", not a process");
    }
    List<TypedTerm> arguments =
        expressions.arguments(name, start.arguments(), parameterTypes(process));
    flow.at(start.site());
    flow.start(
        name.text(), arguments.stream().map(argument -> frame.keep(argument, name)).toList());
  }
}
