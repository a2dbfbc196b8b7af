package dev.ferrule.opcua.internal.server;

import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.opcua.internal.Credentials;
import dev.ferrule.opcua.internal.OpcUaOptions.Security;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.ServiceSets;
import org.eclipse.milo.opcua.sdk.server.servicesets.ViewServiceSet;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransport;
import org.slf4j.Logger;

/** An OPC UA server that shows points. Any thread may call it. */
public final class PointServer implements AutoCloseable {
  private static final List<SecurityPolicy> POLICIES =
      List.of(
          SecurityPolicy.Basic256Sha256,
          SecurityPolicy.Aes128_Sha256_RsaOaep,
          SecurityPolicy.Aes256_Sha256_RsaPss);

  private final PointTree tree = new PointTree();
  private final Endpoint.Tcp socket;
  private final String path;
  private final Logins logins;
  private final Warnings warnings;
  private final OpcUaServer server;
  private final MonitoredItems monitored;
  private final ScheduledFuture<?> ticks;

  /** Makes it, but lets no client in before {@link #listen}. */
  public PointServer(ServerSettings settings, Logger log) {
    socket = withFreePort(settings.socket());
    path = settings.path();
    warnings = new Warnings(log);
    logins = new Logins(settings.users(), warnings);
    ServiceSets services =
        new ServiceSets() {
          @Override
          public ViewServiceSet createViewServiceSet(OpcUaServer starting) {
            return new PathLookups(starting, tree);
          }
        };
    server = new OpcUaServer(config(settings), profile -> transport(), services);
    server.getNamespaceTable().add(NodeView.NAMESPACE_URI);
    server.getNamespaceTable().add(NodeView.PROPERTIES_URI);
    PointNamespace namespace = new PointNamespace(tree, logins);
    server.getAddressSpaceManager().register(namespace);
    monitored = namespace.monitored();
    long tick = MonitoredItems.TICK.toMillis();
    ticks =
        server
            .getScheduledExecutorService()
            .scheduleWithFixedDelay(
                monitored::releaseHeldValues, tick, tick, TimeUnit.MILLISECONDS);
  }

  public void listen() {
    try {
      server.startup().join();
    } catch (CompletionException e) {
      close();
      throw cannotListen(socket, "it is in use", e);
    }
  }

  public Endpoint.Tcp socket() {
    return socket;
  }

  public String url() {
    return "opc.tcp://" + socket + path;
  }

  /** Shows a source's points as they are now, in place of any earlier source of its name. */
  public void put(PointSource source) {
    tree.put(source);
    monitored.refresh(source.name());
  }

  public void remove(String source) {
    tree.remove(source);
    monitored.refresh(source);
  }

  /** Tells subscribers of readings. */
  public void publish(String source, List<Reading> readings) {
    monitored.publish(tree, source, readings);
  }

  /** How many readings had a subscriber. */
  public long published() {
    return monitored.sent();
  }

  @Override
  public void close() {
    ticks.cancel(false);
    server.shutdown().join();
  }

  private OpcServerTransport transport() {
    return new GuardedTransport(server, new WriteRequests(server, tree, logins), warnings);
  }

  private OpcUaServerConfig config(ServerSettings settings) {
    String version =
        requireNonNullElse(PointServer.class.getPackage().getImplementationVersion(), "");
    return OpcUaServerConfig.builder()
        .setApplicationName(LocalizedText.english("Ferrule"))
        .setApplicationUri(
            settings.credentials().map(Credentials::applicationUri).orElse("urn:ferrule:server"))
        .setProductUri("urn:ferrule")
        .setBuildInfo(
            new BuildInfo("urn:ferrule", "Ferrule", "Ferrule", version, "", DateTime.MIN_VALUE))
        .setEndpoints(endpoints(settings))
        .setCertificateManager(
            ClientCertificates.manager(settings.credentials(), settings.trust(), warnings))
        .setIdentityValidator(logins.validator())
        .setLimits(new ServerLimits())
        .build();
  }

  /**
   * The endpoints are repeated for each host name, since a client connects to the address in the
   * endpoint that it picks.
   */
  private Set<EndpointConfig> endpoints(ServerSettings settings) {
    Set<EndpointConfig> endpoints = new LinkedHashSet<>();
    for (String name : settings.names()) {
      for (Security security : new TreeSet<>(settings.security())) {
        MessageSecurityMode mode = modeOf(security);
        for (SecurityPolicy policy :
            security == Security.NONE ? List.of(SecurityPolicy.None) : POLICIES) {
          endpoints.add(
              EndpointConfig.newBuilder()
                  .setBindAddress(socket.host())
                  .setBindPort(socket.port())
                  .setHostname(name.contains(":") ? "[" + name + "]" : name)
                  .setPath(path)
                  .setCertificate(settings.credentials().map(Credentials::certificate).orElse(null))
                  .setSecurityMode(mode)
                  .setSecurityPolicy(policy)
                  .addTokenPolicy(logins.tokenPolicy(mode))
                  .build());
        }
      }
    }
    return endpoints;
  }

  private static MessageSecurityMode modeOf(Security security) {
    return switch (security) {
      case NONE -> MessageSecurityMode.None;
      case SIGN -> MessageSecurityMode.Sign;
      case ENCRYPT, AUTO -> MessageSecurityMode.SignAndEncrypt;
    };
  }

  /** Milo must know its port before it binds it, and does not say why a bind has failed. */
  private static Endpoint.Tcp withFreePort(Endpoint.Tcp wanted) {
    try (ServerSocket probe = new ServerSocket()) {
      probe.bind(new InetSocketAddress(wanted.host(), wanted.port()));
      return new Endpoint.Tcp(wanted.host(), probe.getLocalPort());
    } catch (IOException e) {
      throw cannotListen(wanted, String.valueOf(e.getMessage()), e);
    }
  }

  private static UsageException cannotListen(Endpoint.Tcp socket, String reason, Exception cause) {
    return new UsageException(
        "Cannot listen on %s: %s. Give an address of this machine and a free port above 1023, or port 0 for any."
            .formatted(socket, reason),
        cause);
  }
}
