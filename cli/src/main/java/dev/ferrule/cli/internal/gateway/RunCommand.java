package dev.ferrule.cli.internal.gateway;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Lifetime;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.Gateway;
import dev.ferrule.text.SourceFile;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code ferrule run}. */
@Command(
    description = "Runs a gateway: polls devices into a history, a web page, MQTT and Prometheus.",
    footer = {"", "Example:", "  ferrule run examples/gateway.yaml"})
public final class RunCommand implements Callable<Integer> {
  @Parameters(paramLabel = "GATEWAY.yaml", description = "The gateway's file.")
  private Path file;

  @Mixin private Output output;
  @Mixin private Lifetime lifetime;

  @Override
  public Integer call() {
    Settings settings =
        new Settings(Objects.requireNonNullElse(file.getParent(), Path.of("")), System::getenv);
    lifetime.endOnSignal();
    try (Gateway gateway =
        Gateway.start(SourceFile.read(file), settings, line -> log(output, line))) {
      lifetime.start();
      log(output, "devices: " + gateway.fleet().members().size());
      gateway.address().ifPresent(address -> output.out().println("listening on " + address));
      output.out().flush();
      lifetime.awaitEnd();
    }
    return ExitStatus.OK;
  }

  static void log(Output output, String line) {
    output.note(Json.time(Instant.now().truncatedTo(ChronoUnit.MILLIS)) + " " + line);
  }
}
