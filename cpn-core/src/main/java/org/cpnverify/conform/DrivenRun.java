package org.cpnverify.conform;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.cpnverify.explain.Explanation;
import org.cpnverify.marking.Marking;
import org.jspecify.annotations.Nullable;

/**
 * One run on a new object under test. After each call, some run of the net must explain all so far.
 */
final class DrivenRun<T> implements AutoCloseable {
  /** A step to try, and the seed of all its choices. */
  record Choice(String step, long seed) {}

  /** The choices that were made. */
  final List<Choice> choices = new ArrayList<>();

  /** The calls of steps, without those that only read. */
  final List<RecordedCall> calls = new ArrayList<>();

  private final Conformance test;
  private final Harness<T> harness;
  private final Marking start;
  private final Moves moves;
  private final History history;
  private final HistorySearch search;
  private final CodeThreads threads;
  private final Proposals proposals;

  /** The attempts whose code needs all their tokens. */
  private final Set<String> needTokens;

  private @Nullable T subject;
  private long clock;
  private boolean isOver;
  private boolean fits = true;
  private CodeThreads.@Nullable Misbehaviour misbehaviour;

  /** What the code was doing last, for when it misbehaves. */
  private String activity = "making the object";

  DrivenRun(
      Conformance test,
      Harness<T> harness,
      Marking start,
      Moves moves,
      Set<String> needTokens,
      Duration patience) {
    this.test = test;
    this.harness = harness;
    this.start = start;
    this.moves = moves;
    this.needTokens = needTokens;
    history = new History(test);
    search = new HistorySearch(test, history, moves, test.unnamed(start), HistorySearch.WINDOW);
    threads = new CodeThreads(patience);
    proposals = new Proposals(test, moves, threads);
  }

  /** Makes the object under test. */
  void begin() {
    guarded(
        () -> {
          subject = threads.call(null, harness.factory().apply(proposals.ofStart(marking())));
          compare();
        });
  }

  boolean isOver() {
    return isOver || hasFailed();
  }

  boolean hasFailed() {
    return !fits || misbehaviour != null;
  }

  boolean hangs() {
    return fits && misbehaviour != null && misbehaviour.hangs;
  }

  private NamedMarking marking() {
    return Iterables.get(search.ends(), 0).marking();
  }

  /** Calls the code for a step, and returns true, unless the net has no such step to offer here. */
  boolean take(Choice choice) {
    String step = choice.step();
    Harness.Binding<T> binding = Objects.requireNonNull(harness.bindings().get(step));
    boolean mayLackTokens = test.setup.callers != null && !needTokens.contains(step);
    Optional<Proposal> proposal =
        test.inTime(
            () ->
                proposals.of(
                    test.alphabet.action(step),
                    binding.isAttempt(),
                    mayLackTokens,
                    marking(),
                    choice.seed()));
    if (proposal.isEmpty()) {
      return false;
    }
    choices.add(choice);
    try {
      guarded(() -> call(step, binding, proposal.get()));
    } catch (Proposal.Incomplete e) {
      // The code has been stopped midway, so its object is of no further use.
      needTokens.add(step);
      isOver = true;
    }
    return true;
  }

  private void call(String step, Harness.Binding<T> binding, Proposal proposal) {
    Thread thread = proposal.caller instanceof Thread own ? own : threads.main;
    RecordedCall call = new RecordedCall(thread, step, proposal.arguments, clock++);
    activity = "its call " + (calls.size() + 1) + ", " + step + ",";
    try {
      boolean taken =
          threads.call(thread, binding.code().apply(Objects.requireNonNull(subject), proposal));
      RecordedCall.Reply yes =
          binding.isAttempt() ? RecordedCall.Reply.SUCCEEDED : RecordedCall.Reply.TAKEN;
      call.finish(
          taken ? yes : RecordedCall.Reply.REFUSED, taken ? proposal.results : List.of(), clock++);
    } catch (CodeThreads.Misbehaviour e) {
      if (!e.hangs) {
        call.finish(RecordedCall.Reply.UNKNOWN, List.of(), clock++);
      }
      calls.add(call);
      throw e;
    }
    calls.add(call);
    history.addAll(List.of(call));
    compare();
  }

  private void compare() {
    if (!harness.probes().isEmpty()) {
      RecordedCall read = new RecordedCall(threads.main, null, List.of(), clock++);
      activity = "reading what is compared";
      read.finish(
          RecordedCall.Reply.TAKEN,
          harness.read(Objects.requireNonNull(subject), threads),
          clock++);
      history.addAll(List.of(read));
    }
  }

  /** Makes calls, and then looks for a run that explains those that have returned. */
  private void guarded(Runnable work) {
    int extent = test.extent();
    try {
      work.run();
    } catch (CodeThreads.Misbehaviour e) {
      misbehaviour = e;
    }
    // A new term may tell apart markings that the search has taken as one.
    isOver |= test.extent() != extent;
    fits = isOver || test.inTime(search::run);
  }

  /** Words how far the run had got when a search could not go on. */
  TestFailure undecided(RuntimeException obstacle, String origin) {
    List<Explanation.Part> parts = listedCalls();
    parts.add(new Explanation.Heading("What to do"));
    parts.add(
        new Explanation.Paragraph(
            (search.explained() < history.size()
                    ? "No run was found that explains what the code did last, so that may not fit.\n"
                    : "")
                + (TestFailure.ENDLESS + "\n" + origin)));
    return TestFailure.undecided(TestFailure.notKnown(test.setup, obstacle), parts);
  }

  private List<Explanation.Part> listedCalls() {
    List<Explanation.Part> parts = new ArrayList<>();
    if (!calls.isEmpty()) {
      parts.add(new Explanation.Heading("The calls"));
      parts.add(
          new Explanation.Items(
              IntStream.range(0, calls.size())
                  .mapToObj(
                      i ->
                          (i + 1)
                              + ". "
                              + (calls.get(i).thread == threads.main
                                  ? calls.get(i)
                                  : calls.get(i).withThread()))
                  .toList()));
    }
    return parts;
  }

  /** Words the failure. {@code origin} says how to come by this run again. */
  TestFailure failure(String origin) {
    List<Explanation.Part> parts = listedCalls();
    parts.add(new Explanation.Heading("What happens in the net"));
    List<Explanation.Part> reasons;
    if (fits) {
      parts.addAll(
          new FollowedRun(test, Iterables.get(search.ends(), 0)).shown("At the start", List.of()));
      reasons =
          List.of(
              new Explanation.Paragraph(
                  "The net goes on from there, but in the code "
                      + activity
                      + " "
                      + Objects.requireNonNull(misbehaviour).getMessage()));
    } else {
      Difference difference =
          new Difference(test, moves, history.returning(search.explained()).call(), search.ends());
      parts.addAll(difference.shown("At the start"));
      reasons = difference.reasons();
    }
    parts.add(new Explanation.Heading("The first difference"));
    parts.addAll(reasons);
    List<String> advice = new ArrayList<>(List.of(TestFailure.MEND_ONE));
    advice.addAll(TestFailure.advice(test, start));
    advice.add(origin);
    parts.add(new Explanation.Heading("What to do"));
    parts.add(new Explanation.Paragraph(String.join("\n", advice)));
    String when =
        calls.isEmpty()
            ? "at the start"
            : "at call " + calls.size() + " (" + Iterables.getLast(calls) + ")";
    return TestFailure.of(
        "the code departs from the net " + test.net.name() + " " + when,
        parts,
        fits ? Objects.requireNonNull(misbehaviour).getCause() : null);
  }

  @Override
  public void close() {
    threads.close();
  }
}
