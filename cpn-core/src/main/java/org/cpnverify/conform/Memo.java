package org.cpnverify.conform;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers results, and forgets them all when it is full. It grows only while it is of use, since
 * keeping what is never asked for again costs more in garbage collection than all else.
 */
final class Memo<K, V> {
  private static final int LARGEST = 1 << 17;

  private final Map<K, V> results = new HashMap<>();
  private int capacity = 1 << 10;
  private long hits;

  @Nullable V get(K key) {
    V result = results.get(key);
    hits += result == null ? 0 : 1;
    return result;
  }

  void put(K key, V result) {
    if (results.size() >= capacity) {
      if (hits > capacity && capacity < LARGEST) {
        capacity *= 2;
      } else {
        results.clear();
      }
      hits = 0;
    }
    results.put(key, result);
  }
}
