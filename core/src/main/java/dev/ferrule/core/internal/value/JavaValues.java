package dev.ferrule.core.internal.value;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.text.internal.Texts;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns plain Java objects into values. */
public final class JavaValues {
  private JavaValues() {}

  public static Value toValue(Object object) {
    return toValue(object, 0);
  }

  private static Value toValue(@Nullable Object object, int depth) {
    if (depth > Json.MAX_DEPTH) {
      throw new UsageException("A value may be nested " + Json.MAX_DEPTH + " deep at most.");
    } else if (object instanceof Value value) {
      return value;
    } else if (object instanceof Boolean flag) {
      return Value.of(flag.booleanValue());
    } else if (object instanceof Number number) {
      return number(number);
    } else if (object instanceof CharSequence || object instanceof Character) {
      return Value.of(object.toString());
    } else if (object instanceof Enum<?> constant) {
      return Value.of(constant.name());
    } else if (object instanceof byte[] bytes) {
      return new Value.Bytes(bytes);
    } else if (object instanceof Temporal time) {
      return new Value.Time(
          time.isSupported(ChronoField.INSTANT_SECONDS) ? Instant.from(time) : time);
    } else if (object instanceof Duration duration) {
      return new Value.Span(duration);
    } else if (object instanceof Collection<?> elements) {
      return new Value.Array(
          elements.stream().map(element -> toValue(element, depth + 1)).toList());
    } else if (object instanceof Map<?, ?> map) {
      Map<String, Value> members = new LinkedHashMap<>();
      map.forEach((name, member) -> members.put(String.valueOf(name), toValue(member, depth + 1)));
      return new Value.Struct(members);
    } else if (object != null && object.getClass().isArray()) {
      return new Value.Array(
          IntStream.range(0, Array.getLength(object))
              .mapToObj(i -> toValue(Array.get(object, i), depth + 1))
              .toList());
    }
    throw new UsageException(
        (object == null ? "null" : "A " + object.getClass().getName())
            + " cannot be a value. Give a boolean, number, string, time, duration, list or map.");
  }

  /** An integer value, if it is within -2^63 and 2^64 - 1. */
  public static Value integer(BigInteger number) {
    if (number.bitLength() > (number.signum() < 0 ? Long.SIZE - 1 : Long.SIZE)) {
      throw new UsageException(Texts.quote(number.toString()) + " does not fit in 64 bits.");
    }
    return new Value.Int(number.longValue(), number.signum() > 0);
  }

  private static Value number(Number number) {
    if (number instanceof Float) {
      return Value.of(number.floatValue());
    } else if (number instanceof BigInteger big) {
      return integer(big);
    } else if (number instanceof BigDecimal decimal && decimal.scale() == 0) {
      return integer(decimal.toBigInteger());
    }
    boolean whole =
        number instanceof Long
            || number instanceof Integer
            || number instanceof Short
            || number instanceof Byte;
    return whole ? Value.of(number.longValue()) : Value.of(number.doubleValue());
  }
}
