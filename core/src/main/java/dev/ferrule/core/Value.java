package dev.ferrule.core;

import dev.ferrule.core.internal.value.Decimals;
import dev.ferrule.core.internal.value.JavaValues;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.core.internal.value.ValueParser;
import dev.ferrule.text.internal.Texts;
import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An immutable value. The {@code as} methods never lose information: they throw {@link
 * IllegalStateException} for a value of another kind.
 */
public sealed interface Value {
  /** True or false. */
  record Bool(boolean value) implements Value {
    @Override
    public String toString() {
      return String.valueOf(value);
    }
  }

  /**
   * An integer from -2^63 to 2^64 - 1.
   *
   * @param bits the number in two's complement, or its 64 bits if {@code unsigned}
   * @param unsigned whether the number is 2^63 or more; ignored for smaller ones
   */
  record Int(long bits, boolean unsigned) implements Value {
    public Int {
      unsigned = unsigned && bits < 0;
    }

    @Override
    public String toString() {
      return unsigned ? Long.toUnsignedString(bits) : Long.toString(bits);
    }
  }

  /**
   * A floating-point number.
   *
   * @param single whether it came as 32 bits, and so prints as 14.2 rather than 14.199999809265137
   */
  record Real(double value, boolean single) implements Value {
    @Override
    public String toString() {
      return single ? Decimals.plain((float) value) : Decimals.plain(value);
    }
  }

  /** Characters. */
  record Text(String value) implements Value {
    @Override
    public String toString() {
      return value;
    }
  }

  /** Bytes, copied on the way in and out. */
  record Bytes(byte[] value) implements Value {
    public Bytes {
      value = value.clone();
    }

    @Override
    public byte[] value() {
      return value.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Bytes bytes && Arrays.equals(value, bytes.value);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(value);
    }

    @Override
    public String toString() {
      return HexFormat.of().formatHex(value);
    }
  }

  /** An instant, or a local date, time or both; see {@link Type.Time}. */
  record Time(Temporal value) implements Value {
    @Override
    public String toString() {
      // Their own toString leaves out zero seconds, which many parsers refuse.
      if (value instanceof LocalTime time) {
        return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
      }
      return value instanceof LocalDateTime dateTime
          ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(dateTime)
          : value.toString();
    }
  }

  /** A length of time. */
  record Span(Duration value) implements Value {
    @Override
    public String toString() {
      return value.toString();
    }
  }

  /** A list. A matrix is a list of rows. */
  record Array(List<Value> elements) implements Value {
    public Array {
      elements = List.copyOf(elements);
    }

    @Override
    public String toString() {
      return Json.toJson(this);
    }
  }

  /** Named members, in order. */
  record Struct(Map<String, Value> members) implements Value {
    public Struct {
      members = Collections.unmodifiableMap(new LinkedHashMap<>(members));
    }

    @Override
    public String toString() {
      return Json.toJson(this);
    }
  }

  static Value of(boolean value) {
    return new Bool(value);
  }

  static Value of(long value) {
    return new Int(value, false);
  }

  static Value of(float value) {
    return new Real(value, true);
  }

  static Value of(double value) {
    return new Real(value, false);
  }

  static Value of(String value) {
    return new Text(value);
  }

  /**
   * Converts a boolean, number, string, enum constant, time, duration, array, collection or map.
   *
   * @throws UsageException for anything else
   */
  static Value from(Object value) {
    return JavaValues.toValue(value);
  }

  /**
   * Reads a value as a person types it: text as it is, a list as {@code 1,2,3} or JSON, a matrix or
   * struct as JSON, bytes in hex, times and durations in ISO 8601.
   *
   * @throws UsageException if the text is no value of that type, or is out of its range
   */
  static Value parse(Type type, String text) {
    return ValueParser.parse(text, type);
  }

  default boolean asBoolean() {
    return as(Bool.class, "a boolean").value();
  }

  default long asLong() {
    Int integer = as(Int.class, "an integer");
    if (integer.unsigned()) {
      throw new IllegalStateException(this + " is too large for a long; use asBigInteger().");
    }
    return integer.bits();
  }

  default BigInteger asBigInteger() {
    Int integer = as(Int.class, "an integer");
    BigInteger signed = BigInteger.valueOf(integer.bits());
    return integer.unsigned() ? signed.add(BigInteger.ONE.shiftLeft(Long.SIZE)) : signed;
  }

  /** A real, or the double nearest to an integer. */
  default double asDouble() {
    if (this instanceof Int integer) {
      return integer.unsigned() ? asBigInteger().doubleValue() : (double) integer.bits();
    }
    return as(Real.class, "a number").value();
  }

  default String asText() {
    return as(Text.class, "text").value();
  }

  default byte[] asBytes() {
    return as(Bytes.class, "bytes").value();
  }

  default Temporal asTime() {
    return as(Time.class, "a time").value();
  }

  default Duration asDuration() {
    return as(Span.class, "a duration").value();
  }

  default List<Value> asList() {
    return as(Array.class, "a list").elements();
  }

  default Map<String, Value> asStruct() {
    return as(Struct.class, "a struct").members();
  }

  private <T extends Value> T as(Class<T> kind, String description) {
    if (!kind.isInstance(this)) {
      throw new IllegalStateException(Texts.quote(toString()) + " is not " + description + ".");
    }
    return kind.cast(this);
  }
}
