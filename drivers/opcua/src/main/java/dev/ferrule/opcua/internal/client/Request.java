package dev.ferrule.opcua.internal.client;

import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.jspecify.annotations.Nullable;

/**
 * A request that waits for its header.
 *
 * @param session the only one that it may be sent on, since node ids mean nothing in another; null
 *     if any will do
 * @param repeatable whether the link may try it again, if it is sent as a read
 */
record Request(
    @Nullable OpcUaConversation session,
    boolean repeatable,
    Function<RequestHeader, UaRequestMessageType> message) {
  Request(
      @Nullable OpcUaConversation session, Function<RequestHeader, UaRequestMessageType> message) {
    this(session, true, message);
  }
}
