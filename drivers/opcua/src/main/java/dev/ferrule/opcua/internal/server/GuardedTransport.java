package dev.ferrule.opcua.internal.server;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;

/** Milo's TCP transport, with limits on what one client can cost the others. */
final class GuardedTransport implements OpcServerTransport {
  private static final int MAX_CONNECTIONS = 200;
  private static final int MAX_REFERENCES_PER_PAGE = 5_000;
  private static final int MAX_CHANGES_PER_MESSAGE = 10_000;

  /** Milo would keep 1,024 messages of each subscription for a client that acknowledges none. */
  private static final int MAX_UNACKNOWLEDGED = 16;

  /**
   * By default the operating system buffers megabytes for a client, which would hide that it has
   * stopped reading.
   */
  private static final int SYSTEM_BUFFER_BYTES = 256 * 1024;

  /** Milo's own group starts a thread for each new client, up to twice the number of cores. */
  private static final EventLoopGroup IO_THREADS =
      new MultiThreadIoEventLoopGroup(
          2, new DefaultThreadFactory("ferrule-opcua", true), NioIoHandler.newFactory());

  private final OpcUaServer server;
  private final WriteRequests writes;
  private final Warnings warnings;
  private final Map<Channel, ClientConnection> clients = new ConcurrentHashMap<>();
  private final OpcTcpServerTransport tcp;

  GuardedTransport(OpcUaServer server, WriteRequests writes, Warnings warnings) {
    this.server = server;
    this.writes = writes;
    this.warnings = warnings;
    this.tcp =
        new OpcTcpServerTransport(
            OpcTcpServerTransportConfig.newBuilder()
                .setEventLoop(IO_THREADS)
                .setBootstrapCustomizer(
                    bootstrap ->
                        bootstrap
                            .option(ChannelOption.SO_REUSEADDR, true)
                            .childOption(ChannelOption.SO_KEEPALIVE, true)
                            .childOption(ChannelOption.SO_SNDBUF, SYSTEM_BUFFER_BYTES))
                .setChannelPipelineCustomizer(pipeline -> admit(pipeline.channel()))
                .build());
  }

  @Override
  public void bind(ServerApplicationContext milo, InetSocketAddress address) throws Exception {
    tcp.bind(new Guard(milo), address);
  }

  @Override
  public void unbind() {
    tcp.unbind();
  }

  private void admit(Channel channel) {
    if (clients.size() >= MAX_CONNECTIONS) {
      warnings.warn(
          "has "
              + MAX_CONNECTIONS
              + " connections, which is its limit, and hangs up on further ones. Close some.");
      channel.close();
      return;
    }
    ClientConnection client = new ClientConnection(channel, warnings);
    clients.put(channel, client);
    channel.pipeline().addFirst(client);
    channel.closeFuture().addListener(closed -> clients.remove(channel));
  }

  private CompletableFuture<UaResponseMessageType> handle(
      ServerApplicationContext milo, ServiceRequestContext context, UaRequestMessageType request) {
    if (request instanceof WriteRequest write) {
      return writes.answer(context, write);
    }
    CompletableFuture<UaResponseMessageType> response =
        milo.handleServiceRequest(context, bounded(request));
    if (request instanceof PublishRequest) {
      response.thenAcceptAsync(
          published -> forgetOldMessages((PublishResponse) published), server.getExecutorService());
    }
    return response;
  }

  private void forgetOldMessages(PublishResponse published) {
    var subscription = server.getSubscriptions().get(published.getSubscriptionId());
    List<UInteger> kept = Lists.ofNullable(published.getAvailableSequenceNumbers());
    if (subscription != null && kept.size() > MAX_UNACKNOWLEDGED) {
      kept.subList(0, kept.size() - MAX_UNACKNOWLEDGED).forEach(subscription::acknowledge);
    }
  }

  /** A client may ask for responses of any size, which Milo would then fail to send. */
  private static UaRequestMessageType bounded(UaRequestMessageType request) {
    if (request instanceof BrowseRequest browse) {
      return new BrowseRequest(
          browse.getRequestHeader(),
          browse.getView(),
          atMost(browse.getRequestedMaxReferencesPerNode(), MAX_REFERENCES_PER_PAGE),
          browse.getNodesToBrowse());
    } else if (request instanceof CreateSubscriptionRequest create) {
      return new CreateSubscriptionRequest(
          create.getRequestHeader(),
          create.getRequestedPublishingInterval(),
          create.getRequestedLifetimeCount(),
          create.getRequestedMaxKeepAliveCount(),
          atMost(create.getMaxNotificationsPerPublish(), MAX_CHANGES_PER_MESSAGE),
          create.getPublishingEnabled(),
          create.getPriority());
    } else if (request instanceof ModifySubscriptionRequest modify) {
      return new ModifySubscriptionRequest(
          modify.getRequestHeader(),
          modify.getSubscriptionId(),
          modify.getRequestedPublishingInterval(),
          modify.getRequestedLifetimeCount(),
          modify.getRequestedMaxKeepAliveCount(),
          atMost(modify.getMaxNotificationsPerPublish(), MAX_CHANGES_PER_MESSAGE),
          modify.getPriority());
    }
    return request;
  }

  /** Zero asks for no limit. */
  private static UInteger atMost(UInteger asked, int most) {
    return asked.longValue() == 0 || asked.longValue() > most ? uint(most) : asked;
  }

  /** Passes everything on to Milo, but requests through their client's connection. */
  private final class Guard implements ServerApplicationContext {
    private final ServerApplicationContext milo;

    Guard(ServerApplicationContext milo) {
      this.milo = milo;
    }

    @Override
    public CompletableFuture<UaResponseMessageType> handleServiceRequest(
        ServiceRequestContext context, UaRequestMessageType request) {
      ClientConnection client = clients.get(context.getChannel());
      return client == null
          ? failedFuture(new UaException(StatusCodes.Bad_ConnectionClosed))
          : client.submit(request, () -> handle(milo, context, request));
    }

    @Override
    public List<EndpointDescription> getEndpointDescriptions() {
      return milo.getEndpointDescriptions();
    }

    @Override
    public CertificateManager getCertificateManager() {
      return milo.getCertificateManager();
    }

    @Override
    public EncodingContext getEncodingContext() {
      return milo.getEncodingContext();
    }

    @Override
    public Long getNextSecureChannelId() {
      return milo.getNextSecureChannelId();
    }

    @Override
    public Long getNextSecureChannelTokenId() {
      return milo.getNextSecureChannelTokenId();
    }
  }
}
