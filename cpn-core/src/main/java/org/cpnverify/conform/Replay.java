package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.ShownRun;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Firing;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.jspecify.annotations.Nullable;

/** Makes the calls of one given run on the code, and holds the code to that very run. */
public final class Replay<T> {
  /** The steps of one call, from {@code first} up to and including {@code last}. */
  private record Span(String step, int first, int last) {}

  private final Conformance test;
  private final Harness<T> harness;
  private final CodeThreads threads;
  private final Proposals proposals;
  private final NamedMarking start;
  private final List<Move> steps;
  private final boolean hasSteps;
  private final List<String> calls = new ArrayList<>();

  /** By the ids of tokens, which stay the same along the run. */
  private final Map<Integer, Object> names = new HashMap<>();

  private Replay(Conformance test, Harness<T> harness, ForeignRun run, CodeThreads threads) {
    this.test = test;
    this.harness = harness;
    this.threads = threads;
    Harness.requireComplete(test);
    // The code may ask for any color, and must get the one that the run has.
    test.observables.seeAll();
    Moves moves = new Moves(test, false);
    proposals = new Proposals(test, moves, threads);
    start = test.unnamed(run.start());
    hasSteps = run.hasSteps();
    steps = test.inTime(() -> new RunFollower(test, moves, run).from(start));
  }

  /**
   * Returns the object under test, if it has followed the run to its end.
   *
   * @throws TestFailure if it has not, or if the run cannot be put to it
   */
  public static <T> T of(Setup setup, Harness<T> harness, ShownRun.Source source) {
    return TestFailure.guard(
        setup,
        () -> {
          Function<Net, ForeignRun> foreign =
              net -> new ForeignRun(source.shown(), source.skipped(), net);
          try (Conformance test =
                  new Conformance(setup, harness.bindings().keySet(), foreign::apply);
              CodeThreads threads = new CodeThreads(setup.timeout)) {
            return new Replay<>(test, harness, foreign.apply(test.net), threads).run();
          }
        });
  }

  private T run() {
    List<Span> spans = spans();
    if (spans.isEmpty() && hasSteps) {
      throw TestFailure.of(
          "this run of the net "
              + test.net.name()
              + " makes no call that is bound, so a replay shows nothing",
          List.of(
              new Explanation.Paragraph("Bind the transitions, methods or labels that it takes.")),
          null);
    }
    int position = 0;
    try {
      T subject = threads.call(null, harness.factory().apply(proposals.ofStart(start)));
      for (Span span : spans) {
        compare(subject, position, span.first());
        position = span.first();
        call(subject, span);
        position = span.last() + 1;
      }
      compare(subject, steps.size(), steps.size());
      return subject;
    } catch (CodeThreads.Misbehaviour e) {
      throw departure(
          position,
          run -> List.of("The run goes on from there, but the code " + e.getMessage()),
          e.getCause());
    }
  }

  private List<Span> spans() {
    List<Span> spans = new ArrayList<>();
    for (int first = 0; first < steps.size(); first++) {
      Transition transition = steps.get(first).fired().transition();
      for (Action action : test.alphabet.actions()) {
        if (action.first.contains(transition)) {
          spans.add(new Span(action.name, first, end(action, first)));
          break;
        }
      }
    }
    return spans;
  }

  private int end(Action action, int first) {
    Object actor = steps.get(first).actor();
    for (int last = first;
        last < steps.size() && Objects.equals(steps.get(last).actor(), actor);
        last++) {
      if (action.last.contains(steps.get(last).fired().transition())) {
        return last;
      }
    }
    throw new CannotJudgeException(
        "another step of the run falls within a call of "
            + action.name
            + ", and a replay makes one call at a time;"
            + " bind labels for the parts of that call, or force the overlap in a recording");
  }

  /** The marking after so many steps, with the objects that its tokens stand for. */
  private NamedMarking marking(int index) {
    NamedMarking marking = index == 0 ? start : steps.get(index - 1).after();
    return new NamedMarking(test, marking.marking, names, marking.nextId);
  }

  private void call(T subject, Span span) {
    Firing firing = steps.get(span.first()).fired();
    NamedMarking before = marking(span.first());
    int arc = test.alphabet.callerArc(firing.transition());
    Object caller =
        arc < 0
            ? null
            : names.computeIfAbsent(
                firing.taken().get(arc),
                id -> proposals.newName(before.marking.token(id).orElseThrow()));
    Proposal proposal = proposals.proposal(before, firing, caller, null);
    Harness.Binding<T> binding = Objects.requireNonNull(harness.bindings().get(span.step()));
    calls.add(
        (calls.size() + 1)
            + ". "
            + (caller == null ? "" : JavaValues.text(caller) + ": ")
            + span.step());
    boolean taken = threads.call(caller, binding.code().apply(subject, proposal));
    names.putAll(proposal.scope.names);
    List<Equation> results = new ArrayList<>(proposal.results);
    if (binding.isAttempt() && test.alphabet.action(span.step()).returnsTruth()) {
      results.add(new Equation("result", taken));
    } else if (!taken) {
      throw departure(
          span.first(),
          run -> List.of("The code refused " + span.step() + ", which the run takes here."),
          null);
    }
    require(span.last(), steps.get(span.last()).fired(), results);
  }

  /** The object must be as in one of the markings from {@code first} to {@code last}. */
  private void compare(T subject, int first, int last) {
    List<Equation> values = harness.read(subject, threads);
    adopt(scope(last, null), values);
    int index = last;
    while (index > first && scope(index, null).firstFalse(values, newcomers(values)).isPresent()) {
      index--;
    }
    require(index, null, values);
  }

  private void require(int index, @Nullable Firing firing, List<Equation> equations) {
    StepScope scope = scope(index, firing);
    adopt(scope, equations);
    Set<Object> newcomers = newcomers(equations);
    if (scope.firstFalse(equations, newcomers).isPresent()) {
      throw departure(index, run -> run.differences(scope, equations, newcomers), null);
    }
    names.putAll(scope.names);
  }

  /** Where the code is the first to show an opaque value of the run, its object stands for that. */
  private void adopt(StepScope scope, List<Equation> equations) {
    for (Equation equation : equations) {
      test.instance.values.adopt(scope.value(scope.meaning(equation.term())), equation.value());
    }
  }

  private StepScope scope(int index, @Nullable Firing firing) {
    return new StepScope(test, marking(index).marking, names, firing);
  }

  /** No name is ever dropped here, so an object that has stood for a token gets no other. */
  private static Set<Object> newcomers(List<Equation> equations) {
    return equations.stream()
        .map(Equation::value)
        .filter(Objects::nonNull)
        .collect(Collectors.toSet());
  }

  private TestFailure departure(
      int index, Function<FollowedRun, List<String>> reasons, @Nullable Throwable cause) {
    FollowedRun run = new FollowedRun(test, start, steps.subList(0, index), names);
    List<Explanation.Part> parts = new ArrayList<>();
    if (!calls.isEmpty()) {
      parts.addAll(List.of(new Explanation.Heading("The calls"), new Explanation.Items(calls)));
    }
    parts.add(new Explanation.Heading("What happens in the net"));
    parts.addAll(
        run.shown(
            "At the start",
            harness.probes().keySet().stream()
                .map(term -> test.terms.of(null, term).term())
                .toList()));
    parts.add(new Explanation.Heading("The first difference"));
    parts.add(new Explanation.Paragraph(String.join("\n", reasons.apply(run))));
    parts.add(new Explanation.Heading("What to do"));
    parts.add(
        new Explanation.Paragraph(
            (cause == null
                    ? "This run shows no bug in the code. "
                    : "If that is the very failure that the lemma speaks of, the bug is real. If not, this run shows none.\n")
                + "The net may allow more than the code does: if so, mend the net.\n"
                + "The run has constants and a start of its own, so check that the object was made to fit them; driveFrom can read them."));
    String when = calls.isEmpty() ? "at the start" : "at call " + calls.size();
    return TestFailure.of(
        "the code departs from this run of the net " + test.net.name() + " " + when, parts, cause);
  }
}
