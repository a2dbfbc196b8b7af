package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Payloads;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes values of what a device sends. */
final class Values {
  private Values() {}

  /**
   * The type that a sample suggests. An integer suggests none: it may be of any width, or a float
   * that is printed without decimals.
   */
  static Type typeOf(Data sample) {
    if (sample instanceof Data.Bool) {
      return Type.BOOL;
    } else if (sample instanceof Data.Real real) {
      return real.single() ? Type.FLOAT32 : Type.FLOAT64;
    } else if (sample instanceof Data.Decimal) {
      return Type.FLOAT64;
    } else if (sample instanceof Data.Text
        || (sample instanceof Data.Unreadable text && text.excerpt().startsWith("\""))) {
      return Type.TEXT;
    } else if (sample instanceof Data.Bytes) {
      return Type.BYTES;
    } else if (sample instanceof Data.Items items) {
      List<Type> types = items.elements().stream().map(Values::typeOf).distinct().toList();
      return new Type.Array(types.size() == 1 ? types.get(0) : Type.ANY, Type.Array.VARIABLE);
    }
    return Type.ANY;
  }

  static Reading reading(Point point, Instant time, Data data) {
    if (data == NULL) {
      return Reading.without(point, time, Quality.UNAVAILABLE, "The device sent null.");
    }
    try {
      return Reading.good(point, time, of(data, point.type()));
    } catch (DeviceException e) {
      return Poller.failed(point, time, e);
    }
  }

  /** Nothing for null. Within a list or a struct, null is how JSON has NaN. */
  static Optional<Value> optional(Data data) {
    return data == NULL || data == ABSENT ? Optional.empty() : Optional.of(of(data, Type.ANY));
  }

  /** Fails as an invalid answer if the data is not of the type. */
  static Value of(Data data, Type type) {
    try {
      return convert(data, type);
    } catch (UsageException | IllegalArgumentException e) {
      throw Exchange.unexpected(data, "a value of type " + type);
    }
  }

  /** Whether the data is this value, as far as its printed decimals tell. */
  static boolean shows(Data data, Value value) {
    if (data instanceof Data.Items items && value instanceof Value.Array list) {
      return items.elements().size() == list.elements().size()
          && IntStream.range(0, list.elements().size())
              .allMatch(i -> shows(items.elements().get(i), list.elements().get(i)));
    }
    Data sent = Data.of(value);
    BigDecimal shown = digitsOf(data);
    BigDecimal meant = digitsOf(sent);
    if (shown == null || meant == null) {
      // Bytes and their base64 text are the same in JSON.
      return Payloads.toJson(data).equals(Payloads.toJson(sent));
    }
    BigDecimal error = shown.subtract(meant).abs();
    return error.add(error).compareTo(shown.ulp()) <= 0;
  }

  private static @Nullable BigDecimal digitsOf(Data data) {
    if (data instanceof Data.Int whole) {
      return new BigDecimal(whole.value());
    } else if (data instanceof Data.Real real && Double.isFinite(real.value())) {
      return new BigDecimal(new Value.Real(real.value(), real.single()).toString());
    }
    return data instanceof Data.Decimal decimal ? decimal.value() : null;
  }

  private static Value convert(Data data, Type type) {
    boolean any = type instanceof Type.Any;
    if (data instanceof Data.Text text && type instanceof Type.Bytes) {
      return new Value.Bytes(Base64.getDecoder().decode(text.value()));
    } else if (data instanceof Data.Text text && (any || type instanceof Type.Text)) {
      return Value.of(text.value());
    } else if (data instanceof Data.Bytes bytes && (any || type instanceof Type.Bytes)) {
      return bytes.value();
    } else if (data instanceof Data.Bool flag && (any || type instanceof Type.Bool)) {
      return Value.of(flag.value());
    } else if (data instanceof Data.Items items && (any || type instanceof Type.Array)) {
      Type element = type instanceof Type.Array array ? array.element() : Type.ANY;
      return new Value.Array(items.elements().stream().map(one -> convert(one, element)).toList());
    } else if (data instanceof Data.Pairs pairs && (any || type instanceof Type.Struct)) {
      Map<String, Value> members = new LinkedHashMap<>();
      pairs.entries().forEach((key, member) -> members.put(nameOf(key), convert(member, Type.ANY)));
      return new Value.Struct(members);
    }
    return TypeCheck.conform(number(data, type), type);
  }

  private static Value number(Data data, Type type) {
    Type real = type instanceof Type.Real ? type : Type.FLOAT64;
    if (data instanceof Data.Int whole && !(type instanceof Type.Bool)) {
      // Only a float that is printed without decimals can be wider than 64 bits.
      boolean wide = whole.value().bitLength() > Long.SIZE;
      return wide ? Value.parse(real, whole.value().toString()) : Value.from(whole.value());
    } else if (data instanceof Data.Decimal decimal) {
      return Value.parse(real, decimal.value().toString());
    } else if (data instanceof Data.Real floating) {
      return new Value.Real(floating.value(), floating.single());
    } else if (data == NULL) {
      return Value.of(Double.NaN);
    }
    throw new IllegalArgumentException("Not of the type");
  }

  private static String nameOf(Data key) {
    return key instanceof Data.Text name ? name.value() : Payloads.toJson(key);
  }
}
