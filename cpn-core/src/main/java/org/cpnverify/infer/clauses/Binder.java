package org.cpnverify.infer.clauses;

import com.google.common.math.IntMath;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cpnverify.model.Local;
import org.cpnverify.model.Place;
import org.cpnverify.model.Type;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Layout;
import org.cpnverify.simulate.Machine;
import org.cpnverify.simulate.State;

/**
 * What the names of a pattern range over: the tokens of a place, the values of a sort, or the keys
 * at which a map is true.
 *
 * @param index its position among the binders of the {@link Templates}
 * @param guard what is true of the names, if they stand for values
 */
record Binder(int index, List<Local> names, Optional<Place> place, Template guard) {
  private static final int MOST_VALUES = 12;

  /** Whether it ranges over what steps add and remove, and not over all the values of a sort. */
  boolean isOfTuples() {
    return place.isPresent() || guard.readsTable;
  }

  /** All that the names can stand for in a state, one tuple after another. */
  long[] tuples(State state, Machine machine, Work work) {
    Layout layout = machine.layout();
    LongStream.Builder tuples = LongStream.builder();
    if (place.isPresent()) {
      for (int token = 0; token < machine.tokens(state); token++) {
        int row = layout.cell(token, Layout.PLACE);
        if (state.get(row) == place.get().index()) {
          tuples.add(row);
        }
      }
      work.spend(20);
      return tuples.build().toArray();
    }
    List<long[]> domains = names.stream().map(name -> values(name.type(), state, machine)).toList();
    int choices =
        domains.stream().mapToInt(domain -> domain.length).reduce(1, IntMath::saturatedMultiply);
    int[] inOrder = IntStream.range(0, names.size()).toArray();
    long[] tuple = new long[names.size()];
    for (int choice = 0; choice < choices; choice++) {
      for (int i = 0, rest = choice; i < tuple.length; rest /= domains.get(i++).length) {
        tuple[i] = domains.get(i)[rest % domains.get(i).length];
      }
      work.spend(10);
      if (guard.code.value(state, tuple, inOrder) == 1) {
        Arrays.stream(tuple).forEach(tuples::add);
      }
    }
    return tuples.build().toArray();
  }

  /** Of an infinite type, these are the values that the state mentions and their neighbors. */
  private static long[] values(Type type, State state, Machine machine) {
    Layout layout = machine.layout();
    if (layout.isListed(type)) {
      return machine.elements(state, type);
    }
    long[] held =
        IntStream.range(0, layout.cell(machine.tokens(state), Layout.PLACE))
            .filter(cell -> layout.type(cell) == type)
            .mapToLong(state::get)
            .toArray();
    LongStream near = Arrays.stream(held).flatMap(value -> LongStream.of(value + 1, value - 1));
    return LongStream.concat(Arrays.stream(held), near).distinct().limit(MOST_VALUES).toArray();
  }
}
