package dev.ferrule.thingset.internal.frames;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What a message carries, be it as JSON or as CBOR. */
public sealed interface Data {
  /** No value. */
  enum Blank implements Data {
    /** Left out of the message. */
    ABSENT,
    NULL,
    /** CBOR's own, with which v0.5 asks for a listing. */
    UNDEFINED
  }

  /** True or false. */
  record Bool(boolean value) implements Data {}

  /** A whole number, or an id. */
  record Int(BigInteger value) implements Data {}

  /** A binary floating-point number; JSON has null for one that is not finite. */
  record Real(double value, boolean single) implements Data {}

  /** A JSON number with a fraction or an exponent, or CBOR's decimal fraction. */
  record Decimal(BigDecimal value) implements Data {}

  /** A string, a name or a path. */
  record Text(String value) implements Data {}

  /** Bytes, which JSON has in base64. */
  record Bytes(Value.Bytes value) implements Data {}

  /** An array. */
  record Items(List<Data> elements) implements Data {}

  /** A map, in order, keyed by names or ids. */
  record Pairs(Map<Data, Data> entries) implements Data {}

  /** What is not valid JSON or CBOR, or is nested too deeply; {@code excerpt} is its start. */
  record Unreadable(String excerpt) implements Data {}

  static Data of(long number) {
    return new Int(BigInteger.valueOf(number));
  }

  static Data of(String text) {
    return new Text(text);
  }

  /** A 64-bit real becomes a decimal fraction, since ThingSet has nothing else for it. */
  static Data of(Value value) {
    if (value instanceof Value.Bool flag) {
      return new Bool(flag.value());
    } else if (value instanceof Value.Int) {
      return new Int(value.asBigInteger());
    } else if (value instanceof Value.Real real) {
      return real.single() || !Double.isFinite(real.value())
          ? new Real(real.value(), true)
          : new Decimal(new BigDecimal(real.toString()));
    } else if (value instanceof Value.Text text) {
      return new Text(text.value());
    } else if (value instanceof Value.Bytes bytes) {
      return new Bytes(bytes);
    } else if (value instanceof Value.Array array) {
      return items(array.elements(), Data::of);
    } else if (value instanceof Value.Struct struct) {
      return pairs(struct.members().entrySet(), m -> of(m.getKey()), m -> of(m.getValue()));
    }
    throw new UsageException("ThingSet has no times or durations. Give a number of seconds.");
  }

  static <T> Data items(Collection<T> source, Function<T, Data> element) {
    return new Items(source.stream().map(element).toList());
  }

  static <T> Data pairs(Collection<T> source, Function<T, Data> key, Function<T, Data> value) {
    Map<Data, Data> entries = new LinkedHashMap<>();
    source.forEach(one -> entries.put(key.apply(one), value.apply(one)));
    return new Pairs(entries);
  }

  /** The strings of an array that holds nothing else. */
  default Optional<List<String>> asTexts() {
    return this instanceof Items items && items.elements().stream().allMatch(Text.class::isInstance)
        ? Optional.of(items.elements().stream().map(text -> ((Text) text).value()).toList())
        : Optional.empty();
  }

  /** A whole number that can be an id, an index or a count. */
  default Optional<Integer> asIndex() {
    return this instanceof Int number
            && number.value().signum() >= 0
            && number.value().bitLength() < Integer.SIZE
        ? Optional.of(number.value().intValue())
        : Optional.empty();
  }
}
