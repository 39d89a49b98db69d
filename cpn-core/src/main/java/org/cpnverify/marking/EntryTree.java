package org.cpnverify.marking;

import java.util.List;
import java.util.function.BiConsumer;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The explicit entries of a map, as an immutable search tree that branches on one bit of the keys'
 * hash code at each level. Setting an entry copies one path, so the markings of a long run share
 * their entries. The empty tree is null.
 *
 * @param size how many entries it has
 * @param hash a hash of them all, which does not depend on its shape
 */
record EntryTree(
    List<Value> keys,
    Value entry,
    @Nullable EntryTree even,
    @Nullable EntryTree odd,
    int size,
    int hash) {
  private EntryTree(
      List<Value> keys, Value entry, @Nullable EntryTree even, @Nullable EntryTree odd) {
    this(
        keys,
        entry,
        even,
        odd,
        1 + sizeOf(even) + sizeOf(odd),
        spread(spread(keys.hashCode()) + entry.hashCode()) + hashOf(even) + hashOf(odd));
  }

  /** Mixes the bits, so that sums of the results seldom agree by accident. */
  private static int spread(int hash) {
    int mixed = hash * 0x9E3779B9;
    return (mixed ^ (mixed >>> 15)) * 0x85EBCA6B;
  }

  static int sizeOf(@Nullable EntryTree tree) {
    return tree == null ? 0 : tree.size;
  }

  static int hashOf(@Nullable EntryTree tree) {
    return tree == null ? 0 : tree.hash;
  }

  static @Nullable Value get(@Nullable EntryTree root, List<Value> keys) {
    EntryTree tree = root;
    for (int bits = keys.hashCode(); tree != null && !tree.keys.equals(keys); bits >>>= 1) {
      tree = (bits & 1) == 0 ? tree.even : tree.odd;
    }
    return tree == null ? null : tree.entry;
  }

  static EntryTree put(@Nullable EntryTree root, List<Value> keys, Value entry) {
    return put(root, keys, entry, keys.hashCode());
  }

  private static EntryTree put(@Nullable EntryTree tree, List<Value> keys, Value entry, int bits) {
    if (tree == null) {
      return new EntryTree(keys, entry, null, null);
    } else if (tree.keys.equals(keys)) {
      return new EntryTree(keys, entry, tree.even, tree.odd);
    }
    return (bits & 1) == 0
        ? new EntryTree(tree.keys, tree.entry, put(tree.even, keys, entry, bits >>> 1), tree.odd)
        : new EntryTree(tree.keys, tree.entry, tree.even, put(tree.odd, keys, entry, bits >>> 1));
  }

  static void forEach(@Nullable EntryTree tree, BiConsumer<List<Value>, Value> action) {
    if (tree != null) {
      action.accept(tree.keys, tree.entry);
      forEach(tree.even, action);
      forEach(tree.odd, action);
    }
  }

  /** Whether they have the same entries in the same shape. It skips the parts that they share. */
  @SuppressWarnings("ReferenceEquality")
  static boolean alike(@Nullable EntryTree one, @Nullable EntryTree other) {
    return one == other
        || (one != null
            && other != null
            && one.keys.equals(other.keys)
            && one.entry.equals(other.entry)
            && alike(one.even, other.even)
            && alike(one.odd, other.odd));
  }
}
