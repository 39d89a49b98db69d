package org.cpnverify.benchmark;

import com.microsoft.z3.Context;
import com.microsoft.z3.EnumSort;
import com.microsoft.z3.Expr;
import com.microsoft.z3.FuncDecl;
import com.microsoft.z3.Sort;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cpnverify.model.Color;
import org.cpnverify.model.Net;
import org.cpnverify.model.Place;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/**
 * The Z3 symbols of the quantified baseline for one net. Tokens are an uninterpreted sort, and a
 * token's place and colors are functions of it. One extra place stands for being absent.
 */
final class Vocabulary {
  private final Context z3;
  private final Net net;
  private final EnumSort<?> places;
  private final Map<Type, Sort> sorts = new HashMap<>();
  private final Map<String, FuncDecl<?>> symbols = new HashMap<>();

  Vocabulary(Context z3, Net net) {
    this.z3 = z3;
    this.net = net;
    places =
        enumeration(
            "#Place", Stream.concat(net.places().stream().map(Place::name), Stream.of("#absent")));
  }

  Sort sort(Type type) {
    return sorts.computeIfAbsent(type, this::newSort);
  }

  private Sort newSort(Type type) {
    return switch (type.kind()) {
      case BOOL -> z3.getBoolSort();
      case INT -> z3.getIntSort();
      case REAL -> z3.getRealSort();
      case ENUM -> enumeration(type.name(), type.members().stream());
      case OPAQUE, TOKEN -> z3.mkUninterpretedSort(type.name());
    };
  }

  /** Named after the net too, since a context holds only one enumeration of each name. */
  private EnumSort<?> enumeration(String name, Stream<String> members) {
    return z3.mkEnumSort(net.name() + "." + name, members.toArray(String[]::new));
  }

  Expr<?> literal(Value value) {
    return switch (value.type().kind()) {
      case BOOL -> z3.mkBool(value.isTrue());
      case ENUM -> ((EnumSort<?>) sort(value.type())).getConst(value.index());
      default ->
          z3.mkNumeral(
              value.number().numerator()
                  + (value.type() == Type.REAL ? "/" + value.number().denominator() : ""),
              sort(value.type()));
    };
  }

  Expr<?> place(Place place) {
    return places.getConst(place.index());
  }

  Expr<?> absent() {
    return places.getConst(net.places().size());
  }

  Expr<?> placeOf(Expr<?> token) {
    return apply("#place", places, List.of(token));
  }

  Expr<?> colorOf(Expr<?> token, Color color) {
    return apply("." + color.name(), sort(color.type()), List.of(token));
  }

  /** The uninterpreted symbol of this name, applied; a variable or constant has no arguments. */
  Expr<?> apply(String name, Sort result, List<Expr<?>> arguments) {
    FuncDecl<?> symbol = symbols.get(name);
    if (symbol == null) {
      Sort[] domain = arguments.stream().map(Expr::getSort).toArray(Sort[]::new);
      symbol = z3.mkFuncDecl(name, domain, result);
      symbols.put(name, symbol);
    }
    return symbol.apply(arguments.toArray(Expr<?>[]::new));
  }

  Expr<?> fresh(String name, Type type) {
    return z3.mkFreshConst(name, sort(type));
  }
}
