package org.cpnverify.syntax;

import java.util.Objects;
import java.util.Optional;
import org.cpnverify.model.Check;
import org.cpnverify.model.Check.Logic.Claim;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Position;
import org.cpnverify.syntax.Declarations.CheckKind;

/** Builds the checks of a net, once its transitions are known. */
record CheckBuilder(ReaderContext context, ProgressBuilder progress) {
  Check build(Declarations.Check check) {
    String name = check.name().text();
    Position position = check.keyword().position();
    if (check.kind() == CheckKind.SATISFIABLE && name.equals("init")) {
      throw new Refusal(
          check.name(),
          "duplicate name: every net has a lemma 'init is satisfiable', so rename this check");
    }
    return switch (check.kind()) {
      case INVARIANT -> new Check.Invariant(name, claim(check.formula()), position);
      case SAFETY ->
          new Check.Safety(
              name,
              Objects.requireNonNull(check.method()),
              check.bound(),
              claim(check.formula()),
              position);
      case TRIPLE ->
          new Check.Triple(
              name,
              before(check).orElseThrow(),
              context.symbols().transitions(check.transitions()),
              claim(check.formula()),
              position);
      case REACHABLE, UNREACHABLE ->
          new Check.Reachability(
              name,
              check.kind() == CheckKind.REACHABLE,
              check.bound(),
              before(check),
              claim(check.formula()),
              position);
      case SATISFIABLE ->
          new Check.Logic(name, Claim.SATISFIABLE, claim(check.formula()), position);
      case UNSATISFIABLE ->
          new Check.Logic(name, Claim.UNSATISFIABLE, claim(check.formula()), position);
      case VALID -> new Check.Logic(name, Claim.VALID, claim(check.formula()), position);
      case PROGRESS -> progress.progress(check);
      case EVENTUALLY -> progress.eventually(check);
    };
  }

  private Optional<Expr> before(Declarations.Check check) {
    return Optional.ofNullable(check.before()).map(this::claim);
  }

  private Expr claim(Node node) {
    return new Typer(context, Restriction.NONE).formula(node, "a check");
  }
}
