package org.cpnverify.conform;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.cpnverify.logic.Thresholds;
import org.cpnverify.logic.Wraps;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.MapValue;
import org.cpnverify.marking.Marking;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Value;

/**
 * Writes maps as one entry with few exceptions where it can. Maps with the same entries are then
 * equal, and a long run does not drag its whole past along.
 */
final class PlainMaps {
  private static final int MOST_EXCEPTIONS = 128;

  private PlainMaps() {}

  /** The marking after a step, with the maps that the step has assigned written plainly. */
  @SuppressWarnings("ReferenceEquality") // A step keeps the very map that it does not assign.
  static Marking of(TestInstance instance, Marking before, Marking after) {
    if (after.maps().isEmpty()) {
      return after;
    }
    List<MapValue> maps = new ArrayList<>();
    for (MapValue map : after.maps()) {
      MapValue old = before.map(map.map());
      Optional<Value> usual = map.otherEntries().or(old::otherEntries);
      if (map == old || usual.isEmpty() || map.size() > MOST_EXCEPTIONS) {
        maps.add(map);
      } else if (map.otherEntries().isPresent()) {
        maps.add(withExceptions(instance, map, usual.get(), map.entries().keySet()));
      } else {
        maps.add(afterBulkUpdate(instance, after, map, usual.get()));
      }
    }
    return new Marking(after.tokens(), after.variables(), maps);
  }

  /** The usual entry is the earlier one, or else that of some key at which it no longer is. */
  private static MapValue afterBulkUpdate(
      TestInstance instance, Marking marking, MapValue map, Value earlier) {
    List<Local> keys = map.map().keys().stream().map(type -> new Local("key", type)).toList();
    Expr entry = new Expr.Entry(map.map(), keys.stream().<Expr>map(Expr.Bound::new).toList());
    List<Expr> ranges =
        keys.stream().map(key -> Wraps.isInRange(key.declared(), new Expr.Bound(key))).toList();
    Value usual = earlier;
    for (int attempt = 0; attempt < 2; attempt++) {
      Expr differs = Exprs.not(Exprs.equal(entry, new Expr.Literal(usual)));
      Expr residual = instance.evaluator.residual(differs, keys, marking, Bindings.NONE);
      if (!keys.stream()
          .allMatch(key -> key.type().isFinite() || Thresholds.of(residual, key).exact())) {
        break;
      }
      ValueSearch search = new ValueSearch(instance, TestInstance.NO_MARKING);
      List<List<Value>> exceptions =
          search
              .find(
                  ValueSearch.clauses(List.of(residual, Exprs.and(ranges))),
                  keys,
                  keys.size(),
                  Bindings.NONE,
                  MOST_EXCEPTIONS)
              .stream()
              .map(solution -> keys.stream().map(solution::value).toList())
              .toList();
      if (search.unexplored().isEmpty()) {
        return withExceptions(instance, map, usual, exceptions);
      } else if (!exceptions.isEmpty()) {
        usual = instance.evaluator.entry(map, Iterables.getLast(exceptions));
      }
    }
    return map;
  }

  private static MapValue withExceptions(
      TestInstance instance, MapValue map, Value usual, Collection<List<Value>> candidates) {
    MapValue plain = MapValue.constant(map.map(), usual);
    for (List<Value> keys : candidates) {
      Value entry = instance.evaluator.entry(map, keys);
      plain = entry.equals(usual) ? plain : plain.with(keys, entry);
    }
    return plain;
  }
}
