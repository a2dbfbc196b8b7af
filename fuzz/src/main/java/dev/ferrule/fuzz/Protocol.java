package dev.ferrule.fuzz;

import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * One way to talk to a device, and a session that uses most of it.
 *
 * @param uri with {@link #ENDPOINT} for its host and port
 * @param points to read and watch; the first is also written
 * @param deviceFile an example in this repository, if the simulator takes one
 * @param seal mends the checksum of a changed frame
 */
record Protocol(
    String uri, List<String> points, Optional<String> deviceFile, UnaryOperator<byte[]> seal) {
  static final Endpoint ENDPOINT = new Endpoint.Tcp("device", 1);

  Protocol(String uri, String... points) {
    this(uri, List.of(points), Optional.empty(), frame -> frame);
  }

  Protocol withDeviceFile(String path) {
    return new Protocol(uri, points, Optional.of(path), seal);
  }

  Protocol sealedBy(UnaryOperator<byte[]> mender) {
    return new Protocol(uri, points, deviceFile, mender);
  }

  /**
   * Reads, writes, calls and watches whatever listens; true if the first point could be written.
   */
  boolean converse(Network network, Consumer<Duration> wait) {
    try (Device device = Drivers.open(Setup.of(uri, network))) {
      List<Point> selected =
          Checks.unlessRefused(() -> device.select(points.toArray(String[]::new)))
              .orElse(List.of());
      if (selected.isEmpty()) {
        return false;
      }
      Reading first = Bench.read(device, selected).get(0);
      boolean written =
          first.isGood()
              && Checks.succeeds(() -> device.write(first.point().name(), first.value()));
      Checks.succeeds(() -> device.call("identify"));
      Subscription watch =
          device.watch(
              selected, Duration.ofMillis(100), readings -> readings.forEach(Bench::check));
      try (watch) {
        wait.accept(Duration.ofMillis(120));
      }
      return written;
    }
  }

  /** What passes between our client and our simulator in that session. */
  Recording recording() {
    VirtualNetwork network = new VirtualNetwork();
    Recording recording = new Recording(network);
    Simulator simulator = Drivers.simulate(Setup.of(uri, recording));
    try (simulator) {
      converse(recording, network.loop()::advance);
    }
    return recording;
  }
}
