package dev.ferrule.opcua.internal.server;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.Futures;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** Answers write requests. Unlike Milo's service, it keeps their order and holds no thread. */
final class WriteRequests {
  static final int MAX_VALUES = 1000;

  /** For a client that does not say how long it waits. */
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(10);

  private final OpcUaServer server;
  private final PointTree tree;
  private final Logins logins;

  WriteRequests(OpcUaServer server, PointTree tree, Logins logins) {
    this.server = server;
    this.tree = tree;
    this.logins = logins;
  }

  CompletableFuture<UaResponseMessageType> answer(
      ServiceRequestContext context, WriteRequest request) {
    List<WriteValue> writes = Lists.ofNullable(request.getNodesToWrite());
    Session session;
    try {
      session = server.getSessionManager().getSession(context, request.getRequestHeader());
      if (writes.isEmpty() || writes.size() > MAX_VALUES) {
        throw new UaException(
            writes.isEmpty() ? StatusCodes.Bad_NothingToDo : StatusCodes.Bad_TooManyOperations);
      }
    } catch (UaException e) {
      return failedFuture(e);
    }
    long hint = request.getRequestHeader().getTimeoutHint().longValue();
    long deadline =
        context.receivedAtNanos() + (hint == 0 ? USUAL_TIMEOUT : Duration.ofMillis(hint)).toNanos();
    String origin = "OPC UA " + Logins.describe(session);
    return Futures.inOrder(
            writes,
            write -> {
              // A client that has timed out or hung up no longer expects the write, so it gets no
              // time and is not sent.
              long left = context.getChannel().isActive() ? deadline - System.nanoTime() : 0;
              return write(write, logins.mayWrite(session), origin, Duration.ofNanos(left));
            })
        .thenApply(
            results ->
                new WriteResponse(
                    AbstractServiceSet.createResponseHeader(request),
                    results.toArray(StatusCode[]::new),
                    new DiagnosticInfo[0]));
  }

  private CompletableFuture<StatusCode> write(
      WriteValue write, boolean userMayWrite, String origin, Duration within) {
    NodeView found = NodeView.find(tree, write.getNodeId());
    Node.Served served = found == null ? null : found.served();
    if (found == null && write.getNodeId().getNamespaceIndex().intValue() >= NodeView.NAMESPACE) {
      return completedFuture(new StatusCode(StatusCodes.Bad_NodeIdUnknown));
    } else if (found == null
        || served == null
        || !AttributeId.Value.isEqual(write.getAttributeId())) {
      return completedFuture(new StatusCode(StatusCodes.Bad_NotWritable));
    }
    PointSource source = found.node().source;
    String point = served.point().name();
    Variant sent = write.getValue().value();
    Optional<Value> value = served.type().fromVariant(sent);
    long status;
    String reason;
    if (!served.writable()) {
      status = StatusCodes.Bad_NotWritable;
      reason = "The point is read-only, or is not listed under 'writable'.";
    } else if (!userMayWrite) {
      status = StatusCodes.Bad_UserAccessDenied;
      reason = "This user may only read.";
    } else if (!requireNonNullElse(write.getIndexRange(), "").isEmpty()
        || !write.getValue().statusCode().isGood()) {
      status = StatusCodes.Bad_WriteNotSupported;
      reason = "Only a whole value with a good status can be written.";
    } else if (value.isEmpty()) {
      status = StatusCodes.Bad_TypeMismatch;
      reason = "The client has to send the node's own type, " + served.type().builtin() + ".";
    } else {
      return source.write(point, value.get(), origin, within);
    }
    Value shown = value.or(() -> ServedType.of(Type.ANY).fromVariant(sent)).orElse(Value.of("?"));
    server.getExecutorService().execute(() -> source.refused(point, shown, origin, reason));
    return completedFuture(new StatusCode(status));
  }
}
