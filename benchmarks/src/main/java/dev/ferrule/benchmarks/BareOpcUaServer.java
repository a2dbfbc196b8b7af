package dev.ferrule.benchmarks;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.ManagedNamespaceWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;

/**
 * Milo's server and nothing else. It gives each new value straight to the items that monitor it.
 */
final class BareOpcUaServer implements AutoCloseable {
  private final int port;
  private final OpcUaServer server;
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();

  private static final class Variables extends ManagedNamespaceWithLifecycle {
    private final List<UaVariableNode> nodes = new ArrayList<>();
    private final Map<NodeId, DataItem> items = new ConcurrentHashMap<>();
    private int count;

    Variables(OpcUaServer server) {
      super(server, "urn:bare");
    }

    void add(String name) {
      UaVariableNode node =
          new UaVariableNode.UaVariableNodeBuilder(getNodeContext())
              .setNodeId(newNodeId(name))
              .setBrowseName(newQualifiedName(name))
              .setDisplayName(LocalizedText.english(name))
              .setDataType(NodeIds.UInt16)
              .buildAndAdd();
      node.addReference(
          new Reference(
              node.getNodeId(), NodeIds.Organizes, NodeIds.ObjectsFolder.expanded(), false));
      nodes.add(node);
    }

    void change() {
      DateTime now = DateTime.now();
      count++;
      for (UaVariableNode node : nodes) {
        DataValue value =
            new DataValue(new Variant(ushort(count & 0xFFFF)), StatusCode.GOOD, now, null);
        node.setValue(value);
        DataItem item = items.get(node.getNodeId());
        if (item != null) {
          item.setValue(value);
        }
      }
    }

    @Override
    public void onDataItemsCreated(List<DataItem> created) {
      created.forEach(item -> items.put(item.getReadValueId().getNodeId(), item));
    }

    @Override
    public void onDataItemsModified(List<DataItem> modified) {}

    @Override
    public void onDataItemsDeleted(List<DataItem> deleted) {
      deleted.forEach(item -> items.remove(item.getReadValueId().getNodeId()));
    }

    @Override
    public void onMonitoringModeChanged(List<MonitoredItem> changed) {}
  }

  BareOpcUaServer(int port, int size) {
    this.port = port;
    EndpointConfig endpoint =
        EndpointConfig.newBuilder()
            .setBindAddress("127.0.0.1")
            .setHostname("127.0.0.1")
            .setBindPort(port)
            .build();
    server =
        new OpcUaServer(
            OpcUaServerConfig.builder()
                .setEndpoints(Set.of(endpoint))
                .setCertificateManager(
                    new DefaultCertificateManager(new MemoryCertificateQuarantine()))
                .build(),
            profile -> new OpcTcpServerTransport(OpcTcpServerTransportConfig.newBuilder().build()));
    Variables variables = new Variables(server);
    variables.startup();
    IntStream.range(0, size).forEach(i -> variables.add("v" + i));
    server.startup().join();
    clock.scheduleAtFixedRate(
        variables::change, 0, OpcUaLoad.EVERY.toMillis(), TimeUnit.MILLISECONDS);
  }

  String url() {
    return "opc.tcp://127.0.0.1:" + port;
  }

  @Override
  public void close() {
    clock.shutdownNow();
    server.shutdown().join();
  }
}
