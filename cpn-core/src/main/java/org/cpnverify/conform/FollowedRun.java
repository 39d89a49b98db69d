package org.cpnverify.conform;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpnverify.explain.Explanation;
import org.cpnverify.explain.RunWords;
import org.cpnverify.explain.Words;
import org.cpnverify.marking.Marking;
import org.cpnverify.marking.Run;
import org.cpnverify.marking.Token;
import org.cpnverify.model.Color;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Place;
import org.cpnverify.model.PlaceSet;

/** A run that the code has followed, made ready to show. */
final class FollowedRun {
  final RunWords words;
  private final Conformance test;
  private final NamedMarking last;

  /** The run to a node, or its marking alone if the search has kept no runs. */
  FollowedRun(Conformance test, Stage.Node node) {
    this(test, root(node).marking(), steps(node), node.marking().names);
  }

  /** {@code names} are what the tokens of the last marking stand for. */
  FollowedRun(Conformance test, NamedMarking start, List<Move> steps, Map<Integer, Object> names) {
    this.test = test;
    List<Marking> markings = new ArrayList<>(List.of(start.marking));
    steps.forEach(step -> markings.add(step.after().marking));
    last = new NamedMarking(test, Iterables.getLast(markings), names, 0);
    words =
        new RunWords(
            test.net, new Run(test.instance, markings, steps.stream().map(Move::fired).toList()));
  }

  private static Stage.Node root(Stage.Node node) {
    Stage.Node root = node;
    while (root.parent() != null) {
      root = root.parent();
    }
    return root;
  }

  private static List<Move> steps(Stage.Node node) {
    List<Move> steps = new ArrayList<>();
    for (Stage.Node each = node; each.parent() != null; each = each.parent()) {
      steps.addAll(Lists.reverse(each.move().steps()));
    }
    return Lists.reverse(steps);
  }

  /**
   * The run with all its variables, the colors that matter and what the terms read, and a legend.
   */
  List<Explanation.Part> shown(String title, List<Expr> terms) {
    List<Expr> read = new ArrayList<>(terms);
    read.addAll(test.net.variables());
    read.addAll(test.net.constants());
    Local token = Local.token("p");
    for (Place place : test.net.places()) {
      for (Color color : test.net.declaredColors()) {
        Expr own = new Expr.ColorOf(token, color);
        if (test.observables.isLive(place, color)) {
          read.add(Exprs.forall(token, PlaceSet.of(place), Exprs.equal(own, own)));
        }
      }
    }
    List<Explanation.Part> parts = new ArrayList<>();
    parts.add(
        words.told(title, Exprs.and(read.stream().map(term -> Exprs.equal(term, term)).toList())));
    List<String> legend = new ArrayList<>();
    for (Token each : last.marking.tokens()) {
      Object name = last.names.get(each.id());
      if (name != null) {
        legend.add(words.token(each) + " is " + JavaValues.text(name));
      }
    }
    if (!legend.isEmpty()) {
      Collections.sort(legend);
      parts.add(new Explanation.Paragraph("In the test, " + Words.list(legend) + "."));
    }
    return parts;
  }

  /** A sentence for each of the equations that is false. */
  List<String> differences(StepScope scope, List<Equation> equations, Set<Object> newcomers) {
    List<String> sentences = new ArrayList<>();
    for (Equation equation : equations) {
      if (scope.firstFalse(List.of(equation), newcomers).isPresent()) {
        sentences.add(
            (equation.term()
                    + " is "
                    + inTheNet(scope, scope.meaning(equation.term()))
                    + " in the net, but ")
                + (JavaValues.text(equation.value()) + " in the code."));
      }
    }
    return sentences;
  }

  private String inTheNet(StepScope scope, StepTerms.Meaning meaning) {
    if (!meaning.standsForToken()) {
      return JavaValues.text(test.instance.values.write(scope.value(meaning)));
    } else if (scope.isNull(meaning)) {
      return "null";
    }
    Optional<Token> token = scope.token(meaning);
    Object name = token.map(each -> scope.names.get(each.id())).orElse(null);
    return name != null
        ? JavaValues.text(name)
        : token.isPresent() ? "a token that no call has shown" : "a removed token";
  }
}
