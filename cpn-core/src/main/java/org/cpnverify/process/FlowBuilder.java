package org.cpnverify.process;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cpnverify.model.CodeAction;
import org.cpnverify.model.CodeSite;
import org.cpnverify.model.CodeStatement;
import org.cpnverify.model.Color;
import org.cpnverify.model.ControlPoint.Blocker;
import org.cpnverify.model.ControlPoint.Hazard;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Operator;
import org.cpnverify.process.Instruction.Marker;
import org.jspecify.annotations.Nullable;

/**
 * Builds the control-flow graph of one process, from front to back. Terms that it is given read
 * only locals and constants, unless a method says otherwise. Code that no path reaches may be added
 * like any other, and is left out.
 */
public final class FlowBuilder {
  private final ProgramBuilder program;
  private final CodeBudget budget;
  private final FlowNode entry;
  private Surroundings surroundings = Surroundings.NONE;
  private CodeSite site;

  /** The edge that leads to the next node; null if no path gets here. */
  private @Nullable Consumer<FlowNode> edge;

  /** The locals that may have no value yet. */
  private Set<Color> unset = new HashSet<>();

  private FlowNode stepStart;
  private boolean hasWritten;
  private boolean mayFail;

  FlowBuilder(ProgramBuilder program, CodeBudget budget, CodeSite site) {
    this.program = program;
    this.budget = budget;
    this.site = site;
    entry = add(Marker.JOIN);
    stepStart = entry;
    edge = next -> entry.next = next;
  }

  /** Ends the process, and gives its first node. */
  FlowNode finish() {
    add(Marker.END);
    return entry;
  }

  /** Whether the code has an assertion, a division that may fail, or a call on a monitor. */
  boolean mayFail() {
    return mayFail;
  }

  public CodeSite site() {
    return site;
  }

  /** Says where in the source the following code is. */
  public void at(CodeSite next) {
    site = next;
  }

  public boolean isReachable() {
    return edge != null;
  }

  public boolean isAtomic() {
    return surroundings.isAtomic();
  }

  /** Whether the present step may have written to shared state. */
  public boolean hasWritten() {
    return hasWritten;
  }

  /** Whether every path that gets here has given the local a value. */
  public boolean isSet(Color local) {
    return edge == null || !unset.contains(local);
  }

  private FlowNode add(Instruction instruction) {
    FlowNode node =
        new FlowNode(instruction, surroundings, site, budget.operation(site.position()));
    if (edge != null) {
      edge.accept(node);
      edge = next -> node.next = next;
    }
    return node;
  }

  public void reach(CodeStatement statement) {
    add(new Instruction.Reach(statement));
  }

  public void skip() {
    add(Marker.SKIP);
  }

  /** Adds a block, at whose end the locals that it declares go out of scope. */
  public void block(Runnable body) {
    Surroundings outer = surroundings;
    body.run();
    surroundings = outer;
  }

  /** Brings a local into scope, which has just been assigned or else is yet to be. */
  public void declare(Color local, boolean assigned) {
    surroundings = surroundings.with(local);
    if (!assigned) {
      add(new Instruction.Declare(local));
      unset.add(local);
    }
  }

  /** Assigns to a local or a temporary. */
  public void set(Color local, Expr value) {
    add(new Instruction.Assign(program.of(local), value));
    unset.remove(local);
  }

  public void choose(Color temporary) {
    add(new Instruction.Choose(temporary));
  }

  /** Reads a term of shared state into a temporary, in one step. */
  public void read(Color temporary, Expr term) {
    begin();
    observe(term);
    set(temporary, term);
  }

  /** Writes to shared state, in one step. */
  public void write(Expr.Target target, Expr value) {
    begin();
    add(new Instruction.Assign(target, value));
    hasWritten = true;
  }

  private void begin() {
    if (!isAtomic()) {
      stepStart = add(new Instruction.Begin());
      hasWritten = false;
    }
  }

  private void observe(Expr term) {
    mayFail |= Exprs.contains(term, Reads::isDivisionByZero);
    add(new Instruction.Observe(term));
  }

  private void note(CodeAction.Kind kind, String subject) {
    add(new Instruction.Note(kind, subject));
  }

  /** Adds code that is one step. It must hold no loop, label, monitor or {@code wait}. */
  public void atomic(Runnable body) {
    begin();
    within(Surroundings.Kind.ATOMIC, "", body);
  }

  /** Lets the present step wait for a formula, which may read shared state. */
  public void await(Expr condition, String text) {
    begin();
    blockOn(Blocker.Kind.CONDITION, text);
    observe(condition);
    add(new Instruction.Guard(condition));
    note(CodeAction.Kind.AWAIT, text);
  }

  private void blockOn(Blocker.Kind kind, String subject) {
    Blocker earlier = stepStart.blocker;
    stepStart.blocker =
        earlier == null
            ? new Blocker(kind, subject, site)
            : new Blocker(kind, "(" + earlier.subject() + ") && (" + subject + ")", earlier.site());
  }

  /** Asserts a formula, which may read shared state. */
  public void claim(Expr condition, String text) {
    begin();
    observe(condition);
    require(condition, Hazard.Kind.ASSERTION);
    note(CodeAction.Kind.ASSERT, text);
  }

  /** Asserts, as local work, that a divisor is not zero. */
  public void divideBy(Expr divisor) {
    require(Exprs.operation(Operator.NOT_EQUAL, divisor, Exprs.integer(0)), Hazard.Kind.DIVISION);
  }

  private void require(Expr condition, Hazard.Kind kind) {
    mayFail = true;
    add(new Instruction.Claim(condition, kind));
  }

  public void start(String process, List<Expr> arguments) {
    begin();
    add(new Instruction.Start(process, arguments));
  }

  public void labelled(String label, Runnable body) {
    Surroundings outer = surroundings;
    surroundings = outer.in(Surroundings.Kind.LABEL, label);
    FlowNode first = add(Marker.BOUNDARY);
    body.run();
    leaveTo(outer);
    // A statement that does nothing still needs a place.
    for (FlowNode node = first.next; node != null && !node.canBePlace(); node = node.next) {
      if (node.instruction == Marker.BOUNDARY && node.surroundings == first.surroundings) {
        node.endsSteps = true;
        return;
      }
    }
  }

  /** Adds a labelled statement that begins and ends with steps which only say so. */
  public void call(String name, String label, Runnable body) {
    labelled(
        label,
        () -> {
          note(CodeAction.Kind.CALL, name);
          add(Marker.BOUNDARY);
          within(Surroundings.Kind.CALL, name, body);
        });
  }

  /** Entering a monitor that is held already changes nothing that another instance could see. */
  public void synchronize(String monitor, CodeSite end, Runnable body) {
    if (holds(monitor)) {
      body.run();
      return;
    }
    enter(monitor);
    within(
        Surroundings.Kind.MONITOR,
        monitor,
        () -> {
          body.run();
          at(end);
        });
  }

  private boolean holds(String monitor) {
    return surroundings.monitors().contains(monitor);
  }

  private void enter(String monitor) {
    begin();
    blockOn(Blocker.Kind.MONITOR, monitor);
    add(new Instruction.Guard(program.isFree(monitor)));
    note(CodeAction.Kind.ENTER, monitor);
  }

  /** It is three steps: giving the monitor up, waking, and entering again. */
  public void waitOn(String monitor) {
    if (beginCallOn(monitor)) {
      note(CodeAction.Kind.WAIT, monitor);
      within(
          Surroundings.Kind.RELEASED,
          monitor,
          () -> {
            begin();
            blockOn(Blocker.Kind.NOTIFICATION, monitor);
            note(CodeAction.Kind.WAKE, monitor);
            enter(monitor);
          });
    }
  }

  public void notifyOn(String monitor, boolean all) {
    if (beginCallOn(monitor)) {
      add(new Instruction.Notify(monitor, all));
    }
  }

  /** Says whether the monitor is held. If not, the call fails and has no effect. */
  private boolean beginCallOn(String monitor) {
    begin();
    require(Exprs.bool(holds(monitor)), Hazard.Kind.MONITOR);
    return holds(monitor);
  }

  private void within(Surroundings.Kind kind, String name, Runnable body) {
    Surroundings outer = surroundings;
    surroundings = outer.in(kind, name);
    body.run();
    leaveTo(outer);
  }

  /** Leaves labelled statements, monitors and calls, from the inside out. */
  private void leaveTo(Surroundings outer) {
    for (; surroundings != outer; surroundings = surroundings.outer()) {
      budget.spend(1, site.position());
      if (surroundings.kind() == Surroundings.Kind.LABEL) {
        add(Marker.BOUNDARY);
      } else if (surroundings.kind() == Surroundings.Kind.MONITOR) {
        begin();
        note(CodeAction.Kind.EXIT, surroundings.name());
      } else if (surroundings.kind() == Surroundings.Kind.CALL) {
        add(Marker.BOUNDARY);
        note(CodeAction.Kind.RETURN, surroundings.name());
      }
    }
  }

  /** A point that will be placed later, with the same code around it as here. */
  public Junction junction() {
    return new Junction(surroundings);
  }

  public void jump(Junction target) {
    Surroundings here = surroundings;
    leaveTo(target.surroundings);
    surroundings = here;
    if (edge != null) {
      connect(edge, target);
      edge = null;
    }
  }

  /** Jumps to one of two junctions, which lie in the same labelled statements and monitors. */
  public void branch(Expr condition, Junction yes, Junction no) {
    Expr folded = Folding.of(condition);
    if (folded instanceof Expr.Literal) {
      // The test is still work, which may need a place between two labels.
      skip();
      jump(Exprs.is(folded, true) ? yes : no);
      return;
    }
    FlowNode node = add(new Instruction.Branch(folded));
    if (edge != null) {
      connect(edge, yes);
      connect(next -> node.otherwise = next, no);
      edge = null;
    }
  }

  private void connect(Consumer<FlowNode> from, Junction target) {
    budget.spend(unset.size(), site.position());
    target.edges.add(from);
    target.unset.addAll(unset);
  }

  /** Goes on at the junction, to which the code so far leads too. */
  public void place(Junction junction) {
    jump(junction);
    unset = junction.unset;
    if (!junction.edges.isEmpty()) {
      edge = node -> junction.edges.forEach(from -> from.accept(node));
    }
  }

  /** Adds code that starts again whenever it gets to its end. */
  public void loop(Runnable body) {
    FlowNode head = add(Marker.JOIN);
    body.run();
    if (edge != null) {
      edge.accept(head);
      edge = null;
      head.endsSteps = returnsByLocalWork(head);
    }
  }

  private boolean returnsByLocalWork(FlowNode head) {
    Set<FlowNode> seen = new HashSet<>();
    Deque<FlowNode> open = new ArrayDeque<>(List.of(head.next()));
    while (!open.isEmpty()) {
      budget.spend(1, site.position());
      FlowNode node = open.pop();
      if (node == head) {
        return true;
      }
      boolean stops =
          node.endsSteps
              || node.instruction == Marker.BOUNDARY
              || node.instruction instanceof Instruction.Begin;
      if (!stops && seen.add(node)) {
        Stream.of(node.next, node.otherwise).filter(Objects::nonNull).forEach(open::push);
      }
    }
    return false;
  }
}
