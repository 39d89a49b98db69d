package org.cpnverify.infer.clauses;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.Engine;
import org.cpnverify.infer.SafetyProblem;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Type;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Layout;
import org.cpnverify.smt.Solver;
import org.jspecify.annotations.Nullable;

/**
 * Proves a property with clauses built from the net's own terms. The samples refute most candidates
 * and the solver the rest. It reports a bug only if its own long walks meet one.
 */
public final class ClauseSearch implements Engine {
  private static final long TURN = Work.SECOND / 4;

  /** In a net of relations, the patterns get so many times the usual turn. */
  private static final int RELATIONAL_SHARE = 8;

  /** The rounds from the second to the one with this effort also hunt for a bug of a protocol. */
  private static final int LAST_HUNT = 16;

  /**
   * In a net with numbers, the other searches are the likelier to succeed, so its hunt is short.
   */
  private static final long HUNT = 5 * Work.SECOND / 2;

  private static final long HUNT_WITH_NUMBERS = HUNT / 12;

  private static final int MOST_PLACES = 128;
  private static final int MOST_VARIABLES = 64;

  private final Solver solver;
  private final Supplier<Demand> demands;
  private final Map<Level, Houdini> searches = new HashMap<>();
  private final List<Level> levels = new ArrayList<>();
  private @Nullable Work shared;
  private @Nullable NoveltySearch novelty;
  private int established = -1;

  public ClauseSearch(Solver solver) {
    this(solver, () -> Demand.NONE);
  }

  /** A search whose proof also meets a demand. Each level of clauses gets a demand of its own. */
  public ClauseSearch(Solver solver, Supplier<Demand> demands) {
    this.demands = demands;
    this.solver = solver;
  }

  @Override
  public Claim attempt(SafetyProblem problem, int effort) {
    Net net = problem.net();
    if (net.places().size() > MOST_PLACES || net.variables().size() > MOST_VARIABLES) {
      return new Claim.GaveUp("", List.of(), true);
    }
    Work work = shared == null ? new Work(problem.deadline()) : shared;
    shared = work;
    Decider decider = new Decider(net, solver);
    Query start = Query.marking(List.of(net.init()), Exprs.not(problem.property()));
    if (searches.isEmpty()) {
      Answer answer = decider.decide(start, problem.deadline());
      if (answer instanceof Answer.Found found) {
        return new Claim.Violated(found.run());
      }
    }
    boolean protocol = hasRelations(net, problem.property());
    boolean relational = protocol && !hasNumbers(net, problem.property());
    boolean hunts = protocol && !Exprs.is(problem.property(), true);
    Optional<Run> rare =
        hunts && effort > 1 && effort <= LAST_HUNT
            ? hunt(problem, relational ? HUNT : HUNT_WITH_NUMBERS)
            : Optional.empty();
    if (rare.isPresent()) {
      return new Claim.Violated(rare.get());
    }
    if (levels.isEmpty() && problem.established().size() > established) {
      levels.addAll(Level.ALL);
      boolean first =
          relational
              || (Template.hasExists(problem.property())
                  && !new Tallies(net, problem.property()).askForToken());
      levels.add(first ? 0 : levels.size() - 1, Level.PATTERNS);
    }
    established = problem.established().size();

    // A level may chase wrong candidates for long, so the next gets a smaller share beside it.
    long turn = TURN * effort;
    long previous = turn;
    for (Level level : List.copyOf(levels)) {
      // The patterns are no harder than the level before them, only different.
      long share =
          !level.equals(Level.PATTERNS) ? turn : relational ? RELATIONAL_SHARE * turn : previous;
      if (share < TURN) {
        break;
      }
      Houdini search = searches.get(level);
      if (search == null) {
        search = new Houdini(problem, level, demands.get(), decider, work);
        searches.put(level, search);
      } else {
        search.resume(problem, effort);
      }
      work.allow(share, problem.deadline());
      switch (search.search()) {
        case PROVED -> {
          return new Claim.Proved(search.proof());
        }
        case FAILED -> {
          Optional<Run> bug = search.bug();
          if (bug.isPresent()) {
            return new Claim.Violated(bug.get());
          }
          levels.remove(level);
          searches.remove(level);
        }
        case OPEN -> {
          problem.progress().accept(search.size() + " candidate invariants are being tested");
          previous = turn;
          turn /= !level.equals(Level.PATTERNS) ? 4 : relational ? 2 * RELATIONAL_SHARE : 1;
        }
      }
    }
    return new Claim.GaveUp(
        "", List.of(), levels.isEmpty() && !(hunts && relational && effort < LAST_HUNT));
  }

  private Optional<Run> hunt(SafetyProblem problem, long steps) {
    if (novelty == null) {
      novelty = new NoveltySearch(problem);
    }
    return novelty.bug(steps, solver, problem.deadline());
  }

  private static boolean hasNumbers(Net net, Expr property) {
    return Layout.terms(net, property).stream()
        .anyMatch(term -> Exprs.contains(term, part -> part.type().isNumeric()));
  }

  /**
   * Whether it has relations over opaque types. Without numbers, only the patterns suit such a net.
   */
  private static boolean hasRelations(Net net, Expr property) {
    return net.types().stream().anyMatch(type -> type.kind() == Type.Kind.OPAQUE)
        && (!net.functions().isEmpty()
            || !net.maps().isEmpty()
            || PlaceColors.areRelations(net, property));
  }
}
