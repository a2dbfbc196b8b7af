package dev.ferrule.cli.internal.history;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Progress;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Glob;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.history.internal.HistoryReader;
import dev.ferrule.history.internal.Period;
import dev.ferrule.history.internal.Summary;
import dev.ferrule.history.internal.Times;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Prints stored readings, or their summaries, one point after another.",
    footer = {
      "",
      "Examples:",
      "  ferrule history export gateway.yaml meter1/grid/Power --from 2026-01-31",
      "  ferrule history export gateway.yaml 'meter*/**/Energy' --every 1d \\",
      "    --from 2026-01-01 --to 2026-02-01 --zone Europe/Berlin --format csv"
    })
final class ExportCommand implements Callable<Integer> {
  /** A table is aligned as a whole, so a long one is printed in parts. */
  private static final int ROWS_AT_ONCE = 10_000;

  private record Stored(String device, String point) {
    String name() {
      return device + "/" + point;
    }
  }

  @Mixin private GatewayFile gateway;

  @Parameters(
      index = "1..*",
      paramLabel = "DEVICE/POINT",
      description = "Names or globs. Without any, all points.")
  private List<String> patterns = List.of();

  @Option(
      names = "--from",
      paramLabel = "T",
      description = "A date, or as in 2026-01-31T12:00:00Z.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "T",
      description = "Where to end. A date is its first moment.")
  private @Nullable String to;

  @Option(
      names = "--every",
      paramLabel = "PERIOD",
      description = "Summaries by 15m, 1h, 1d or 1mo.")
  private @Nullable String every;

  @Option(
      names = "--zone",
      paramLabel = "Z",
      description = "Of dates, days and months. UTC by default.")
  private String zoneName = "UTC";

  @Mixin private Output output;
  private final AtomicLong printed = new AtomicLong();
  private final AtomicInteger pointsDone = new AtomicInteger();

  @Override
  public Integer call() throws IOException {
    ZoneId zone = Times.zone(zoneName);
    Instant start = from == null ? Instant.MIN : Times.parse(from, zone);
    Instant end = to == null ? Instant.MAX : Times.parse(to, zone);
    if (start.isAfter(end)) {
      throw new UsageException("--from is later than --to. Swap them.");
    }
    Period period = every == null ? null : Period.parse(every);
    try (HistoryReader history = HistoryReader.open(gateway.dataFolder())) {
      List<Stored> points = chosen(history);
      Rows rows =
          period == null
              ? output.rows("device", "point", "value", "unit", "quality", "time", "error")
              : output.rows(
                  Stream.concat(Stream.of("device", "point"), Summary.COLUMNS.stream())
                      .toArray(String[]::new));
      Progress progress = output.progress(() -> status(points.size()));
      try (progress) {
        for (Stored stored : points) {
          if (period == null) {
            history.read(
                stored.device,
                stored.point,
                start,
                end,
                reading -> print(rows, stored, cells(reading)));
          } else {
            for (Summary summary :
                history.summarize(stored.device, stored.point, start, end, period, zone)) {
              print(rows, stored, summary.cells(zone));
            }
          }
          pointsDone.incrementAndGet();
        }
      }
      rows.flush();
    }
    if (printed.get() == 0) {
      output.note(
          "Nothing is stored for that range. 'ferrule history info' tells how far back it goes.");
    }
    return ExitStatus.OK;
  }

  /** No progress bar while the rows themselves scroll by on the terminal. */
  private String status(int points) {
    int done = pointsDone.get();
    return output.onTerminal()
        ? ""
        : Progress.bar(done, points)
            + " "
            + done
            + " of "
            + points
            + " points, "
            + printed
            + " rows";
  }

  private List<Stored> chosen(HistoryReader history) {
    List<Stored> all = new ArrayList<>();
    history
        .points()
        .forEach((device, names) -> names.forEach(name -> all.add(new Stored(device, name))));
    return patterns.isEmpty()
        ? all
        : patterns.stream().flatMap(pattern -> matching(pattern, all).stream()).distinct().toList();
  }

  private static List<Stored> matching(String pattern, List<Stored> all) {
    List<Stored> found = all.stream().filter(stored -> stored.name().equals(pattern)).toList();
    if (found.isEmpty()) {
      found =
          all.stream()
              .filter(
                  stored -> stored.device.equals(pattern) || Glob.matches(pattern, stored.name()))
              .toList();
    }
    if (found.isEmpty()) {
      throw new UsageException(
          "No stored point matches "
              + Texts.quote(pattern)
              + ". Give it as DEVICE/POINT."
              + Suggestions.didYouMean(pattern, all.stream().map(Stored::name).toList()));
    }
    return found;
  }

  private static List<@Nullable Value> cells(Reading reading) {
    return Arrays.<@Nullable Value>asList(
        reading.isGood() ? reading.value() : null,
        Value.of(reading.point().unit()),
        Value.of(reading.quality().toString()),
        Value.of(Json.time(reading.time())),
        reading.reason().isEmpty() ? null : Value.of(reading.reason()));
  }

  private void print(Rows rows, Stored stored, List<@Nullable Value> cells) {
    List<@Nullable Object> row = new ArrayList<>(List.of(stored.device, stored.point));
    row.addAll(cells);
    rows.add(row.toArray());
    if (printed.incrementAndGet() % ROWS_AT_ONCE == 0) {
      rows.flush();
    }
  }
}
