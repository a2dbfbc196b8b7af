package dev.ferrule.cli.internal.gateway;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.cli.internal.RunDuration;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.fleet.internal.DeviceState;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.Gateway;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ferrule demo}. */
@Command(
    description = "Runs a gateway on six simulated devices, one for each protocol.",
    footer = {"", "Example:", "  ferrule demo --for 5m"})
public final class DemoCommand implements Callable<Integer> {
  private static final int OPC_UA_PORT = 4840;
  private static final Duration LONGEST_START = Duration.ofSeconds(10);

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The web page's port. Default: 8080; another if it is busy.")
  private int port = 8080;

  @Mixin private GatewayLog logging;
  @Mixin private Output output;
  @Mixin private RunDuration runDuration;

  @Override
  public Integer call() throws IOException {
    if (port < 0 || port > 0xFFFF) {
      throw new UsageException("--port takes a number up to 65535.");
    }
    Logger log = logging.open();
    runDuration.endOnSignal();
    try (DemoPlant plant = DemoPlant.start()) {
      // Chosen only now, or one of the simulators might take the same free port.
      int opcUaPort = freePort(port == 0 ? 0 : OPC_UA_PORT, "the OPC UA server");
      try (Gateway gateway = startGateway(plant, opcUaPort, log)) {
        awaitFirstReadings(gateway.fleet());
        printReadings(gateway.fleet());
        printNextSteps(gateway, plant, "opc.tcp://127.0.0.1:" + opcUaPort);
        runDuration.start();
        runDuration.awaitEnd();
      }
    }
    return ExitStatus.OK;
  }

  private Gateway startGateway(DemoPlant plant, int opcUaPort, Logger log) throws IOException {
    Map<String, String> variables = new HashMap<>(plant.uris());
    variables.put("PORT", String.valueOf(port == 0 ? 0 : freePort(port, "the page")));
    variables.put("OPC_UA_PORT", String.valueOf(opcUaPort));
    SourceFile file = SourceFile.decode("demo.yaml", DemoPlant.resource("demo.yaml"));
    return Gateway.open(
            () -> file, new Settings(Path.of(""), variables::get), Network.system(), log)
        .start();
  }

  private int freePort(int wanted, String user) throws IOException {
    try (ServerSocket probe = new ServerSocket(wanted, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    } catch (IOException e) {
      if (wanted == 0) {
        throw e;
      }
      output.note("Port " + wanted + " is busy, so " + user + " takes another.");
      return freePort(0, user);
    }
  }

  private void awaitFirstReadings(Fleet fleet) {
    long deadline = System.nanoTime() + LONGEST_START.toNanos();
    while (!fleet.devices().stream().allMatch(DemoCommand::isRead)
        && System.nanoTime() < deadline
        && !runDuration.endsWithin(Duration.ofMillis(20))) {
      // All devices usually have readings after one or two rounds.
    }
  }

  private static boolean isRead(FleetDevice device) {
    return device.state() == DeviceState.OK && device.readings().size() == device.points().size();
  }

  private void printReadings(Fleet fleet) {
    Rows rows = output.rows("device", "protocol", "point", "value", "unit", "quality");
    for (FleetDevice device : fleet.devices()) {
      for (Reading reading : device.readings()) {
        Point point = reading.point();
        String protocol =
            device.plan().map(plan -> plan.config().uri().scheme()).orElse("computed");
        rows.add(
            device.name(),
            protocol,
            point.name(),
            reading.isGood() ? reading.value() : null,
            point.unit(),
            reading.quality().toString());
      }
    }
    rows.flush();
  }

  private void printNextSteps(Gateway gateway, DemoPlant plant, String opcUa) {
    Map<String, String> uris = plant.uris();
    String steps =
        """

        The page is at %s
        The OPC UA server is at %s

        In a second terminal, try:
          ./ferrule write '%s' 'limits/Export power=3.5' --verify
          ./ferrule watch '%s' Temperature
          ./ferrule call '%s' identify
          ./ferrule browse '%s'
          ./ferrule read '%s' 'Bat/*'
          ./ferrule read '%s' '/osc/*'
          ./ferrule read %s 'meter/grid/*' 'site/*'

        Ctrl-C ends the demo."""
            .formatted(
                gateway.address().orElseThrow(),
                opcUa,
                uris.get("METER"),
                uris.get("OVEN"),
                uris.get("TANK"),
                uris.get("TANK"),
                uris.get("BATTERY"),
                uris.get("RIG"),
                opcUa);
    PrintWriter stream = output.format() == Output.Format.TABLE ? output.out() : output.err();
    stream.println(steps.replace("./ferrule ", command() + " "));
    stream.flush();
  }

  /** An installed launcher tells how it was called. */
  private static String command() {
    String path = System.getProperty("ferrule.command", "./ferrule");
    return path.matches("[\\w./-]+") ? path : "'" + path.replace("'", "'\\''") + "'";
  }
}
