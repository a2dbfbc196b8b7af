package dev.ferrule.cli.internal.device;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.text.internal.Texts;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Prints readings, and works out the exit status that they amount to. */
final class ReadingPrinter {
  private final Output output;
  private final boolean timed;
  private @Nullable Rows rows;
  private List<Reading> last = List.of();
  private Set<String> outages = Set.of();

  /** A table shows times only if {@code timed}; the other formats always do. */
  ReadingPrinter(Output output, boolean timed) {
    this.output = output;
    this.timed = timed;
  }

  /** Takes note of {@code readings}, and prints those of them that are {@code shown}. */
  void print(List<Reading> readings, List<Reading> shown) {
    last = readings;
    for (Reading reading : shown) {
      if (output.format() == Output.Format.JSON) {
        output.out().println(Json.toJson(reading));
      } else {
        addRow(reading);
      }
    }
    if (rows != null) {
      rows.flush();
    }
    output.out().flush();
    reportOutages(readings);
  }

  int lastStatus() {
    if (last.stream().noneMatch(ReadingPrinter::isFailure)) {
      return ExitStatus.OK;
    }
    return allUnreachable(last) ? ExitStatus.UNREACHABLE : ExitStatus.FAILED;
  }

  static boolean allUnreachable(List<Reading> readings) {
    return readings.stream().allMatch(reading -> reading.quality() == Quality.UNREACHABLE);
  }

  private void addRow(Reading reading) {
    Point point = reading.point();
    Value value = reading.isGood() ? reading.value() : null;
    String time = Json.time(reading.time());
    String error = isFailure(reading) ? reading.reason() : null;
    if (output.format() == Output.Format.CSV) {
      rows("point", "value", "unit", "quality", "time", "error")
          .add(point.name(), value, point.unit(), reading.quality().toString(), time, error);
    } else {
      boolean saidApart = reading.quality() == Quality.UNREACHABLE;
      rows("time", "point", "value", "unit", "quality", "error")
          .add(
              timed ? time : null,
              point.name(),
              value == null ? "-" : value,
              point.unit(),
              reading.quality().toString(),
              saidApart ? null : error);
    }
  }

  private Rows rows(String... columns) {
    if (rows == null) {
      rows = output.rows(columns);
    }
    return rows;
  }

  /** One message for each outage, rather than one for each point and poll. */
  private void reportOutages(List<Reading> readings) {
    Set<String> reasons = new LinkedHashSet<>();
    readings.stream()
        .filter(reading -> reading.quality() == Quality.UNREACHABLE)
        .forEach(reading -> reasons.add(reading.reason()));
    reasons.stream()
        .filter(reason -> !outages.contains(reason))
        .forEach(reason -> output.note("ferrule: " + Texts.printable(reason)));
    outages = reasons;
  }

  private static boolean isFailure(Reading reading) {
    return !reading.isGood() && reading.quality() != Quality.UNAVAILABLE;
  }
}
