package dev.ferrule.cli.internal.gateway;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Progress;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.cli.internal.RunDuration;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.FleetPlan;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.Gateway;
import dev.ferrule.gateway.internal.GatewayPlan;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ferrule run}. */
@Command(
    description = "Runs a gateway: polls devices into a history, a web page, MQTT and Prometheus.",
    footer = {
      "",
      "SIGHUP reads the file again.",
      "",
      "Examples:",
      "  ferrule run examples/gateway.yaml",
      "  ferrule run examples/gateway.yaml --check"
    })
public final class RunCommand implements Callable<Integer> {
  @Parameters(paramLabel = "GATEWAY.yaml", description = "The gateway's file.")
  private Path file;

  @Option(
      names = "--check",
      description = "Only check the file and all that it names. Nothing is contacted or locked.")
  private boolean check;

  @Option(
      names = "--trace",
      paramLabel = "DEVICE",
      description = "Print this device's frames to standard error. May be repeated, or be a glob.")
  private List<String> traced = new ArrayList<>();

  @Mixin private GatewayLog logging;
  @Mixin private Output output;
  @Mixin private RunDuration runDuration;

  @Override
  public Integer call() {
    Logger log = logging.open();
    Settings settings =
        new Settings(Objects.requireNonNullElse(file.getParent(), Path.of("")), System::getenv);
    if (check) {
      printSummary(GatewayPlan.check(SourceFile.read(file), settings));
      return ExitStatus.OK;
    }
    runDuration.endOnSignal();
    // A SIGHUP during the start must not end the process, so its reload waits for the gateway.
    CompletableFuture<Gateway> started = new CompletableFuture<>();
    boolean hearsHangUps =
        runDuration.onHangUp(() -> started.thenAccept(gateway -> reload(gateway, log)));
    try (Gateway gateway =
        Gateway.open(() -> SourceFile.read(file), settings, Network.system(), log)) {
      FrameTracer.attach(gateway.fleet(), traced, output::note);
      gateway.start();
      runDuration.start();
      log.info(
          "devices: {}", gateway.fleet().devices().stream().filter(FleetDevice::hasLink).count());
      if (!hearsHangUps) {
        log.info("SIGHUP cannot reach this process, as under nohup. Reload by POST /api/reload.");
      }
      gateway.address().ifPresent(address -> output.out().println("listening on " + address));
      output.out().flush();
      started.complete(gateway);
      long toMigrate = toMigrate(gateway);
      Progress progress = output.progress(() -> migration(toMigrate(gateway), toMigrate));
      try (progress) {
        runDuration.awaitEnd();
      }
    }
    return ExitStatus.OK;
  }

  private static long toMigrate(Gateway gateway) {
    return gateway.history().status().extent().toMigrate();
  }

  private static String migration(long left, long total) {
    return left == 0
        ? ""
        : Progress.bar(total - left, total) + " migrating, " + left + " readings to go";
  }

  private void printSummary(GatewayPlan plan) {
    FleetPlan fleet = plan.fleet();
    int alarms = fleet.alarms().size();
    Rows rows = output.rows("file", "devices", "computed", "alarms", "outputs");
    rows.add(
        file.toString(),
        fleet.devices().size(),
        fleet.rules().size() - alarms,
        alarms,
        plan.outputs().size());
    rows.flush();
  }

  private static void reload(Gateway gateway, Logger log) {
    try {
      gateway.reload();
    } catch (InvalidFileException e) {
      // The gateway has logged the mistakes, and goes on as it was.
    } catch (RuntimeException e) {
      log.error("The reload failed.", e);
    }
  }
}
