package org.cpnverify.conform;

import com.google.common.collect.Iterables;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Calls in the order in which they returned. Each return is a position, at which other calls may be
 * running. A run of the net may take the steps of those before or after that of the returning one.
 */
final class History {
  /** The values of so many later calls are tried for what a step leaves open. */
  private static final int LOOKAHEAD = 8;

  /**
   * A call, and its bit in the sets of calls that have taken effect. Calls that overlap differ in
   * it.
   */
  record Entry(RecordedCall source, Call call, int bit) {
    /** Whether it need not have taken effect. */
    boolean isOptional() {
      return source.reply == RecordedCall.Reply.UNKNOWN;
    }
  }

  private final Conformance test;
  private final List<Entry> returns = new ArrayList<>();

  /**
   * For each position, the other calls that are running, in the order in which they will return.
   */
  private final List<List<Entry>> running = new ArrayList<>();

  /**
   * For each object that stands for a token, when the first call that took effect on it returned.
   */
  private final Map<Object, Long> firstReturns = new HashMap<>();

  private final Map<Call, Call> plainCalls = new HashMap<>();
  private final Map<Action, Boolean> needsCaller = new HashMap<>();

  History(Conformance test) {
    this.test = test;
  }

  int size() {
    return returns.size();
  }

  Entry returning(int position) {
    return returns.get(position);
  }

  List<Entry> others(int position) {
    return running.get(position);
  }

  /** Adds calls that began after all the earlier ones had returned. */
  void addAll(List<RecordedCall> calls) {
    List<RecordedCall> byStart = new ArrayList<>(calls);
    byStart.removeIf(call -> call.step == null && call.reply == RecordedCall.Reply.UNKNOWN);
    byStart.sort(Comparator.comparingLong(call -> call.start));
    List<Entry> open = new ArrayList<>();
    BitSet bits = new BitSet();
    for (RecordedCall call : byStart) {
      Deadline.poll();
      returnBefore(call.start, open, bits);
      Entry entry = new Entry(call, resolve(call), bits.nextClearBit(0));
      bits.set(entry.bit());
      int index = 0;
      while (index < open.size() && open.get(index).source().end < call.end) {
        index++;
      }
      open.add(index, entry);
    }
    returnBefore(RecordedCall.NEVER, open, bits);
  }

  private void returnBefore(long tick, List<Entry> open, BitSet bits) {
    while (!open.isEmpty() && open.get(0).source().end < tick) {
      Entry entry = open.remove(0);
      bits.clear(entry.bit());
      returns.add(entry);
      running.add(List.copyOf(open));
      if (!entry.isOptional() && !entry.call().refused()) {
        entry
            .call()
            .newcomers()
            .forEach(object -> firstReturns.putIfAbsent(object, entry.source().end));
      }
    }
  }

  /** What the call says of the net. This reads its terms. */
  private Call resolve(RecordedCall source) {
    Action action = source.step == null ? null : test.alphabet.action(source.step);
    boolean refused = source.reply == RecordedCall.Reply.REFUSED;
    List<Equation> results = source.results;
    if (action != null
        && (refused || source.reply == RecordedCall.Reply.SUCCEEDED)
        && action.returnsTruth()) {
      results =
          Stream.concat(results.stream(), Stream.of(new Equation("result", !refused))).toList();
      refused = false;
    }
    if (action != null && source.reply != RecordedCall.Reply.UNKNOWN) {
      source.arguments.forEach(argument -> requireValue(action, argument));
    }
    Set<Object> newcomers = new HashSet<>();
    Set<@Nullable Transition> closed = Collections.singleton(null);
    addNewcomers(action == null ? closed : action.first, source.arguments, newcomers);
    addNewcomers(action == null ? closed : action.last, results, newcomers);
    boolean hasCaller =
        action != null && needsCaller.computeIfAbsent(action, test.alphabet::needsCaller);
    Call call =
        new Call(
            action,
            hasCaller ? source.thread : null,
            source.arguments,
            results,
            refused,
            Set.copyOf(newcomers));
    return source.arguments.isEmpty() && source.results.isEmpty()
        ? plainCalls.computeIfAbsent(call, same -> same)
        : call;
  }

  /** An argument of the wrong class is a slip in the test, and would excuse any refusal. */
  private void requireValue(Action action, Equation argument) {
    StepTerms.Meaning meaning = test.terms.of(Iterables.get(action.first, 0), argument.term());
    if (!meaning.standsForToken()) {
      test.instance.values.require(argument.term(), meaning.term().type(), argument.value());
    }
  }

  private void addNewcomers(
      Set<? extends @Nullable Transition> scopes, List<Equation> equations, Set<Object> newcomers) {
    for (Equation equation : equations) {
      Object object = equation.value();
      for (Transition scope : scopes) {
        if (test.terms.of(scope, equation.term()).standsForToken()
            && object != null
            && !firstReturns.containsKey(object)) {
          newcomers.add(object);
        }
      }
    }
  }

  /**
   * The call, for which an object is no newcomer once an overlapping call has taken effect on it.
   */
  Call call(Entry entry, int position, BigInteger done) {
    Call call = entry.call();
    if (call.newcomers().isEmpty()) {
      return call;
    }
    Set<Object> newcomers = new HashSet<>(call.newcomers());
    long now = returning(position).source().end;
    newcomers.removeIf(object -> firstReturns.getOrDefault(object, now) < now);
    for (Entry other : others(position)) {
      if (done.testBit(other.bit()) && !other.call().refused()) {
        newcomers.removeAll(other.call().newcomers());
      }
    }
    return call.withNewcomers(newcomers);
  }

  /** The values that the calls at the position show, and then those of the next calls. */
  ValueHints hints(int position) {
    return type -> {
      List<Entry> near =
          new ArrayList<>(returns.subList(position, Math.min(size(), position + LOOKAHEAD)));
      near.addAll(1, others(position));
      Set<Value> values = new LinkedHashSet<>();
      near.forEach(entry -> values.addAll(values(entry.call(), type)));
      return values;
    };
  }

  private List<Value> values(Call call, Type type) {
    Action action = call.action();
    List<Value> values = new ArrayList<>();
    for (Equation equation : call.equations()) {
      Transition scope =
          action == null
              ? null
              : Iterables.get(call.arguments().contains(equation) ? action.first : action.last, 0);
      StepTerms.Meaning meaning = test.terms.of(scope, equation.term());
      if (!meaning.standsForToken() && meaning.term().type() == type) {
        test.instance.values.read(type, equation.value()).ifPresent(values::add);
      }
    }
    return values;
  }
}
