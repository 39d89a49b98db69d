package org.cpnverify.infer.clauses;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cpnverify.logic.AlphaEquivalence;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Evaluator;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Value;
import org.cpnverify.model.Work;
import org.cpnverify.simulate.Samples;

/**
 * Numbered atoms, and which of them hold of each tuple of distinct tokens and keys in a marking.
 */
final class AtomIndex {
  private static final double TOLERANCE = 1e-9;

  /** Up to here, a double tells all integers apart. */
  private static final double EXACT = 1e15;

  /** Of a larger marking, only so many tokens are looked at. */
  private static final int MOST_TOKENS = 9;

  private static final Local OTHER = Local.token("t");

  /**
   * The atoms "some token in this place satisfies the condition". Those of the places come right
   * after {@code head}, an atom that is always false and stands for any choice of them.
   */
  record Partners(int head, Expr condition, int arity) {}

  /** Takes the places of some tokens and, as bits, the atoms that hold of them. */
  interface Visitor {
    void visit(List<Place> places, long[] truths, Bindings tokens);
  }

  private final Net net;
  private final int arity;
  private final KeyNames keys;
  private final BitSet keyedTerms = new BitSet();
  private final List<Atom> atoms = new ArrayList<>();
  private final List<Partners> partners = new ArrayList<>();
  private final List<Expr> terms = new ArrayList<>();
  private final int[] lefts;
  private final int[] rights;

  /** By arity, the end of the atoms and of the terms that need no more tokens. */
  private final int[] atomEnds;

  private final int[] termEnds;

  AtomIndex(
      Net net, int arity, KeyNames keys, List<Atom> plain, Function<Local, List<Atom>> conditions) {
    this.net = net;
    this.arity = arity;
    this.keys = keys;
    atomEnds = new int[arity + 1];
    termEnds = new int[arity + 1];
    for (int tokens = 0; tokens <= arity; tokens++) {
      for (Atom atom : plain) {
        if (atom.arity() == tokens) {
          atoms.add(atom);
        }
      }
      for (Atom condition : conditions.apply(OTHER)) {
        if (condition.arity() == tokens) {
          addPartners(condition, tokens);
        }
      }
      atomEnds[tokens] = atoms.size();
    }
    lefts = new int[atoms.size()];
    rights = new int[atoms.size()];
    Map<AlphaEquivalence, Integer> numbers = new HashMap<>();
    for (int tokens = 0; tokens <= arity; tokens++) {
      for (int i = tokens == 0 ? 0 : atomEnds[tokens - 1]; i < atomEnds[tokens]; i++) {
        lefts[i] = number(atoms.get(i).left(), numbers);
        rights[i] = number(atoms.get(i).right(), numbers);
      }
      termEnds[tokens] = terms.size();
    }
  }

  private void addPartners(Atom condition, int tokens) {
    partners.add(new Partners(atoms.size(), condition.left(), tokens));
    atoms.add(Atom.of(Exprs.FALSE, condition.weight()));
    net.places()
        .forEach(place -> atoms.add(Atom.of(some(PlaceSet.of(place), condition.left()), 0)));
  }

  private int number(Expr term, Map<AlphaEquivalence, Integer> numbers) {
    int number = numbers.computeIfAbsent(new AlphaEquivalence(term), key -> terms.size());
    if (number == terms.size()) {
      terms.add(term);
      keyedTerms.set(number, keys.areIn(term));
    }
    return number;
  }

  /** That some token in the places satisfies the condition of some {@link Partners}. */
  Expr some(PlaceSet places, Expr condition) {
    return new Expr.TokenQuantifier(false, OTHER, places, condition, net.position());
  }

  Net net() {
    return net;
  }

  KeyNames keys() {
    return keys;
  }

  Atom atom(int number) {
    return atoms.get(number);
  }

  /** How many atoms need no more than so many tokens. */
  int size(int tokens) {
    return atomEnds[tokens];
  }

  List<Partners> partners() {
    return partners;
  }

  static boolean has(long[] bits, int atom) {
    return (bits[atom >> 6] & (1L << atom)) != 0;
  }

  static void set(long[] bits, int atom) {
    bits[atom >> 6] |= 1L << atom;
  }

  private static double approximate(Value value) {
    Rational number = value.number();
    return number.numerator().doubleValue() / number.denominator().doubleValue();
  }

  /**
   * Visits each tuple of distinct tokens, from the empty one up to the arity, for each choice of
   * keys.
   */
  void read(Samples.Sample sample, List<Value> knownKeys, Work work, Visitor visitor) {
    Reading reading = new Reading(sample, knownKeys, work, visitor);
    reading.visit(Bindings.NONE, List.of(), new long[reading.choices.size()][0], 0);
  }

  private final class Reading {
    private final Evaluator evaluator;
    private final Marking marking;
    private final Work work;
    private final Visitor visitor;
    private final List<Token> tokens = new ArrayList<>();
    private final List<Integer> copies = new ArrayList<>();
    private final List<List<Value>> choices;

    /** For each choice of keys, the values of the terms, and these as doubles. */
    private final Value[][] exact;

    private final double[][] values;

    Reading(Samples.Sample sample, List<Value> knownKeys, Work work, Visitor visitor) {
      this.evaluator = new Evaluator(net, sample.interpretation(), work.deadline());
      this.marking = sample.marking();
      this.work = work;
      this.visitor = visitor;
      choices = keys.choices(sample, knownKeys, evaluator);
      exact = new Value[choices.size()][terms.size()];
      values = new double[choices.size()][terms.size()];
      for (int copy = 0; copy < arity; copy++) {
        for (Token token : marking.tokens()) {
          if (copy < token.copies() && tokens.size() < MOST_TOKENS) {
            tokens.add(token);
            copies.add(copy);
          }
        }
      }
    }

    void visit(Bindings bindings, List<Place> places, long[][] known, int used) {
      long[][] truths = new long[known.length][];
      for (int choice = 0; choice < known.length; choice++) {
        truths[choice] = evaluate(bindings, places.size(), choice, known[choice]);
        visitor.visit(places, truths[choice], bindings);
      }
      for (int i = 0; i < tokens.size() && places.size() < arity; i++) {
        if ((used & (1 << i)) == 0) {
          List<Place> more = new ArrayList<>(places);
          more.add(tokens.get(i).place());
          Local name = Atom.TOKENS.get(places.size());
          visit(bindings.with(name, tokens.get(i), copies.get(i)), more, truths, used | (1 << i));
        }
      }
    }

    private long[] evaluate(Bindings named, int bound, int choice, long[] known) {
      Bindings bindings = keys.bind(named, choices.get(choice));
      double[] near = values[choice];
      int evaluated = 0;
      int firstTerm = bound == 0 ? 0 : termEnds[bound - 1];
      int firstAtom = bound == 0 ? 0 : atomEnds[bound - 1];
      for (int i = firstTerm; i < termEnds[bound]; i++) {
        boolean isNew = choice == 0 || keyedTerms.get(i);
        exact[choice][i] = isNew ? evaluator.value(terms.get(i), marking, bindings) : exact[0][i];
        near[i] = isNew ? approximate(exact[choice][i]) : values[0][i];
        evaluated += isNew ? 1 : 0;
      }
      long[] truths = Arrays.copyOf(known, atomEnds[bound] / 64 + 1);
      for (int i = firstAtom; i < atomEnds[bound]; i++) {
        double excess =
            Math.abs(near[lefts[i]]) < EXACT
                ? near[lefts[i]] - near[rights[i]]
                : exact[choice][lefts[i]].number().compareTo(exact[choice][rights[i]].number());
        if ((atoms.get(i).equality() ? Math.abs(excess) : excess) < TOLERANCE) {
          set(truths, i);
        }
      }
      work.spend(30 + 10L * evaluated + (atomEnds[bound] - firstAtom) / 2);
      return truths;
    }
  }
}
