package dev.ferrule.opcua.internal.client;

import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;

/** Requests for the attributes of nodes. */
final class Attributes {
  private Attributes() {}

  static ReadValueId of(NodeId node, AttributeId attribute) {
    return new ReadValueId(node, attribute.uid(), null, QualifiedName.NULL_VALUE);
  }

  static ReadValueId valueOf(NodeId node) {
    return of(node, AttributeId.Value);
  }

  /** With a maximum age of zero, so that the server asks its source afresh. */
  static ReadRequest request(RequestHeader header, List<ReadValueId> wanted) {
    return new ReadRequest(
        header, 0.0, TimestampsToReturn.Source, wanted.toArray(ReadValueId[]::new));
  }

  /** A request that every server answers. */
  static ReadRequest ping(RequestHeader header) {
    return request(header, List.of(valueOf(NodeIds.Server_ServerStatus_State)));
  }

  /** What a result holds, if it is good and of this class. */
  static <T> Optional<T> as(DataValue result, Class<T> type) {
    Object held = result.statusCode().isGood() ? result.value().value() : null;
    return Optional.ofNullable(held).flatMap(present -> unpack(present, type));
  }

  /** An object of this class, which may come as one of the standard structures. */
  static <T> Optional<T> unpack(Object held, Class<T> type) {
    try {
      Object plain =
          held instanceof ExtensionObject packed ? packed.decode(MessageChannel.CONTEXT) : held;
      return Optional.ofNullable(plain).filter(type::isInstance).map(type::cast);
    } catch (RuntimeException malformed) {
      return Optional.empty();
    }
  }
}
