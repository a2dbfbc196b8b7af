package dev.ferrule.benchmarks;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.ferrule.benchmarks.FlakyPlant.Kind;
import dev.ferrule.fleet.internal.DeviceState;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.gateway.internal.Gateway;
import dev.ferrule.history.internal.HistoryReader;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Ten minutes of the gateway on a {@link FlakyPlant}, with every output, and reloads. It fails if a
 * wrong value was marked good, a device or an output did not come back, or threads, open files or
 * heap grew.
 */
final class Soak {
  /** Before the faults, so that the start is measured at rest. */
  static final int CALM_SECONDS = 30;

  /** After the faults. Pools keep a thread that has become idle for a minute. */
  private static final int SECONDS_TO_SETTLE = 75;

  private static final int SECONDS_BETWEEN_RELOADS = 5;

  /** It reads the Modbus device through the gateway's own proxy. */
  private static final String SPARE = "spare";

  /** And this one through its OPC UA server. */
  private static final String SUBSCRIBER = "subscriber";

  private static final String SUBSCRIBED = "ns=2;s=MODBUS/hr:400";

  /** Half of a long stall, and well over the timeout. */
  private static final int OLDEST_CLOCK_TENTHS = 20;

  private static final double HEAP_SLACK_MEGABYTES = 2;

  private record Use(List<String> threads, double files, double megabytes) {
    /**
     * Files are counted five times, as a socket may be opening or closing at any one moment. So is
     * the heap: only every fourth collection squeezes out all dead objects.
     */
    static Use now() throws InterruptedException {
      List<Double> files = new ArrayList<>();
      double megabytes = Double.MAX_VALUE;
      while (files.size() < 5) {
        TimeUnit.MILLISECONDS.sleep(500);
        files.add(
            (double)
                ManagementFactory.getPlatformMXBean(UnixOperatingSystemMXBean.class)
                    .getOpenFileDescriptorCount());
        megabytes = Math.min(megabytes, Processes.liveMegabytes());
      }
      return new Use(
          Thread.getAllStackTraces().keySet().stream().map(Thread::getName).sorted().toList(),
          Report.median(files),
          megabytes);
    }

    void print(String when, Report report) {
      report.figure("threads " + when, threads.size(), "");
      report.figure("open files " + when, files, "");
      report.figure("live heap " + when, megabytes, "MB");
    }
  }

  private Soak() {}

  static void run(Report report) throws Exception {
    // The scraper's own connections would count among the open files.
    System.setProperty("http.keepAlive", "false");
    int seconds = report.choose(10, 600);
    double start = Processes.seconds();
    try (Site site = new Site();
        SoakOutputs outputs = new SoakOutputs(site);
        Peer plant = Processes.start(FlakyPlant.class, CALM_SECONDS + seconds)) {
      String devices =
          Stream.of(Kind.values())
              .map(kind -> device(kind, plant.awaitLine("://")))
              .collect(Collectors.joining(","));
      Use before;
      Use after;
      try (Gateway gateway = site.start("[" + devices + "]", outputs.sections(0))) {
        visitUntil(start + CALM_SECONDS - 12, gateway);
        // Twice before the first count, so that what a reload loads for good is in it.
        reload(gateway, site, devices, outputs, 1);
        visitUntil(start + CALM_SECONDS - 10, gateway);
        reload(gateway, site, devices, outputs, 0);
        visitUntil(start + CALM_SECONDS - 4, gateway);
        before = Use.now();
        for (int round = 1; round <= seconds / SECONDS_BETWEEN_RELOADS; round++) {
          visitUntil(start + CALM_SECONDS + round * SECONDS_BETWEEN_RELOADS, gateway);
          reload(gateway, site, devices, outputs, round % 2);
        }
        visitUntil(start + CALM_SECONDS + seconds + SECONDS_TO_SETTLE, gateway);
        after = Use.now();
        for (FleetDevice device : gateway.fleet().devices()) {
          Report.check(device.state() == DeviceState.OK, device.name() + " did not come back");
        }
        outputs.check(gateway, report);
      }
      before.print("before", report);
      after.print("after", report);
      checkHistory(site.history(), report);
      Report.check(
          after.threads.size() <= before.threads.size(),
          "Threads leak: " + before.threads + " became " + after.threads);
      Report.check(after.files <= before.files, "Files leak");
      Report.check(after.megabytes <= before.megabytes + HEAP_SLACK_MEGABYTES, "The heap grew");
    }
  }

  /** Version 1 has two more devices, and other settings for the outputs, which restart for that. */
  private static void reload(
      Gateway gateway, Site site, String devices, SoakOutputs outputs, int version) {
    String spare =
        ", { name: %s, uri: '%s', points: ['hr:200'] }, { name: %s, uri: '%s', points: ['%s'] }"
            .formatted(SPARE, outputs.proxyUri(), SUBSCRIBER, outputs.opcUaUri(), SUBSCRIBED);
    site.writeFile("[" + devices + (version == 1 ? spare : "") + "]", outputs.sections(version));
    Report.check(gateway.reload().failures().isEmpty(), "A reload failed");
  }

  private static String device(Kind kind, String uri) {
    return "{ name: %s, uri: '%s', every: 100ms, points: ['%s', '%s', '%s'] }"
        .formatted(kind, uri, kind.clock, kind.first, kind.second);
  }

  /** Scrapes the gateway once a second. */
  private static void visitUntil(double end, Gateway gateway)
      throws IOException, InterruptedException {
    while (Processes.seconds() < end) {
      Report.check(Site.get(gateway, "metrics").contains("ferrule_"), "No metrics");
      TimeUnit.SECONDS.sleep(1);
    }
  }

  private static void checkHistory(Path folder, Report report) throws IOException {
    Map<String, Integer> counts = new TreeMap<>();
    try (HistoryReader history = HistoryReader.open(folder)) {
      for (Map.Entry<String, List<String>> device : history.points().entrySet()) {
        if (device.getKey().equals("alarms")) {
          continue;
        }
        Kind kind =
            Set.of(SPARE, SUBSCRIBER).contains(device.getKey())
                ? Kind.MODBUS
                : Kind.valueOf(device.getKey());
        for (String point : device.getValue()) {
          history.read(
              device.getKey(),
              point,
              Instant.MIN,
              Instant.MAX,
              reading -> {
                boolean wrong =
                    reading.isGood()
                        && !isRight(
                            kind, point, reading.time().toEpochMilli(), reading.value().asDouble());
                counts.merge(
                    device.getKey() + " " + (wrong ? "WRONG" : reading.quality()), 1, Integer::sum);
              });
        }
      }
    }
    counts.forEach((name, count) -> report.figure(name, count, "readings"));
    Report.check(
        counts.containsKey(SPARE + " good") && counts.containsKey(SUBSCRIBER + " good"),
        "A server gave nothing");
    Report.check(
        counts.keySet().stream().noneMatch(name -> name.endsWith("WRONG")),
        "A wrong value was marked good");
  }

  private static boolean isRight(Kind kind, String point, long epochMillis, double value) {
    if (!point.equals(kind.clock)) {
      return value == (point.equals(kind.first) ? FlakyPlant.FIRST : FlakyPlant.SECOND);
    }
    return Math.floorMod(FlakyPlant.clockAt(epochMillis) - (long) value, FlakyPlant.CLOCK_WRAP)
        <= OLDEST_CLOCK_TENTHS;
  }
}
