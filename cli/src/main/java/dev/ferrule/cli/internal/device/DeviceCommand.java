package dev.ferrule.cli.internal.device;

import dev.ferrule.cli.internal.Output;
import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What every command on a device takes: its URI, {@code --format} and {@code --trace}. */
public abstract class DeviceCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "URI",
      description = "The device, as in modbus://HOST?unit=1.")
  private String uri;

  @Mixin protected Output output;

  @Option(names = "--trace", description = "Print each frame, decoded, to standard error.")
  private boolean trace;

  final Setup setup() {
    return new Setup(
        DeviceUri.parse(uri), Network.system(), trace ? new Trace(output::note) : Trace.OFF);
  }

  protected final Device open() {
    return Drivers.open(setup());
  }

  /** The named points, or all. Write-only ones are left out unless named exactly. */
  static List<Point> readable(Device device, List<String> names) {
    List<Point> chosen =
        names.isEmpty() ? device.points() : device.select(names.toArray(String[]::new));
    List<Point> points =
        chosen.stream()
            .filter(point -> point.access().readable() || names.contains(point.name()))
            .toList();
    if (points.isEmpty()) {
      throw new UsageException(
          "There are no points to read. Name some addresses, or give the URI a schema or a tag list.");
    }
    return points;
  }
}
