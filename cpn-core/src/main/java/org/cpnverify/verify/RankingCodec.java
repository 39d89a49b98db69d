package org.cpnverify.verify;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpnverify.induction.Ranking;
import org.cpnverify.induction.WatchedNet;
import org.cpnverify.infer.fair.EventuallySearch;
import org.cpnverify.logic.Substitution;
import org.cpnverify.model.Check;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Fairness;
import org.cpnverify.model.Local;
import org.cpnverify.model.Operator;
import org.cpnverify.model.Position;
import org.cpnverify.model.Type;

/**
 * Turns the proof of one {@code eventually} into lines of text, and back. Each line is a label and
 * a closed formula of the user's net. So a term is written as {@code term = 0} under a quantifier
 * for each token that it may mention, and the ghost of the watched net becomes a bound name.
 * Whatever the lines say, what is read from them has no other free names than a {@link Ranking} may
 * have.
 */
final class RankingCodec {
  private static final String MAJOR = "major ";
  private static final String MINOR = "minor ";
  private static final String HELPFUL = "helpful ";
  private static final String WATCHED = "watched ";

  private final ProofCodec codec;
  private final WatchedNet watched;
  private final Check.Eventually check;

  /** Stands for the watched token or, if the check has no subject, for the flag. */
  private final Local ghost;

  RankingCodec(ProofCodec codec, WatchedNet watched) {
    this.codec = codec;
    this.watched = watched;
    check = watched.check();
    ghost = new Local("watched", check.subject().isPresent() ? Type.TOKEN : Type.BOOL);
  }

  /** The ranks after {@code by} are left out, so that a build always uses those of the sources. */
  List<String> encode(EventuallySearch.Proof proof) {
    Ranking ranking = proof.ranking();
    List<String> lines = new ArrayList<>();
    for (Expr rank : Iterables.skip(ranking.major(), check.ranking().size())) {
      lines.add(MAJOR + print(rank, tokens(false)));
    }
    ranking.minor().forEach(rank -> lines.add(MINOR + print(rank, tokens(true))));
    for (Fairness fair : check.fairness()) {
      Expr condition = ranking.helpful().get(fair);
      if (condition != null) {
        lines.add(label(fair) + print(condition, tokens(fair.perToken())));
      }
    }
    for (Expr invariant : proof.invariants()) {
      lines.add(WATCHED + print(withoutGhost(invariant), List.of(ghost)));
    }
    return lines;
  }

  /** Lines that no longer fit the net are skipped. */
  EventuallySearch.Proof decode(List<String> lines) {
    List<Expr> major = new ArrayList<>(check.ranking());
    major.addAll(read(lines, MAJOR, Type.INT, tokens(false)));
    Map<Fairness, Expr> helpful = new HashMap<>();
    for (Fairness fair : check.fairness()) {
      read(lines, label(fair), Type.BOOL, tokens(fair.perToken()))
          .forEach(condition -> helpful.put(fair, condition));
    }
    return new EventuallySearch.Proof(
        new Ranking(major, read(lines, MINOR, Type.INT, tokens(true)), helpful),
        read(lines, WATCHED, Type.BOOL, List.of(ghost)).stream()
            .map(this::withGhost)
            .filter(invariant -> Exprs.freeLocals(invariant).isEmpty())
            .toList());
  }

  private static String label(Fairness fair) {
    return HELPFUL + fair.name() + " ";
  }

  private List<Local> tokens(boolean withHelper) {
    List<Local> tokens = new ArrayList<>(check.subject().stream().toList());
    if (withHelper && !watched.net().places().isEmpty()) {
      tokens.add(Ranking.HELPER);
    }
    return tokens;
  }

  private String print(Expr term, List<Local> names) {
    Expr formula = Exprs.equal(term, term.type() == Type.BOOL ? Exprs.TRUE : Exprs.integer(0));
    for (Local name : Lists.reverse(names)) {
      formula =
          name.type() == Type.TOKEN
              ? Exprs.forall(name, watched.net().allPlaces(), formula)
              : new Expr.ValueQuantifier(true, name, formula, Position.GENERATED);
    }
    return codec.print(formula);
  }

  private List<Expr> read(List<String> lines, String label, Type type, List<Local> names) {
    return lines.stream()
        .filter(line -> line.startsWith(label))
        .flatMap(line -> codec.read(line.substring(label.length())).stream())
        .flatMap(formula -> opened(formula, names).stream())
        .filter(term -> term.type() == type)
        .toList();
  }

  /** The term that {@link #print} has wrapped in this formula. */
  private static Optional<Expr> opened(Expr formula, List<Local> names) {
    Expr body = formula;
    Substitution renaming = Substitution.NONE;
    for (Local name : names) {
      if (!(body instanceof Expr.Quantified binder) || binder.local().type() != name.type()) {
        return Optional.empty();
      }
      renaming = renaming.with(binder.local(), name);
      body = binder.body();
    }
    return Exprs.is(body, Operator.EQUAL)
        ? Optional.of(renaming.apply(Exprs.children(body).get(0)))
        : Optional.empty();
  }

  private Expr withoutGhost(Expr term) {
    if (!Exprs.children(term).isEmpty() || watched.isGhostFree(term)) {
      return Exprs.mapChildren(term, this::withoutGhost);
    }
    return term instanceof Expr.ColorOf mark
        ? new Expr.SameToken(mark.token(), ghost)
        : new Expr.Bound(ghost);
  }

  private Expr withGhost(Expr term) {
    if (term instanceof Expr.SameToken same
        && same.right() == ghost
        && watched.isWatched() instanceof Expr.ColorOf mark) {
      return new Expr.ColorOf(same.left(), mark.color());
    }
    return term instanceof Expr.Bound name && name.local() == ghost && term.type() == Type.BOOL
        ? watched.isWatched()
        : Exprs.mapChildren(term, this::withGhost);
  }
}
