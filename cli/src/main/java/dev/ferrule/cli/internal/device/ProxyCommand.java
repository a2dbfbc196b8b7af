package dev.ferrule.cli.internal.device;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.RunDuration;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.modbus.internal.proxy.ModbusProxy;
import java.time.Duration;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ferrule proxy}. */
@Command(
    description = "Lets several programs share a Modbus device or a serial line.",
    footer = {
      "",
      "Example:",
      "  ferrule proxy modbus://inverter.local --listen modbus://127.0.0.1:5502 --max-age 500ms"
    })
public final class ProxyCommand extends DeviceCommand {
  @Option(
      names = "--listen",
      paramLabel = "URI",
      description = "What the programs connect to; modbus://127.0.0.1:5502 by default.")
  private String listen = "modbus://127.0.0.1:5502";

  @Option(names = "--writes", description = "Pass writes on. Without this they are refused.")
  private boolean writes;

  @Option(
      names = "--max-age",
      paramLabel = "TIME",
      description = "Answer a read from a reply to the same one that is no older than this.")
  private Duration maxAge = Duration.ZERO;

  @Mixin private RunDuration runDuration;

  @Override
  public Integer call() {
    try (ModbusProxy proxy =
        new ModbusProxy(
            setup(),
            Setup.of(listen),
            new ModbusProxy.Rules(writes, maxAge),
            LoggerFactory.getLogger("proxy"))) {
      runDuration.start();
      output.out().println("listening on " + proxy.uri());
      output.out().flush();
      runDuration.awaitEnd();
      return ExitStatus.OK;
    }
  }
}
