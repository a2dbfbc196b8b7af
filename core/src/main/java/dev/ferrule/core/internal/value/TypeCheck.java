package dev.ferrule.core.internal.value;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.Temporal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks a value against a type, and gives it that type's own form. */
public final class TypeCheck {
  /** From here up, a double may stand for another integer than the one that was meant. */
  private static final double EXACT_INTEGER_LIMIT = 0x1p53;

  private TypeCheck() {}

  /**
   * Returns the value as {@code type} holds it. Text is read as if typed.
   *
   * @throws UsageException if the value is of another kind, out of range or of the wrong length
   */
  public static Value conform(Value value, Type type) {
    if (type instanceof Type.Any || isPlainly(value, type)) {
      return value;
    } else if (type instanceof Type.Int integer && isNumber(value)) {
      return integer(value, integer);
    } else if (type instanceof Type.Real real && isNumber(value)) {
      return real(value, real);
    } else if (type instanceof Type.Bool && value instanceof Value.Int) {
      return ValueParser.parse(value.toString(), type);
    } else if (type instanceof Type.Array array && value instanceof Value.Array list) {
      return list(list.elements(), array);
    } else if (type instanceof Type.Struct struct && value instanceof Value.Struct members) {
      return struct(members.members(), struct);
    } else if (value instanceof Value.Text text) {
      return ValueParser.parse(text.value(), type);
    }
    throw new UsageException(Texts.quote(value.toString()) + " is not of type " + type + ".");
  }

  static Value wholeNumber(BigDecimal number, String spelled) {
    if (number.stripTrailingZeros().scale() > 0) {
      throw new UsageException(Texts.quote(spelled) + " is not a whole number. Round it first.");
    }
    return JavaValues.integer(number.toBigInteger());
  }

  private static boolean isPlainly(Value value, Type type) {
    return (type instanceof Type.Bool && value instanceof Value.Bool)
        || (type instanceof Type.Text && value instanceof Value.Text)
        || (type instanceof Type.Bytes && value instanceof Value.Bytes)
        || (type instanceof Type.Span && value instanceof Value.Span)
        || (type instanceof Type.Time kind
            && value instanceof Value.Time time
            && holds(kind, time.value()));
  }

  private static boolean holds(Type.Time kind, Temporal time) {
    return switch (kind) {
      case INSTANT -> time instanceof Instant;
      case DATE_TIME -> time instanceof LocalDateTime;
      case DATE -> time instanceof LocalDate;
      case TIME_OF_DAY -> time instanceof LocalTime;
    };
  }

  private static boolean isNumber(Value value) {
    return value instanceof Value.Int || value instanceof Value.Real;
  }

  private static Value integer(Value value, Type.Int type) {
    Value whole = value;
    if (value instanceof Value.Real real) {
      if (Double.isNaN(real.value()) || Math.abs(real.value()) >= EXACT_INTEGER_LIMIT) {
        throw new UsageException(value + " is not an exact whole number. Give it as an integer.");
      }
      whole = wholeNumber(new BigDecimal(real.value()), value.toString());
    }
    BigInteger number = whole.asBigInteger();
    if (number.compareTo(type.min()) < 0 || number.compareTo(type.max()) > 0) {
      throw new UsageException(
          value
              + " is out of range for "
              + type
              + ". Give from "
              + type.min()
              + " to "
              + type.max()
              + ".");
    }
    return whole;
  }

  private static Value real(Value value, Type.Real type) {
    // Through its digits, so that 14.2f becomes the double 14.2 and a range error is caught.
    boolean alike =
        value instanceof Value.Real real && real.single() == (type.bits() == Float.SIZE);
    if (alike) {
      return value;
    } else if (!Double.isFinite(value.asDouble())) {
      return new Value.Real(value.asDouble(), type.bits() == Float.SIZE);
    }
    return ValueParser.parse(value.toString(), type);
  }

  private static Value list(List<Value> elements, Type.Array type) {
    if (type.length() != Type.Array.VARIABLE && elements.size() != type.length()) {
      throw new UsageException(
          type
              + " takes "
              + type.length()
              + " values, not "
              + elements.size()
              + ". Give them all.");
    }
    return new Value.Array(
        elements.stream().map(element -> conform(element, type.element())).toList());
  }

  private static Value struct(Map<String, Value> given, Type.Struct type) {
    if (!given.keySet().equals(type.members().keySet())) {
      throw new UsageException("Give exactly the members " + type.members().keySet() + ".");
    }
    Map<String, Value> members = new LinkedHashMap<>();
    type.members()
        .forEach(
            (name, member) -> members.put(name, conform(requireNonNull(given.get(name)), member)));
    return new Value.Struct(members);
  }
}
