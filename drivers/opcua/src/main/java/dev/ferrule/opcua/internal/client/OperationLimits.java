package dev.ferrule.opcua.internal.client;

import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/** How many operations go in one request: what the server says, or less. */
record OperationLimits(int reads, int browses, int paths, int monitoredItems) {
  static final List<NodeId> NODES =
      List.of(
          NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerRead,
          NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerBrowse,
          NodeIds
              .Server_ServerCapabilities_OperationLimits_MaxNodesPerTranslateBrowsePathsToNodeIds,
          NodeIds.Server_ServerCapabilities_OperationLimits_MaxMonitoredItemsPerCall);

  /** Takes the values of {@link #NODES}. Our own limits keep each request well within a timeout. */
  static OperationLimits of(List<@Nullable Object> stated) {
    return new OperationLimits(
        least(stated.get(0), 1000),
        least(stated.get(1), 250),
        least(stated.get(2), 100),
        least(stated.get(3), 1000));
  }

  private static int least(@Nullable Object stated, int own) {
    return stated instanceof Number limit && limit.longValue() > 0
        ? (int) Math.min(own, limit.longValue())
        : own;
  }
}
