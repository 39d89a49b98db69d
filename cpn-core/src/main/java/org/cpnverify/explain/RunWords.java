package org.cpnverify.explain;

import java.util.List;
import java.util.Optional;
import org.cpnverify.marking.Bindings;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Net;
import org.cpnverify.model.Transition;

/** Words a run that some Java code has followed, and why the net cannot go on from its end. */
public final class RunWords {
  private final Scene scene;
  private final Waits waits;

  public RunWords(Net net, Run run) {
    scene = new Scene(net, run);
    waits = new Waits(scene, scene.steps());
  }

  /** The run, with the data that a closed formula reads at its end. */
  public Explanation.Part told(String title, Expr reads) {
    return scene.told(title, reads, scene.steps());
  }

  public String token(Token token) {
    return scene.name(token.id());
  }

  /** A part of the guard that is false whatever the bindings leave open, with the reasons. */
  public Optional<List<String>> falseGuard(Transition transition, Bindings given) {
    Expr guard = transition.guard();
    return waits.falseConjunct(Phrase.of(scene.net, guard, Exprs.freeLocals(guard)), given);
  }

  /** Why a written transition cannot fire with these bindings. */
  public List<String> obstacles(Transition transition, Bindings given) {
    return waits.obstacles(transition, given);
  }

  /** Where a token is, or for an instance of a process that may be waiting, what it waits for. */
  public String standing(Token token) {
    return scene
        .net
        .program()
        .point(token.place())
        .filter(point -> point.blocker().isPresent())
        .map(point -> token(token) + " " + waits.inCode(point))
        .orElse(token(token) + " is in " + CodeWords.place(scene.net, token.place()));
  }

  /** The transition as the user wrote it, under a comment that says where. */
  public static Explanation.Part source(Net net, Transition transition) {
    Story story = new Story(net);
    return new Explanation.Code("// " + story.cite(transition) + "\n" + story.source(transition));
  }
}
