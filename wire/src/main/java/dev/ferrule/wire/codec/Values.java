package dev.ferrule.wire.codec;

import dev.ferrule.wire.EnumValue;
import dev.ferrule.wire.Message;
import dev.ferrule.wire.Nullable;
import java.lang.reflect.Array;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;

/** Values as text, and as they cross between a codec and a function. */
public final class Values {
  private static final int MAX_IN_ERROR = 80;

  private Values() {}

  /** For {@code toString}: bytes as hex, other arrays as lists. */
  public static String show(@Nullable Object value) {
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    return value == null ? "null" : neutral(value).toString();
  }

  /** Like {@link #show} for {@code uint 64}, alone or in an array. */
  public static String showUnsigned(@Nullable Object value) {
    if (value != null && neutral(value) instanceof List<?> list) {
      return list.stream().map(Values::showUnsigned).toList().toString();
    }
    return value instanceof Long number ? Long.toUnsignedString(number) : show(value);
  }

  /** For errors: integers as hex, and text quoted, clipped and free of control characters. */
  public static String inError(@Nullable Object value) {
    if (value instanceof EnumValue entry) {
      return entry.isKnown() ? entry.name() : inError(entry.rawValue());
    }
    if (value instanceof Integer || value instanceof Long) {
      long number = ((Number) value).longValue();
      return number < 0 && number >= Integer.MIN_VALUE ? Long.toString(number) : hex(number);
    }
    String text = show(value);
    String clipped = text.length() > MAX_IN_ERROR ? text.substring(0, MAX_IN_ERROR) + "..." : text;
    return value instanceof String ? '"' + clipped.replaceAll("\\p{Cc}", "?") + '"' : clipped;
  }

  static String hex(long number) {
    String digits = Long.toHexString(number).toUpperCase(Locale.ROOT);
    return (digits.length() % 2 == 0 ? "0x" : "0x0") + digits;
  }

  /** The form that both back ends share: integers as Long, arrays but {@code byte[]} as lists. */
  public static Object neutral(Object value) {
    if (value instanceof Integer || value instanceof Short) {
      return ((Number) value).longValue();
    }
    if (value instanceof Byte b) {
      return Byte.toUnsignedLong(b);
    }
    if (value.getClass().isArray() && !(value instanceof byte[])) {
      return IntStream.range(0, Array.getLength(value))
          .mapToObj(i -> neutral(Array.get(value, i)))
          .toList();
    }
    return value;
  }

  /** Calls a generated accessor, whose name has an underscore added where Java needs it. */
  public static @Nullable Object component(Message message, String field) {
    for (String name : List.of(field + "_", field)) {
      try {
        Object value = message.getClass().getMethod(name).invoke(message);
        return value == null ? null : neutral(value);
      } catch (NoSuchMethodException e) {
        // Try the other spelling.
      } catch (ReflectiveOperationException e) {
        throw new ExpressionException("cannot get '" + field + "': " + e.getCause(), e);
      }
    }
    throw new IllegalArgumentException("The message has no field '" + field + "'.");
  }

  public static long asLong(@Nullable Object value) {
    if (value instanceof EnumValue entry) {
      return asLong(entry.rawValue());
    }
    if (value instanceof Double || value instanceof Float) {
      return Ops.truncate(asDouble(value));
    }
    return as(Number.class, "a number", value == null ? null : neutral(value)).longValue();
  }

  public static double asDouble(@Nullable Object value) {
    return as(Number.class, "a number", value).doubleValue();
  }

  public static boolean asBoolean(@Nullable Object value) {
    return as(Boolean.class, "true or false", value);
  }

  public static String asText(@Nullable Object value) {
    return as(String.class, "text", value);
  }

  /** The raw value of an enum's value; anything else as it is. */
  public static @Nullable Object raw(@Nullable Object value) {
    return value instanceof EnumValue entry ? entry.rawValue() : value;
  }

  private static <T> T as(Class<T> type, String wanted, @Nullable Object value) {
    if (!type.isInstance(value)) {
      throw new ExpressionException("expected " + wanted + ", found " + inError(value));
    }
    return type.cast(Objects.requireNonNull(value));
  }
}
