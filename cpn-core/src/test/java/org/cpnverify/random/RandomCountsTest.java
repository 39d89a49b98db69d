package org.cpnverify.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.StatisticsReport;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.model.Work;

/**
 * A random query seldom has so few runs that a false fact about counts would rule them all out. So
 * this test starts from one step, and asks for exactly the counts that it has.
 */
@StatisticsReport(onFailureOnly = true)
class RandomCountsTest extends WithSolvers {
  /** More than a query has witnesses for, so that some tokens stay nameless. */
  private static final int MOST_TOKENS = 30;

  /** Some are rarer than others, so that counts for different parameters are far apart. */
  private static final List<Integer> COLORS = List.of(0, 0, 0, 0, 1, 2, 2);

  private static final List<String> STEPS =
      List.of(
          ": a(p) -> b(p) do p.n := 2 - p.n",
          ": {a, b}(p) -> a(p), b(q) do q.n := p.n + 1",
          ": 2 * a -> 2 * b",
          " each q in b do q.n := 2 - q.n",
          " each q in b do q.n := q.n - 1",
          " each q in a when q.n < 2 -> b do q.n := q.n + 1",
          " each q in b when q.n = 1 -> none");

  /** Pairs of conditions that look alike. The last two read nothing of the counted token. */
  private static final List<List<String>> CONDITIONS =
      List.of(
          List.of("t.n = %s", "t.n < %s"),
          List.of("%1$s <= t.n + %2$s and t.n != %1$s", "%1$s <= t.n + %2$s and t.n != %2$s"),
          List.of("%s > 0", "%s > 1"));

  /** A false fact is refuted at once, whereas a model of the last stage may take a second. */
  private static final long WORK = Work.SECOND / 25;

  @Property(tries = 70, seed = "37")
  void theCountsOfARealStepAreNeverCalledImpossible(@ForAll long seed) {
    Trial trial = new Trial(seed, Feature.values());
    Vocabulary words = trial.words;
    trial.declare("transition step" + words.pick(STEPS));
    List<Transition> step = trial.net().transitions();
    BruteForce force = new BruteForce(trial, z3);
    Marking before = BruteForce.with(force.sample(1).get(0), tokens(trial));
    List<Marking> successors = List.copyOf(force.successors(List.of(before), step));
    Assume.that(!successors.isEmpty());
    Marking after = words.pick(successors);
    List<String> conditions = words.pick(CONDITIONS);
    Expr start = trial.parse(describe(trial, force, before, conditions));
    Expr end = trial.parse(describe(trial, force, after, conditions));

    Query query = new Query(List.of(start), List.of(step), end);

    Deadline deadline = ample().withinWork(WORK);
    assertThat(new Decider(trial.net(), z3).refutes(query, deadline)).as(trial).isFalse();
  }

  /** Many tokens, or now and then one, which leaves no room for a slot too many. */
  private static List<Token> tokens(Trial trial) {
    Net net = trial.net();
    Vocabulary words = trial.words;
    List<Token> tokens = new ArrayList<>();
    for (int id = 0, count = words.oneIn(6) ? 1 : MOST_TOKENS; id < count; id++) {
      List<Value> colors =
          net.colors().stream().map(color -> Value.of(Type.INT, words.pick(COLORS))).toList();
      tokens.add(new Token(id, net.places().get(id > 0 && words.oneIn(3) ? 1 : 0), colors));
    }
    return tokens;
  }

  /** A true formula that gives some counts, for the colors of two tokens or under a universal. */
  private static String describe(
      Trial trial, BruteForce force, Marking marking, List<String> conditions) {
    if (marking.tokens().isEmpty()) {
      return "true";
    }
    Vocabulary words = trial.words;
    ToIntFunction<String> value =
        count -> value(Exprs.children(trial.draft(count + " = 0")).get(0), force, marking);
    Token first = words.pick(marking.tokens());
    Token second = words.pick(marking.tokens());
    String p = first.colors().get(0).toString();
    String q = second.colors().get(0).toString();
    List<String> facts = new ArrayList<>(List.of("p.n = " + p, "q.n = " + q));
    facts.add("p in %s and q in %s".formatted(first.place().name(), second.place().name()));
    facts.add("#a = %d and #b = %d".formatted(value.applyAsInt("#a"), value.applyAsInt("#b")));
    for (int i = 0; i < 3; i++) {
      String count = count(words, conditions, List.of("p.n", "q.n"));
      facts.add(count + " = " + value.applyAsInt(count.replace("p.n", p).replace("q.n", q)));
    }
    String witnessed = "exists p, q: " + String.join(" and ", facts);
    if (marking.size() > 1 && !words.oneIn(4)) {
      return witnessed;
    }
    String byKey = count(words, conditions, List.of("k"));
    int bound = value.applyAsInt(byKey.replace("k", p));
    return "(%s) and (forall k in Int: %s <= k and k <= %s => %s = %d)"
        .formatted(witnessed, p, p, byKey, bound);
  }

  private static String count(Vocabulary words, List<String> conditions, List<String> parameters) {
    String condition =
        words.pick(conditions).formatted(words.pick(parameters), words.pick(parameters));
    return "#(t in %s: %s)".formatted(words.pick(List.of("a", "a", "a", "b", "{a, b}")), condition);
  }

  private static int value(Expr count, BruteForce force, Marking marking) {
    return IntStream.rangeClosed(0, MOST_TOKENS + 1)
        .filter(value -> force.holds(Exprs.equal(count, Exprs.integer(value)), marking))
        .findFirst()
        .orElseThrow();
  }
}
