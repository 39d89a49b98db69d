package org.cpnverify.infer.cubes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.cpnverify.logic.Printer;
import org.cpnverify.model.Expr;
import org.jspecify.annotations.Nullable;

/**
 * Grows a set of guesses until it excludes the bad markings and its own predecessors. A guess whose
 * predecessors include a sample is refuted by that sample's successor, which is then a sample too.
 */
final class Search {
  static int SEEDS_FOR_GOAL = Integer.getInteger("seeds", 8);
  static int SEEDPRE = 0, STRIKES = 2;
  static int DROP = Integer.getInteger("drop", 1);
  static int PRIO = Integer.getInteger("prio", 0);
  static boolean LOG = Boolean.getBoolean("log");

  private static final long MOST_WORK_FOR_ONE_OBLIGATION = 10_000_000;

  enum Status {
    OPEN,
    PROVED,
    VIOLATED,
    /** No set of cubes that it can find will do. */
    STUCK
  }

  final Context context;
  final Obligations obligations;
  private final Teacher teacher;

  /** The known cubes, then the guesses that stand. */
  private final List<Guess> pool = new ArrayList<>();

  /** Cubes that hold no sample, and that could be neither proved nor refuted. */
  private final List<Facts> banned = new ArrayList<>();

  private final Set<Guess> needed = new HashSet<>();
  private final Deque<Guess> agenda = new ArrayDeque<>();
  private final Set<Guess> dropped = new HashSet<>();
  private final Deque<Guess> unchallenged = new ArrayDeque<>();
  private boolean replan = true;
  private boolean stuck;
  private int withdrawn;

  Search(Context context) {
    this.context = context;
    obligations = new Obligations(context);
    teacher = new Teacher(context, obligations.effects(), this::dropRefuted);
  }

  String reached() {
    return Math.max(0, needed.size() - 1)
        + " candidate invariants stand, of which "
        + agenda.size()
        + " are unchecked, and "
        + withdrawn
        + " were withdrawn";
  }

  /** Searches for an amount of counted work. */
  Status run(List<Expr> established, long work, Consumer<String> progress) {
    Budget budget = context.budget;
    long end = budget.spent() + work;
    budget.allow(MOST_WORK_FOR_ONE_OBLIGATION);
    if (obligations.establish(established)) {
      banned.clear();
      stuck = false;
    }
    pool.removeIf(guess -> guess.supports.isEmpty());
    pool.addAll(0, obligations.known);
    teacher.catchUp();
    while (context.explorer.violation().isEmpty()) {
      if (replan) {
        plan();
      }
      if (stuck || agenda.isEmpty() || budget.spent() > end) {
        return stuck ? Status.STUCK : agenda.isEmpty() ? Status.PROVED : Status.OPEN;
      }
      budget.allow(MOST_WORK_FOR_ONE_OBLIGATION);
      step(progress);
    }
    return Status.VIOLATED;
  }

  private void step(Consumer<String> progress) {
    Guess guess = agenda.element();
    int transition = guess.supports.indexOf(null);
    Guess doubtful = withdrawn > CREDIT + needed.size() ? unchallenged.poll() : null;
    if (doubtful != null) {
      doubtful.challenged = true;
      teacher.challenge(doubtful.cube);
    } else if (transition >= 0) {
      meet(guess, transition);
    } else {
      agenda.remove();
      progress.accept(reached());
    }
  }

  static int CREDIT = 0;

  private void plan() {
    replan = false;
    for (Guess guess : pool) {
      reopen(guess);
    }
    reopen(obligations.goal);
    dropped.clear();
    needed.clear();
    agenda.clear();
    unchallenged.clear();
    need(obligations.goal);
    if (DROP == 1) pool.removeIf(g -> !g.supports.isEmpty() && !needed.contains(g));
    context.budget.spend(pool.size() * (4L + context.net.transitions().size() / 4));
  }

  private void reopen(Guess guess) {
    guess.supports.replaceAll(
        support ->
            support == null || support.isEmpty() || Collections.disjoint(dropped, support)
                ? support
                : null);
  }

  private void need(Guess root) {
    if (!needed.contains(root)) {
      for (Guess guess : root.closure()) {
        if (needed.add(guess) && !guess.supports.isEmpty()) {
          if (guess.supports.contains(null)) {
            agenda.add(guess);
          }
          if (!guess.challenged && guess != obligations.goal) {
            unchallenged.add(guess);
          }
        }
      }
    }
  }

  private void meet(Guess guess, int transition) {
    Set<Guess> support = null;
    try {
      support =
          obligations.cover(guess, transition, pool, facts -> exclude(guess, transition, facts));
    } catch (Budget.Exceeded e) {
      context.budget.allow(MOST_WORK_FOR_ONE_OBLIGATION);
      ban(guess);
    }
    if (support != null) {
      guess.supports.set(transition, support.isEmpty() ? Set.of() : support);
      support.forEach(this::need);
    }
  }

  /** A new guess that holds the predecessors; null if it turns out that the old one has to go. */
  private @Nullable Guess exclude(Guess guess, int transition, Facts facts) {
    Guess excuse = obligations.excuse(guess, transition, facts);
    if (excuse != null) {
      return excuse;
    }
    Cube predecessors = Cube.of(context.symbols, facts);
    if (guess == obligations.goal || (SEEDPRE == 1 && facts.tokens <= context.mostTokens + 1)) {
      teacher.seed(predecessors, guess == obligations.goal ? SEEDS_FOR_GOAL : 0);
    }
    while (!dropped.contains(guess) && context.explorer.violation().isEmpty()) {
      Evidence.Hit hit = teacher.evidence.find(predecessors);
      if (hit != null || isBanned(predecessors)) {
        if (hit == null
            || guess == obligations.goal
            || !teacher.follow(hit, transition, guess.cube)) {
          ban(guess);
        }
        return null;
      }
      Cube cube = new Generalisation(context, teacher, this::isBanned, facts).find();
      if (cube == null) {
        ban(guess);
        return null;
      } else if (!teacher.seed(cube, 0) && isOutsideInit(cube)) {
        Guess made = new Guess(cube, context.net.transitions().size());
        made.origin = guess;
        pool.add(made);
        if (LOG)
          System.out.println(
              "+ "
                  + new Printer(context.net).print(context.wording.invariant(cube))
                  + "   <- "
                  + (guess == obligations.goal
                      ? "goal"
                      : context.net.transitions().get(transition)));
        return made;
      }
    }
    return null;
  }

  private boolean isOutsideInit(Cube cube) {
    Teacher.Initially initially = teacher.tryStart(cube);
    if (initially == Teacher.Initially.UNSURE) {
      banned.add(Facts.of(context.symbols, cube));
    }
    return initially == Teacher.Initially.OUTSIDE;
  }

  private boolean isBanned(Cube cube) {
    context.budget.spend(banned.size());
    for (Facts facts : banned) {
      if (context.cover.subsumes(cube, facts)) {
        return true;
      }
    }
    return false;
  }

  private void ban(Guess guess) {
    if (LOG) System.out.println("BAN");
    if (guess == obligations.goal) {
      stuck = true;
    } else {
      banned.add(Facts.of(context.symbols, guess.cube));
      drop(guess);
      Guess origin = guess.origin;
      if (origin != null
          && origin != obligations.goal
          && ++origin.strikes == STRIKES
          && pool.contains(origin)) {
        ban(origin);
      }
      stuck |= banned.size() > 100 * context.tactic.slack();
    }
  }

  private void dropRefuted(Evidence news) {
    for (Guess guess : List.copyOf(pool)) {
      if (!guess.supports.isEmpty() && news.find(guess.cube) != null) {
        drop(guess);
      }
    }
  }

  private void drop(Guess guess) {
    if (LOG)
      System.out.println(
          "- " + new Printer(context.net).print(context.wording.invariant(guess.cube)));
    pool.remove(guess);
    dropped.add(guess);
    withdrawn++;
    replan = true;
  }

  /** The guesses that rest on no open obligation, and so are invariants. */
  List<Guess> settled() {
    plan();
    Set<Guess> settled = new LinkedHashSet<>(pool);
    settled.removeIf(guess -> guess.supports.isEmpty() || guess.supports.contains(null));
    boolean shrunk = true;
    while (shrunk) {
      shrunk = settled.removeIf(guess -> !restsOn(guess, settled));
    }
    return List.copyOf(settled);
  }

  private static boolean restsOn(Guess guess, Set<Guess> settled) {
    return guess.supports.stream()
        .flatMap(support -> Objects.requireNonNull(support).stream())
        .allMatch(other -> other.supports.isEmpty() || settled.contains(other));
  }
}
