package dev.ferrule.fuzz;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.UaMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ApplicationType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathResult;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ChannelSecurityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ResponseHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.jspecify.annotations.Nullable;

/** The answers of a correct OPC UA server without security. Writes succeed and change nothing. */
final class OpcUaServices {
  private static final OpcUaNodes NODES = new OpcUaNodes();
  private static final ResponseHeader GOOD =
      new ResponseHeader(DateTime.NULL_VALUE, uint(0), StatusCode.GOOD, null, null, null);

  private final List<MonitoredItemNotification> unpublished = new ArrayList<>();
  private int changes;

  /** How many writes and calls have arrived. */
  int changes() {
    return changes;
  }

  /** Nothing for a request that gets no answer, or none yet. */
  Optional<UaResponseMessageType> answer(UaMessageType request) {
    return Optional.ofNullable(logIn(request))
        .or(() -> Optional.ofNullable(access(request)))
        .or(() -> Optional.ofNullable(subscribe(request)));
  }

  private static @Nullable UaResponseMessageType logIn(UaMessageType request) {
    if (request instanceof OpenSecureChannelRequest) {
      ChannelSecurityToken token =
          new ChannelSecurityToken(uint(1), uint(1), DateTime.NULL_VALUE, uint(3_600_000));
      return new OpenSecureChannelResponse(GOOD, uint(0), token, ByteString.NULL_VALUE);
    } else if (request instanceof GetEndpointsRequest) {
      return new GetEndpointsResponse(GOOD, new EndpointDescription[] {endpoint()});
    } else if (request instanceof CreateSessionRequest) {
      NodeId token = new NodeId(1, 1);
      ByteString none = ByteString.NULL_VALUE;
      SignatureData unsigned = new SignatureData(null, none);
      return new CreateSessionResponse(
          GOOD, token, token, 30_000.0, none, none, null, null, unsigned, uint(0));
    } else if (request instanceof ActivateSessionRequest) {
      return new ActivateSessionResponse(GOOD, ByteString.NULL_VALUE, null, null);
    }
    return request instanceof CloseSessionRequest ? new CloseSessionResponse(GOOD) : null;
  }

  private @Nullable UaResponseMessageType access(UaMessageType request) {
    if (request instanceof ReadRequest read) {
      return new ReadResponse(
          GOOD, each(read.getNodesToRead()).map(NODES::read).toArray(DataValue[]::new), null);
    } else if (request instanceof BrowseRequest browse) {
      return new BrowseResponse(
          GOOD,
          each(browse.getNodesToBrowse())
              .map(NODES::browse)
              .map(found -> new BrowseResult(StatusCode.GOOD, ByteString.NULL_VALUE, found))
              .toArray(BrowseResult[]::new),
          null);
    } else if (request instanceof TranslateBrowsePathsToNodeIdsRequest paths) {
      return new TranslateBrowsePathsToNodeIdsResponse(
          GOOD,
          each(paths.getBrowsePaths()).map(NODES::follow).toArray(BrowsePathResult[]::new),
          null);
    } else if (request instanceof WriteRequest) {
      changes++;
      return new WriteResponse(GOOD, new StatusCode[] {StatusCode.GOOD}, null);
    } else if (request instanceof CallRequest) {
      changes++;
      Variant[] outputs = {new Variant(uint(17))};
      CallMethodResult[] results = {new CallMethodResult(StatusCode.GOOD, null, null, outputs)};
      return new CallResponse(GOOD, results, null);
    }
    return null;
  }

  private @Nullable UaResponseMessageType subscribe(UaMessageType request) {
    if (request instanceof CreateSubscriptionRequest) {
      return new CreateSubscriptionResponse(GOOD, uint(1), 100.0, uint(30), uint(10));
    } else if (request instanceof CreateMonitoredItemsRequest create) {
      return new CreateMonitoredItemsResponse(
          GOOD,
          each(create.getItemsToCreate())
              .map(this::monitor)
              .toArray(MonitoredItemCreateResult[]::new),
          null);
    } else if (request instanceof PublishRequest && !unpublished.isEmpty()) {
      MonitoredItemNotification[] items = unpublished.toArray(MonitoredItemNotification[]::new);
      unpublished.clear();
      ExtensionObject[] data = {OpcUaNodes.packed(new DataChangeNotification(items, null))};
      NotificationMessage message = new NotificationMessage(uint(1), DateTime.NULL_VALUE, data);
      return new PublishResponse(GOOD, uint(1), null, false, message, null, null);
    }
    return null;
  }

  private MonitoredItemCreateResult monitor(MonitoredItemCreateRequest item) {
    UInteger handle = item.getRequestedParameters().getClientHandle();
    unpublished.add(new MonitoredItemNotification(handle, NODES.read(item.getItemToMonitor())));
    return new MonitoredItemCreateResult(StatusCode.GOOD, handle, 100.0, uint(1), null);
  }

  private static EndpointDescription endpoint() {
    return new EndpointDescription(
        "opc.tcp://device:1",
        new ApplicationDescription(
            "urn:a", "", LocalizedText.NULL_VALUE, ApplicationType.Server, null, null, null),
        ByteString.NULL_VALUE,
        MessageSecurityMode.None,
        SecurityPolicy.None.getUri(),
        new UserTokenPolicy[] {new UserTokenPolicy("a", UserTokenType.Anonymous, null, null, null)},
        "",
        ubyte(0));
  }

  private static <T> Stream<T> each(T @Nullable [] operations) {
    return operations == null ? Stream.empty() : Stream.of(operations);
  }
}
