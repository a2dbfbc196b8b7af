package dev.ferrule.mspec.internal.interpret;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.EnumValue;
import dev.ferrule.wire.codec.ExpressionException;
import dev.ferrule.wire.codec.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Simple values from what JSON, a command line or a program gives. Nothing is rounded to fit. */
final class PlainValues {
  private static final int MAX_NUMBER_LENGTH = 400;
  private static final BigDecimal BEYOND_64_BITS = BigDecimal.valueOf(2).pow(Long.SIZE);
  private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");

  private PlainValues() {}

  static Object convert(Type type, Object given) {
    if (type instanceof EnumType enumeration) {
      return entry(enumeration, null, given);
    }
    if (type.isInteger()) {
      return integer(type, given);
    }
    if (type.isReal()) {
      return real(type, given);
    }
    if (type == Primitive.BOOL) {
      boolean word = given instanceof String text && text.matches("(?i)true|false");
      return word ? Boolean.valueOf(given.toString()) : as(Boolean.class, "true or false", given);
    }
    if (type != Primitive.BYTES) {
      return as(String.class, "text", given);
    }
    try {
      return given instanceof byte[] bytes
          ? bytes.clone()
          : Hex.parse(as(String.class, "bytes as hex text", given));
    } catch (IllegalArgumentException e) {
      throw new EncodeException(String.valueOf(e.getMessage()));
    }
  }

  static <T> T as(Class<T> type, String wanted, Object given) {
    if (!type.isInstance(given)) {
      throw expected(wanted, given);
    }
    return type.cast(given);
  }

  /** By name; or else by its value, or by that of {@code property} if there is one. */
  static EnumType.Entry entry(EnumType type, EnumType.@Nullable Property property, Object given) {
    Object wanted =
        given instanceof EnumValue value
            ? value.isKnown() ? value.name() : value.rawValue()
            : given;
    EnumType.Entry named = wanted instanceof String name ? type.entries().get(name) : null;
    if (named != null) {
      return named;
    }
    if (wanted instanceof String name
        && type.base().type().isInteger()
        && !name.matches("-?\\d.*")) {
      String advice = Suggestions.didYouMean(name, type.entries().keySet());
      throw new EncodeException(
          type
              + " has no entry "
              + Texts.quote(name)
              + "."
              + (advice.isEmpty()
                  ? " Use a number or one of "
                      + Texts.clip(String.join(", ", type.entries().keySet()), 300)
                  : advice));
    }
    try {
      return property == null
          ? type.of(convert(type.base().type(), wanted))
          : type.of(property, convert(property.type(), wanted));
    } catch (ExpressionException e) {
      throw EncodeException.within("", e);
    }
  }

  private static long integer(Type type, Object given) {
    // These fit every type of integer, and are nearly all that come.
    if (given instanceof Long small && small >= 0 && small <= Integer.MAX_VALUE) {
      return small;
    }
    BigDecimal number = decimal(given, "an integer");
    if (number.abs().compareTo(BEYOND_64_BITS) >= 0) {
      throw tooWide(given);
    }
    if (number.stripTrailingZeros().scale() > 0) {
      throw expected("an integer", given);
    }
    BigInteger whole = number.signum() == 0 ? BigInteger.ZERO : number.toBigInteger();
    boolean fits =
        type == Primitive.ULONG
            ? whole.signum() >= 0
            : whole.bitLength() < (type == Primitive.INT ? Integer.SIZE : Long.SIZE);
    if (!fits) {
      throw tooWide(given);
    }
    return whole.longValue();
  }

  private static Object real(Type type, Object given) {
    String text = given.toString();
    if (!NOT_FINITE.contains(text)) {
      // Parsing the text keeps the sign of -0.0, and rounds only once.
      BigDecimal number = decimal(given, "a number");
      text = number.signum() == 0 && text.startsWith("-") ? "-0.0" : number.toString();
    }
    Number real =
        type == Primitive.FLOAT ? (Number) Float.valueOf(text) : (Number) Double.valueOf(text);
    if (Double.isInfinite(real.doubleValue()) && !NOT_FINITE.contains(text)) {
      throw tooWide(given);
    }
    return real;
  }

  private static BigDecimal decimal(Object given, String wanted) {
    String text = given.toString().strip();
    if (!(given instanceof Number || given instanceof String)
        || text.length() > MAX_NUMBER_LENGTH) {
      throw expected(wanted, given);
    }
    try {
      return text.matches("0[xX]\\p{XDigit}+")
          ? new BigDecimal(new BigInteger(text.substring(2), 16))
          : new BigDecimal(text);
    } catch (NumberFormatException e) {
      throw expected(wanted, given);
    }
  }

  private static EncodeException tooWide(Object given) {
    return new EncodeException(Texts.clip(given.toString(), 40) + " does not fit this field");
  }

  private static EncodeException expected(String wanted, Object given) {
    String found =
        given instanceof Map
            ? "an object"
            : given instanceof List
                ? "an array"
                : given instanceof Number ? given.toString() : Values.inError(given);
    return new EncodeException("expected " + wanted + ", found " + found);
  }
}
