package dev.ferrule.cli.device;

import dev.ferrule.cli.Lifetime;
import dev.ferrule.cli.Output;
import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ferrule demo}. */
@Command(
    description = "Serves an example meter on this machine, and reads it by name.",
    footer = {"", "Example:", "  ferrule demo --for 5m"})
public final class DemoCommand implements Callable<Integer> {
  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port to serve on. Default: any free one.")
  private int port;

  @Mixin private Output output;
  @Mixin private Lifetime lifetime;

  @Override
  public Integer call() {
    try (Simulator meter =
            Ferrule.simulate("modbus://127.0.0.1:" + port + "?schema=builtin:meter");
        Device device = Ferrule.open(meter.uri() + "&timeout=10s")) {
      lifetime.start();
      output.note("Reading a simulated meter at " + meter.uri() + "\n");
      List<Reading> readings = device.read(device.points());
      ReadingPrinter printer = new ReadingPrinter(output, false);
      printer.print(readings, readings);
      output.note(
          "\n" + readings.size() + " values in " + device.statistics().requests() + " requests.");
      if (lifetime.isLimited()) {
        output.note("In another terminal, try:");
        output.note("  ./ferrule write '" + meter.uri() + "' 'limits/Export power=3.5' --verify");
        output.note("  ./ferrule watch '" + meter.uri() + "' 'limits/*' --changes");
        lifetime.awaitEnd();
      } else {
        output.note("To keep the meter running and write to it: ./ferrule demo --for 5m");
      }
      return printer.lastStatus();
    }
  }
}
