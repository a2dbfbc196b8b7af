package dev.ferrule.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.gateway.internal.Gateway;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/** Meters with 85 values each, into the history on disk and on to each kind of output. */
final class GatewayLoad {
  /** 255,000 readings a second. */
  private static final int DEVICES = 3000;

  private static final int MOST_DEVICES = 5000;
  private static final int FEW_DEVICES = 20;
  private static final double TARGET = 250_000;
  private static final double TARGET_OF_THE_HISTORY = 425_000;

  private record Progress(double seconds, long stored, long dropped, long sent, long waiting) {}

  private record Rates(double stored, double sent, long waiting, Cost cost) {}

  private GatewayLoad() {}

  static void measure(Report report) throws IOException, InterruptedException {
    try (Meters meters = new Meters(DEVICES)) {
      messageForEachReading(meters, report);

      Rates many = messageForEachPoll(meters, DEVICES, report.choose(25, 40), report);
      report.ratio("mqtt-device/250000", many.sent / TARGET);
      report.growth(messageForEachPoll(meters, DEVICES / 10, 5, report).cost, many.cost);
      report.ratio(
          "influx/250000",
          influx(meters.devices(DEVICES), DEVICES, report.choose(40, 60), report) / TARGET);
      String fast = meters.devices(DEVICES / 4, "250ms");
      report.ratio("influx.fewer-series/250000", influx(fast, DEVICES / 4, 20, report) / TARGET);
    }
  }

  /** The warm-up is for the server, which takes long over the first line of each series. */
  private static double influx(String devices, int count, int warmUp, Report report)
      throws IOException, InterruptedException {
    int port = Ports.free();
    String influx = "influx: { url: 'http://127.0.0.1:%s', org: o, bucket: b }".formatted(port);
    try (Site site = new Site();
        Peer server = site.startVictoriaMetrics(port);
        Gateway gateway = site.start(devices, influx)) {
      TimeUnit.SECONDS.sleep(warmUp);
      Rates rates =
          watch(gateway, "influx", "influx, " + count + " devices", report.choose(15, 60), report);
      Report.check(!server.output().contains("cannot parse"), "VictoriaMetrics skipped lines.");
      return rates.sent;
    }
  }

  /** The largest fleet, with the history and no output. */
  static void storeOnly(Report report) throws IOException, InterruptedException {
    try (Meters meters = new Meters(MOST_DEVICES);
        Site site = new Site();
        Gateway gateway = site.start(meters.devices(MOST_DEVICES), "")) {
      TimeUnit.SECONDS.sleep(report.choose(35, 60));
      Rates rates = watch(gateway, "", "history", report.choose(15, 240), report);
      report.ratio("stored/425000", rates.stored / TARGET_OF_THE_HISTORY);
    }
  }

  private static Rates messageForEachPoll(Meters meters, int count, int warmUp, Report report)
      throws IOException, InterruptedException {
    try (Site site = new Site();
        Gateway gateway = site.start(meters.devices(count), site.mqtt("device"))) {
      TimeUnit.SECONDS.sleep(warmUp);
      return watch(gateway, "mqtt", "mqtt, " + count + " devices", report.choose(15, 60), report);
    }
  }

  /**
   * The bare client has the machine to itself, so the gateway sends a backlog, and polls little.
   */
  private static void messageForEachReading(Meters meters, Report report)
      throws IOException, InterruptedException {
    try (Site site = new Site()) {
      int seconds = report.choose(10, 30);
      Rates rates;
      try (Gateway gateway = site.start(meters.devices(DEVICES))) {
        TimeUnit.SECONDS.sleep(report.choose(30, 45));
        site.writeFile(meters.devices(FEW_DEVICES), site.mqtt("point"));
        gateway.reload();
        TimeUnit.SECONDS.sleep(10);
        rates = watch(gateway, "mqtt", "mqtt, point", seconds, report);
        Report.check(rates.waiting > 0, "The backlog ran out before the end.");
      }
      BarePublisher.messagesPerSecond(site.brokerPort(), 5);
      double bare = BarePublisher.messagesPerSecond(site.brokerPort(), seconds);
      report.figure("a bare client: acknowledged", bare, "messages/s");
      report.ratio("mqtt/bare-client", rates.sent / bare);
    }
  }

  private static Rates watch(
      Gateway gateway, String output, String label, int duration, Report report)
      throws IOException, InterruptedException {
    report.figure(label + ": live heap at the start", Processes.liveMegabytes(), "MB");
    Progress before = progress(gateway, output);
    double cpuBefore = Processes.cpuSeconds();
    TimeUnit.SECONDS.sleep(duration);
    Progress after = progress(gateway, output);
    double seconds = after.seconds - before.seconds;
    Rates rates =
        new Rates(
            (after.stored - before.stored) / seconds,
            (after.sent - before.sent) / seconds,
            after.waiting,
            new Cost((Processes.cpuSeconds() - cpuBefore) / seconds, Processes.liveMegabytes()));
    report.figure(label + ": processor", rates.cost.seconds(), "cores");
    report.figure(label + ": live heap at the end", rates.cost.megabytes(), "MB");
    report.figure(label + ": stored", rates.stored, "readings/s");
    report.figure(label + ": not stored since the start", (double) after.dropped, "readings");
    if (!output.isEmpty()) {
      report.figure(label + ": acknowledged", rates.sent, "readings/s");
      report.figure(label + ": waiting at the end", (double) after.waiting, "readings");
    }
    return rates;
  }

  private static Progress progress(Gateway gateway, String output) throws IOException {
    Value health = Json.parse(Site.get(gateway, "healthz"));
    return new Progress(
        Processes.seconds(),
        count(health, "history", "stored"),
        count(health, "history", "dropped"),
        output.isEmpty() ? 0 : count(health, output, "sent"),
        output.isEmpty() ? 0 : count(health, output, "waiting"));
  }

  private static long count(Value health, String part, String name) {
    return requireNonNull(requireNonNull(health.asStruct().get(part)).asStruct().get(name))
        .asLong();
  }
}
