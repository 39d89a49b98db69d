package org.cpnverify.infer.clauses;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cpnverify.decide.Decider;
import org.cpnverify.examples.Example;
import org.cpnverify.infer.Claim;
import org.cpnverify.infer.Engine;
import org.cpnverify.infer.Referee;
import org.cpnverify.marking.Run;
import org.cpnverify.model.Work;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** Paxos, whose guard for a proposal speaks of a quorum and of the token on its arc. */
class NoveltySearchTest {
  private static final Referee REFEREE = new Referee(NoveltySearchTest::hunting);

  private static final String PAXOS =
      Example.named("systems/paxos").model()
          + "safety agreement: forall k, l in learned: k.value = l.value";

  private static Engine hunting(Decider decider) {
    return (problem, effort) ->
        new NoveltySearch(problem)
            .bug(Work.SECOND / 2, decider.solver(), problem.deadline())
            .<Claim>map(Claim.Violated::new)
            .orElse(new Claim.GaveUp("", List.of(), true));
  }

  @AfterAll
  static void close() {
    REFEREE.close();
  }

  @Test
  void findsTheBugOfAProposerThatRepeatsAnyVoteAndNotTheLatest() {
    Run run = REFEREE.run(PAXOS.replace(" and m.lastBallot <= latest.lastBallot", ""));

    assertThat(run.firings())
        .filteredOn(step -> step.transition().name().equals("propose"))
        .hasSizeGreaterThan(1);
  }

  @Test
  void endsWithItsWorkWhereThereIsNoBug() {
    assertThat(REFEREE.givesUp(PAXOS, 1)).isTrue();
  }
}
