package dev.ferrule.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.Settings;
import dev.ferrule.gateway.Gateway;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** 700 meters, or 59,500 readings a second, into the history on disk and on to Mosquitto. */
final class GatewayLoad {
  private static final int DEVICES = 700;
  private static final double TARGET = 50_000;

  private record Progress(double seconds, long stored, long published) {}

  private GatewayLoad() {}

  static void measure(Report report) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory(Folders.repository("benchmarks/target"), "gateway");
    int port = Ports.free();
    Path config =
        Files.writeString(
            folder.resolve("mosquitto.conf"),
            "listener " + port + " 127.0.0.1\nallow_anonymous true\nmax_inflight_messages 0\n");
    try (Meters meters = new Meters(DEVICES);
        Peer broker = Peer.start("/usr/sbin/mosquitto", "-c", config.toString())) {
      broker.awaitLine(" running");
      String yaml =
          "{ devices: "
              + meters.devices(DEVICES)
              + ", http: { port: 0 }, mqtt: { uri: 'mqtt://127.0.0.1:"
              + port
              + "' } }";
      try (Gateway gateway =
          Gateway.start(
              SourceFile.of("gateway", yaml),
              new Settings(folder, System::getenv),
              System.err::println)) {
        TimeUnit.SECONDS.sleep(report.choose(15, 20));
        report.figure("live heap at the start", Processes.liveMegabytes(), "MB");
        Progress before = progress(gateway);
        TimeUnit.SECONDS.sleep(report.choose(15, 60));
        Progress after = progress(gateway);
        double stored = (after.stored - before.stored) / (after.seconds - before.seconds);
        double published = (after.published - before.published) / (after.seconds - before.seconds);
        report.figure("live heap at the end", Processes.liveMegabytes(), "MB");
        report.figure("stored", stored, "readings/s");
        report.figure("acknowledged by the broker", published, "readings/s");
        report.ratio("history/50000", stored / TARGET);
        report.ratio("mqtt/50000", published / TARGET);
      }
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }

  private static Progress progress(Gateway gateway) throws IOException {
    try (InputStream in =
        URI.create(gateway.address().orElseThrow() + "healthz").toURL().openStream()) {
      Value health = Json.parse(new String(in.readAllBytes(), UTF_8));
      long stored = count(health, "history", "stored");
      return new Progress(
          Processes.seconds(),
          stored,
          stored - count(health, "mqtt", "waiting") - count(health, "mqtt", "dropped"));
    }
  }

  private static long count(Value health, String part, String name) {
    return requireNonNull(requireNonNull(health.asStruct().get(part)).asStruct().get(name))
        .asLong();
  }
}
