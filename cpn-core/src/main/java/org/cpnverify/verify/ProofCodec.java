package org.cpnverify.verify;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cpnverify.induction.Hints;
import org.cpnverify.infer.Claim;
import org.cpnverify.logic.Printer;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.syntax.InvalidSourceException;

/** Turns the invariants and hints of one net into {@link CachedProof}s, and back. */
final class ProofCodec {
  private final Net net;
  private final Function<String, Expr> reader;
  private final IdentityHashMap<Expr, String> texts = new IdentityHashMap<>();
  private final Map<String, Optional<Expr>> formulas = new HashMap<>();

  ProofCodec(Net net, Function<String, Expr> reader) {
    this.net = net;
    this.reader = reader;
  }

  /** The text of a formula without images. From now on that text is read as this same formula. */
  String print(Expr formula) {
    String text = texts.computeIfAbsent(formula, new Printer(net)::print);
    formulas.putIfAbsent(text, Optional.of(formula));
    return text;
  }

  /** The formulas of those texts that are formulas of the net as it is now. */
  List<Expr> read(Collection<String> lines) {
    return lines.stream().flatMap(line -> read(line).stream()).toList();
  }

  Optional<Expr> read(String line) {
    return formulas.computeIfAbsent(line, this::parse);
  }

  private Optional<Expr> parse(String line) {
    Deadline.enforced().ifPresent(Deadline::check);
    try {
      Expr formula = reader.apply(line);
      if (Exprs.contains(formula, inner -> inner instanceof Expr.Image)) {
        return Optional.empty();
      }
      texts.putIfAbsent(formula, line);
      return Optional.of(formula);
    } catch (InvalidSourceException outdated) {
      return Optional.empty();
    }
  }

  CachedProof encode(
      String property, boolean isComplete, Claim.Proved proof, List<String> ranking) {
    List<CachedProof.Invariant> invariants = new ArrayList<>();
    for (Expr invariant : proof.invariants()) {
      // A list of names for each transition in turn, as in "3f,a1;;3f".
      StringJoiner needs = new StringJoiner(";");
      for (List<Expr> step : proof.hints().ofSteps(invariant)) {
        StringJoiner names = new StringJoiner(",");
        for (Expr needed : step) {
          names.add(nameOf(print(needed)));
        }
        needs.add(names.toString());
      }
      invariants.add(new CachedProof.Invariant(print(invariant), needs.toString()));
    }
    return new CachedProof(property, isComplete, invariants, ranking);
  }

  /** The hints of the proofs, which may name their invariants and the established formulas. */
  Hints hints(List<CachedProof> proofs, List<Expr> established) {
    List<CachedProof.Invariant> hinted =
        proofs.stream()
            .flatMap(proof -> proof.invariants().stream())
            .filter(invariant -> !invariant.needs().isEmpty())
            .toList();
    if (hinted.isEmpty()) {
      return Hints.NONE;
    }
    ListMultimap<String, Expr> named = ArrayListMultimap.create();
    established.forEach(formula -> named.put(nameOf(print(formula)), formula));
    for (String line : CachedProof.formulas(proofs)) {
      read(line).ifPresent(formula -> named.put(nameOf(line), formula));
    }
    IdentityHashMap<Expr, List<List<Expr>>> steps = new IdentityHashMap<>();
    for (CachedProof.Invariant invariant : hinted) {
      if (CharMatcher.is(';').countIn(invariant.needs()) == net.transitions().size() - 1) {
        List<List<Expr>> needed = new ArrayList<>();
        for (String step : Splitter.on(';').split(invariant.needs())) {
          Deadline.poll();
          Stream<String> names = Splitter.on(',').omitEmptyStrings().splitToStream(step).distinct();
          needed.add(names.flatMap(name -> named.get(name).stream()).toList());
        }
        read(invariant.formula()).ifPresent(formula -> steps.put(formula, needed));
      }
    }
    return new Hints(steps, null);
  }

  /** Two formulas may share a name, which only makes a hint longer. */
  private static String nameOf(String formula) {
    return Integer.toHexString(formula.hashCode());
  }
}
