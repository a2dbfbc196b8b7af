package dev.ferrule.opcua.internal.server;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;

/** What Milo leaves unlimited, or allows more of than a small heap bears. */
final class ServerLimits implements OpcUaServerConfigLimits {
  /** A heap of 256 MB holds 100,000 points with an item each. */
  private static final long MONITORED_ITEMS =
      Math.min(2_000_000, Runtime.getRuntime().maxMemory() / 2000);

  @Override
  public UInteger getMaxMonitoredItems() {
    return uint(MONITORED_ITEMS);
  }

  @Override
  public UInteger getMaxSubscriptions() {
    return uint(2000);
  }

  @Override
  public UInteger getMaxSubscriptionsPerSession() {
    return uint(200);
  }

  @Override
  public UShort getMaxBrowseContinuationPoints() {
    return ushort(16);
  }

  @Override
  public UInteger getMaxNodesPerWrite() {
    return uint(WriteRequests.MAX_VALUES);
  }
}
