package dev.ferrule.cli.internal.device;

import dev.ferrule.cli.internal.RunDuration;
import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.device.Changes;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.device.SessionDevice;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ferrule watch}. */
@Command(
    description = "Prints points again and again, through lost connections.",
    footer = {"", "Example:", "  ferrule watch modbus://meter.local hr:10 --every 500ms --changes"})
public final class WatchCommand extends DeviceCommand {
  @Parameters(
      index = "1..*",
      paramLabel = "POINT",
      description = "A name, address, expression or glob. Default: all points.")
  private List<String> names = List.of();

  @Option(names = "--every", paramLabel = "TIME", description = "The interval. Default: 1s.")
  private Duration every = Duration.ofSeconds(1);

  @Option(names = "--count", paramLabel = "N", description = "End after N polls or pushed updates.")
  private long count = Long.MAX_VALUE;

  @Option(
      names = "--changes",
      description = "Print a point only when its value or quality changes.")
  private boolean changesOnly;

  @Option(
      names = "--events",
      description = "Print the device's events, and of its points only those named.")
  private boolean events;

  @Mixin private RunDuration runDuration;

  private final Changes changes = new Changes();
  private long updates;
  private boolean listening;

  @Override
  public Integer call() {
    if (count < 1 || every.isZero()) {
      throw new UsageException("--count and --every must be above zero.");
    }
    ReadingPrinter printer = new ReadingPrinter(output, true);
    try (Device device = open()) {
      runDuration.start();
      if (events) {
        ((SessionDevice) device).watchEvents(readings -> reportEvents(readings, printer));
      }
      if (events && names.isEmpty()) {
        runDuration.awaitEnd();
      } else {
        awaitPoints(device, printer).ifPresent(points -> watch(device, points, printer));
      }
    }
    synchronized (this) {
      if (updates == 0 && !listening) {
        throw new DeviceException(
            Quality.UNREACHABLE, "Nothing was read in that time. Give --for more of it.");
      }
      // A watch is meant to survive failures, so only its last update decides the exit status.
      return printer.lastStatus();
    }
  }

  private void watch(Device device, List<Point> points, ReadingPrinter printer) {
    try (Subscription subscription =
        device.watch(points, every, readings -> report(readings, printer))) {
      runDuration.awaitEnd();
      if (subscription.skipped() > 0) {
        output.note(
            "Skipped %s of %s updates, as the device or the output could not keep up. Try a longer --every."
                .formatted(
                    subscription.skipped(), subscription.skipped() + subscription.delivered()));
      }
    }
  }

  /** Some devices have to be asked for their names, and may be switched off at the start. */
  private Optional<List<Point>> awaitPoints(Device device, ReadingPrinter printer) {
    do {
      try {
        return Optional.of(readable(device, names));
      } catch (DeviceException e) {
        List<String> wanted = names.isEmpty() ? List.of("**") : names;
        List<Point> unknown =
            wanted.stream().map(name -> new Point(name, Type.ANY, Access.READ)).toList();
        report(Poller.failed(unknown, Instant.now().truncatedTo(ChronoUnit.MILLIS), e), printer);
      }
    } while (!runDuration.endsWithin(every));
    return Optional.empty();
  }

  /** Where points are watched too, they alone tell of outages. */
  private synchronized void reportEvents(List<Reading> readings, ReadingPrinter printer) {
    if (names.isEmpty() && readings.isEmpty()) {
      listening = true;
      printer.print(readings, readings);
    } else if (names.isEmpty() || readings.stream().anyMatch(Reading::isGood)) {
      report(readings, printer);
    }
  }

  private synchronized void report(List<Reading> readings, ReadingPrinter printer) {
    if (!runDuration.hasEnded()) {
      printer.print(readings, changesOnly ? changes.filter(readings) : readings);
      // An error on standard output means that its reader, such as head, has gone.
      if (++updates >= count || output.out().checkError()) {
        runDuration.end();
      }
    }
  }
}
