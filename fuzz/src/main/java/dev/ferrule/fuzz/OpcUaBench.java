package dev.ferrule.fuzz;

import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Our OPC UA client and a server on a virtual network. The simulator would need real sockets. */
final class OpcUaBench implements AutoCloseable {
  private final VirtualNetwork network = new VirtualNetwork();
  private final OpcUaServices services = new OpcUaServices();
  final Device device;

  OpcUaBench(OpcUaConnection.Tampering tampering) {
    network.listen(
        Protocol.ENDPOINT,
        network.loop(),
        2,
        connection -> new OpcUaConnection(connection, services, tampering));
    // With security, the client would make a certificate and save it.
    device = Drivers.open(Setup.of("opc.tcp://device:1?security=none&retries=1", network));
  }

  /** Whether a write or a call succeeds. In any case it may reach the server only once. */
  boolean sendsOnce(Runnable change) {
    int before = services.changes();
    boolean succeeded = Checks.succeeds(change);
    int sent = services.changes() - before;
    if (sent > 1 || (succeeded && sent == 0)) {
      throw new AssertionError("A write or call was sent " + sent + " times");
    }
    return succeeded;
  }

  /** Whether good readings of all the points arrive. */
  boolean watch(List<Point> points) {
    List<Reading> heard = new ArrayList<>();
    Subscription watch = device.watch(points, Duration.ofMillis(100), heard::addAll);
    try (watch) {
      network.loop().advance(Duration.ofMillis(300));
    }
    heard.forEach(Bench::check);
    return heard.stream().filter(Reading::isGood).count() == points.size();
  }

  @Override
  public void close() {
    device.close();
  }
}
