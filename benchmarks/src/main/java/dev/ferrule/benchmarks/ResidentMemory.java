package dev.ferrule.benchmarks;

import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** The installed gateway with no options, on 20 meters and on 200, as the kernel sees it. */
final class ResidentMemory {
  private static final int METERS = 20;
  private static final double TARGET_MEGABYTES = 150;
  private static final int SAMPLES = 6;

  private ResidentMemory() {}

  static void measure(Report report) throws IOException, InterruptedException {
    // A full run sees the journal compacted three times.
    int seconds = report.choose(60, 1920);
    try (Meters meters = new Meters(10 * METERS);
        Scratch folder = new Scratch()) {
      Installation installed = new Installation(folder.path());
      try (Peer usual = start(installed, folder.path().resolve("usual"), meters.devices(METERS));
          Peer large =
              start(installed, folder.path().resolve("large"), meters.devices(10 * METERS))) {
        for (int sample = 1; sample <= SAMPLES; sample++) {
          TimeUnit.SECONDS.sleep(seconds / SAMPLES);
          String when = " after " + sample * seconds / SAMPLES + " s";
          report.figure("20 meters" + when, megabytes(usual, "VmRSS"), "MB");
          report.figure("200 meters" + when, megabytes(large, "VmRSS"), "MB");
        }
        double peak = megabytes(usual, "VmHWM");
        report.figure("20 meters at most", peak, "MB");
        report.ratio("resident/150MB", TARGET_MEGABYTES / peak);
        report.growth("memory", peak, megabytes(large, "VmHWM"));
        Report.check(!usual.output().contains("WARN"), "The gateway says: " + usual.output());
      }
    }
  }

  private static Peer start(Installation installed, Path site, String devices) throws IOException {
    Path file =
        Files.writeString(
            Files.createDirectory(site).resolve("gateway.yaml"),
            "{ devices: " + devices + ", data: data, http: { port: 0 } }");
    Peer gateway = Peer.start(installed.ferrule("run", file.toString()));
    gateway.awaitLine("http://");
    return gateway;
  }

  private static double megabytes(Peer process, String key) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
        .filter(line -> line.startsWith(key + ":"))
        .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
        .findFirst()
        .orElseThrow();
  }
}
