package org.cpnverify.model;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * One thing that a step of a process does. Its terms are read as the transition's guard is.
 *
 * @param subject the name of the variable, map, local, monitor or process, if it has one
 * @param terms for a read or a write, the keys and then the value; for a local, its new value
 * @param other the token that it starts or notifies, if it names one
 * @param when whether it happens at all, since one transition may stand for several paths
 */
public record CodeAction(
    Kind kind, CodeSite site, String subject, List<Expr> terms, Optional<Local> other, Expr when) {

  /** What can happen in a step. */
  public enum Kind {
    READ,
    WRITE,
    /** An assignment to a local. */
    SET,
    AWAIT,
    ASSERT,
    ENTER,
    EXIT,
    WAIT,
    /** Waking for no reason. */
    WAKE,
    NOTIFY,
    NOTIFY_ALL,
    START,
    /** The beginning of a method or a label that a test of Java code has bound. */
    CALL,
    /** The end of one. */
    RETURN
  }

  /** An action that always happens, and names no other token. */
  public CodeAction(Kind kind, CodeSite site, String subject, List<Expr> terms) {
    this(kind, site, subject, terms, Optional.empty(), Exprs.TRUE);
  }

  /** This action with each of its terms replaced. */
  public CodeAction map(UnaryOperator<Expr> replace) {
    return new CodeAction(
        kind, site, subject, terms.stream().map(replace).toList(), other, replace.apply(when));
  }

  public CodeAction with(Local token) {
    return new CodeAction(kind, site, subject, terms, Optional.of(token), when);
  }

  public CodeAction onlyIf(Expr condition) {
    return new CodeAction(kind, site, subject, terms, other, Exprs.and(condition, when));
  }
}
