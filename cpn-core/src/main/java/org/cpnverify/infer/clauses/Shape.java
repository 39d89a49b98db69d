package org.cpnverify.infer.clauses;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cpnverify.analysis.SortInference.InferredSort;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Position;
import org.cpnverify.model.Type;
import org.cpnverify.model.Work;

/**
 * Some binders, and the atoms that the {@link Templates} make of their names. A row says which
 * atoms are true of one choice for the names.
 */
final class Shape {
  private static final int MOST_FILLINGS = 260;
  private static final int MOST_ATOMS = 1_500;
  private static final List<String> TOKEN_NAMES = List.of("p", "q", "r", "s");

  /**
   * A template with its holes filled.
   *
   * @param arguments indices of names and terms
   * @param level how many of the binders it takes to evaluate it
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Node(Template template, int[] arguments, int level) {}

  /** Those of tokens come first, so a token's name has the index of its binder. */
  final List<Binder> binders;

  /** Rows of reachable markings, and of conceded ones. Each has refuted some pattern. */
  final List<long[]> rows = new ArrayList<>();

  final List<long[]> concededRows = new ArrayList<>();

  /** For each atom that makes a claim of one of several places, the first of those atoms. */
  final Map<Integer, Integer> families = new HashMap<>();

  private final Templates templates;
  private final Work work;
  private final List<Local> names = new ArrayList<>();
  private final int[] firstNames;

  /** Terms are numbered after the names, and levels and values hold both. */
  private final List<Node> terms = new ArrayList<>();

  private final List<Integer> levels = new ArrayList<>();
  private final ListMultimap<InferredSort, Integer> bySort = ArrayListMultimap.create();
  private final List<Integer> tokens = new ArrayList<>();
  private final List<Node> atoms = new ArrayList<>();
  private final long[] values;

  /** A {@code plain} shape has only plain atoms, and no terms but colors and leaves. */
  Shape(List<Binder> binders, Templates templates, boolean plain, Work work) {
    this.binders = binders;
    this.templates = templates;
    this.work = work;
    firstNames = new int[binders.size()];
    for (int i = 0; i < binders.size(); i++) {
      firstNames[i] = names.size();
      for (Local name : binders.get(i).names()) {
        boolean isToken = name.type() == Type.TOKEN;
        String initial = name.type().name().substring(0, 1).toLowerCase(Locale.ROOT);
        (isToken ? tokens : bySort.get(templates.sortOf(name))).add(names.size());
        names.add(new Local(isToken ? TOKEN_NAMES.get(i) : initial, name.declared()));
        levels.add(i + 1);
      }
    }
    for (int token : tokens) {
      for (Color color : colors(token)) {
        addTerm(node(Objects.requireNonNull(templates.reads.get(color)), token));
      }
    }
    templates.leaves.forEach((leaf, sort) -> addTerm(node(leaf), sort));
    List<Node> applied = new ArrayList<>();
    for (Template term : plain ? List.<Template>of() : templates.terms) {
      fillings(term).forEach(with -> applied.add(node(term, with)));
    }
    applied.forEach(this::addTerm);
    templates.formulas.stream()
        .filter(family -> !plain || family.get(0).isPlain())
        .forEach(this::addAtoms);
    values = new long[levels.size()];
    work.spend(2_000 + 60L * atoms.size());
  }

  private List<Color> colors(int token) {
    return templates.colors.of(binders.get(token).place().orElseThrow());
  }

  private Node node(Template template, int... arguments) {
    int level = 0;
    for (int argument : arguments) {
      level = Math.max(level, levels.get(argument));
    }
    return new Node(template, arguments, level);
  }

  private void addTerm(Node term) {
    addTerm(term, templates.sorts.sortOf(term.template.body));
  }

  private void addTerm(Node term, InferredSort sort) {
    bySort.put(sort, levels.size());
    terms.add(term);
    levels.add(term.level);
  }

  private List<int[]> fillings(Template template) {
    List<List<Integer>> choices = new ArrayList<>();
    int count = 1;
    for (Local hole : template.holes) {
      choices.add(
          hole.type() == Type.TOKEN
              ? tokens.stream().filter(token -> template.fits(hole, colors(token))).toList()
              : bySort.get(templates.sortOf(hole)));
      count = IntMath.saturatedMultiply(count, choices.get(choices.size() - 1).size());
    }
    return count > MOST_FILLINGS
        ? List.of()
        : Lists.transform(Lists.cartesianProduct(choices), Ints::toArray);
  }

  private void addAtoms(List<Template> family) {
    boolean symmetric = templates.symmetric.contains(family.get(0));
    for (int[] with : fillings(family.get(0))) {
      if ((!symmetric || with[0] < with[1]) && atoms.size() < MOST_ATOMS) {
        int first = atoms.size();
        for (Template member : family) {
          if (family.size() > 1) {
            families.put(atoms.size(), first);
          }
          atoms.add(node(member, with));
        }
      }
    }
  }

  int atoms() {
    return atoms.size();
  }

  Template template(int atom) {
    return atoms.get(atom).template;
  }

  /** The distinct rows of a marking. */
  List<long[]> rowsOf(Specimen marking) {
    Set<BitSet> found = new LinkedHashSet<>();
    long[] row = new long[atoms.size() / Long.SIZE + 1];
    long[] before = new long[names.size()];
    new Scan(binders, Map.of(), true)
        .visit(
            marking,
            0,
            () -> {
              int changed = Arrays.mismatch(before, Arrays.copyOf(values, before.length));
              fill(row, found.isEmpty() || changed < 0 ? 0 : levels.get(changed), marking);
              System.arraycopy(values, 0, before, 0, before.length);
              found.add(BitSet.valueOf(row));
              return false;
            });
    return found.stream().map(each -> Arrays.copyOf(each.toLongArray(), row.length)).toList();
  }

  /** The row of the names as the last scan of this marking left them. */
  long[] row(Specimen marking) {
    long[] row = new long[atoms.size() / Long.SIZE + 1];
    fill(row, 0, marking);
    return row;
  }

  /** Works out the atoms that need at least so many binders. */
  private void fill(long[] row, int level, Specimen marking) {
    for (int i = 0; i < terms.size(); i++) {
      values[names.size() + i] = value(terms.get(i), marking);
    }
    for (int i = 0; i < atoms.size(); i++) {
      if (atoms.get(i).level >= level
          && (value(atoms.get(i), marking) == 1) != AtomIndex.has(row, i)) {
        row[i / Long.SIZE] ^= 1L << i;
      }
    }
  }

  private long value(Node node, Specimen marking) {
    work.spend(node.template.steps);
    return node.template.code.value(marking.state, values, node.arguments);
  }

  /**
   * A test for the markings in which the atoms can have these truth values.
   *
   * @param ranges the binders, or others with the same kinds of names
   */
  Predicate<Specimen> matcher(List<Binder> ranges, Map<Integer, Boolean> literals) {
    Scan scan = new Scan(ranges, literals, false);
    return marking -> scan.visit(marking, 0, () -> true);
  }

  /** Goes through the choices for the names, and tests each literal as soon as it can. */
  private final class Scan {
    private final List<Binder> ranges;
    private final boolean ascending;
    private final int[][] termsByLevel;

    /** Each literal is its atom, or the complement of that if it is negative. */
    private final int[][] literalsByLevel;

    /** With {@code ascending}, it leaves out choices that only swap two like binders. */
    Scan(List<Binder> ranges, Map<Integer, Boolean> literals, boolean ascending) {
      this.ranges = ranges;
      this.ascending = ascending;
      BitSet needed = new BitSet();
      literals.keySet().forEach(atom -> need(atoms.get(atom), needed));
      termsByLevel = new int[ranges.size() + 1][0];
      literalsByLevel = new int[ranges.size() + 1][0];
      needed.stream().forEach(term -> append(termsByLevel, levels.get(term), term));
      literals.forEach(
          (atom, truth) -> append(literalsByLevel, atoms.get(atom).level, truth ? atom : ~atom));
      work.spend(100);
    }

    private static void append(int[][] lists, int list, int item) {
      lists[list] = Ints.concat(lists[list], new int[] {item});
    }

    private void need(Node node, BitSet needed) {
      for (int argument : node.arguments) {
        if (argument >= names.size()) {
          needed.set(argument);
          need(terms.get(argument - names.size()), needed);
        }
      }
    }

    boolean visit(Specimen marking, int level, BooleanSupplier atEnd) {
      for (int term : termsByLevel[level]) {
        values[term] = value(terms.get(term - names.size()), marking);
      }
      for (int literal : literalsByLevel[level]) {
        if ((value(atoms.get(literal < 0 ? ~literal : literal), marking) == 1) == (literal < 0)) {
          return false;
        }
      }
      if (level == ranges.size()) {
        return atEnd.getAsBoolean();
      }
      Binder binder = ranges.get(level);
      long[] tuples = marking.tuples(binder, work);
      int width = binder.names().size();
      work.spend(2L + tuples.length);
      for (int at = 0; at < tuples.length; at += width) {
        for (int i = 0; i < width; i++) {
          values[firstNames[level] + i] = tuples[at + i];
        }
        if (isAllowed(level) && visit(marking, level + 1, atEnd)) {
          return true;
        }
      }
      return false;
    }

    private boolean isAllowed(int level) {
      long own = values[firstNames[level]];
      for (int earlier = 0; earlier < level; earlier++) {
        long other = values[firstNames[earlier]];
        if ((ascending && own < other && ranges.get(earlier).index() == ranges.get(level).index())
            || (templates.distinct
                && own == other
                && ranges.get(level).place().isPresent()
                && ranges.get(earlier).place().isPresent())) {
          return false;
        }
      }
      return true;
    }
  }

  /** The colors that the atoms read of the token of one binder. */
  List<Color> colorsRead(int binder, Set<Integer> among) {
    Local token = names.get(firstNames[binder]);
    return Atoms.subterms(
            among.stream().map(atom -> expr(atoms.get(atom))).toList(), Expr.ColorOf.class)
        .stream()
        .filter(read -> read.token() == token)
        .map(Expr.ColorOf::color)
        .toList();
  }

  /** The claim that the literals are never all true, with each token in any of some places. */
  Expr formula(List<List<Binder>> ranges, Map<Integer, Boolean> literals) {
    List<Expr> ways = new ArrayList<>();
    for (int i = 0; i < binders.size(); i++) {
      List<Expr> own =
          IntStream.range(firstNames[i], firstNames[i] + binders.get(i).names().size())
              .mapToObj(this::expr)
              .toList();
      ways.add(Exprs.not(binders.get(i).guard().filled(own)));
    }
    for (int i = 0; i < tokens.size() && templates.distinct; i++) {
      for (int j = 0; j < i; j++) {
        if (!Collections.disjoint(ranges.get(i), ranges.get(j))) {
          ways.add(new Expr.SameToken(names.get(j), names.get(i)));
        }
      }
    }
    Map<Integer, Expr.TokenQuantifier> witnesses = new TreeMap<>();
    literals.forEach(
        (atom, truth) -> {
          Expr claim = expr(atoms.get(atom));
          if (!truth && claim instanceof Expr.TokenQuantifier some) {
            witnesses.merge(families.getOrDefault(atom, atom), some, Shape::inEitherPlace);
          } else {
            ways.add(truth ? Exprs.not(claim) : claim);
          }
        });
    ways.addAll(witnesses.values());
    Expr formula = Exprs.or(ways);
    for (int i = names.size() - 1; i >= 0; i--) {
      formula =
          i < tokens.size()
              ? new Expr.TokenQuantifier(
                  true,
                  names.get(i),
                  PlaceSet.of(
                      ranges.get(i).stream().map(range -> range.place().orElseThrow()).toList()),
                  formula,
                  Position.GENERATED)
              : new Expr.ValueQuantifier(true, names.get(i), formula, Position.GENERATED);
    }
    return formula;
  }

  private static Expr.TokenQuantifier inEitherPlace(
      Expr.TokenQuantifier one, Expr.TokenQuantifier other) {
    return new Expr.TokenQuantifier(
        false, one.local(), one.places().union(other.places()), one.body(), one.position());
  }

  private Expr expr(int index) {
    return index < names.size()
        ? new Expr.Bound(names.get(index))
        : expr(terms.get(index - names.size()));
  }

  private Expr expr(Node node) {
    return node.template.filled(Arrays.stream(node.arguments).mapToObj(this::expr).toList());
  }
}
