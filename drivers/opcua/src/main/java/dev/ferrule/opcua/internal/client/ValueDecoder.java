package dev.ferrule.opcua.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.opcua.internal.Matrices;
import dev.ferrule.opcua.internal.Scalars;
import dev.ferrule.text.internal.Texts;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryDecoder;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/** Makes values of what a server sends, by the types that it has described. */
final class ValueDecoder {
  private static final int MAX_DEPTH = 32;

  private final DataTypes types;
  private int depth;
  private int emptyFieldsLeft = 1 << 20;

  private ValueDecoder(DataTypes types) {
    this.types = types;
  }

  /**
   * Converts what a variant holds.
   *
   * @throws DeviceException if it cannot be read, or is not of this shape
   */
  static Value decode(Object raw, Shape shape, DataTypes types) {
    DataKind kind = shape.kind();
    List<Integer> lengths = shape.lengths();
    if (raw instanceof ByteString bytes && kind.builtin() == OpcUaDataType.Byte) {
      // The standard lets a ByteString stand for an array of Byte.
      return decode(bytes.uBytesOrEmpty(), shape, types);
    }
    OpcUaDataType held = Matrices.builtinOf(raw);
    Value value = new ValueDecoder(types).variant(raw, kind);
    boolean rankFits =
        lengths == null
            || lengths.size() == Matrices.rankOf(raw)
            || (!lengths.isEmpty() && value.equals(new Value.Array(List.of())));
    if (kind.builtin() == OpcUaDataType.Variant || (rankFits && held == kind.builtin())) {
      return value;
    } else if (rankFits
        && isNumber(held)
        && isNumber(kind.builtin())
        && kind instanceof DataKind.Builtin) {
      try {
        return TypeCheck.conform(value, shape.type());
      } catch (UsageException doesNotFit) {
        // Told below.
      }
    }
    throw invalid(
        "The server says that it is of type %s, but sent the %s %s."
            .formatted(shape.type(), held, Texts.quote(value.toString())));
  }

  private Value variant(Object raw, DataKind kind) {
    return Matrices.toValue(raw, element -> element(element, kind));
  }

  private Value element(@Nullable Object raw, DataKind kind) {
    if (raw instanceof ExtensionObject structure) {
      return deeper(() -> unpack(structure));
    } else if (raw instanceof Variant variant) {
      Object held = variant.value();
      return held == null ? new Value.Array(List.of()) : deeper(() -> variant(held, kind));
    } else if (raw instanceof Integer number && kind instanceof DataKind.Enumeration enumeration) {
      return Value.of(enumeration.names().getOrDefault(number, number.toString()));
    }
    return Scalars.toValue(raw);
  }

  private Value unpack(ExtensionObject packed) {
    if (packed.getEncodingOrTypeId().isNull()) {
      return new Value.Struct(Map.of());
    }
    if (!(types.encodedAs(packed.getEncodingOrTypeId()) instanceof DataKind.Structure structure
        && packed.getBody() instanceof ByteString body)) {
      throw undescribed();
    }
    ByteBuf bytes = Unpooled.wrappedBuffer(body.bytesOrEmpty());
    try {
      Value value =
          structure(new OpcUaBinaryDecoder(MessageChannel.CONTEXT).setBuffer(bytes), structure);
      if (!bytes.isReadable()) {
        return value;
      }
    } catch (UaSerializationException
        | IndexOutOfBoundsException
        | IllegalArgumentException
        | NegativeArraySizeException e) {
      // Told below.
    }
    throw invalid(
        "Its bytes do not fit the structure that the server describes. Read its members one by one.");
  }

  private Value structure(OpcUaBinaryDecoder in, DataKind.Structure structure) {
    List<DataKind.Field> fields = structure.fields();
    Map<String, Value> members = new LinkedHashMap<>();
    if (structure.isUnion()) {
      int chosen = in.decodeInt32();
      fields = chosen == 0 ? List.of() : List.of(fields.get(chosen - 1));
    }
    int present = fields.stream().anyMatch(DataKind.Field::isOptional) ? in.decodeInt32() : 0;
    int bit = 0;
    for (DataKind.Field field : fields) {
      if (!field.isOptional() || (present >>> bit++ & 1) == 1) {
        members.put(field.name(), field(in, field.shape()));
      }
    }
    // An empty structure takes no bytes, so the message's length does not limit how many there are.
    if (members.isEmpty() && --emptyFieldsLeft < 0) {
      throw invalid("It holds over a million empty structures.");
    }
    return new Value.Struct(members);
  }

  private Value field(OpcUaBinaryDecoder in, Shape shape) {
    List<Integer> stated = shape.lengths();
    if (stated == null) {
      throw undescribed();
    } else if (stated.isEmpty()) {
      return scalar(in, shape.kind());
    }
    int[] lengths =
        stated.size() == 1
            ? new int[] {Math.max(0, in.decodeInt32())}
            : Lists.ofNullable(in.decodeInt32Array(null)).stream()
                .mapToInt(length -> Math.max(0, length))
                .toArray();
    List<Value> elements = new ArrayList<>();
    for (int left = lengths.length == 0 ? 0 : Matrices.size(lengths); left > 0; left--) {
      elements.add(scalar(in, shape.kind()));
    }
    return Matrices.nest(elements, lengths);
  }

  private Value scalar(OpcUaBinaryDecoder in, DataKind kind) {
    if (kind instanceof DataKind.Structure nested) {
      return deeper(() -> structure(in, nested));
    } else if (kind instanceof DataKind.Undescribed) {
      throw undescribed();
    }
    return element(builtin(in, kind.builtin()), kind);
  }

  private static @Nullable Object builtin(OpcUaBinaryDecoder in, OpcUaDataType builtin) {
    return switch (builtin) {
      case Boolean -> in.decodeBoolean();
      case SByte -> in.decodeSByte();
      case Byte -> in.decodeByte();
      case Int16 -> in.decodeInt16();
      case UInt16 -> in.decodeUInt16();
      case Int32 -> in.decodeInt32();
      case UInt32 -> in.decodeUInt32();
      case Int64 -> in.decodeInt64();
      case UInt64 -> in.decodeUInt64();
      case Float -> in.decodeFloat();
      case Double -> in.decodeDouble();
      case String -> in.decodeString();
      case DateTime -> in.decodeDateTime();
      case Guid -> in.decodeGuid();
      case ByteString -> in.decodeByteString();
      case XmlElement -> in.decodeXmlElement();
      case NodeId -> in.decodeNodeId();
      case ExpandedNodeId -> in.decodeExpandedNodeId();
      case StatusCode -> in.decodeStatusCode();
      case QualifiedName -> in.decodeQualifiedName();
      case LocalizedText -> in.decodeLocalizedText();
      case ExtensionObject -> in.decodeExtensionObject();
      case DataValue -> in.decodeDataValue();
      case Variant -> in.decodeVariant();
      case DiagnosticInfo -> in.decodeDiagnosticInfo();
    };
  }

  private Value deeper(Supplier<Value> inner) {
    if (++depth > MAX_DEPTH) {
      throw invalid(
          "It is nested over " + MAX_DEPTH + " levels deep. Read its members one by one.");
    }
    Value value = inner.get();
    depth--;
    return value;
  }

  private static boolean isNumber(OpcUaDataType builtin) {
    return Number.class.isAssignableFrom(builtin.getBackingClass());
  }

  private static DeviceException undescribed() {
    return invalid(
        "It holds a structure that the server does not describe. Read its members one by one.");
  }

  private static DeviceException invalid(String reason) {
    return new DeviceException(Quality.INVALID, reason);
  }
}
