package dev.ferrule.opcua.internal.client;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.opcua.internal.Matrices;
import dev.ferrule.opcua.internal.Scalars;
import dev.ferrule.text.internal.Texts;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryEncoder;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** Makes exactly the variant that a node's type calls for. A value that does not fit is refused. */
final class ValueEncoder {
  private ValueEncoder() {}

  /** The value in the form that the shape holds it in, which is how it reads back. */
  static Value conform(Value value, Shape shape) {
    return each(
        TypeCheck.conform(value, shape.type()),
        rank(shape),
        element -> conform(element, shape.kind()));
  }

  /** Takes a value that has been through {@link #conform}. */
  static Variant encode(Value value, Shape shape) {
    return new Variant(
        Matrices.toRaw(
            value, rank(shape), shape.kind().builtin(), element -> element(element, shape.kind())));
  }

  /** Where a type is open, the shape that holds this value best. */
  static Shape shapeFor(Value value, Shape open) {
    int rank = 0;
    Value first = value;
    for (; first instanceof Value.Array list && !list.elements().isEmpty(); rank++) {
      first = list.elements().get(0);
    }
    DataKind kind = open.kind();
    if (new Shape(kind, List.of()).isOpen()) {
      kind = new DataKind.Builtin(Scalars.naturalType(first).orElseThrow(ValueEncoder::noType));
    }
    return new Shape(kind, open.lengths() == null ? Collections.nCopies(rank, 0) : open.lengths());
  }

  private static Value conform(Value value, DataKind kind) {
    if (kind instanceof DataKind.Enumeration enumeration) {
      return Value.of(enumeration.names().getOrDefault(number(value, enumeration), ""));
    } else if (!(kind instanceof DataKind.Structure structure)) {
      return value;
    } else {
      return conform(
          value instanceof Value.Text text ? Json.parse(text.value()) : value, structure);
    }
  }

  private static Value conform(Value value, DataKind.Structure structure) {
    Map<String, Value> given =
        value instanceof Value.Struct struct ? struct.members() : Map.of("", value);
    Map<String, Value> members = new LinkedHashMap<>();
    boolean complete = !structure.isUnion() || given.size() <= 1;
    for (DataKind.Field field : structure.fields()) {
      Value member = given.get(field.name());
      if (member != null) {
        members.put(field.name(), conform(member, field.shape()));
      }
      complete &= member != null || field.isOptional() || structure.isUnion();
    }
    if (!complete || members.size() < given.size()) {
      List<String> names =
          structure.fields().stream()
              .map(field -> field.name() + (field.isOptional() ? " (optional)" : ""))
              .toList();
      throw new UsageException(
          "Give " + (structure.isUnion() ? "one of " : "") + "the members " + names + ", in JSON.");
    }
    return new Value.Struct(members);
  }

  private static Object element(Value value, DataKind kind) {
    if (kind instanceof DataKind.Structure structure && structure.encoding().isNotNull()) {
      ByteBuf body = Unpooled.buffer();
      structure(
          new OpcUaBinaryEncoder(MessageChannel.CONTEXT).setBuffer(body),
          body,
          value.asStruct(),
          structure);
      return ExtensionObject.of(ByteString.of(ByteBufUtil.getBytes(body)), structure.encoding());
    } else if (kind instanceof DataKind.Enumeration enumeration) {
      return number(value, enumeration);
    } else if (kind.type().equals(Type.ANY)) {
      throw noType();
    }
    return Scalars.toRaw(value, kind.builtin());
  }

  private static void structure(
      OpcUaBinaryEncoder out,
      ByteBuf body,
      Map<String, Value> members,
      DataKind.Structure structure) {
    List<String> names = structure.fields().stream().map(DataKind.Field::name).toList();
    List<String> optional =
        structure.fields().stream()
            .filter(DataKind.Field::isOptional)
            .map(DataKind.Field::name)
            .toList();
    if (structure.isUnion()) {
      out.encodeInt32(members.keySet().stream().mapToInt(name -> names.indexOf(name) + 1).sum());
    } else if (!optional.isEmpty()) {
      out.encodeInt32(
          members.keySet().stream()
              .filter(optional::contains)
              .mapToInt(name -> 1 << optional.indexOf(name))
              .sum());
    }
    for (DataKind.Field field : structure.fields()) {
      Value member = members.get(field.name());
      if (member != null) {
        field(out, body, member, field.shape());
      }
    }
  }

  private static void field(OpcUaBinaryEncoder out, ByteBuf body, Value value, Shape shape) {
    Matrices.Flat flat = Matrices.flatten(value, rank(shape));
    if (flat.lengths().length > 1) {
      out.encodeInt32(flat.lengths().length);
    }
    Arrays.stream(flat.lengths()).forEach(out::encodeInt32);
    for (Value element : flat.elements()) {
      if (shape.kind() instanceof DataKind.Structure nested) {
        structure(out, body, element.asStruct(), nested);
      } else {
        // A field is written as in a variant, but without the byte that gives its type.
        ByteBuf variant = Unpooled.buffer();
        new OpcUaBinaryEncoder(MessageChannel.CONTEXT)
            .setBuffer(variant)
            .encodeVariant(new Variant(element(element, shape.kind())));
        body.writeBytes(variant.skipBytes(1));
      }
    }
  }

  /** By its name, or else by its number. */
  private static int number(Value value, DataKind.Enumeration enumeration) {
    Set<Map.Entry<Integer, String>> all = enumeration.names().entrySet();
    String given = value.toString();
    return Stream.concat(
            all.stream().filter(entry -> entry.getValue().equals(given)),
            all.stream().filter(entry -> entry.getKey().toString().equals(given)))
        .findFirst()
        .map(Map.Entry::getKey)
        .orElseThrow(
            () ->
                new UsageException(
                    "%s is not among its names. Give one of: %s."
                        .formatted(
                            Texts.quote(given), String.join(", ", enumeration.names().values()))));
  }

  private static Value each(Value value, int rank, UnaryOperator<Value> change) {
    return rank == 0
        ? change.apply(value)
        : new Value.Array(value.asList().stream().map(row -> each(row, rank - 1, change)).toList());
  }

  private static int rank(Shape shape) {
    List<Integer> lengths = shape.lengths();
    if (lengths == null) {
      throw noType();
    }
    return lengths.size();
  }

  private static UsageException noType() {
    return new UsageException(
        "The server does not say which type this takes. Write its members one by one.");
  }
}
