package org.cpnverify.conform;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import org.cpnverify.marking.Bindings;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Local;
import org.cpnverify.model.Source;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.cpnverify.syntax.NetReader;
import org.cpnverify.syntax.Reading;

/** The search for values, by thresholds and by the solver, agrees with trying every value. */
@StatisticsReport(onFailureOnly = true)
class RandomValueSearchTest {
  private static final int LIMIT = 40;
  private static final Reading EMPTY =
      NetReader.read(List.of(new Source(Path.of("n.cpn"), "net N"))).get(0);
  private final Local x = new Local("x", Type.INT);
  private final Local y = new Local("y", Type.INT);

  @Property(tries = 120, seed = "17")
  void itFindsASolutionIfThereIsOneAndAllUnlessItSaysOtherwise(@ForAll long seed) {
    Random random = new Random(seed);
    boolean mixed = random.nextInt(3) == 0;
    String text =
        "-%1$d <= x <= %1$d and -%1$d <= y <= %1$d and %2$s and %3$s"
            .formatted(LIMIT, formula(random, mixed, 2), formula(random, mixed, 2));
    Expr formula = EMPTY.term(text, List.of(x, y), Map.of());

    try (TestInstance instance =
        new TestInstance(new Setup(EMPTY), EMPTY.net().orElseThrow(), null)) {
      Set<List<Value>> all = new HashSet<>();
      for (int i = -LIMIT; i <= LIMIT; i++) {
        for (int j = -LIMIT; j <= LIMIT; j++) {
          Bindings each =
              Bindings.NONE.with(x, Value.of(Type.INT, i)).with(y, Value.of(Type.INT, j));
          if (instance.evaluator.holds(formula, TestInstance.NO_MARKING, each)) {
            all.add(List.of(each.value(x), each.value(y)));
          }
        }
      }
      ValueSearch search = new ValueSearch(instance, TestInstance.NO_MARKING);
      List<List<Value>> found =
          search
              .find(
                  ValueSearch.clauses(List.of(formula)),
                  List.of(x, y),
                  2,
                  Bindings.NONE,
                  mixed ? 2 : 10_000)
              .stream()
              .map(each -> List.of(each.value(x), each.value(y)))
              .toList();

      assertThat(found.isEmpty()).as(text).isEqualTo(all.isEmpty());
      assertThat(all.containsAll(found)).as(text).isTrue();
      assertThat(!search.unexplored().isEmpty() || found.size() == all.size()).as(text).isTrue();
      Statistics.collect(all.isEmpty() ? "none" : search.unexplored().isEmpty() ? "all" : "some");
      Statistics.coverage(
          kinds ->
              List.of("none", "all", "some")
                  .forEach(kind -> kinds.check(kind).count(count -> count >= 5)));
    }
  }

  private static String formula(Random random, boolean mixed, int depth) {
    if (depth > 0) {
      String connective = List.of("and", "or", "and not").get(random.nextInt(3));
      return "(%s %s %s)"
          .formatted(
              formula(random, mixed, depth - 1),
              connective,
              formula(random, mixed, random.nextInt(depth)));
    }
    List<String> terms =
        List.of("x", "y", "3 * x", "5 - 2 * y", "x + y", "x mod 17", "2 * x - 3 * y");
    String sign = List.of("=", "<", "<=", ">", "!=").get(random.nextInt(5));
    return "(%s %s %d)"
        .formatted(terms.get(random.nextInt(mixed ? 7 : 4)), sign, random.nextInt(60) - 30);
  }
}
