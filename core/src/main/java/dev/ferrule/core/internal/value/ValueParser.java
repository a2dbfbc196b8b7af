package dev.ferrule.core.internal.value;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a value as a person types it. Nothing is rounded, wrapped or cut to make it fit. */
public final class ValueParser {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d{1,400}(\\.\\d{0,400})?|\\.\\d{1,400})([eE][+-]?\\d{1,3})?");
  private static final Pattern HEXADECIMAL = Pattern.compile("0[xX]\\p{XDigit}{1,16}");

  private ValueParser() {}

  public static Value parse(String text, Type type) {
    return type instanceof Type.Text
        ? Value.of(text)
        : TypeCheck.conform(read(text.strip(), type), type);
  }

  private static Value read(String text, Type type) {
    if (type instanceof Type.Bool) {
      return bool(text);
    } else if (type instanceof Type.Int) {
      return integer(text);
    } else if (type instanceof Type.Real real) {
      return real(text, real);
    } else if (type instanceof Type.Bytes) {
      return bytes(text);
    } else if (type instanceof Type.Time time) {
      return time(text, time);
    } else if (type instanceof Type.Span) {
      return new Value.Span(Durations.parseSigned(text));
    } else if (type instanceof Type.Array array && !text.startsWith("[")) {
      return list(text, array.element());
    }
    return type instanceof Type.Any ? jsonOrText(text) : Json.parse(text);
  }

  private static Value bool(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "on", "1" -> Value.of(true);
      case "false", "off", "0" -> Value.of(false);
      default ->
          throw new UsageException(Texts.quote(text) + " is not a boolean. Give true or false.");
    };
  }

  private static Value integer(String text) {
    if (HEXADECIMAL.matcher(text).matches()) {
      return JavaValues.integer(new BigInteger(text.substring(2), 16));
    }
    return TypeCheck.wholeNumber(decimal(text), text);
  }

  private static Value real(String text, Type.Real type) {
    if (HEXADECIMAL.matcher(text).matches()) {
      return integer(text);
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan" -> Value.of(Double.NaN);
      case "infinity", "+infinity", "inf" -> Value.of(Double.POSITIVE_INFINITY);
      case "-infinity", "-inf" -> Value.of(Double.NEGATIVE_INFINITY);
      default -> {
        boolean zero = decimal(text).signum() == 0;
        Value number =
            type.bits() == Float.SIZE
                ? Value.of(Float.parseFloat(text))
                : Value.of(Double.parseDouble(text));
        if (Double.isInfinite(number.asDouble()) || (number.asDouble() == 0 && !zero)) {
          throw new UsageException(Texts.quote(text) + " is out of range for " + type + ".");
        }
        yield number;
      }
    };
  }

  private static BigDecimal decimal(String text) {
    if (!DECIMAL.matcher(text).matches()) {
      throw new UsageException(
          Texts.quote(text)
              + " is not a number. Give digits with a decimal point and no unit, as in 21.5.");
    }
    return new BigDecimal(text);
  }

  private static Value bytes(String text) {
    try {
      return new Value.Bytes(Hex.parse(text));
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()), e);
    }
  }

  private static Value time(String text, Type.Time type) {
    try {
      return new Value.Time(
          switch (type) {
            case INSTANT -> OffsetDateTime.parse(text).toInstant();
            case DATE_TIME -> LocalDateTime.parse(text);
            case DATE -> LocalDate.parse(text);
            case TIME_OF_DAY -> LocalTime.parse(text);
          });
    } catch (DateTimeParseException e) {
      String example =
          switch (type) {
            case INSTANT -> "2026-01-31T12:00:00Z";
            case DATE_TIME -> "2026-01-31T12:00:00";
            case DATE -> "2026-01-31";
            case TIME_OF_DAY -> "12:00:00";
          };
      throw new UsageException(
          Texts.quote(text) + " is no " + type + ". Write it like " + example + ".", e);
    }
  }

  private static Value list(String text, Type element) {
    Stream<String> items = text.isEmpty() ? Stream.empty() : Arrays.stream(text.split(",", -1));
    return new Value.Array(items.map(item -> parse(item.strip(), element)).toList());
  }

  private static Value jsonOrText(String text) {
    boolean json =
        text.equals("true")
            || text.equals("false")
            || text.matches("(?s)[\\[{\"].*|-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d+)?");
    return json ? Json.parse(text) : Value.of(text);
  }
}
