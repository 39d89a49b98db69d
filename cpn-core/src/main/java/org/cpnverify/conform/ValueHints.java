package org.cpnverify.conform;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Rewriter;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/** Values that are worth trying for an unknown, such as those that the next calls show. */
interface ValueHints {
  ValueHints NONE = type -> List.of();

  Collection<Value> of(Type type);

  /** These values, and then the others. */
  default ValueHints and(ValueHints others) {
    return type -> Stream.concat(of(type).stream(), others.of(type).stream()).toList();
  }

  /** The first few of a net's constants and of the numbers in its guards, with their neighbours. */
  static ValueHints numbersOf(Conformance test) {
    Set<Value> numbers = new LinkedHashSet<>();
    Rewriter collector =
        new Rewriter() {
          @Override
          public Expr visit(Expr.Literal literal) {
            numbers.add(literal.value());
            return literal;
          }
        };
    test.net.constants().forEach(constant -> numbers.add(test.instance.constant(constant)));
    test.net.transitions().forEach(transition -> collector.rewrite(transition.guard()));
    return type ->
        numbers.stream()
            .filter(number -> type.isNumeric() && number.type() == type)
            .limit(4)
            .flatMap(
                number ->
                    Stream.of(-1, 0, 1)
                        .map(step -> new Value(type, number.number().add(Rational.of(step)))))
            .toList();
  }
}
