package dev.ferrule.fuzz;

import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.util.List;
import java.util.function.Function;

/** A client and a simulator on a virtual network, so that no fuzzed URI reaches a real one. */
final class Bench {
  private Bench() {}

  /** Whether a simulator of {@code uri} starts, and {@code action} holds for its client. */
  static boolean with(String uri, Function<Device, Boolean> action) {
    VirtualNetwork network = new VirtualNetwork();
    return Checks.unlessRefused(
            () -> {
              Simulator simulator = Drivers.simulate(Setup.of(uri, network));
              try (simulator;
                  Device device = Drivers.open(Setup.of(uri, network))) {
                return action.apply(device);
              }
            })
        .orElse(false);
  }

  static boolean readsAll(String uri) {
    return with(uri, device -> Checks.succeeds(() -> read(device, device.points())));
  }

  /** Reads, and demands one well-formed reading for each point. */
  static List<Reading> read(Device device, List<Point> points) {
    List<Reading> readings = device.read(points);
    Checks.requireEqual(
        "The points read",
        points.stream().map(Point::name).toList(),
        readings.stream().map(reading -> reading.point().name()).toList());
    readings.forEach(Bench::check);
    return readings;
  }

  static void check(Reading reading) {
    if (!reading.isGood() && !Checks.isPlain(reading.reason())) {
      throw new AssertionError("A reading shows a Java exception: " + reading);
    }
  }
}
