package dev.ferrule.cli.internal.device;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.RunDuration;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.device.Drivers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code ferrule simulate}. */
@Command(
    description = "Serves a simulated device at the URI that a client would open.",
    footer = {"", "Example:", "  ferrule simulate 'modbus://127.0.0.1:5020?schema=meter.yaml'"})
public final class SimulateCommand extends DeviceCommand {
  @Mixin private RunDuration runDuration;

  @Override
  public Integer call() {
    try (Simulator simulator = Drivers.simulate(setup())) {
      runDuration.start();
      output.out().println("listening on " + simulator.uri());
      output.out().flush();

      runDuration.awaitEnd();
      return ExitStatus.OK;
    }
  }
}
