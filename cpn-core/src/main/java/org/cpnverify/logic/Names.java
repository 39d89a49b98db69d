package org.cpnverify.logic;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.cpnverify.model.Expr;
import org.cpnverify.model.Exprs;
import org.cpnverify.model.Local;
import org.cpnverify.model.Net;
import org.cpnverify.model.PlaceSet;
import org.cpnverify.model.Type;

/**
 * The printed names of the locals in scope. A local keeps its own name unless that would hide
 * another local, or something of the net's that its quantifier mentions; then it gets a number.
 */
final class Names {
  private static final Set<String> BUILT_IN = Set.of("empty", "pre", "post");

  private final Set<String> declared;
  private final Map<Local, String> locals;

  Names(Net net, Expr term, Map<Local, String> given) {
    this(declaredIn(net), new HashMap<>(given));
    for (Local free : Exprs.freeLocals(term)) {
      if (!locals.containsKey(free)) {
        locals.put(free, choose(free, term));
      }
    }
  }

  private Names(Set<String> declared, Map<Local, String> locals) {
    this.declared = declared;
    this.locals = locals;
  }

  String of(Local local) {
    return Objects.requireNonNull(locals.get(local));
  }

  Names with(Expr.Quantified binder) {
    Map<Local, String> inner = new HashMap<>(locals);
    inner.put(binder.local(), choose(binder.local(), binder));
    return new Names(declared, inner);
  }

  private String choose(Local local, Expr scope) {
    String own = local.name();
    boolean hides = declared.contains(own) && Exprs.contains(scope, term -> mentions(term, own));
    if (!hides && !BUILT_IN.contains(own) && !locals.containsValue(own)) {
      return own;
    }
    int number = 2;
    while (declared.contains(own + number) || locals.containsValue(own + number)) {
      number++;
    }
    return own + number;
  }

  private static boolean mentions(Expr term, String name) {
    if (term instanceof Expr.Variable variable) {
      return variable.name().equals(name);
    } else if (term instanceof Expr.Constant constant) {
      return constant.name().equals(name);
    } else if (term instanceof Expr.Application call) {
      return call.function().name().equals(name);
    } else if (term instanceof Expr.Literal literal) {
      return literal.value().toString().equals(name);
    } else if (term instanceof Expr.ValueQuantifier values) {
      return values.local().type().name().equals(name);
    } else if (term instanceof Expr.TokenQuantifier tokens) {
      return has(tokens.places(), name);
    } else if (term instanceof Expr.InPlaces in) {
      return has(in.places(), name);
    }
    return term instanceof Expr.Count count && has(count.places(), name);
  }

  private static boolean has(PlaceSet places, String name) {
    return places.list().stream().anyMatch(place -> place.name().equals(name));
  }

  private static Set<String> declaredIn(Net net) {
    Set<String> names = new HashSet<>();
    net.places().forEach(place -> names.add(place.name()));
    net.variables().forEach(variable -> names.add(variable.name()));
    net.constants().forEach(constant -> names.add(constant.name()));
    net.functions().forEach(function -> names.add(function.name()));
    for (Type type : net.types()) {
      names.add(type.name());
      names.addAll(type.members());
    }
    return names;
  }
}
