package dev.ferrule.benchmarks;

import dev.ferrule.core.internal.virtual.VirtualLoop;
import dev.ferrule.history.internal.Extent;
import dev.ferrule.history.internal.History;
import dev.ferrule.history.internal.HistoryConfig;
import dev.ferrule.history.internal.HistoryReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.helpers.NOPLogger;

/** The history alone, with its default limits, on one thread and in virtual time. */
final class HistoryLoad {
  private static final int READINGS_A_SECOND = MeterSeries.METERS * MeterSeries.POINTS;
  private static final int DAY = 86_400;

  private static final int SECONDS_BETWEEN_WEIGHINGS = 523;

  private HistoryLoad() {}

  static void compare(Report report) throws IOException, InterruptedException {
    try (Scratch scratch = new Scratch()) {
      Path folder = scratch.path();
      int seconds = report.choose(1800, 7200);
      double readings = (double) seconds * READINGS_A_SECOND;
      Cost usual = store(folder.resolve("ours"), MeterSeries.METERS, seconds, report);
      double ours = bytesIn(folder.resolve("ours")) / readings;
      report.figure("size of a reading", ours, "bytes");
      VictoriaMetrics.store(folder.resolve("theirs"), seconds);
      // Its readings alone: the index and the caches are left out.
      double theirs = bytesIn(folder.resolve("theirs/data")) / readings;
      report.figure("size of a reading, VictoriaMetrics", theirs, "bytes");
      report.ratio("size/victoriametrics", theirs / ours);
      Cost tenfold = store(folder.resolve("large"), 10 * MeterSeries.METERS, seconds, report);
      report.figure(
          "size of a reading, 200 meters",
          bytesIn(folder.resolve("large")) / (10 * readings),
          "bytes");
      report.growth(usual, tenfold);
    }
  }

  /** Overfills the default size: with over a year of sparse readings, then days of every second. */
  static void fill(Report report) throws IOException {
    VirtualLoop loop = new VirtualLoop();
    Instant end = loop.now();
    try (Scratch folder = new Scratch();
        History history = open(folder.path(), loop)) {
      MeterSeries site = new MeterSeries();
      int dense = report.choose(DAY / 24, 4 * DAY);
      for (int left = report.choose(20, 380) * DAY, polls = 0; left > 0; polls++) {
        int step = left <= dense ? 1 : left <= 45 * DAY ? 300 : 900;
        for (int meter = 0; meter < MeterSeries.METERS; meter++) {
          history.add(MeterSeries.device(meter), site.poll(meter, end.minusSeconds(left), step));
        }
        left -= step;
        if (polls % 20 == 0 || left <= 0) {
          history.flush();
        }
      }
      Report.check(history.status().dropped() == 0, "Readings were dropped");
      Extent extent = history.extent();
      report.figure("all files", extent.bytes() / 1e6, "MB");
      reach(report, "readings", extent.readingsFrom(), end, 3);
      reach(report, "quarter-hours", extent.quartersFrom(), end, 31);
      reach(report, "hours", extent.hoursFrom(), end, 365);
      for (int hours : List.of(1, 24, 72, 7 * 24, 31 * 24, 365 * 24)) {
        chart(report, history, end, Duration.ofHours(hours));
      }
    }
  }

  private static History open(Path folder, VirtualLoop loop) {
    return History.open(
        new HistoryConfig(folder, Duration.ofDays(30), 1_000_000_000), loop, NOPLogger.NOP_LOGGER);
  }

  private static Cost store(Path folder, int meters, int seconds, Report report)
      throws IOException {
    VirtualLoop loop = new VirtualLoop();
    MeterSeries site = new MeterSeries(meters);
    double readings = (double) seconds * meters * MeterSeries.POINTS;
    double started = Processes.seconds();
    double cpu = Processes.cpuSeconds();
    long written = bytesWritten();
    double megabytes = 0;
    try (History history = open(folder, loop)) {
      for (int second = 0; second < seconds; second++) {
        for (int meter = 0; meter < meters; meter++) {
          history.add(MeterSeries.device(meter), site.poll(meter, loop.now(), 1));
          loop.advance(Duration.ofSeconds(1).dividedBy(meters));
        }
        if (second % SECONDS_BETWEEN_WEIGHINGS == 0) {
          megabytes = Math.max(megabytes, Processes.liveMegabytes());
        }
      }
    }
    Cost cost = new Cost(Processes.cpuSeconds() - cpu, megabytes);
    String label = meters + " meters: ";
    report.figure(label + "stored", readings / (Processes.seconds() - started), "readings/s");
    report.figure(label + "by processor time", readings / cost.seconds(), "readings/s");
    report.figure(label + "written for a reading", (bytesWritten() - written) / readings, "bytes");
    report.figure(label + "most live heap", megabytes, "MB");
    try (HistoryReader stored = HistoryReader.open(folder)) {
      Report.check(stored.extent().readings() == (long) readings, "Readings are missing");
    }
    return cost;
  }

  private static void reach(
      Report report, String what, Optional<Instant> from, Instant end, int wantedDays) {
    double days = (double) Duration.between(from.orElseThrow(), end).toSeconds() / DAY;
    report.figure(what + " reach back", days, "days");
    report.ratio(what + "/" + wantedDays + "d", days / wantedDays);
  }

  private static void chart(Report report, History history, Instant end, Duration range)
      throws IOException {
    List<Double> times = new ArrayList<>();
    for (int meter = 0; meter < 5; meter++) {
      long[] count = new long[1];
      double started = Processes.seconds();
      history.outline(
          MeterSeries.device(meter),
          MeterSeries.NOISY_POINT,
          end.minus(range),
          end,
          range.dividedBy(1000),
          reading -> count[0]++);
      times.add(1000 * (Processes.seconds() - started));
      Report.check(count[0] > 0, "A chart is empty");
    }
    report.figure("chart of " + range.toHours() + " h, slowest of 5", Collections.max(times), "ms");
  }

  /** All that this process has handed to the kernel. */
  private static long bytesWritten() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/io")).stream()
        .filter(line -> line.startsWith("wchar: "))
        .mapToLong(line -> Long.parseLong(line.substring("wchar: ".length())))
        .sum();
  }

  private static long bytesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
