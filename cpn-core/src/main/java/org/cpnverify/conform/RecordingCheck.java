package org.cpnverify.conform;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.Words;
import org.cpnverify.marking.CannotJudgeException;
import org.cpnverify.marking.Marking;
import org.cpnverify.model.Deadline;

/** Checks that some run of a net explains the calls that real threads have made. */
public final class RecordingCheck {
  private static final int MOST_SHOWN = 12;

  private final Conformance test;
  private final History history;
  private final Marking start;
  private final Moves moves;
  private final HistorySearch search;

  private RecordingCheck(Conformance test, List<RecordedCall> calls, int window) {
    this.test = test;
    history = new History(test);
    history.addAll(calls);
    start = test.start();
    moves = new Moves(test, true);
    search = new HistorySearch(test, history, moves, test.unnamed(start), window);
  }

  /**
   * Returns only if such a run has been found.
   *
   * @throws TestFailure if there is none, or if that is not known
   */
  public static void check(Setup setup, List<RecordedCall> calls) {
    check(setup, calls, HistorySearch.WINDOW);
  }

  static void check(Setup setup, List<RecordedCall> calls, int window) {
    if (calls.stream().allMatch(call -> call.reply == RecordedCall.Reply.UNKNOWN)) {
      throw TestFailure.of(
          (calls.isEmpty() ? "the recording is empty" : "no recorded call returned")
              + ", so it shows nothing about the net "
              + setup.name(),
          List.of(
              new Explanation.Paragraph(
                  "Make the calls through step, attempt or call, before the recording is closed.")),
          null);
    }
    Set<String> names = new LinkedHashSet<>();
    calls.stream().map(call -> call.step).filter(Objects::nonNull).forEach(names::add);
    TestFailure.guard(
        setup,
        () -> {
          try (Conformance test = new Conformance(setup, names, net -> null)) {
            Deadline deadline = Deadline.after(setup.timeout);
            return deadline.enforce(() -> new RecordingCheck(test, calls, window)).finish(deadline);
          }
        });
  }

  private boolean finish(Deadline deadline) {
    try {
      if (deadline.enforce(search::run)) {
        return true;
      }
    } catch (Deadline.Expired | CannotJudgeException e) {
      throw undecided(e);
    }
    throw test.inTime(this::failure);
  }

  private TestFailure undecided(RuntimeException obstacle) {
    List<Explanation.Part> parts = new ArrayList<>();
    if (search.explained() < history.size()) {
      parts.addAll(prefix("The longest prefix that was found to fit"));
      parts.add(new Explanation.Heading("The call that it did not get past"));
      parts.addAll(nextCalls(BigInteger.ZERO));
    }
    parts.add(new Explanation.Heading("What to do"));
    parts.add(
        new Explanation.Paragraph(
            String.join(
                "\n",
                "If the search stopped early among many calls, that call probably does not fit.",
                TestFailure.ENDLESS,
                "Fewer threads, fewer tokens and a shorter recording all make it quicker.")));
    return TestFailure.undecided(TestFailure.notKnown(test.setup, obstacle), parts);
  }

  private TestFailure failure() {
    int fitting = search.explained();
    History.Entry next = history.returning(fitting);
    Difference difference = new Difference(test, moves, next.call(), search.ends());
    List<Explanation.Part> parts = new ArrayList<>(prefix("The longest prefix that fits"));
    parts.add(new Explanation.Heading("The call that does not fit"));
    parts.addAll(nextCalls(difference.node().done()));
    parts.add(new Explanation.Heading("Why not"));
    int ways = search.ends().size();
    if (ways > 1) {
      parts.add(
          new Explanation.Paragraph(
              "With hidden steps and the calls that overlap, the prefix can end in "
                  + ways
                  + " ways, and none allows it."));
    }
    parts.addAll(
        difference.shown(ways > 1 ? "One that comes closest" : "The marking after the prefix"));
    parts.addAll(difference.reasons());
    List<String> advice = new ArrayList<>(List.of(TestFailure.MEND_ONE));
    if (!test.alphabet.unbound.isEmpty()) {
      advice.add(
          "Neither recorded nor hidden, and so never taken: "
              + Words.list(test.alphabet.words(test.alphabet.unbound), 8)
              + ". Hide what the code does by itself.");
    }
    advice.addAll(TestFailure.advice(test, start));
    parts.add(new Explanation.Heading("What to do"));
    parts.add(new Explanation.Paragraph(String.join("\n", advice)));
    String claim =
        test.unexplored().isEmpty()
            ? "no run of the net " + test.net.name() + " explains"
            : "no run of the net " + test.net.name() + " was found that explains";
    return TestFailure.of(
        claim
            + " call "
            + (fitting + 1)
            + " of "
            + history.size()
            + " ("
            + next.source().withThread()
            + ")",
        parts,
        null);
  }

  private List<Explanation.Part> prefix(String title) {
    int fitting = search.explained();
    List<String> lines = new ArrayList<>();
    for (int position = Math.max(0, fitting - MOST_SHOWN); position < fitting; position++) {
      lines.add(line(position));
    }
    String order =
        fitting > MOST_SHOWN
            ? ". The last " + MOST_SHOWN + " to return are:"
            : ", in the order in which they returned:";
    String which =
        "It has " + Words.count(fitting, "call") + (fitting > 1 ? order : fitting == 1 ? ":" : ".");
    return List.of(
        new Explanation.Heading(title),
        new Explanation.Paragraph(which),
        new Explanation.Items(lines));
  }

  private String line(int position) {
    return (position + 1) + ". " + history.returning(position).source().withThread();
  }

  /** The next call to return, and those that are running; {@code done} have been taken as over. */
  private List<Explanation.Part> nextCalls(BigInteger done) {
    int position = search.explained();
    List<Explanation.Part> parts =
        new ArrayList<>(List.of(new Explanation.Items(List.of(line(position)))));
    List<History.Entry> others = history.others(position);
    if (!others.isEmpty()) {
      parts.add(
          new Explanation.Paragraph(
              "It overlaps with "
                  + Words.count(others.size(), "call")
                  + " that may come before it or after:"));
      parts.add(
          new Explanation.Items(
              others.stream()
                  .limit(MOST_SHOWN)
                  .map(
                      other ->
                          other.source().withThread()
                              + (done.testBit(other.bit())
                                  ? " (already counted in the marking below)"
                                  : ""))
                  .toList()));
    }
    return parts;
  }
}
