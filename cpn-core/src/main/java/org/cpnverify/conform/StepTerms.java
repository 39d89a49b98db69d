package org.cpnverify.conform;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.cpnverify.analysis.Footprint;
import org.cpnverify.logic.Images;
import org.cpnverify.logic.InexpressibleException;
import org.cpnverify.model.CodeAction;
import org.cpnverify.model.CodeStep;
import org.cpnverify.model.ControlPoint;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.syntax.InvalidSourceException;
import org.jspecify.annotations.Nullable;

/** Reads the terms that a test writes, and holds them against the values of the code. */
final class StepTerms {
  /** A term, or the name of a token, which in most nets is no term. */
  record Meaning(Expr term, @Nullable Local token) {
    boolean standsForToken() {
      return token != null || term.type() == Type.REFERENCE;
    }

    /** Whether it names no token and no parameter of its step. */
    boolean isClosed() {
      return token == null && Exprs.freeLocals(term).isEmpty();
    }
  }

  private final Conformance test;

  /** By their transitions, the closed ones under null, and by their texts. */
  private final Map<@Nullable Transition, Map<String, Meaning>> meanings = new LinkedHashMap<>();

  private int count;

  StepTerms(Conformance test) {
    this.test = test;
  }

  /** The term in the scope of the transition, or as a closed one if that is null. */
  Meaning of(@Nullable Transition transition, String text) {
    return meanings
        .computeIfAbsent(transition, unseen -> new HashMap<>())
        .computeIfAbsent(text, unseen -> read(transition, text));
  }

  private Meaning read(@Nullable Transition transition, String text) {
    count++;
    List<Local> locals = new ArrayList<>();
    if (transition != null) {
      locals.addAll(transition.parameters());
      transition.inputs().forEach(input -> locals.add(input.token()));
      transition.births().forEach(birth -> locals.add(birth.token()));
    }
    for (Local local : locals) {
      if (local.type() == Type.TOKEN && local.name().equals(text.strip())) {
        return new Meaning(Exprs.TRUE, local);
      }
    }
    try {
      Expr term =
          new Images(test.net).expand(test.reading.term(text, locals, localsOf(transition)));
      test.observables.add(transition, term);
      return new Meaning(term, null);
    } catch (InvalidSourceException e) {
      Diagnostic first = e.diagnostics().get(0);
      throw first.position().source().text().equals(text)
          ? new SetupException(
              "in the term \""
                  + text
                  + "\", at column "
                  + first.position().column()
                  + ": "
                  + first.message())
          : SetupException.of(e.diagnostics());
    } catch (InexpressibleException e) {
      throw SetupException.of(List.of(e.diagnostic()));
    }
  }

  /** The locals in scope where a method or a label begins or ends. Its own hide its caller's. */
  private Map<String, Expr.ColorOf> localsOf(@Nullable Transition transition) {
    Map<String, Expr.ColorOf> names = new HashMap<>();
    if (transition != null && test.alphabet.isCode(transition)) {
      CodeStep step = test.net.program().step(transition).orElseThrow();
      ControlPoint point = step.from();
      String own = "@" + Action.method(step);
      point.data().stream()
          .filter(local -> !local.isTemporary())
          .filter(
              local -> step.does(CodeAction.Kind.RETURN) || !Action.isResult(local.color(), step))
          .sorted(Comparator.comparing(local -> local.color().name().endsWith(own)))
          .forEach(local -> names.put(local.name(), new Expr.ColorOf(point.self(), local.color())));
    }
    return names;
  }

  int count() {
    return count;
  }

  /** What the terms that have been read so far in some scopes depend on. */
  List<Footprint> footprints(Predicate<@Nullable Transition> scopes) {
    List<Footprint> footprints = new ArrayList<>();
    meanings.forEach(
        (transition, own) -> {
          if (scopes.test(transition)) {
            own.values().forEach(meaning -> footprints.add(footprint(transition, meaning.term())));
          }
        });
    return footprints;
  }

  private Footprint footprint(@Nullable Transition transition, Expr term) {
    return transition == null
        ? Footprint.readBy(term)
        : Footprint.readBy(test.net, transition.withImplicit(Exprs.equal(term, term), Exprs.TRUE));
  }
}
