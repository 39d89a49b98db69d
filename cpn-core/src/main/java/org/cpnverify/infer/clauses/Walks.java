package org.cpnverify.infer.clauses;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Value;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Samples;
import org.cpnverify.simulate.Simulator;
import org.cpnverify.simulate.State;
import org.jspecify.annotations.Nullable;

/**
 * Short random walks from many different markings. The shared samples come from a search for bugs,
 * which goes deep from few starts; a guess is best refuted by variety.
 */
final class Walks {
  private static final int STEPS = 15;
  private static final int GROWTH = 4;

  /** In one of so many steps, the slow transitions have the same chance as the others. */
  private static final int HURRY = 4;

  private static final int MOST_TOKENS = 7;
  private static final int LARGEST_CONSTANT = 5;

  private final Net net;
  private final Simulator explorer;
  private final Work work;
  private final Random random = new Random(1);
  private final List<Integer> transitions = new ArrayList<>();
  private int handedOut;

  Walks(SafetyProblem problem, Work work) {
    this.net = problem.net();
    this.explorer = new Simulator(net, problem.property(), problem.deadline());
    this.work = work;
    IntStream.range(0, net.transitions().size()).forEach(transitions::add);
  }

  /** Whether a walk has broken the property. */
  boolean brokeProperty() {
    return explorer.violation().isPresent();
  }

  /** About so many new reachable markings. */
  List<Samples.Sample> fromStarts(int wanted) {
    for (int tries = 0; tries < wanted && explorer.states().size() < handedOut + wanted; tries++) {
      int tokens = net.places().isEmpty() ? 0 : random.nextInt(MOST_TOKENS);
      List<Local> named = Atom.TOKENS.subList(0, Math.min(tokens, random.nextInt(3)));
      work.spend(3_000);
      explorer.machine().start(tokens, named, wish(named)).ifPresent(this::walk);
    }
    return fresh();
  }

  /** New markings that can be reached from the first of the run. */
  List<Samples.Sample> from(Run run) {
    explorer.machine().assume(run).ifPresent(this::walk);
    return fresh();
  }

  /** Asks for what a start seldom has by chance: tokens side by side, and large constants. */
  private Expr wish(List<Local> named) {
    List<Expr> wishes = new ArrayList<>();
    if (!named.isEmpty()) {
      PlaceSet place = PlaceSet.of(net.places().get(random.nextInt(net.places().size())));
      named.forEach(token -> wishes.add(new Expr.InPlaces(token, place)));
    }
    for (Expr constant : net.constants()) {
      if (constant.type().isNumeric() && random.nextInt(4) > 0) {
        Value least = Value.of(constant.type(), 1 + random.nextInt(LARGEST_CONSTANT));
        wishes.add(Exprs.operation(Operator.AT_LEAST, constant, new Expr.Literal(least)));
      }
    }
    return Exprs.and(wishes);
  }

  private void walk(State from) {
    int mostTokens = explorer.machine().tokens(from) + GROWTH;
    State state = from;
    explorer.around(state, 0);
    // Tokens pile up, and overtake each other, before the transitions that a walk puts last.
    int slowShare = random.nextInt(3);
    Set<Integer> slow = new HashSet<>(transitions);
    slow.removeIf(transition -> random.nextInt(5) >= slowShare);
    for (int steps = STEPS << random.nextInt(3); steps > 0; steps--) {
      State next = step(state, mostTokens, slow);
      state = next == null ? from : next;
      explorer.around(state, 0);
    }
  }

  private @Nullable State step(State from, int mostTokens, Set<Integer> slow) {
    Collections.shuffle(transitions, random);
    if (random.nextInt(HURRY) > 0) {
      transitions.sort(Comparator.comparing(slow::contains));
    }
    for (int transition : transitions) {
      List<State> successors = explorer.machine().successors(from, transition);
      work.spend(30 + 60L * successors.size());
      if (!successors.isEmpty()) {
        State next = successors.get(random.nextInt(successors.size()));
        if (explorer.machine().tokens(next) <= mostTokens) {
          return next;
        }
      }
    }
    return null;
  }

  private List<Samples.Sample> fresh() {
    List<Samples.Sample> all = explorer.spread(Integer.MAX_VALUE);
    List<Samples.Sample> fresh = all.subList(handedOut, all.size());
    handedOut = all.size();
    return fresh;
  }
}
