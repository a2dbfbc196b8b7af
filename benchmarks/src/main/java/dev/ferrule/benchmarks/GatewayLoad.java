package dev.ferrule.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.gateway.internal.Gateway;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/** 700 meters, or 59,500 readings a second, into the history on disk and on to Mosquitto. */
final class GatewayLoad {
  private static final int DEVICES = 700;
  private static final double TARGET = 50_000;

  private record Progress(double seconds, long stored, long published) {}

  private GatewayLoad() {}

  static void measure(Report report) throws IOException, InterruptedException {
    try (Site site = new Site();
        Meters meters = new Meters(DEVICES);
        Gateway gateway = site.start(meters.devices(DEVICES))) {
      TimeUnit.SECONDS.sleep(report.choose(20, 30));
      report.figure("live heap at the start", Processes.liveMegabytes(), "MB");
      Progress before = progress(gateway);
      double cpuBefore = Processes.cpuSeconds();
      TimeUnit.SECONDS.sleep(report.choose(15, 120));
      Progress after = progress(gateway);
      double seconds = after.seconds - before.seconds;
      double stored = (after.stored - before.stored) / seconds;
      double published = (after.published - before.published) / seconds;
      report.figure("processor", (Processes.cpuSeconds() - cpuBefore) / seconds, "cores");
      report.figure("live heap at the end", Processes.liveMegabytes(), "MB");
      report.figure("stored", stored, "readings/s");
      report.figure("acknowledged by the broker", published, "readings/s");
      report.ratio("history/50000", stored / TARGET);
      report.ratio("mqtt/50000", published / TARGET);
    }
  }

  private static Progress progress(Gateway gateway) throws IOException {
    Value health = Json.parse(Site.get(gateway, "healthz"));
    long stored = count(health, "history", "stored");
    return new Progress(
        Processes.seconds(),
        stored,
        stored - count(health, "mqtt", "waiting") - count(health, "mqtt", "dropped"));
  }

  private static long count(Value health, String part, String name) {
    return requireNonNull(requireNonNull(health.asStruct().get(part)).asStruct().get(name))
        .asLong();
  }
}
