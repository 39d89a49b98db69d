package org.cpnverify.verify;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cpnverify.decide.Answer;
import org.cpnverify.decide.Decider;
import org.cpnverify.decide.Query;
import org.cpnverify.decide.Transcript;
import org.cpnverify.induction.Certifier;
import org.cpnverify.induction.InductionChecker;
import org.cpnverify.induction.Obligation;
import org.cpnverify.logic.InexpressibleException;
import org.cpnverify.model.Deadline;
import org.cpnverify.model.InnerLimits;
import org.jspecify.annotations.Nullable;

/** One piece of work on one lemma, on one worker and under one deadline. */
final class Trial {
  private final Plan plan;
  private final Case subject;
  private final Worker worker;
  private final Deadline deadline;

  /** A way to check a lemma. */
  interface Method {
    /** Null leaves the lemma open. */
    @Nullable Finding check(Trial trial);
  }

  Trial(Plan plan, Case subject, Worker worker, Deadline deadline) {
    this.plan = plan;
    this.subject = subject;
    this.worker = worker;
    this.deadline = deadline;
  }

  /** A trial with the time that a lemma has. */
  Trial(Plan plan, Case subject, Worker worker) {
    this(plan, subject, worker, Deadline.after(plan.settings().timeout()));
  }

  /** Closes the case with what the method finds. */
  void run(Method method) {
    attempt(
        trial -> {
          try {
            return method.check(trial);
          } catch (InexpressibleException e) {
            return failures().inexpressible(e.diagnostic());
          }
        },
        this::undecided);
  }

  /** Does work that closes several cases. If it goes wrong, those that it has closed stand. */
  static void runTogether(Plan plan, List<Case> cases, Worker worker, Runnable work) {
    Optional<Answer.Undecided> fault =
        worker.attempt(
            () -> {
              work.run();
              return Optional.empty();
            },
            Optional::of);
    fault.ifPresent(
        why -> {
          plan.warn(
              cases.get(0).lemma().position(),
              "the work on this check was cut short: " + why.reason());
          cases.stream()
              .filter(Case::isOpen)
              .forEach(open -> open.close(plan.failures().undecided(open.lemma(), why)));
        });
  }

  /** Explains the case's finding in full. If that fails, its verdict still stands. */
  void elaborate() {
    Finding brief = subject.finding();
    // Its run may come from another worker, or from searches that have found other runs too.
    decider().solver().standIn(() -> attempt(brief.elaboration().orElseThrow(), brief::cutShort));
  }

  /** Makes the script of a lemma that the queries of a search have decided. */
  void export() {
    Finding finding = subject.finding();
    attempt(trial -> exported(finding), why -> withoutScript(finding, why));
  }

  private Finding exported(Finding finding) {
    Answer answer = exporting(() -> finding.export().orElseThrow().apply(this), same -> same);
    if (finding.passed() && answer instanceof Answer.Found) {
      return undecided(
          Answer.Undecided.unknown(
              "internal error: its proof did not pass a second check; please report this"));
    }
    return answer instanceof Answer.Undecided why ? withoutScript(finding, why) : finding;
  }

  private Finding withoutScript(Finding finding, Answer.Undecided why) {
    String name = "\"" + lemma().name() + "\"";
    plan.warn(lemma().position(), name + " has no SMT-LIB file, as " + why.reason());
    return finding;
  }

  /** Whatever goes wrong, short of an interrupt, costs this lemma and nothing else. */
  private void attempt(Method method, Function<Answer.Undecided, Finding> otherwise) {
    worker.announce(plan.net().name(), lemma().name());
    long start = System.nanoTime();
    Optional<Finding> finding =
        worker.attempt(
            () -> deadline.enforce(() -> Optional.ofNullable(method.check(this))),
            otherwise.andThen(Optional::of));
    subject.spend(System.nanoTime() - start);
    finding.ifPresent(subject::close);
  }

  /** Puts a result into words at once, with the time that an elaboration would have. */
  Finding withOwnTime(Supplier<Finding> work, Function<Answer.Undecided, Finding> otherwise) {
    return worker.attempt(() -> Deadline.after(plan.settings().timeout()).enforce(work), otherwise);
  }

  Plan plan() {
    return plan;
  }

  Lemma lemma() {
    return subject.lemma();
  }

  Failures failures() {
    return plan.failures();
  }

  Decider decider() {
    return worker.decider(plan.net());
  }

  Deadline deadline() {
    return deadline;
  }

  /** A deadline for one step of the work, which leaves half of the time to the steps after it. */
  Deadline halfTime() {
    return deadline.within(deadline.remaining().dividedBy(2));
  }

  /** Each of its queries has the time of a lemma, and all end by this trial's deadline. */
  InductionChecker checker() {
    return new InductionChecker(decider(), this::limit);
  }

  /** A certifier that also uses the cores that are spare. */
  Certifier certifier() {
    return certifier(worker.threads());
  }

  Certifier certifier(int threads) {
    return new Certifier(decider(), this::limit, threads);
  }

  Deadline limit(Query query) {
    return deadline.within(plan.settings().timeout());
  }

  /** Says how far the work has got, for the next progress line. Any thread may call it. */
  void progress(String clause) {
    worker.detail(clause);
  }

  /** Decides the query that stands for the lemma. */
  Answer decide(Query query) {
    return exporting(() -> decider().decide(query, deadline), answer -> answer);
  }

  /** Decides the obligation that stands for the lemma. */
  Answer decide(Obligation obligation) {
    return exporting(() -> checker().decide(obligation), answer -> answer);
  }

  /** Does the work, and keeps its solver queries as the lemma's script if scripts are asked for. */
  <T> T exporting(Supplier<T> work, Function<T, Answer> answerOf) {
    if (!plan.settings().exportsSmtLib()) {
      return work.get();
    }
    Transcript transcript = decider().transcript();
    subject.export(Optional.empty());
    transcript.start();
    T result = work.get();
    Answer answer = answerOf.apply(result);
    String title = plan.net().name() + ": " + lemma().name();
    Optional<String> script =
        answer instanceof Answer.Found ? transcript.example(title) : transcript.proof(title);
    subject.export(answer instanceof Answer.Undecided ? Optional.empty() : script);
    return result;
  }

  Finding undecided(Answer.Undecided answer) {
    return Deadline.after(InnerLimits.GRACE).enforce(() -> failures().undecided(lemma(), answer));
  }
}
