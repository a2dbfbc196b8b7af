package dev.ferrule.cli.internal.device;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code ferrule browse}. */
@Command(
    description = "Lists a device's points with their types, units and access.",
    footer = {"", "Example:", "  ferrule browse 'modbus://meter.local?schema=meter.yaml' 'grid/*'"})
public final class BrowseCommand extends DeviceCommand {
  @Parameters(
      index = "1..*",
      paramLabel = "GLOB",
      description = "* matches within a path segment, ** across them.")
  private List<String> globs = List.of();

  @Override
  public Integer call() {
    try (Device device = open()) {
      List<Point> points =
          globs.isEmpty() ? device.points() : device.select(globs.toArray(String[]::new));
      Rows rows = output.rows("point", "type", "unit", "access", "description");
      for (Point point : points) {
        rows.add(
            point.name(),
            point.type().toString(),
            point.unit(),
            point.access().toString(),
            point.description());
      }
      rows.flush();
      if (points.isEmpty()) {
        output.note(
            "This device lists no points. Read it by address, or give the URI a schema or a tag list.");
      }
      return ExitStatus.OK;
    }
  }
}
