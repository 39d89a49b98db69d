package org.cpnverify.infer.clauses;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.analysis.SortInference;
import org.cpnverify.analysis.SortInference.InferredSort;
import org.cpnverify.logic.AlphaEquivalence;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.FunctionSymbol;
import org.cpnverify.model.Local;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Transition;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Makes the atoms of clauses from a net's own terms and comparisons, for every choice of the tokens
 * in them. It compares only terms of the same {@linkplain SortInference sort}.
 */
final class Atoms {
  /** The weight of an atom that the net itself tests or establishes. */
  static final int OWN = 8;

  /** The weight of a comparison of two of the net's terms. */
  static final int PLAIN = 10;

  /** The weight of an atom with arithmetic that the net does not have. */
  static final int FAR = 14;

  private static final int MOST_TERMS_OF_A_SORT = 30;

  private static final int MOST_ATOMS = 2_500;

  /** Equal for atoms that differ only in bound names, or in the order of an equation's sides. */
  private record Key(Set<AlphaEquivalence> sides, @Nullable AlphaEquivalence lesser) {}

  private final Net net;
  private final SortInference sorts;
  private final KeyNames keys;
  private final Instances instances;
  private final Set<AlphaEquivalence> seen = new HashSet<>();
  private final Map<InferredSort, Set<Expr>> termsBySort = new LinkedHashMap<>();
  private final NetNumbers numbers;
  private final Partners partners;
  private final Map<Key, Atom> atoms = new LinkedHashMap<>();

  /** Takes the terms of the net, of the property and of the other formulas. */
  Atoms(Net net, Expr property, List<Expr> others, Level level) {
    this.net = net;
    List<Expr> formulas = new ArrayList<>(others);
    formulas.add(property);
    formulas = SortInference.formulasOf(net, formulas);

    sorts = new SortInference(formulas);
    numbers = new NetNumbers(sorts);
    keys = KeyNames.of(net, property, formulas, sorts, level);
    List<Local> tokens = Atom.TOKENS.subList(0, level.tokens());
    List<Expr> plain = new ArrayList<>();
    keys.locals().forEach(key -> plain.add(new Expr.Bound(key)));
    plain.addAll(net.variables());
    plain.addAll(net.constants());
    tokens.forEach(token -> net.colors().forEach(c -> plain.add(new Expr.ColorOf(token, c))));
    instances = new Instances(sorts, tokens, plain);
    partners =
        new Partners(net, level, term -> termsBySort.getOrDefault(sorts.sortOf(term), Set.of()));
    plain.forEach(this::addTerm);
    subterms(formulas, Expr.Count.class).forEach(this::addTerm);
    addApplications(formulas);
    List<Expr.Entry> entries = subterms(formulas, Expr.Entry.class);
    net.maps().forEach(map -> addEntries(map, entries));
    addInstances(entries);
    if (level.rich()) {
      addInstances(subterms(formulas, Expr.FilteredCount.class));
    }
    comparisons(formulas).forEach(this::addOwn);
    for (Transition step : net.transitions()) {
      comparisons(Aftermath.snapshots(step)).forEach(this::addOwn);
      for (Expr end : Aftermath.overshoots(step)) {
        instances.of(end).forEach(own -> compareSides(own, PLAIN + 2));
      }
    }
    termsBySort.forEach(this::addComparisons);
    Aftermath.originals(net, comparisons(formulas)).forEach(own -> compareSides(own, PLAIN + 1));
    addParities(formulas);
    addFirstPeriods(formulas);
    if (level.rich()) {
      termsBySort.forEach(this::addOffsets);
      termsBySort.forEach(this::addRemainders);
      comparisons(List.of(property)).forEach(this::addSlack);
      partners.addWitnesses(property, instances);
    }
  }

  KeyNames keys() {
    return keys;
  }

  /** The filtered counts that speak of no key, and of no token but the first. */
  List<Expr> counts() {
    return termsBySort.values().stream()
        .flatMap(Set::stream)
        .filter(term -> term instanceof Expr.FilteredCount && Atom.arity(term) <= 1)
        .filter(term -> !keys.areIn(term))
        .toList();
  }

  List<Atom> list() {
    return List.copyOf(atoms.values());
  }

  List<Atom> partners(Local other) {
    return partners.of(other);
  }

  /** The subterms of one kind, outermost first. */
  static <T extends Expr> List<T> subterms(List<Expr> terms, Class<T> kind) {
    List<T> found = new ArrayList<>();
    for (Expr term : terms) {
      if (kind.isInstance(term)) {
        found.add(kind.cast(term));
      }
      found.addAll(subterms(Exprs.children(term), kind));
    }
    return found;
  }

  static List<Expr.Operation> comparisons(List<Expr> formulas) {
    return subterms(formulas, Expr.Operation.class).stream()
        .filter(each -> each.type() == Type.BOOL && each.operand(0).type() != Type.BOOL)
        .toList();
  }

  /** The terms that a term may equal, whichever way its conditions go. */
  private static List<Expr> branches(Expr term) {
    return Exprs.is(term, Operator.IF)
        ? Exprs.children(term).stream().skip(1).flatMap(each -> branches(each).stream()).toList()
        : List.of(term);
  }

  /** The term inside a cast to {@code int} or {@code long}, or else the term itself. */
  static Expr withoutCast(Expr term) {
    return Exprs.is(term, Operator.TO_INT) || Exprs.is(term, Operator.TO_LONG)
        ? Exprs.children(term).get(0)
        : term;
  }

  static boolean isIdentity(Net net, Expr term) {
    return term instanceof Expr.ColorOf own && net.identity().equals(Optional.of(own.color()));
  }

  /** Whether it applies a function that the reader made up, which a user could not write. */
  static boolean isHidden(Expr term) {
    return Exprs.contains(
        term, part -> part instanceof Expr.Application call && call.function().isHidden());
  }

  private void addInstances(List<? extends Expr> terms) {
    terms.forEach(term -> instances.of(term).forEach(this::addTerm));
  }

  private void addTerm(Expr term) {
    Set<Expr> terms = termsBySort.computeIfAbsent(sorts.sortOf(term), key -> new LinkedHashSet<>());
    if (terms.size() < MOST_TERMS_OF_A_SORT
        && !isHidden(term)
        && seen.add(new AlphaEquivalence(term))) {
      terms.add(term);
    }
  }

  private void addApplications(List<Expr> formulas) {
    List<Expr> applications = new ArrayList<>();
    subterms(formulas, Expr.Application.class)
        .forEach(call -> applications.addAll(instances.of(call)));
    for (FunctionSymbol function : net.functions()) {
      if (function.parameters().size() == 1) {
        for (Expr term : termsBySort.getOrDefault(sorts.sortOfArgument(function, 0), Set.of())) {
          applications.add(new Expr.Application(function, List.of(term)));
        }
      }
    }
    applications.forEach(this::addTerm);
  }

  /** A ring is read at any position of a window, and another map at any key. */
  private void addEntries(MapVariable map, List<Expr.Entry> entries) {
    Optional<Expr.Entry> slot =
        entries.stream()
            .filter(entry -> entry.map().equals(map) && Rings.isSlot(entry))
            .findFirst();
    if (slot.isEmpty()) {
      instances.entries(map).forEach(this::addTerm);
      return;
    }
    InferredSort sort = sorts.sortOfArgument(map.start(), 0);
    List<Expr.Variable> ends = new ArrayList<>(net.variables());
    ends.removeIf(end -> sorts.sortOf(end) != sort);
    for (Expr position : Lists.transform(keys.locals(), Expr.Bound::new)) {
      if (sorts.sortOf(position) == sort) {
        addTerm(Rings.at(slot.get(), position));
        for (List<Expr.Variable> pair : Lists.cartesianProduct(ends, ends)) {
          add(Atom.of(Rings.inWindow(pair.get(0), position, pair.get(1)), PLAIN));
        }
      }
    }
  }

  /** If the net asks whether one number is even, that may matter of any number of its sort. */
  private void addParities(List<Expr> formulas) {
    for (Expr.Operation test : comparisons(formulas)) {
      if (Rings.isRemainder(test.operand(0)) && test.operand(1) instanceof Expr.Literal) {
        Expr.Operation remainder = (Expr.Operation) test.operand(0);
        for (Expr term : termsBySort.getOrDefault(sorts.sortOf(remainder), Set.of())) {
          Expr own = Exprs.operation(remainder.operator(), term, remainder.operand(1));
          add(new Atom(own, test.operand(1), true, PLAIN));
        }
      }
    }
  }

  /** A number that packs two fields has only the low one while it is below the divisor. */
  private void addFirstPeriods(List<Expr> formulas) {
    for (Expr.Operation term : subterms(formulas, Expr.Operation.class)) {
      if (Rings.isRemainder(term)) {
        instances
            .of(Exprs.equal(term.operand(0), term.operand(1)))
            .forEach(own -> compareSides(own, PLAIN + 2));
      }
    }
  }

  private void addOwn(Expr.Operation comparison) {
    for (Expr left : branches(comparison.operand(0))) {
      for (Expr right : branches(comparison.operand(1))) {
        numbers.note(left, right);
        // An assignment such as x := x + 1 is no relation that a marking could satisfy.
        boolean steps = Exprs.contains(right, left::equals);
        for (Expr own : steps ? List.<Expr>of() : instances.of(Exprs.equal(left, right))) {
          compareSides(own, OWN);
        }
      }
    }
  }

  private void compareSides(Expr comparison, int weight) {
    List<Expr> sides = Exprs.children(comparison);
    compare(sides.get(0), sides.get(1), weight);
    for (Expr side : sides) {
      // A difference that wraps round, such as tail - head, has no other atom for its sign.
      if (Exprs.is(side, Operator.TO_INT) || Exprs.is(side, Operator.TO_LONG)) {
        compare(side, Exprs.integer(0), weight + 1);
      }
    }
  }

  private void addComparisons(InferredSort sort, Set<Expr> terms) {
    List<Expr> earlier = new ArrayList<>();
    for (Expr term : terms) {
      if (term.type() == Type.BOOL) {
        add(Atom.of(term, OWN));
      } else if (term.type().isFinite()) {
        Value.all(term.type()).forEach(value -> compare(term, new Expr.Literal(value), OWN));
      } else if (term.type().isNumeric()) {
        numbers.comparedIn(sort).forEach(number -> compare(term, number, PLAIN + 1));
        compare(term, new Expr.Literal(Value.of(term.type(), 0)), PLAIN + 1);
      } else if (term.type() == Type.REFERENCE && !isIdentity(net, term)) {
        compare(term, new Expr.Literal(Value.NULL), OWN);
      }
      earlier.forEach(other -> compare(term, other, PLAIN));
      earlier.add(term);
    }
  }

  /** Compares each term with each other one plus a number that the net adds to their sort. */
  private void addOffsets(InferredSort sort, Set<Expr> terms) {
    for (Expr offset : numbers.addedIn(sort)) {
      for (Expr left : terms) {
        for (Expr right : terms) {
          if (!left.equals(right)) {
            compare(left, Exprs.operation(Operator.ADD, right, offset), FAR);
          }
        }
      }
    }
  }

  /** A number that changes in steps of one size keeps its remainder. */
  private void addRemainders(InferredSort sort, Set<Expr> terms) {
    for (Expr step : numbers.addedIn(sort)) {
      if (step.type() == Type.INT
          && step instanceof Expr.Literal size
          && size.value().number().compareTo(Rational.ONE) > 0) {
        for (Expr term : terms) {
          Expr remainder = Exprs.operation(Operator.MOD, term, step);
          add(new Atom(remainder, Exprs.integer(0), true, FAR));
          add(new Atom(remainder, Exprs.integer(1), true, FAR));
        }
      }
    }
  }

  /**
   * A bound in the property, such as {@code served <= limit}, is often inductive only with a
   * variable added, as in {@code served + stock <= limit}, or with its {@link Commitments}.
   */
  private void addSlack(Expr.Operation comparison) {
    for (Expr own : instances.of(comparison)) {
      List<Expr> sides = Exprs.children(own);
      for (int side = 0; side < 2; side++) {
        for (Expr sum : Commitments.sums(net, sides.get(side))) {
          add(new Atom(sum, sides.get(1 - side), false, PLAIN));
        }
      }
      for (Expr variable : net.variables()) {
        if (variable.type().isNumeric() && variable.type() == sides.get(0).type()) {
          compare(Exprs.operation(Operator.ADD, sides.get(0), variable), sides.get(1), FAR + 2);
          compare(Exprs.operation(Operator.ADD, sides.get(1), variable), sides.get(0), FAR + 2);
        }
      }
    }
  }

  private void compare(Expr left, Expr right, int weight) {
    if (rank(left) > rank(right)) {
      compare(right, left, weight);
    } else if (!(left instanceof Expr.Literal)
        && !isIdentity(net, left)
        && !left.equals(right)
        && !isHidden(left)
        && !isHidden(right)) {
      add(new Atom(left, right, true, weight));
      // A slot of a ring holds what was put there some rounds ago, so its size says little.
      if (left.type().isNumeric() && !Rings.isSlot(left) && !Rings.isSlot(right)) {
        add(new Atom(left, right, false, weight));
        add(new Atom(right, left, false, weight));
      }
    }
  }

  /** Terms of a higher rank read better on the right, as in {@code owner = p}. */
  private int rank(Expr term) {
    return term instanceof Expr.Literal ? 2 : isIdentity(net, term) ? 1 : 0;
  }

  private void add(Atom atom) {
    AlphaEquivalence left = new AlphaEquivalence(atom.left());
    Set<AlphaEquivalence> sides = new HashSet<>(List.of(left, new AlphaEquivalence(atom.right())));
    if (atoms.size() < MOST_ATOMS) {
      atoms.putIfAbsent(new Key(sides, atom.equality() ? null : left), atom);
    }
  }
}
