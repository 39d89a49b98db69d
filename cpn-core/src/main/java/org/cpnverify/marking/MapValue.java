package org.cpnverify.marking;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one map in one marking. Finitely many are explicit. All others are a constant, or
 * those of the function {@link MapVariable#start}, or what an assignment to many entries has made
 * them. {@link Evaluator#entry} reads any of them.
 *
 * <p>Values are equal if they are described in the same way. Equal values have the same entries,
 * but values with the same entries need not be equal.
 */
public final class MapValue {
  private final MapVariable map;
  private final @Nullable Value constant;
  private final @Nullable BulkUpdate update;
  private final @Nullable EntryTree explicit;

  private MapValue(
      MapVariable map,
      @Nullable Value constant,
      @Nullable BulkUpdate update,
      @Nullable EntryTree explicit) {
    this.map = map;
    this.constant = constant;
    this.update = update;
    this.explicit = explicit;
  }

  /** The entries that the interpretation gives to {@link MapVariable#start}. */
  public static MapValue start(MapVariable map) {
    return new MapValue(map, null, null, null);
  }

  /** The same entry for every key. */
  public static MapValue constant(MapVariable map, Value entry) {
    return new MapValue(map, entry, null, null);
  }

  static MapValue after(BulkUpdate update) {
    return new MapValue(update.target().map(), null, update, null);
  }

  /** This value with one entry set. It takes logarithmic time, and shares the other entries. */
  public MapValue with(List<Value> keys, Value entry) {
    return new MapValue(map, constant, update, EntryTree.put(explicit, List.copyOf(keys), entry));
  }

  public MapVariable map() {
    return map;
  }

  /** The explicit entries, in the order of their keys. */
  public NavigableMap<List<Value>, Value> entries() {
    NavigableMap<List<Value>, Value> entries = new TreeMap<>(MapValue::compare);
    EntryTree.forEach(explicit, entries::put);
    return Collections.unmodifiableNavigableMap(entries);
  }

  /** How many entries are explicit. */
  public int size() {
    return EntryTree.sizeOf(explicit);
  }

  /** The value of all entries that are not explicit, if that is a constant. */
  public Optional<Value> otherEntries() {
    return Optional.ofNullable(constant);
  }

  /** The entry, if it is explicit or all the others are a constant. */
  @Nullable Value stored(List<Value> keys) {
    Value entry = EntryTree.get(explicit, keys);
    return entry == null ? constant : entry;
  }

  /** The assignment that gives the entries that are not explicit, if one does. */
  @Nullable BulkUpdate update() {
    return update;
  }

  private static int compare(List<Value> one, List<Value> other) {
    for (int i = 0; i < Math.min(one.size(), other.size()); i++) {
      int order = one.get(i).number().compareTo(other.get(i).number());
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(one.size(), other.size());
  }

  /**
   * A value may go back over a whole run, so each pair of its parts is compared once, in a loop.
   */
  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof MapValue that)) {
      return false;
    }
    IdentityHashMap<BulkUpdate, BulkUpdate> compared = new IdentityHashMap<>();
    Deque<MapValue> left = new ArrayDeque<>(List.of(this));
    Deque<MapValue> right = new ArrayDeque<>(List.of(that));
    while (!left.isEmpty()) {
      MapValue one = left.remove();
      MapValue two = right.remove();
      if (one.map.index() != two.map.index()
          || !Objects.equals(one.constant, two.constant)
          || !(EntryTree.alike(one.explicit, two.explicit)
              || one.entries().equals(two.entries()))) {
        return false;
      }
      if (one.update == two.update) {
        continue;
      }
      if (one.update == null || two.update == null || !one.update.isLike(two.update)) {
        return false;
      }
      if (compared.put(one.update, two.update) != two.update) {
        left.addAll(one.update.sources());
        right.addAll(two.update.sources());
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    return 31 * EntryTree.hashOf(explicit) + Objects.hashCode(constant);
  }

  @Override
  public String toString() {
    String others = update == null ? "as at the start" : "as assigned";
    return map.name() + entries() + " else " + (constant == null ? others : constant);
  }
}
