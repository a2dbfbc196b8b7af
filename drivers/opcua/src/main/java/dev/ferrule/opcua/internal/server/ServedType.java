package dev.ferrule.opcua.internal.server;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.opcua.internal.Matrices;
import dev.ferrule.opcua.internal.Scalars;
import dev.ferrule.opcua.internal.Statuses;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;

/**
 * A point's type as the server shows it. What OPC UA has no type for is text: ISO 8601, or JSON.
 */
public record ServedType(Type element, OpcUaDataType builtin, List<Integer> lengths) {
  private static final double NANOS_PER_MILLI = 1e6;

  public static ServedType of(Type type) {
    List<Integer> lengths = new ArrayList<>();
    Type element = type;
    for (; element instanceof Type.Array array; element = array.element()) {
      lengths.add(Math.max(0, array.length()));
    }
    return new ServedType(element, builtinFor(element), List.copyOf(lengths));
  }

  NodeId dataType() {
    return element instanceof Type.Span ? NodeIds.Duration : builtin.getNodeId();
  }

  int valueRank() {
    if (lengths.isEmpty()) {
      return builtin == OpcUaDataType.Variant ? ValueRanks.Any : ValueRanks.Scalar;
    }
    return lengths.size();
  }

  UInteger @Nullable [] dimensions() {
    return lengths.isEmpty()
        ? null
        : lengths.stream().map(UInteger::valueOf).toArray(UInteger[]::new);
  }

  boolean isNumber() {
    return element instanceof Type.Int || element instanceof Type.Real;
  }

  /** A reading that is not good has no value, so that no client shows an old one as current. */
  public DataValue toDataValue(Reading reading) {
    DateTime time = Scalars.dateTime(reading.time());
    if (!reading.isGood()) {
      return new DataValue(Variant.NULL_VALUE, Statuses.of(reading.quality()), time, null);
    }
    try {
      Type read = reading.point().type();
      // The history may hold readings from before the point was given another type.
      boolean same = (lengths.isEmpty() && read.equals(element)) || of(read).equals(this);
      Value value = same ? reading.value() : TypeCheck.conform(reading.value(), type());
      return new DataValue(toVariant(value), StatusCode.GOOD, time, null);
    } catch (UsageException | IllegalStateException | IllegalArgumentException doesNotFit) {
      return new DataValue(
          Variant.NULL_VALUE, new StatusCode(StatusCodes.Bad_DataEncodingInvalid), time, null);
    }
  }

  Variant toVariant(Value value) {
    if (builtin == OpcUaDataType.Variant && lengths.isEmpty()) {
      return untyped(value);
    }
    return new Variant(Matrices.toRaw(value, lengths.size(), builtin, this::toRaw));
  }

  /** Nothing if a client has sent another type: the standard has no conversions, and nor do we. */
  Optional<Value> fromVariant(Variant variant) {
    Object raw = variant.value();
    if (raw instanceof ByteString bytes && builtin == OpcUaDataType.Byte) {
      raw = bytes.uBytesOrEmpty();
    }
    if (raw == null
        || (builtin != OpcUaDataType.Variant
            && (Matrices.builtinOf(raw) != builtin || Matrices.rankOf(raw) != lengths.size()))) {
      return Optional.empty();
    }
    try {
      return Optional.of(Matrices.toValue(raw, this::fromRaw));
    } catch (DeviceException | NumberFormatException | ArithmeticException noValue) {
      return Optional.empty();
    }
  }

  private Type type() {
    Type type = element;
    for (int i = 0; i < lengths.size(); i++) {
      type = new Type.Array(type, Type.Array.VARIABLE);
    }
    return type;
  }

  private Object toRaw(Value value) {
    if (builtin == OpcUaDataType.String) {
      return value.toString();
    } else if (builtin == OpcUaDataType.Variant) {
      return untyped(value);
    } else if (value instanceof Value.Span span) {
      return (double) span.value().toSeconds() * 1000
          + span.value().toNanosPart() / NANOS_PER_MILLI;
    } else if (value instanceof Value.Time time && time.value() instanceof Instant instant) {
      return Scalars.dateTime(instant);
    }
    // A device may give more than its type holds, which a cast would wrap round.
    return Scalars.toRaw(
        value instanceof Value.Int ? TypeCheck.conform(value, Scalars.type(builtin)) : value,
        builtin);
  }

  private Value fromRaw(@Nullable Object raw) {
    if (raw instanceof Double millis && element instanceof Type.Span) {
      long nanos =
          BigDecimal.valueOf(millis)
              .movePointRight(6)
              .setScale(0, RoundingMode.HALF_EVEN)
              .longValueExact();
      return new Value.Span(Duration.ofNanos(nanos));
    }
    return Scalars.toValue(raw instanceof Variant inner ? inner.value() : raw);
  }

  /** A list whose elements are alike is an array, and anything more involved is JSON. */
  private static Variant untyped(Value value) {
    List<Value> elements = value instanceof Value.Array list ? list.elements() : List.of(value);
    List<Optional<OpcUaDataType>> types =
        elements.stream().map(Scalars::naturalType).distinct().toList();
    if (types.size() != 1 || types.get(0).isEmpty()) {
      return new Variant(value.toString());
    }
    OpcUaDataType builtin = types.get(0).orElseThrow();
    return new Variant(
        Matrices.toRaw(
            value,
            value instanceof Value.Array ? 1 : 0,
            builtin,
            one -> Scalars.toRaw(one, builtin)));
  }

  private static OpcUaDataType builtinFor(Type element) {
    if (element instanceof Type.Int integer) {
      return integer(integer);
    } else if (element instanceof Type.Real real) {
      return real.bits() == Float.SIZE ? OpcUaDataType.Float : OpcUaDataType.Double;
    } else if (element instanceof Type.Bool) {
      return OpcUaDataType.Boolean;
    } else if (element instanceof Type.Bytes) {
      return OpcUaDataType.ByteString;
    } else if (element instanceof Type.Span) {
      return OpcUaDataType.Double;
    } else if (element.equals(Type.Time.INSTANT)) {
      return OpcUaDataType.DateTime;
    }
    return element instanceof Type.Any ? OpcUaDataType.Variant : OpcUaDataType.String;
  }

  private static OpcUaDataType integer(Type.Int type) {
    if (type.bits() <= Byte.SIZE) {
      return type.signed() ? OpcUaDataType.SByte : OpcUaDataType.Byte;
    } else if (type.bits() <= Short.SIZE) {
      return type.signed() ? OpcUaDataType.Int16 : OpcUaDataType.UInt16;
    } else if (type.bits() <= Integer.SIZE) {
      return type.signed() ? OpcUaDataType.Int32 : OpcUaDataType.UInt32;
    }
    return type.signed() ? OpcUaDataType.Int64 : OpcUaDataType.UInt64;
  }
}
