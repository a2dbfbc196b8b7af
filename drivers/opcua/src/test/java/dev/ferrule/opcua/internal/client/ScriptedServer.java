package dev.ferrule.opcua.internal.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.core.Device;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.channel.ChannelParameters;
import org.eclipse.milo.opcua.stack.core.channel.ChannelSecurity;
import org.eclipse.milo.opcua.stack.core.channel.ChunkDecoder;
import org.eclipse.milo.opcua.stack.core.channel.ChunkEncoder;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.channel.MessageEncodeException;
import org.eclipse.milo.opcua.stack.core.channel.ServerSecureChannel;
import org.eclipse.milo.opcua.stack.core.channel.messages.AcknowledgeMessage;
import org.eclipse.milo.opcua.stack.core.channel.messages.MessageType;
import org.eclipse.milo.opcua.stack.core.channel.messages.TcpMessageEncoder;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryDecoder;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryEncoder;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ApplicationType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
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
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ResponseHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.ServiceFault;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/** A server in virtual time, whose variables have ids but no paths, and which a test can bend. */
final class ScriptedServer {
  /** A variable of the plant's namespace. */
  record Var(NodeId type, DataValue value) {}

  final VirtualNetwork network = new VirtualNetwork();
  final Map<String, Var> variables = new HashMap<>();
  final List<UaRequestMessageType> requests = new ArrayList<>();
  final Deque<Consumer<NotificationMessage>> publishes = new ArrayDeque<>();
  List<String> namespaces = List.of("ua", "server", "urn:plant");
  long keyMillis = 3_600_000;
  int subscriptions;

  /** Gives a response or a status for the whole request; or null to leave it to the usual code. */
  Function<UaRequestMessageType, Object> override = request -> null;

  /** What {@link #override} gives to make the server say nothing. */
  static final Object SILENCE = new Object();

  private final List<Connection> connections = new ArrayList<>();

  ScriptedServer() {
    network.listen(new Endpoint.Tcp("plc", 4840), network.loop(), 10, Client::new);
  }

  Device open(String options) {
    return Drivers.open(Setup.of("opc.tcp://plc?" + options, network));
  }

  void put(String name, NodeId type, Object value) {
    variables.put(
        name, new Var(type, new DataValue(new Variant(value), StatusCode.GOOD, null, null)));
  }

  void hangUp() {
    connections.forEach(Connection::close);
  }

  void pass(Duration time) {
    network.loop().await(network.loop().after(time));
  }

  <T> List<T> received(Class<T> type) {
    return requests.stream().filter(type::isInstance).map(type::cast).toList();
  }

  List<WriteValue> written() {
    return received(WriteRequest.class).stream()
        .map(request -> request.getNodesToWrite()[0])
        .toList();
  }

  /** Answers a publish with a change of the first item, or with a keep-alive if there is none. */
  void publish(long number, DataValue... changes) {
    MonitoredItemNotification[] items =
        Arrays.stream(changes)
            .map(value -> new MonitoredItemNotification(uint(0), value))
            .toArray(MonitoredItemNotification[]::new);
    ExtensionObject[] data =
        changes.length == 0
            ? null
            : new ExtensionObject[] {
              ExtensionObject.encode(
                  MessageChannel.CONTEXT, new DataChangeNotification(items, null))
            };
    publishes
        .removeFirst()
        .accept(new NotificationMessage(uint(number), DateTime.NULL_VALUE, data));
    pass(Duration.ofMillis(1));
  }

  static ResponseHeader header(long status) {
    return new ResponseHeader(
        DateTime.NULL_VALUE, uint(0), new StatusCode(status), null, null, null);
  }

  private UaResponseMessageType answer(UaRequestMessageType request) {
    ResponseHeader good = header(0);
    if (request instanceof GetEndpointsRequest) {
      UserTokenPolicy[] logins = {
        new UserTokenPolicy("a", UserTokenType.Anonymous, null, null, null),
        new UserTokenPolicy("u", UserTokenType.UserName, null, null, null)
      };
      ApplicationDescription self =
          new ApplicationDescription(
              "server", "", LocalizedText.NULL_VALUE, ApplicationType.Server, null, null, null);
      return new GetEndpointsResponse(
          good,
          new EndpointDescription[] {
            new EndpointDescription(
                "opc.tcp://elsewhere",
                self,
                ByteString.NULL_VALUE,
                MessageSecurityMode.None,
                SecurityPolicy.None.getUri(),
                logins,
                "",
                ubyte(0))
          });
    } else if (request instanceof CreateSessionRequest) {
      NodeId token = new NodeId(1, received(CreateSessionRequest.class).size());
      return new CreateSessionResponse(
          good,
          token,
          token,
          30_000.0,
          null,
          null,
          null,
          null,
          new SignatureData(null, null),
          uint(0));
    } else if (request instanceof ActivateSessionRequest) {
      return new ActivateSessionResponse(good, null, null, null);
    } else if (request instanceof ReadRequest read) {
      return new ReadResponse(
          good,
          Arrays.stream(read.getNodesToRead()).map(this::read).toArray(DataValue[]::new),
          null);
    } else if (request instanceof BrowseRequest browse) {
      return new BrowseResponse(
          good,
          each(browse.getNodesToBrowse(), new BrowseResult(StatusCode.GOOD, null, null))
              .toArray(BrowseResult[]::new),
          null);
    } else if (request instanceof WriteRequest) {
      return new WriteResponse(good, new StatusCode[] {StatusCode.GOOD}, null);
    } else if (request instanceof CreateSubscriptionRequest) {
      return new CreateSubscriptionResponse(good, uint(++subscriptions), 1000.0, uint(30), uint(1));
    } else if (request instanceof CreateMonitoredItemsRequest create) {
      MonitoredItemCreateResult made =
          new MonitoredItemCreateResult(StatusCode.GOOD, uint(1), 0.0, uint(1), null);
      return new CreateMonitoredItemsResponse(
          good,
          each(create.getItemsToCreate(), made).toArray(MonitoredItemCreateResult[]::new),
          null);
    }
    return request instanceof CloseSessionRequest
        ? new CloseSessionResponse(good)
        : new ServiceFault(header(StatusCodes.Bad_ServiceUnsupported));
  }

  private static <T> List<T> each(Object[] operations, T result) {
    return Collections.nCopies(operations.length, result);
  }

  private DataValue read(ReadValueId wanted) {
    NodeId id = wanted.getNodeId();
    Var variable =
        id.getNamespaceIndex().intValue() == namespaces.indexOf("urn:plant")
            ? variables.get(id.getIdentifier())
            : null;
    if (id.equals(NodeIds.Server_NamespaceArray)) {
      return new DataValue(new Variant(namespaces.toArray(String[]::new)));
    } else if (variable == null) {
      return new DataValue(StatusCodes.Bad_NodeIdUnknown);
    }
    return switch (AttributeId.from(wanted.getAttributeId()).orElseThrow()) {
      case Value -> variable.value;
      case DataType -> new DataValue(new Variant(variable.type));
      case ValueRank -> new DataValue(new Variant(-1));
      case UserAccessLevel -> new DataValue(new Variant(ubyte(3)));
      default -> new DataValue(StatusCodes.Bad_AttributeIdInvalid);
    };
  }

  private final class Client implements Receiver {
    private final ChannelParameters sizes =
        new ChannelParameters(0, 65_535, 8192, 0, 0, 8192, 65_535, 0);
    private final ChunkEncoder encoder = new ChunkEncoder(sizes);
    private final ChunkDecoder decoder = new ChunkDecoder(sizes, EncodingLimits.DEFAULT);
    private final ServerSecureChannel channel = new ServerSecureChannel();
    private final Connection connection;
    private long tokens;

    Client(Connection connection) {
      this.connection = connection;
      connections.add(connection);
      publishes.clear();
      channel.setSecurityPolicy(SecurityPolicy.None);
      channel.setMessageSecurityMode(MessageSecurityMode.None);
    }

    @Override
    public void received(Inbox inbox) {
      while (!inbox.isEmpty()) {
        try {
          take(inbox.take(inbox.byteAt(4) | inbox.byteAt(5) << 8));
        } catch (Exception e) {
          throw new AssertionError(e);
        }
      }
    }

    private void take(byte[] chunk) throws Exception {
      if (chunk[0] == 'H') {
        connection.write(
            ByteBufUtil.getBytes(
                TcpMessageEncoder.encode(new AcknowledgeMessage(0, 65_535, 8192, 0, 0))));
        return;
      }
      List<ByteBuf> chunks = List.of(Unpooled.wrappedBuffer(chunk));
      ChunkDecoder.DecodedMessage whole =
          chunk[0] == 'O'
              ? decoder.decodeAsymmetric(channel, chunks)
              : decoder.decodeSymmetric(channel, chunks);
      UaRequestMessageType request =
          (UaRequestMessageType)
              new OpcUaBinaryDecoder(MessageChannel.CONTEXT)
                  .setBuffer(whole.getMessage())
                  .decodeMessage(null);
      whole.getMessage().release();
      long id = whole.getRequestId();
      requests.add(request);
      Object scripted = override.apply(request);
      if (scripted instanceof Long status) {
        send(id, new ServiceFault(header(status)));
      } else if (scripted instanceof UaResponseMessageType response) {
        send(id, response);
      } else if (scripted != null) {
        return;
      } else if (request instanceof OpenSecureChannelRequest) {
        ChannelSecurityToken token =
            new ChannelSecurityToken(uint(1), uint(++tokens), DateTime.NULL_VALUE, uint(keyMillis));
        ChannelSecurity old = channel.getChannelSecurity();
        channel.setChannelSecurity(
            new ChannelSecurity(null, token, null, old == null ? null : old.getCurrentToken()));
        send(id, new OpenSecureChannelResponse(header(0), uint(0), token, null));
      } else if (request instanceof PublishRequest) {
        publishes.add(
            message ->
                send(
                    id,
                    new PublishResponse(
                        header(0), uint(subscriptions), null, false, message, null, null)));
      } else {
        send(id, answer(request));
      }
    }

    private void send(long id, UaResponseMessageType response) {
      ByteBuf body = Unpooled.buffer();
      new OpcUaBinaryEncoder(MessageChannel.CONTEXT).setBuffer(body).encodeMessage(null, response);
      try {
        ChunkEncoder.EncodedMessage encoded =
            response instanceof OpenSecureChannelResponse
                ? encoder.encodeAsymmetric(channel, id, body, MessageType.OpenSecureChannel)
                : encoder.encodeSymmetric(channel, id, body, MessageType.SecureMessage);
        for (ByteBuf chunk : encoded.getMessageChunks()) {
          connection.write(ByteBufUtil.getBytes(chunk));
          chunk.release();
        }
      } catch (MessageEncodeException e) {
        throw new AssertionError(e);
      }
    }
  }
}
