package org.cpnverify.syntax;

import org.cpnverify.model.Color;
import org.cpnverify.model.Program;
import org.cpnverify.process.FlowBuilder;
import org.cpnverify.process.ProgramBuilder;
import org.jspecify.annotations.Nullable;

/** Marks in the flow of one process the methods and labels that a {@link Tracing} names. */
final class CallTracer {
  private final Tracing tracing;
  private final ProgramBuilder program;
  private final FlowBuilder flow;

  /** The bound method or label that the code is in. */
  private @Nullable String inside;

  /** The local that shows the result of that method. */
  private @Nullable Color shownResult;

  CallTracer(Tracing tracing, ProgramBuilder program, FlowBuilder flow) {
    this.tracing = tracing;
    this.program = program;
    this.flow = flow;
  }

  /** Compiles the body of a method or a label. {@code result} is null unless it returns a value. */
  void compile(String name, @Nullable Color result, Runnable body) {
    boolean isBound = tracing.bound().contains(name);
    if (inside != null || flow.isAtomic() || !(isBound || tracing.hidden().contains(name))) {
      body.run();
      return;
    }
    String region = program.placeholder(Program.regionName(name)).name();
    if (!isBound) {
      flow.labelled(region, body);
      return;
    }
    inside = name;
    flow.block(
        () -> {
          if (result != null) {
            shownResult = program.locals().local("result@" + name, "result", result.declared());
            flow.declare(shownResult, true);
          }
          flow.call(name, region, body);
        });
    inside = null;
    shownResult = null;
  }

  /** Notes that a method has set its result, and is about to return. */
  void returns(String method, Color result) {
    if (shownResult != null && method.equals(inside)) {
      flow.set(shownResult, program.of(result));
    }
  }
}
