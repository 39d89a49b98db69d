package org.cpnverify.conform;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Firing;
import org.cpnverify.marking.Interpretation;
import org.cpnverify.marking.MapValue;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Expr;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Net;
import org.cpnverify.model.Source;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.syntax.Reading;

/**
 * The search gives random histories the verdict of brute force, which tries every order of the
 * calls with every hidden step, and tells all tokens and colors apart.
 */
@StatisticsReport(onFailureOnly = true)
class RandomHistoriesTest {
  private static final int THREADS = 3;
  private static final List<Value> NUMBERS =
      IntStream.range(0, 2).mapToObj(n -> Value.of(Type.INT, n)).toList();

  @Property(tries = 500, seed = "16")
  void aHistoryPassesExactlyIfSomeRunExplainsIt(@ForAll long seed) {
    Random random = new Random(seed);
    String text = net(random);
    Reading reading = NetReader.read(List.of(new Source(Path.of("net.cpn"), text))).get(0);
    Setup setup = new Setup(reading);
    setup.setTokens("a", THREADS);
    setup.hide(List.of("t2", "t3").subList(0, random.nextInt(3)));
    if (random.nextBoolean()) {
      setup.setCallers(List.of("a"));
    }
    Oracle oracle = new Oracle(setup);
    List<RecordedCall> calls = oracle.history(random);
    // A narrow window leaves most of the work to the sweep.
    int window = random.nextBoolean() ? HistorySearch.WINDOW : 1 + random.nextInt(3);

    boolean passes = true;
    try {
      RecordingCheck.check(setup, calls, window);
    } catch (TestFailure failure) {
      assertThat(failure.isDecided()).isTrue();
      assertThat(failure).hasMessageNotContaining("Not every value");
      passes = false;
    }

    List<String> shown =
        calls.stream().map(call -> call.start + ".." + call.end + " " + call.withThread()).toList();
    assertThat(passes)
        .as(
            "%s%nhidden %s, callers %s%n%s",
            text, setup.hidden, setup.callers, String.join("\n", shown))
        .isEqualTo(oracle.explains(calls));
    Statistics.collect(passes);
    Statistics.coverage(
        all ->
            List.of(true, false)
                .forEach(verdict -> all.check(verdict).percentage(share -> share > 20)));
  }

  private static String net(Random random) {
    StringBuilder text =
        new StringBuilder(
            "net N place a place b = 0 color c: Int = 0 var x: Int = 0 var m[Int]: Int = 0");
    for (int i = 0; i < 4; i++) {
      String guard =
          pick(
              random,
              "true",
              "x = v",
              "x = 0",
              "p.c != x",
              "#b < 2",
              "m[v] = 0",
              "(forall q in b: q.c != v)",
              "(forall k in Int: m[k] = 0)");
      String effect =
          pick(
              random,
              "x := v",
              "x := (x + 1) mod 2",
              "p.c := x",
              "p.c := v, x := p.c",
              "m[v] := x",
              "forall k in Int: m[k] := if k = v then 1 else 0");
      text.append(
          "\ntransition t%d(v: Int): %s(p) -> %s(p) when 0 <= v < 2 and %s do %s"
              .formatted(
                  i,
                  i == 0 ? "a" : pick(random, "a", "b"),
                  i == 0 ? "b" : pick(random, "a", "b"),
                  guard,
                  effect));
      text.append(random.nextInt(6) == 0 ? " each q in b when q.c = x -> a" : "");
    }
    return text.toString();
  }

  private static String pick(Random random, String... options) {
    return options[random.nextInt(options.length)];
  }

  private static final class Oracle implements Interpretation {
    private static final Marking NO_MARKING = new Marking(List.of(), List.of());

    private final Setup setup;
    private final Net net;
    private final Evaluator evaluator;
    private final Marking start;
    private final Map<List<Object>, Optional<Marking>> steps = new HashMap<>();
    private final Set<List<Object>> tried = new HashSet<>();
    private final List<Thread> threads =
        IntStream.range(0, THREADS).mapToObj(i -> new Thread("thread " + i)).toList();

    Oracle(Setup setup) {
      this.setup = setup;
      net = setup.net;
      evaluator = new Evaluator(net, this);
      Value zero = NUMBERS.get(0);
      start =
          new Marking(
              IntStream.range(0, THREADS)
                  .mapToObj(id -> new Token(id, net.places().get(0), List.of(zero)))
                  .toList(),
              List.of(zero),
              List.of(MapValue.constant(net.maps().get(0), zero)));
    }

    /**
     * Calls that a run explains, each with an interval around its step, and perhaps one of them
     * spoilt.
     */
    List<RecordedCall> history(Random random) {
      List<RecordedCall> calls = new ArrayList<>();
      long[] free = new long[THREADS];
      Marking marking = start;
      int spoilt = random.nextInt(8);
      for (int i = 0; i < 9; i++) {
        int thread = random.nextInt(THREADS);
        Transition transition = net.transitions().get(random.nextInt(4));
        int v = random.nextInt(2);
        Optional<Marking> next = step(marking, transition, v, thread);
        long x = marking.variables().get(0).number().longValue() + (i == spoilt ? 1 : 0);
        if (!setup.hidden.contains(transition.name())) {
          long now = 100L * (i + 10);
          boolean reads = random.nextInt(5) == 0;
          boolean hasArgument = !reads && (next.isEmpty() || random.nextBoolean());
          RecordedCall call =
              new RecordedCall(
                  threads.get(thread),
                  reads ? null : transition.name(),
                  hasArgument ? List.of(new Equation("v", v)) : List.of(),
                  Math.max(free[thread], now - 100L * random.nextInt(3) - 20) + thread);
          RecordedCall.Reply reply =
              i > 0 && !calls.isEmpty() && random.nextInt(10) == 0
                  ? RecordedCall.Reply.UNKNOWN
                  : reads || next.isPresent() != (i == spoilt && random.nextBoolean())
                      ? RecordedCall.Reply.TAKEN
                      : RecordedCall.Reply.REFUSED;
          boolean hasResult = reply == RecordedCall.Reply.TAKEN && (reads || random.nextBoolean());
          free[thread] = Math.max(free[thread] + 20, now + 100L * random.nextInt(2) + 20);
          call.finish(
              reply,
              hasResult ? List.of(new Equation("x", x)) : List.of(),
              free[thread] - 10 + thread);
          calls.add(call);
          next = reads ? Optional.empty() : next;
        }
        marking = next.orElse(marking);
      }
      return calls.isEmpty() ? history(random) : calls;
    }

    private Optional<Marking> step(Marking marking, Transition transition, int v, int token) {
      return steps.computeIfAbsent(
          List.of(marking, transition, v, token), key -> fire(marking, transition, v, token));
    }

    /** The marking after the step, whose map lists its entries so that there are finitely many. */
    private Optional<Marking> fire(Marking marking, Transition transition, int v, int token) {
      return evaluator
          .fire(marking, new Firing(transition, List.of(NUMBERS.get(v)), List.of(token), List.of()))
          .map(
              after -> {
                MapValue map = start.maps().get(0);
                for (Value key : NUMBERS) {
                  map = map.with(List.of(key), evaluator.entry(after.maps().get(0), List.of(key)));
                }
                return new Marking(after.tokens(), after.variables(), List.of(map));
              });
    }

    private Set<Marking> afterHiddenSteps(Collection<Marking> from) {
      Set<Marking> seen = new HashSet<>(from);
      for (Deque<Marking> open = new ArrayDeque<>(from); !open.isEmpty(); ) {
        Marking marking = open.remove();
        for (Transition transition : net.transitions()) {
          for (int choice = 0;
              choice < 2 * THREADS && setup.hidden.contains(transition.name());
              choice++) {
            step(marking, transition, choice % 2, choice / 2)
                .filter(seen::add)
                .ifPresent(open::add);
          }
        }
      }
      return seen;
    }

    /** With callers, the threads may have the tokens in any order, but all start alike. */
    boolean explains(List<RecordedCall> calls) {
      return explains(calls, afterHiddenSteps(List.of(start)));
    }

    private boolean explains(List<RecordedCall> left, Set<Marking> markings) {
      if (markings.isEmpty() || left.isEmpty()) {
        return !markings.isEmpty();
      }
      for (RecordedCall call : left) {
        if (left.stream().noneMatch(other -> other.end < call.start)) {
          List<RecordedCall> rest = left.stream().filter(other -> !other.equals(call)).toList();
          Set<Marking> after =
              new HashSet<>(call.reply == RecordedCall.Reply.UNKNOWN ? markings : Set.of());
          markings.forEach(marking -> after.addAll(after(call, marking)));
          if (tried.add(List.of(rest, after)) && explains(rest, afterHiddenSteps(after))) {
            return true;
          }
        }
      }
      return false;
    }

    private List<Marking> after(RecordedCall call, Marking marking) {
      if (call.reply == RecordedCall.Reply.REFUSED) {
        boolean possible =
            afterHiddenSteps(List.of(marking)).stream()
                .anyMatch(each -> !taken(call, each).isEmpty());
        return possible ? List.of() : List.of(marking);
      } else if (!call.results.stream()
          .allMatch(
              result -> result.value().equals(marking.variables().get(0).number().longValue()))) {
        return List.of();
      }
      return call.step == null ? List.of(marking) : taken(call, marking);
    }

    private List<Marking> taken(RecordedCall call, Marking marking) {
      Transition transition = net.transitions().get(call.step.charAt(1) - '0');
      List<Marking> after = new ArrayList<>();
      for (int choice = 0; choice < 2 * THREADS; choice++) {
        Integer v = choice % 2;
        if (call.arguments.stream().allMatch(argument -> v.equals(argument.value()))
            && (setup.callers == null || threads.get(choice / 2).equals(call.thread))) {
          step(marking, transition, v, choice / 2).ifPresent(after::add);
        }
      }
      return after;
    }

    @Override
    public Value constant(Expr.Constant constant) {
      throw new AssertionError("these nets have no constants");
    }

    @Override
    public Value apply(FunctionSymbol function, List<Value> arguments) {
      throw new AssertionError("these nets have no functions");
    }

    /** The keys 0 and 1 are the only ones that differ from the others. */
    @Override
    public boolean decide(Expr formula) {
      Expr.ValueQuantifier all = (Expr.ValueQuantifier) formula;
      return IntStream.rangeClosed(0, 2)
          .allMatch(
              key ->
                  evaluator.holds(
                      all.body(),
                      NO_MARKING,
                      Bindings.NONE.with(all.local(), Value.of(Type.INT, key))));
    }
  }
}
