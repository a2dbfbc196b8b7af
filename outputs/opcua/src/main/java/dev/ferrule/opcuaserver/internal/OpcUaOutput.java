package dev.ferrule.opcuaserver.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.FleetListener;
import dev.ferrule.opcua.internal.server.PointServer;
import dev.ferrule.opcua.internal.server.ServerSettings;
import dev.ferrule.output.internal.Output;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.OutputStatus;
import java.time.Duration;
import java.util.List;

/** Keeps an OPC UA server in step with the fleet. */
final class OpcUaOutput implements Output, FleetListener {
  private static final Duration BETWEEN_CHECKS = Duration.ofSeconds(1);

  private final PointServer server;
  private final OutputHost host;
  private long droppedBefore;
  private volatile boolean closed;

  private OpcUaOutput(PointServer server, OutputHost host) {
    this.server = server;
    this.host = host;
  }

  static Output start(ServerSettings settings, OutputHost host) {
    PointServer server = new PointServer(settings, host.log());
    OpcUaOutput output = new OpcUaOutput(server, host);
    host.listenLive(output);
    host.fleet().devices().forEach(output::show);
    server.listen();
    host.log().info("serves the points at {}.", server.url());
    settings.credentials().ifPresent(own -> host.log().info("has the certificate {}.", own));
    output.checkLater();
    return output;
  }

  @Override
  public void readings(String device, List<Reading> readings) {
    server.publish(device, readings);
  }

  @Override
  public void added(FleetDevice device) {
    show(device);
  }

  @Override
  public void removed(FleetDevice device) {
    show(device);
  }

  @Override
  public void pointsChanged(FleetDevice device) {
    show(device);
  }

  @Override
  public OutputStatus status() {
    return new OutputStatus(true, "", server.published(), 0, 0);
  }

  @Override
  public void close() {
    closed = true;
    server.close();
  }

  /** Events are queued and may be out of date, so this shows whichever device has that name now. */
  private synchronized void show(FleetDevice changed) {
    FleetDevice now = host.fleet().device(changed.name()).orElse(null);
    if (now == null) {
      server.remove(changed.name());
    } else {
      server.put(new DeviceSource(now, host));
    }
  }

  private void checkLater() {
    host.loop().schedule(BETWEEN_CHECKS.toNanos(), () -> host.loop().offload(this::makeUpForDrops));
  }

  /**
   * A subscriber takes silence for "unchanged", so a reading that was dropped must not stay lost.
   */
  private void makeUpForDrops() {
    if (!closed) {
      long dropped = host.statusOf(this).dropped();
      if (dropped != droppedBefore) {
        droppedBefore = dropped;
        host.fleet().devices().forEach(this::show);
      }
      checkLater();
    }
  }
}
