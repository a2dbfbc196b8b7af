package dev.ferrule.cli.internal.schema;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.device.DeviceCommand;
import dev.ferrule.core.Device;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.modbus.internal.client.SchemaSession;
import dev.ferrule.schema.internal.recording.Recording;
import dev.ferrule.text.internal.Texts;
import picocli.CommandLine.Command;

@Command(
    name = "record",
    description = "Prints a device's schema with a test made from its registers and values.",
    footer = {
      "",
      "Example:",
      "  ferrule schema record 'modbus://inverter.local?schema=sunspec' > inverter.yaml"
    })
final class RecordCommand extends DeviceCommand {
  @Override
  public Integer call() {
    try (Device device = open()) {
      if (!(device instanceof SessionDevice opened
          && opened.session() instanceof SchemaSession session)) {
        throw new UsageException("Only a Modbus device has a schema. Give a modbus:// URI.");
      }
      Recording recording = Futures.join(opened.submit(session::record));
      recording.notes().stream().map(Texts::printable).forEach(output::note);
      output.out().print(recording.yaml());
      output.out().flush();
      return ExitStatus.OK;
    }
  }
}
