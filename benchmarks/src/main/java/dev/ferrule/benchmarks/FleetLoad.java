package dev.ferrule.benchmarks;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.FleetConfig;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.FleetListener;
import dev.ferrule.fleet.internal.FleetPlan;
import dev.ferrule.fleet.internal.Sections;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** 5,000 meters, a connection each, all 85 values every second; then 500, to show how it scales. */
final class FleetLoad implements FleetListener {
  private static final int MANY = 5000;
  private static final int FEW = 500;
  private static final Value FIRST_VALUE = Value.of(Float.intBitsToFloat(0x436AA2CB));

  private final LongAdder goodPolls = new LongAdder();

  static void measure(Report report) throws IOException, InterruptedException {
    try (Meters meters = new Meters(MANY)) {
      Cost many =
          new FleetLoad().poll(meters, MANY, report.choose(25, 40), report.choose(12, 40), report);
      double inC = FleetInC.poll(meters.ports(), report.choose(12, 40));
      report.figure("C on epoll: per poll", 1e6 * inC, "µs");
      Cost few =
          new FleetLoad().poll(meters, FEW, report.choose(3, 10), report.choose(8, 30), report);
      report.ratio("cpu/one-core", 1 / (many.seconds() * MANY));
      report.ratio("cpu/c", inC / many.seconds());
      report.ratio("values.per-core/million", Meters.VALUES_EACH / many.seconds() / 1e6);
      report.growth("time", few.seconds() * FEW, many.seconds() * MANY);
      report.growth("memory", few.megabytes(), many.megabytes());
    }
  }

  private Cost poll(Meters meters, int count, int warmUpSeconds, int seconds, Report report)
      throws InterruptedException {
    Problems problems = new Problems();
    Sections file =
        Sections.readDevices(
            SourceFile.of("fleet", meters.devices(count)),
            new Settings(Path.of(""), System::getenv),
            problems);
    FleetPlan plan = Fleet.check(FleetConfig.read(file), problems);
    problems.throwIfErrors();
    try (Fleet fleet = new Fleet(Network.system())) {
      fleet.apply(plan);
      fleet.listen(this);
      fleet.start();
      TimeUnit.SECONDS.sleep(warmUpSeconds);
      long missedBefore = missed(fleet);
      goodPolls.reset();
      double cpuBefore = Processes.cpuSeconds();
      TimeUnit.SECONDS.sleep(seconds);
      double cpu = Processes.cpuSeconds() - cpuBefore;
      long polls = goodPolls.sum();
      report.figure(
          count + " devices: good polls", 100.0 * polls / count / seconds, "% of those due");
      report.figure(
          count + " devices: missed cycles",
          100.0 * (missed(fleet) - missedBefore) / count / seconds,
          "%");
      report.figure(count + " devices: processor", cpu / seconds, "cores");
      report.figure(count + " devices: per poll", 1e6 * cpu / polls, "µs");
      report.figure(count + " devices: Java threads", Thread.getAllStackTraces().size(), "");
      Cost cost = new Cost(cpu / polls, Processes.liveMegabytes());
      report.figure(count + " devices: live heap", cost.megabytes(), "MB");
      return cost;
    }
  }

  private static long missed(Fleet fleet) {
    return fleet.devices().stream().mapToLong(FleetDevice::missedCycles).sum();
  }

  @Override
  public void readings(String device, List<Reading> readings) {
    if (readings.size() == Meters.VALUES_EACH
        && readings.stream().allMatch(Reading::isGood)
        && readings.get(0).value().equals(FIRST_VALUE)) {
      goodPolls.increment();
    }
  }
}
