package org.cpnverify.conform;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.cpnverify.logic.Substitution;
import org.cpnverify.logic.Wraps;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/** The ways in which one transition can fire. */
final class Firings {
  /** A test holds each token on its own, so it limits their number in a place or a weight. */
  static final int MOST_TOKENS = 10_000;

  /** For one choice of tokens, so many choices of values are tried at most. */
  private static final int MOST_WAYS = 256;

  /** That a term has this value, as if the guard said so. */
  record Pin(Expr term, Value value) {}

  /**
   * Which firings are wanted.
   *
   * @param allowed given the index of an arc on the left, whether it may take the token
   * @param identities those that the new tokens must have; if there are none, unused ones
   * @param random if there is one, only one firing is wanted, and it is chosen at random
   * @param enabled whether the guard is to be true, or else false
   */
  record Wish(
      BiPredicate<Integer, Token> allowed,
      List<Pin> pins,
      ValueHints hints,
      List<Value> identities,
      @Nullable Random random,
      boolean enabled) {
    Wish(BiPredicate<Integer, Token> allowed, List<Pin> pins, ValueHints hints) {
      this(allowed, pins, hints, List.of(), null, true);
    }

    Wish with(List<Pin> more) {
      return more.isEmpty()
          ? this
          : new Wish(
              allowed,
              Stream.concat(pins.stream(), more.stream()).toList(),
              hints,
              identities,
              random,
              enabled);
    }
  }

  private final Conformance test;
  private final Net net;
  private final Transition transition;
  private final List<Transition.Output> births;

  /** For each new token, an unknown for each of its colors. */
  private final List<List<Local>> bornColors = new ArrayList<>();

  private final Substitution asUnknowns;
  private final List<ValueSearch.Clause> whenEnabled;
  private final List<ValueSearch.Clause> whenDisabled;
  private final IdentityHashMap<Expr, ValueSearch.Clause> pinned = new IdentityHashMap<>();

  /** The parameters and the new colors. The first so many make a difference after the step. */
  private final List<Local> unknowns = new ArrayList<>();

  private final int mattering;

  Firings(Conformance test, Transition transition) {
    this.test = test;
    this.net = test.net;
    this.transition = transition;
    births = transition.births();
    unknowns.addAll(transition.parameters());
    Set<Local> matter = new HashSet<>();
    List<Expr> rules = new ArrayList<>();
    Substitution naming = Substitution.NONE;
    for (Transition.Output birth : births) {
      List<Local> colors = new ArrayList<>();
      for (Color color : net.colors()) {
        Local unknown = new Local(birth.token() + "." + color.name(), color.declared());
        colors.add(unknown);
        naming = naming.with(new Expr.ColorOf(birth.token(), color), new Expr.Bound(unknown));
        rules.add(Wraps.isInRange(color.declared(), new Expr.Bound(unknown)));
        if (test.observables.isLive(birth.place(), color)) {
          matter.add(unknown);
        }
      }
      bornColors.add(colors);
      unknowns.addAll(colors);
    }
    asUnknowns = naming;
    List<Expr> condition = Exprs.conjuncts(transition.condition());
    Set<Expr> guard = Sets.newIdentityHashSet();
    guard.addAll(Exprs.conjuncts(transition.guard()));
    condition.stream()
        .filter(part -> !guard.contains(part))
        .forEach(part -> rules.add(withUnknowns(part)));
    Expr ownGuard = withUnknowns(transition.guard());
    whenEnabled = ValueSearch.clauses(List.of(ownGuard, Exprs.and(rules)));
    whenDisabled = ValueSearch.clauses(List.of(Exprs.not(ownGuard), Exprs.and(rules)));
    List<Expr> effects = new ArrayList<>();
    transition.updates().forEach(update -> effects.addAll(update.terms()));
    for (Transition.Broadcast each : transition.broadcasts()) {
      effects.add(each.condition());
      each.assignments().forEach(assignment -> effects.addAll(assignment.terms()));
    }
    effects.forEach(term -> matter.addAll(Exprs.freeLocals(withUnknowns(term))));
    // A call may say which token a parameter refers to, and that is checked on whole firings.
    transition.parameters().stream()
        .filter(each -> each.type() == Type.REFERENCE)
        .forEach(matter::add);
    unknowns.sort(Comparator.comparing(unknown -> !matter.contains(unknown)));
    mattering = (int) unknowns.stream().filter(matter::contains).count();
  }

  private Expr withUnknowns(Expr term) {
    return births.isEmpty() ? term : asUnknowns.apply(term);
  }

  static boolean readsNewIdentity(Net net, Transition transition, Expr formula) {
    return Exprs.contains(
        formula,
        term ->
            term instanceof Expr.ColorOf color
                && net.identity().equals(Optional.of(color.color()))
                && transition.births().stream().anyMatch(birth -> birth.token() == color.token()));
  }

  List<Firing> in(NamedMarking from, Wish wish) {
    Choice choice = new Choice(from, wish);
    choice.take(Bindings.NONE);
    return choice.found;
  }

  private final class Choice {
    final NamedMarking from;
    final Wish wish;
    final List<Integer> taken = new ArrayList<>();
    final List<Firing> found = new ArrayList<>();

    Choice(NamedMarking from, Wish wish) {
      this.from = from;
      this.wish = wish;
    }

    private List<ValueSearch.Clause> clauses() {
      List<ValueSearch.Clause> own = wish.enabled() ? whenEnabled : whenDisabled;
      List<ValueSearch.Clause> all = new ArrayList<>();
      for (Pin pin : wish.pins()) {
        ValueSearch.Clause side =
            pinned.computeIfAbsent(pin.term(), term -> ValueSearch.Clause.of(withUnknowns(term)));
        all.add(
            new ValueSearch.Clause(
                Exprs.equal(side.formula(), new Expr.Literal(pin.value())), side.locals()));
      }
      all.addAll(own);
      return all;
    }

    void take(Bindings bindings) {
      int arc = taken.size();
      if (arc == transition.inputs().size()) {
        complete(bindings);
        return;
      }
      Transition.Input input = transition.inputs().get(arc);
      List<Token> tokens =
          from.distinct(
              token ->
                  input.places().contains(token.place())
                      && !taken.contains(token.id())
                      && wish.allowed().test(arc, token));
      if (wish.random() != null) {
        Collections.shuffle(tokens, wish.random());
      }
      for (Token token : tokens) {
        if (wish.random() == null || found.isEmpty()) {
          taken.add(token.id());
          take(bindings.with(input.token(), token));
          taken.remove(arc);
        }
      }
    }

    private void complete(Bindings tokens) {
      UnnamedTokenChoices unnamed = new UnnamedTokenChoices(test, transition, from, taken);
      List<Map<Integer, Long>> removals = unnamed.removals(MOST_WAYS);
      if (removals.isEmpty()) {
        return;
      }
      Iterator<Value> identities =
          wish.identities().isEmpty() ? unnamed.unusedIdentities() : wish.identities().iterator();
      Bindings given = tokens;
      for (int i = 0; i < births.size() && net.identity().isPresent(); i++) {
        given = given.with(bornColors.get(i).get(net.identity().get().index()), identities.next());
      }
      List<Token> created = unnamed.created(from.nextId + births.size(), identities);
      Random random = wish.random();
      ValueSearch search = new ValueSearch(test.instance, from.marking, wish.hints(), random);
      List<Bindings> solutions =
          random == null
              ? search.find(clauses(), unknowns, mattering, given, MOST_WAYS)
              : search.find(clauses(), unknowns, unknowns.size(), given, 1);
      for (Local unknown : search.unexplored()) {
        // One reference to no token is as good as any other.
        if (random == null && unknown.type() != Type.REFERENCE) {
          test.noteUnexplored(transition, unknown.isHidden() ? "any" : unknown.name());
        }
      }
      for (Bindings solution : solutions) {
        for (Map<Integer, Long> removed :
            random == null ? removals : List.of(removals.get(random.nextInt(removals.size())))) {
          found.add(firing(solution, removed, created));
        }
      }
    }

    private Firing firing(Bindings solution, Map<Integer, Long> removed, List<Token> created) {
      List<Token> born = new ArrayList<>();
      for (int i = 0; i < births.size(); i++) {
        born.add(
            new Token(
                from.nextId + i,
                births.get(i).place(),
                Lists.transform(bornColors.get(i), solution::value)));
      }
      return new Firing(
          transition,
          Lists.transform(transition.parameters(), solution::value),
          taken,
          born,
          removed,
          created);
    }
  }
}
