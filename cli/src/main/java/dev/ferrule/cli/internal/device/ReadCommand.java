package dev.ferrule.cli.internal.device;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.core.Device;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.spi.Session;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ferrule read}. */
@Command(
    description = "Reads points once.",
    footer = {
      "",
      "Examples:",
      "  ferrule read 'modbus://meter.local?schema=meter.yaml' 'grid/*'",
      "  ferrule read modbus://meter.local hr:10 'int16(hr:11)/10'"
    })
public final class ReadCommand extends DeviceCommand {
  @Parameters(
      index = "1..*",
      paramLabel = "POINT",
      description = "A name, address, expression or glob. Default: all points.")
  private List<String> names = List.of();

  @Option(
      names = "--guess",
      description = "Show Modbus registers as each type, in each word and byte order.")
  private boolean guess;

  @Override
  public Integer call() {
    try (Device device = open()) {
      return guess ? guess(device) : print(device.read(readable(device, names)));
    }
  }

  private int print(List<Reading> readings) {
    if (output.format() == Output.Format.TABLE && ReadingPrinter.allUnreachable(readings)) {
      throw new DeviceException(Quality.UNREACHABLE, readings.get(0).reason());
    }
    ReadingPrinter printer = new ReadingPrinter(output, false);
    printer.print(readings, readings);
    return printer.lastStatus();
  }

  private int guess(Device device) {
    if (names.isEmpty()) {
      throw new UsageException("--guess needs a register to start from, as in --guess hr:10.");
    }
    Session session = ((SessionDevice) device).session();
    List<Point> guesses =
        names.stream().flatMap(name -> session.interpretations(name).stream()).toList();
    List<Reading> readings = device.read(guesses);
    if (!readings.get(0).isGood()) {
      return print(readings.subList(0, 1));
    }
    Rows rows = output.rows("order", "value", "point");
    for (int i = 0; i < guesses.size(); i++) {
      // Wider types may run past the device's last register, which is no failure of a guess.
      if (readings.get(i).isGood()) {
        rows.add(guesses.get(i).description(), readings.get(i).value(), guesses.get(i).name());
      }
    }
    rows.flush();
    return ExitStatus.OK;
  }
}
