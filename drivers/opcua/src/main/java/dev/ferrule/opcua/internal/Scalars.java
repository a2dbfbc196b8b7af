package dev.ferrule.opcua.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.text.internal.Texts;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.XmlElement;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.jspecify.annotations.Nullable;

/** OPC UA's built-in types, as Milo holds them, to and from values. Nothing is rounded. */
public final class Scalars {
  private static final Instant FIRST_TIME = Instant.parse("1601-01-01T00:00:00Z");
  private static final Instant LAST_TIME = Instant.parse("9999-12-31T23:59:59Z");
  private static final int NANOS_PER_TICK = 100;
  private static final long TICKS_PER_SECOND = 10_000_000;
  private static final Pattern GUID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private Scalars() {}

  public static Type type(OpcUaDataType builtin) {
    return switch (builtin) {
      case Boolean -> Type.BOOL;
      case SByte -> new Type.Int(8, true);
      case Byte -> new Type.Int(8, false);
      case Int16 -> Type.INT16;
      case UInt16 -> Type.UINT16;
      case Int32 -> Type.INT32;
      case UInt32, StatusCode -> new Type.Int(32, false);
      case Int64 -> Type.INT64;
      case UInt64 -> new Type.Int(64, false);
      case Float -> Type.FLOAT32;
      case Double -> Type.FLOAT64;
      case DateTime -> Type.Time.INSTANT;
      case ByteString -> Type.BYTES;
      case String, Guid, XmlElement, NodeId, ExpandedNodeId, QualifiedName, LocalizedText ->
          Type.TEXT;
      case ExtensionObject, DataValue, Variant, DiagnosticInfo -> Type.ANY;
    };
  }

  /** The type that holds a single value best, where none is given. */
  public static Optional<OpcUaDataType> naturalType(Value value) {
    if (value instanceof Value.Bool) {
      return Optional.of(OpcUaDataType.Boolean);
    } else if (value instanceof Value.Int integer) {
      return Optional.of(integer.unsigned() ? OpcUaDataType.UInt64 : OpcUaDataType.Int64);
    } else if (value instanceof Value.Real real) {
      return Optional.of(real.single() ? OpcUaDataType.Float : OpcUaDataType.Double);
    } else if (value instanceof Value.Text) {
      return Optional.of(OpcUaDataType.String);
    } else if (value instanceof Value.Time time && time.value() instanceof Instant) {
      return Optional.of(OpcUaDataType.DateTime);
    }
    return value instanceof Value.Bytes ? Optional.of(OpcUaDataType.ByteString) : Optional.empty();
  }

  /**
   * Converts one of Milo's objects. Only a string can be null, and is then empty.
   *
   * @throws DeviceException if it is of a type that has no value, such as a diagnostic
   */
  public static Value toValue(@Nullable Object raw) {
    if (raw instanceof Double real) {
      return Value.of(real.doubleValue());
    } else if (raw instanceof Float real) {
      return Value.of(real.floatValue());
    } else if (raw instanceof Number integer) {
      return new Value.Int(integer.longValue(), integer instanceof ULong);
    } else if (raw instanceof Boolean bool) {
      return Value.of(bool.booleanValue());
    } else if (raw instanceof DateTime time) {
      return new Value.Time(instant(time));
    } else if (raw instanceof ByteString bytes) {
      return new Value.Bytes(bytes.bytesOrEmpty());
    } else if (raw instanceof StatusCode status) {
      return Value.of(status.value());
    }
    return Value.of(requireNonNullElse(text(raw), ""));
  }

  /**
   * Converts a value that is of the built-in's {@link #type}.
   *
   * @throws UsageException if OPC UA cannot hold it exactly
   */
  public static Object toRaw(Value value, OpcUaDataType builtin) {
    return switch (builtin) {
      case Boolean -> value.asBoolean();
      case SByte -> (byte) value.asLong();
      case Byte -> ubyte(value.asLong());
      case Int16 -> (short) value.asLong();
      case UInt16 -> ushort((int) value.asLong());
      case Int32 -> (int) value.asLong();
      case UInt32 -> uint(value.asLong());
      case Int64 -> value.asLong();
      case UInt64 -> ULong.valueOf(value.asBigInteger());
      case Float -> (float) value.asDouble();
      case Double -> value.asDouble();
      case StatusCode -> new StatusCode(value.asLong());
      case DateTime -> exactTime((Instant) value.asTime());
      case ByteString -> ByteString.of(value.asBytes());
      case String -> encodable(value);
      case LocalizedText -> new LocalizedText(null, encodable(value));
      case XmlElement -> new XmlElement(encodable(value));
      case Guid -> guid(value.asText());
      // The first three contain a namespace number, which may mean another namespace in the next
      // session.
      case NodeId,
          ExpandedNodeId,
          QualifiedName,
          ExtensionObject,
          DataValue,
          Variant,
          DiagnosticInfo ->
          throw new UsageException(
              "Ferrule cannot write a value of OPC UA's type "
                  + builtin
                  + ". Use another client for it.");
    };
  }

  /** Clamps to the years 1601 to 9999, as OPC UA prescribes. */
  public static Instant instant(DateTime time) {
    long ticks = Math.max(0, time.utcTime());
    Instant instant =
        FIRST_TIME
            .plusSeconds(ticks / TICKS_PER_SECOND)
            .plusNanos(ticks % TICKS_PER_SECOND * NANOS_PER_TICK);
    return instant.isAfter(LAST_TIME) ? LAST_TIME : instant;
  }

  /** To the 100 ns below. */
  public static DateTime dateTime(Instant time) {
    long seconds = time.getEpochSecond() - FIRST_TIME.getEpochSecond();
    return new DateTime(seconds * TICKS_PER_SECOND + time.getNano() / NANOS_PER_TICK);
  }

  private static @Nullable String text(@Nullable Object raw) {
    if (raw == null || raw instanceof String) {
      return (String) raw;
    } else if (raw instanceof LocalizedText text) {
      return text.text();
    } else if (raw instanceof UUID guid) {
      return guid.toString();
    } else if (raw instanceof XmlElement xml) {
      return xml.getFragment();
    } else if (raw instanceof NodeId id) {
      return id.toParseableString();
    } else if (raw instanceof ExpandedNodeId id) {
      return id.toParseableString();
    } else if (raw instanceof QualifiedName name) {
      return name.toParseableString();
    }
    throw new DeviceException(
        Quality.INVALID,
        "It holds OPC UA's type "
            + raw.getClass().getSimpleName()
            + ", which Ferrule cannot show.");
  }

  private static DateTime exactTime(Instant time) {
    if (time.isBefore(FIRST_TIME)
        || time.isAfter(LAST_TIME)
        || !instant(dateTime(time)).equals(time)) {
      throw new UsageException(
          time + " is no OPC UA time. Give one from 1601 to 9999, in steps of 100 ns.");
    }
    return dateTime(time);
  }

  private static String encodable(Value text) {
    if (!UTF_8.newEncoder().canEncode(text.asText())) {
      throw new UsageException("The text has half of a surrogate pair. Give whole characters.");
    }
    return text.asText();
  }

  private static UUID guid(String text) {
    if (!GUID.matcher(text).matches()) {
      throw new UsageException(
          Texts.quote(text) + " is no GUID. Write it like 72962b91-fa75-4ae6-8d28-b404dc7daf63.");
    }
    return UUID.fromString(text);
  }
}
