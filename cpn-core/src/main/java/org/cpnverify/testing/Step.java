package org.cpnverify.testing;

import java.util.Optional;
import org.cpnverify.conform.JavaValues;
import org.cpnverify.conform.Proposal;
import org.cpnverify.conform.SetupException;
import org.jspecify.annotations.Nullable;

/**
 * The step that a {@link Driver} asks the code to take. It is valid during that one call.
 *
 * <p>A term is read as the guard of the step is, in the marking before it. It may name the step's
 * parameters and the tokens of its arcs, as in {@code k} or {@code p.ticket}. For a method or a
 * label it may name the parameters and the locals in scope, and {@code this}.
 *
 * <p>The code is held to what it gets here, and to nothing more. If it does not ask which token or
 * value the step has, it may choose any that the net allows.
 */
public final class Step {
  private final Proposal proposal;

  Step(Proposal proposal) {
    this.proposal = proposal;
  }

  /**
   * Gives the value of a term.
   *
   * @param term in the language of the net
   * @return a {@code Boolean}; a {@code Long}, or a {@code BigInteger} if that is too small; an
   *     exact {@code Number} for a Real; the name of an enum's member; or the object that an opaque
   *     value or a token stands for. A caller's token is its {@code Thread}. A token that the code
   *     has given no object gets one that serves as a key. It is null only for the reference {@code
   *     null}.
   */
  public @Nullable Object get(String term) {
    return proposal.get(term);
  }

  /**
   * Gives the value of a term as an object of a class.
   *
   * @param <V> the type of the value
   * @param term in the language of the net
   * @param type such as {@code Integer}, {@code Double}, {@code BigInteger}, a Java enum, or the
   *     class of the objects that stand for an opaque type or for tokens
   * @return the value
   * @throws IllegalArgumentException if the value is null, or the class cannot hold it
   */
  public <V> V get(String term, Class<V> type) {
    Object value = get(term);
    return Optional.ofNullable(value)
        .flatMap(present -> JavaValues.convert(present, type))
        .orElseThrow(
            () ->
                new SetupException(
                    (term
                            + " is "
                            + JavaValues.text(value)
                            + ", which is no "
                            + type.getSimpleName())
                        + ". Give a token its object with expect(...), and an opaque type its objects with the model's values(...)"));
  }

  /**
   * Gives the value of an integer term.
   *
   * @param term in the language of the net
   * @return the value
   * @throws IllegalArgumentException if an {@code int} cannot hold it
   */
  public int getInt(String term) {
    return get(term, Integer.class);
  }

  /**
   * Gives the value of an integer term.
   *
   * @param term in the language of the net
   * @return the value
   * @throws IllegalArgumentException if a {@code long} cannot hold it
   */
  public long getLong(String term) {
    return get(term, Long.class);
  }

  /**
   * Gives the value of a formula.
   *
   * @param term in the language of the net
   * @return the value
   */
  public boolean getBoolean(String term) {
    return get(term, Boolean.class);
  }

  /**
   * Says what the code has given for a term. The net must allow the step with that value. It does
   * not count if the call is an attempt that returns false.
   *
   * @param term in the language of the net. For a method or a label it is read at its end, where
   *     {@code result} is what a method returns.
   * @param value for a token, any object. It stands for that token from then on.
   */
  public void expect(String term, @Nullable Object value) {
    proposal.expect(term, value);
  }
}
