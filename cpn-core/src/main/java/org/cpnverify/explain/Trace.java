package org.cpnverify.explain;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A run as it is shown: named tokens, and only the data that plays a part.
 *
 * @param givens the constants and function values that it uses, such as {@code limit = 2}
 * @param frames the first marking, and then each step with the marking that it leads to
 * @param repeated how many of the last frames are a loop that repeats for ever
 */
public record Trace(List<String> givens, List<Frame> frames, int repeated, ShownRun source)
    implements Explanation.Part {
  public Trace {
    givens = List.copyOf(givens);
    frames = List.copyOf(frames);
  }

  /** The index of the first firing of the loop, if there is a loop. */
  public OptionalInt loopFiring() {
    return repeated == 0
        ? OptionalInt.empty()
        : OptionalInt.of(Frames.numbers(source.run().firings().size()).get(loopStart()));
  }

  /**
   * The index of the frame from which the loop sets out, or of the last one if there is no loop.
   */
  public int loopStart() {
    return frames.size() - 1 - repeated;
  }

  @Override
  public <R> R accept(Explanation.Visitor<R> visitor) {
    return visitor.visit(this);
  }

  /**
   * A marking and how it came about.
   *
   * @param transition the name of the transition that led here; empty in the first frame, and in
   *     one that stands for a stride or for the middle of a long run
   * @param changes what that step did, one token, variable or entry to a line
   * @param places those that hold a token
   * @param variables the variables, and then the entries of maps
   */
  public record Frame(
      String title,
      Optional<String> transition,
      List<String> changes,
      List<Contents> places,
      List<Item> variables) {
    public Frame {
      changes = List.copyOf(changes);
      places = List.copyOf(places);
      variables = List.copyOf(variables);
    }
  }

  /**
   * The tokens in one place.
   *
   * @param summary a few characters for a drawing: the tokens' names, or how many there are
   */
  public record Contents(String place, List<Item> tokens, String summary) {
    public Contents {
      tokens = List.copyOf(tokens);
    }
  }

  /**
   * A token, a group of like tokens, a variable or an entry, and whether the last step changed it.
   */
  public record Item(String text, boolean changed) {}
}
