package org.cpnverify.conform;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import com.google.common.primitives.Primitives;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.cpnverify.explain.Words;
import org.cpnverify.model.Net;
import org.cpnverify.model.Rational;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;
import org.jspecify.annotations.Nullable;

/** Converts between Java's objects and the values of one net. References are not its concern. */
public final class JavaValues {
  private static final int LONGEST_TEXT = 80;

  /**
   * The labels of the test's objects begin here, far from any that a search or a solver makes up.
   */
  private static final long FIRST_LABEL = 1L << 40;

  /** For each opaque type, the labels of the objects met so far. */
  private final Map<Type, BiMap<Object, Value>> labels = new HashMap<>();

  private final Map<Type, List<Value>> listed = new HashMap<>();

  private final Map<String, List<?>> elements;

  /**
   * A given run has its own opaque values, and the listed objects stand for them as they come up.
   */
  JavaValues(Net net, Map<String, List<?>> elements, boolean isOfGivenRun) {
    this.elements = elements;
    for (Type type : net.types()) {
      List<?> objects = elements.get(type.name());
      if (objects != null && !isOfGivenRun) {
        listed.put(type, objects.stream().map(object -> label(type, object)).toList());
      }
    }
  }

  Optional<List<Value>> elements(Type opaque) {
    return Optional.ofNullable(listed.get(opaque));
  }

  /** The value of this type that the object stands for, if it stands for one. */
  Optional<Value> read(Type type, @Nullable Object object) {
    if (object == null || type == Type.REFERENCE) {
      return object == null && type == Type.REFERENCE ? Optional.of(Value.NULL) : Optional.empty();
    }
    return switch (type.kind()) {
      case BOOL ->
          object instanceof Boolean truth ? Optional.of(Value.of(truth)) : Optional.empty();
      case INT ->
          number(object)
              .filter(Rational::isInteger)
              .filter(number -> type.range().map(range -> range.contains(number)).orElse(true))
              .map(number -> new Value(Type.INT, number));
      case REAL -> number(object).map(number -> new Value(type, number));
      case ENUM -> member(type.members(), object).map(index -> Value.of(type, index));
      case OPAQUE ->
          listed.containsKey(type)
              ? Optional.ofNullable(labels(type).get(object))
              : Optional.of(label(type, object));
      case TOKEN -> Optional.empty();
    };
  }

  /** As {@link #read}, for a value that the test itself gives to something with this name. */
  Value require(String name, Type type, @Nullable Object object) {
    return read(type, object)
        .orElseThrow(
            () ->
                new SetupException(
                    name
                        + " has the type "
                        + type
                        + ", and "
                        + text(object)
                        + " is none of its values"));
  }

  /** An opaque value for which there is no object yet gets a text such as {@code Key#1}. */
  Object write(Value value) {
    return value.toJava(
        opaque -> {
          BiMap<Object, Value> known = labels(opaque.type());
          elements
              .getOrDefault(opaque.type().name(), List.of())
              .forEach(object -> adopt(opaque, object));
          for (int number = 1; !known.containsValue(opaque); number++) {
            known.putIfAbsent(opaque.type() + "#" + number, opaque);
          }
          return Objects.requireNonNull(known.inverse().get(opaque));
        });
  }

  /** Lets the object stand for an opaque value, unless either has a partner already. */
  void adopt(Value value, @Nullable Object object) {
    if (isMadeUp(value) && object != null && !labels(value.type()).containsValue(value)) {
      labels(value.type()).putIfAbsent(object, value);
    }
  }

  /** Whether it is an opaque value that did not come from an object of the test. */
  static boolean isMadeUp(Value value) {
    return value.type().kind() == Type.Kind.OPAQUE
        && value.type() != Type.REFERENCE
        && value.number().compareTo(Rational.of(FIRST_LABEL)) < 0;
  }

  /** A value that {@link #write} has given, as an object of the class that a test asks for. */
  public static <T> Optional<T> convert(Object value, Class<T> wanted) {
    Class<T> boxed = Primitives.wrap(wanted);
    if (boxed.isInstance(value)) {
      return Optional.of(boxed.cast(value));
    } else if (boxed.isEnum()) {
      List<T> constants = List.of(Objects.requireNonNull(boxed.getEnumConstants()));
      return member(constants.stream().map(JavaValues::nameOf).toList(), value).map(constants::get);
    }
    return number(value).flatMap(number -> narrow(number, boxed)).map(boxed::cast);
  }

  private static Optional<Object> narrow(Rational number, Class<?> wanted) {
    if (wanted == Double.class) {
      return Optional.of(number.doubleValue());
    }
    List<Object> forms = List.of(number.intValue(), number.longValue(), number.numerator());
    return forms.stream()
        .filter(form -> wanted.isInstance(form) && number(form).equals(Optional.of(number)))
        .findFirst();
  }

  /** An object of the user's, for a message. */
  public static String text(@Nullable Object object) {
    String text = object instanceof Thread thread ? thread.getName() : String.valueOf(object);
    return Words.abridge(String.valueOf(text).replaceAll("\\R", " "), LONGEST_TEXT);
  }

  private BiMap<Object, Value> labels(Type opaque) {
    return labels.computeIfAbsent(opaque, unseen -> HashBiMap.create());
  }

  private Value label(Type opaque, Object object) {
    BiMap<Object, Value> known = labels(opaque);
    Value label = known.get(object);
    if (label == null) {
      label = Value.of(opaque, FIRST_LABEL + known.size());
      known.put(object, label);
    }
    return label;
  }

  private static Optional<Rational> number(Object object) {
    if (object instanceof Rational exact) {
      return Optional.of(exact);
    } else if (object instanceof Integer || object instanceof Long) {
      return Optional.of(Rational.of(((Number) object).longValue()));
    } else if (!(object instanceof Number)) {
      return Optional.empty();
    }
    try {
      BigDecimal decimal = new BigDecimal(object.toString());
      BigDecimal scaled = decimal.setScale(Math.max(0, decimal.scale()));
      return Optional.of(Rational.of(scaled.unscaledValue(), BigInteger.TEN.pow(scaled.scale())));
    } catch (NumberFormatException notFinite) {
      return Optional.empty();
    }
  }

  /** The member of that name, or else the only one that differs in case and underscores alone. */
  private static Optional<Integer> member(List<String> members, Object object) {
    String name = nameOf(object);
    if (members.contains(name)) {
      return Optional.of(members.indexOf(name));
    }
    List<String> loose = members.stream().map(JavaValues::loose).toList();
    int index = loose.indexOf(loose(name));
    return index >= 0 && index == loose.lastIndexOf(loose(name))
        ? Optional.of(index)
        : Optional.empty();
  }

  private static String nameOf(Object object) {
    return object instanceof Enum<?> constant ? constant.name() : object.toString();
  }

  private static String loose(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }
}
