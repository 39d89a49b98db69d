package org.cpnverify;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * The run that a lemma's explanation shows, as data. Immutable. It can be {@linkplain
 * org.cpnverify.testing.Driver#replay replayed on Java code}.
 *
 * <p>A Bool is a {@code Boolean}. An integer is a {@code Long}, or a {@code BigInteger} if it is
 * too large for that. A Real is a {@code Number} whose text is exact, such as {@code 1/3}. Any
 * other value is the {@code String} that the explanation has for it, such as {@code Read}, {@code
 * Key#1}, {@code t2} or {@code null}.
 */
public sealed interface NetRun permits RunData {
  /** {@return the name of the net} */
  String net();

  /**
   * {@return whether the run starts as init allows, which a counterexample to induction need not}
   */
  boolean isFromInit();

  /** {@return the values of the net's constants, by name} */
  Map<String, Object> constants();

  /** {@return the first marking} */
  State start();

  /** {@return the steps, of which there may be none} */
  List<Step> steps();

  /** {@return the index of the step from which on the run repeats for ever, if it does} */
  OptionalInt loopStart();

  /**
   * Leaves out the first steps.
   *
   * @param index that of the first step to keep
   * @return the run that starts in the marking before that step
   */
  NetRun from(int index);

  /**
   * A marking.
   *
   * @param variables the variables, and then those entries of maps that play a part, by names such
   *     as {@code version[Key#1]}
   * @param tokens all its tokens
   */
  record State(Map<String, Object> variables, List<Token> tokens) {}

  /**
   * A token, or several that are alike.
   *
   * @param name such as {@code t1}; of several, that of the first
   * @param place its place, or for an instance of a process the name of the process
   * @param colors its colors, and the locals that it has in scope
   * @param copies how many tokens it stands for
   */
  record Token(String name, String place, Map<String, Object> colors, long copies) {}

  /**
   * One step, or many rounds of a loop that only adds constants.
   *
   * @param transitions the name of its transition or process; for a loop, those of one round
   * @param rounds how often they are taken, which is 1 unless it is a loop
   * @param line the line of the transition or the statement; 0 for a loop
   * @param choices the parameters, and the tokens of the arcs, by their names. The instance that
   *     takes a step of a process is {@code this}.
   * @param after the marking that it leads to
   */
  record Step(
      List<String> transitions,
      BigInteger rounds,
      int line,
      Map<String, Object> choices,
      State after) {}
}
