package org.cpnverify.verify;

import com.google.common.collect.Comparators;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpnverify.decide.Answer;
import org.cpnverify.induction.Goal;
import org.cpnverify.induction.Hints;
import org.cpnverify.induction.InductionChecker;
import org.cpnverify.induction.WatchedNet;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.fair.EventuallySearch;
import org.cpnverify.logic.Printer;
import org.cpnverify.model.Check;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.InnerLimits;
import org.cpnverify.model.Net;

/**
 * What earlier builds inferred for one net, and what the next build is to remember. It serves one
 * verification. Nothing in it is trusted: a remembered invariant is a claim like any other.
 */
public final class InferenceCache {
  /** The proofs of other properties are kept too, since executions may check different specs. */
  private static final int MOST_OTHER_PROOFS = 32;

  private final Net net;
  private final Supplier<String> stored;
  private final ProofCodec codec;
  private final List<CachedProof> found = new ArrayList<>();
  private List<CachedProof> old = List.of();
  private final Map<String, EventuallySearch.Proof> outdated = new HashMap<>();
  private List<Expr> leads = List.of();
  private Hints hints = Hints.NONE;
  private int reused;
  private Optional<String> update = Optional.empty();

  /**
   * Reads nothing unless the net needs inference.
   *
   * @param stored gives an earlier {@link #update}, or any other text, which is then ignored
   * @param reader reads a formula of the net, or throws {@link InvalidSourceException}
   */
  public InferenceCache(Net net, Supplier<String> stored, Function<String, Expr> reader) {
    this.net = net;
    this.stored = stored;
    codec = new ProofCodec(net, reader);
  }

  /** A cache that remembers nothing of earlier builds. */
  public static InferenceCache empty(Net net) {
    return new InferenceCache(net, () -> "", line -> Exprs.TRUE);
  }

  /** After the verification, the text to store, unless the stored one is up to date. */
  public Optional<String> update() {
    return update;
  }

  /** After the verification, how many remembered invariants were found to hold still. */
  public int reused() {
    return reused;
  }

  /**
   * Closes the cases whose remembered proofs pass, and finds the {@link #leads} for the others. It
   * has time of its own, so that a useless cache takes none from the searches.
   */
  void recall(
      Plan plan, List<Case> cases, Worker worker, Established established, InferredSpec spec) {
    old = CachedProof.parse(net.name(), stored.get());
    if (old.isEmpty() || cases.isEmpty()) {
      return;
    }
    Settings settings = plan.settings();
    Deadline deadline =
        Deadline.after(Comparators.max(settings.timeout(), settings.inferenceTimeout()));
    Trial trial = new Trial(plan, cases.get(0), worker, deadline);
    Supplier<Boolean> work =
        () -> {
          replay(cases, trial, established, spec);
          if (cases.stream().anyMatch(Case::isOpen)) {
            // What the solver did before depends on the number of threads.
            worker.reset();
            findLeads(trial, established);
          }
          return true;
        };
    worker.announce(net.name(), "the remembered invariants");
    long start = System.nanoTime();
    // Whatever goes wrong, the searches are still to come.
    worker.attempt(() -> deadline.enforce(work), why -> false);
    cases.get(0).spend(System.nanoTime() - start);
  }

  /**
   * Checks the invariants of all the cases' complete proofs as one claim, which is cheapest, and
   * then the rankings.
   */
  private void replay(List<Case> cases, Trial trial, Established established, InferredSpec spec) {
    ListMultimap<String, Case> open = Multimaps.index(cases, this::key);
    List<CachedProof> proofs =
        old.stream()
            .filter(proof -> proof.isComplete() && open.containsKey(proof.property()))
            .toList();
    Map<Case, Expr> properties = new LinkedHashMap<>();
    for (CachedProof proof : proofs) {
      for (Case subject : open.get(proof.property())) {
        if (!(check(subject) instanceof Check.Eventually)) {
          Expr property =
              properties.computeIfAbsent(
                  subject, one -> SafetyProperty.of(trial.plan(), check(one)).goal());
          // A proof may include its property, and then no query is needed to show that it follows.
          codec.print(property);
        }
      }
    }
    boolean holds = establish(proofs, List.copyOf(properties.values()), trial, established);
    if (holds) {
      found.addAll(proofs);
      properties.forEach(
          (subject, property) -> subject.close(established.pass(property, Optional.empty())));
    }
    for (CachedProof proof : proofs) {
      Case subject = open.get(proof.property()).get(0);
      List<Expr> own = codec.read(CachedProof.formulas(List.of(proof)));
      if (check(subject) instanceof Check.Eventually eventually && subject.isOpen()) {
        RankingCertifier certifier = new RankingCertifier(trial.plan(), eventually, established);
        EventuallySearch.Proof rest =
            new RankingCodec(codec, certifier.watched()).decode(proof.ranking());
        if (holds) {
          certifier.confirm(rest, trial).ifPresent(subject::close);
        }
        if (subject.isOpen()) {
          found.remove(proof);
          List<Expr> all = Stream.concat(own.stream(), rest.invariants().stream()).toList();
          outdated.put(proof.property(), new EventuallySearch.Proof(rest.ranking(), all));
        } else {
          reused += rest.invariants().size();
        }
      }
      if (holds) {
        spec.add(check(subject), own, !subject.isOpen());
      }
    }
  }

  /** Adds the proofs' invariants to the established ones, if they hold and imply the properties. */
  private boolean establish(
      List<CachedProof> proofs, List<Expr> properties, Trial trial, Established established) {
    Set<String> lines = CachedProof.formulas(proofs);
    // The sources may state some of them by now.
    established.formulas().forEach(formula -> lines.remove(codec.print(formula)));
    List<Expr> invariants = codec.read(lines);
    if (invariants.isEmpty()) {
      return properties.isEmpty();
    }
    Claim.Proved claim = new Claim.Proved(invariants, codec.hints(proofs, established.formulas()));
    boolean holds = established.add(claim, properties, trial) instanceof Answer.Impossible;
    reused = holds ? invariants.size() : 0;
    return holds;
  }

  private void findLeads(Trial trial, Established established) {
    Set<String> lines = CachedProof.formulas(old);
    established.formulas().forEach(formula -> lines.remove(codec.print(formula)));
    List<Goal> candidates = Goal.of(codec.read(lines));
    hints = codec.hints(old, established.formulas());
    InductionChecker.Limits limits =
        query -> {
          trial.deadline().check();
          return trial.deadline().withinWork(InnerLimits.SEARCH_QUERY);
        };
    InductionChecker checker = new InductionChecker(trial.decider(), limits, hints);
    leads = Goal.formulas(checker.largestInductiveSubset(established.formulas(), candidates));
    reused += leads.size();
  }

  /**
   * The remembered invariants that still hold and are not among the established formulas. They are
   * leads for a search, and count only once its proof, with those that it needs, has passed.
   */
  List<Expr> leads(List<Expr> established) {
    Set<Expr> known = Sets.newIdentityHashSet();
    known.addAll(established);
    return leads.stream().filter(lead -> !known.contains(lead)).toList();
  }

  /** The hints that were remembered with the {@link #leads}. */
  Hints hints() {
    return hints;
  }

  /** What is left of a remembered proof of the check that did not pass as a whole. */
  Optional<EventuallySearch.Proof> outdatedProof(Check.Eventually check) {
    return Optional.ofNullable(outdated.get(key(check)));
  }

  /**
   * Takes note of a proof of an {@code eventually}, and of the inferred invariants that it assumes.
   */
  void add(WatchedNet watched, List<Expr> assumed, EventuallySearch.Proof proof) {
    String key = key(watched.check());
    found.removeIf(other -> other.property().equals(key));
    found.add(
        codec.encode(
            key, true, new Claim.Proved(assumed), new RankingCodec(codec, watched).encode(proof)));
  }

  /** Takes note of invariants that have been established for a property. */
  void add(Check check, Claim.Proved proof, boolean isComplete) {
    found.add(codec.encode(key(check), isComplete, proof, List.of()));
  }

  /** Works out the {@link #update}, once all the cases are closed. */
  void finish(List<Case> cases) {
    Set<String> known = CachedProof.formulas(old);
    List<CachedProof> proofs = new ArrayList<>(found);
    List<CachedProof> others = new ArrayList<>(old);
    for (Case subject : cases) {
      String key = key(subject);
      Predicate<CachedProof> isOwn = proof -> proof.property().equals(key);
      List<CachedProof> own = proofs.stream().filter(isOwn).toList();
      if (subject.hasPassed() && own.isEmpty()) {
        proofs.add(new CachedProof(key, true, List.of(), List.of()));
      } else if (subject.finding().verdict().isError()
          && known.containsAll(CachedProof.formulas(own))) {
        // The leads led nowhere, and may be what misled the search. The next one starts afresh.
        proofs.removeIf(isOwn);
        Set<String> declared = declaredKeys();
        others.removeIf(proof -> !declared.contains(proof.property()));
      }
      // The old proof of a property that a run breaks is of use again once the bug is mended.
      if (!subject.finding().verdict().isFailure()) {
        others.removeIf(isOwn);
      }
    }
    others.stream().limit(net.checks().size() + MOST_OTHER_PROOFS).forEach(proofs::add);
    if (!proofs.equals(old)) {
      update = Optional.of(CachedProof.print(net.name(), proofs));
    }
  }

  private Set<String> declaredKeys() {
    return net.checks().stream().map(this::key).collect(Collectors.toSet());
  }

  private String key(Case subject) {
    return key(check(subject));
  }

  /** A safety is known by its formula, so that it may be renamed. Any other check has its name. */
  private String key(Check check) {
    return check instanceof Check.Safety safety
        ? new Printer(net).print(safety.formula())
        : check.name() + ":";
  }

  private static Check check(Case subject) {
    return subject.lemma().check().orElseThrow();
  }
}
