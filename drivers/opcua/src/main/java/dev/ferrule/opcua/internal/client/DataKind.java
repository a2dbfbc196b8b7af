package dev.ferrule.opcua.internal.client;

import dev.ferrule.core.Type;
import dev.ferrule.opcua.internal.Scalars;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** What a data type comes down to on the wire. */
sealed interface DataKind {
  /** One of the built-in types, or a type derived from one. */
  record Builtin(OpcUaDataType builtin) implements DataKind {
    @Override
    public Type type() {
      return Scalars.type(builtin);
    }
  }

  /** An integer whose values have names. */
  record Enumeration(Map<Integer, String> names) implements DataKind {
    @Override
    public OpcUaDataType builtin() {
      return OpcUaDataType.Int32;
    }

    @Override
    public Type type() {
      return Type.TEXT;
    }
  }

  /** Fields in order. Of a union's, one at most is there. */
  record Structure(NodeId encoding, boolean isUnion, List<Field> fields) implements DataKind {
    @Override
    public OpcUaDataType builtin() {
      return OpcUaDataType.ExtensionObject;
    }

    /**
     * A union, or a structure with optional fields, has no fixed type, since a Ferrule struct
     * always has all its members.
     */
    @Override
    public Type type() {
      if (isUnion || fields.stream().anyMatch(Field::isOptional)) {
        return Type.ANY;
      }
      Map<String, Type> members = new LinkedHashMap<>();
      fields.forEach(field -> members.put(field.name, field.shape.type()));
      return new Type.Struct(members);
    }
  }

  /** A member of a structure. */
  record Field(String name, Shape shape, boolean isOptional) {}

  /**
   * A type whose layout the server does not tell. A variable's value still names its own type, but
   * as a field of a structure it cannot be read.
   */
  record Undescribed() implements DataKind {
    @Override
    public OpcUaDataType builtin() {
      return OpcUaDataType.Variant;
    }

    @Override
    public Type type() {
      return Type.ANY;
    }
  }

  OpcUaDataType builtin();

  Type type();
}
