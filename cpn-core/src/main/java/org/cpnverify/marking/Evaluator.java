package org.cpnverify.marking;

import com.google.common.collect.Iterables;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import org.cpnverify.model.Color;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Local;
import org.cpnverify.model.MapVariable;
import org.cpnverify.model.Net;
import org.cpnverify.model.Operator;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The judge of every counterexample: it says what formulas and transitions mean on concrete
 * markings, and shares no code with the decision procedure. Terms must hold no images.
 *
 * <p>An evaluator remembers entries that it has worked out, so it belongs to one thread.
 *
 * <p>A quantifier whose values cannot be listed goes to {@link Interpretation#decide}, so any
 * method may throw {@link CannotJudgeException}. Any may throw {@link Deadline.Expired} too, for
 * the evaluator's own deadline or for the one that its caller {@linkplain Deadline#enforce
 * enforces}.
 */
public final class Evaluator {
  private final Net net;
  private final Interpretation interpretation;
  private final Deadline deadline;
  private final Domains domains;
  private final EntryReader entries;
  private final @Nullable Computation computation;

  /** An evaluator with no deadline of its own. */
  public Evaluator(Net net, Interpretation interpretation) {
    this(net, interpretation, Deadline.after(ChronoUnit.FOREVER.getDuration()));
  }

  public Evaluator(Net net, Interpretation interpretation, Deadline deadline) {
    this(net, interpretation, deadline, null);
  }

  /** An evaluator that notes in the computation what it does. */
  Evaluator(
      Net net,
      Interpretation interpretation,
      Deadline deadline,
      @Nullable Computation computation) {
    this.computation = computation;
    this.net = net;
    this.interpretation = interpretation;
    this.deadline = deadline;
    this.domains = new Domains(net, interpretation);
    this.entries = new EntryReader(this, interpretation);
  }

  /** Whether a closed formula is true of the marking. */
  public boolean holds(Expr formula, Marking marking) {
    return holds(formula, marking, Bindings.NONE);
  }

  public boolean holds(Expr formula, Marking marking, Bindings bindings) {
    return value(formula, marking, bindings).isTrue();
  }

  /** The value of a term whose free locals are all bound. */
  public Value value(Expr term, Marking marking, Bindings bindings) {
    return new Evaluation(this, interpretation, marking, bindings).of(term);
  }

  /** The term with all put in that is known. What is left reads only the unknowns and functions. */
  public Expr residual(Expr term, Collection<Local> unknowns, Marking marking, Bindings bindings) {
    return PartialEvaluator.residual(
        term, unknowns, new Evaluation(this, interpretation, marking, bindings));
  }

  /** The entry that a map has for these keys. */
  public Value entry(MapValue value, List<Value> keys) {
    MapVariable map = value.map();
    noteLookup(keys);
    return domains.checked(map.name(), map.declared(), entries.read(value, keys));
  }

  /** Whether {@link #instances} can list what the quantifier ranges over, in any interpretation. */
  public static boolean isEnumerable(Expr.Quantified quantified) {
    return quantified instanceof Expr.TokenQuantifier || quantified.local().type().isFinite();
  }

  /** Whether {@link #instances} can list what it ranges over in this evaluator's interpretation. */
  public boolean canList(Expr.Quantified quantified) {
    return isEnumerable(quantified) || domains.values(quantified.local().type()).isPresent();
  }

  /**
   * The bindings, extended in each way that a quantifier over tokens or a finite type has to try.
   * Of a crowd these are the copies that are bound already and one more.
   */
  public List<Bindings> instances(Expr.Quantified quantified, Marking marking, Bindings bindings) {
    Local local = quantified.local();
    if (!canList(quantified)) {
      throw new IllegalArgumentException(local.type() + " cannot be listed");
    }
    List<Bindings> instances = new ArrayList<>();
    if (quantified instanceof Expr.TokenQuantifier tokens) {
      eachToken(local, tokens.places(), marking, bindings, (each, copies) -> instances.add(each));
    } else {
      deadline.check();
      for (Value value : domains.values(local.type()).orElseThrow()) {
        instances.add(bindings.with(local, value));
      }
    }
    return instances;
  }

  /**
   * Calls the action with the bindings extended for each token in the places that a formula could
   * tell from the others, and with the number of tokens that this one stands for.
   */
  public void eachToken(
      Local local,
      PlaceSet places,
      Marking marking,
      Bindings bindings,
      ObjLongConsumer<Bindings> action) {
    deadline.check();
    for (Token token : marking.tokens()) {
      Deadline.poll();
      if (!places.contains(token.place())) {
        continue;
      }
      if (token.copies() == 1) {
        action.accept(bindings.with(local, token), 1);
      } else {
        bindings
            .distinguishableCopies(token)
            .forEach((copy, copies) -> action.accept(bindings.with(local, token, copy), copies));
      }
    }
  }

  /**
   * Whether it is a marking of the net at all: the ids are distinct, every variable, color and
   * explicit entry has a value of its declared type, and the {@linkplain Net#typeInvariant type
   * invariant} holds. So a net with identities has no crowd of several copies.
   */
  public boolean isWellFormed(Marking marking) {
    if (!domains.fits(marking)) {
      return false;
    }
    for (MapValue value : marking.maps()) {
      for (Map.Entry<List<Value>, Value> entry : value.entries().entrySet()) {
        if (!domains.fits(value.map(), entry.getKey(), entry.getValue())) {
          return false;
        }
      }
    }
    return true;
  }

  Value apply(Operator operator, List<Value> operands) {
    if (computation != null) {
      computation.operation(operator, operands);
    }
    return Operations.apply(operator, operands);
  }

  /** Takes note that these keys or arguments pick an entry, or a value of a function. */
  void noteLookup(List<Value> keys) {
    if (computation != null) {
      computation.lookup(keys);
    }
  }

  /** Takes note that a term is judged as a whole, and not operator by operator. */
  void noteOmission() {
    if (computation != null) {
      computation.omission();
    }
  }

  Domains domains() {
    return domains;
  }

  /**
   * The marking after the firing, with the surviving tokens in their order and then the new ones.
   * Empty if the firing is not possible, or if it or the marking does not fit the net.
   */
  public Optional<Marking> fire(Marking marking, Firing firing) {
    return new ConcreteStep(this, net, marking, firing).fire();
  }

  /**
   * The transition's parameters and the tokens of its arcs, as the firing chooses them. Empty if
   * they do not fit the arcs; the guard is not consulted.
   */
  public Optional<Bindings> bindings(Marking marking, Firing firing) {
    return new ConcreteStep(this, net, marking, firing).bind();
  }

  /**
   * Whether a new token has the identity of one that the run removed earlier, and so would inherit
   * its entries. No single marking can tell that.
   */
  public boolean reusesIdentity(Run run) {
    if (!net.keysByReference()) {
      return false;
    }
    Color identity = net.identity().orElseThrow();
    Set<Value> used = new HashSet<>();
    run.first().tokens().forEach(token -> used.add(token.color(identity)));
    for (Firing firing : run.firings()) {
      for (Token token : Iterables.concat(firing.born(), firing.created())) {
        if (!used.add(token.color(identity))) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Whether the markings are well-formed, and each firing leads from its marking to the next,
   * whatever the order of their tokens. After a stride, tokens may have other ids. The axioms, and
   * what should hold at either end, are for the caller to check.
   */
  public boolean replays(Run run) {
    if (!isWellFormed(run.first()) || reusesIdentity(run)) {
      return false;
    }
    for (int i = 0; i < run.firings().size(); i++) {
      Marking next = run.markings().get(i + 1);
      // A step checks the entries that it sets, so no later marking needs all its entries checked.
      if (!domains.fits(next) || !leads(run.markings().get(i), run.firings().get(i), next)) {
        return false;
      }
    }
    return true;
  }

  private boolean leads(Marking before, Firing firing, Marking next) {
    Stride stride = firing.stride().orElse(null);
    if (stride != null) {
      return Extrapolation.of(
              net, interpretation, deadline, stride.first(), stride.second(), stride.period())
          .filter(loop -> loop.leads(before, stride.rounds(), next))
          .isPresent();
    }
    Optional<Marking> after = fire(before, firing);
    return after.isPresent()
        && after.get().isLikeApartFromMaps(next)
        && after.get().maps().equals(next.maps());
  }
}
