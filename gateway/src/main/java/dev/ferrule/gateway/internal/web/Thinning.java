package dev.ferrule.gateway.internal.web;

import dev.ferrule.gateway.internal.store.Store;
import dev.ferrule.gateway.internal.store.Stored;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps of each stretch of time what a chart must show: its lowest, its highest and one that is no
 * number.
 */
final class Thinning implements Store.Visitor {
  private final Duration width;
  private final Store.Visitor target;
  private Instant end;
  private @Nullable Stored lowest;
  private @Nullable Stored highest;
  private @Nullable Stored other;

  Thinning(Instant start, Duration width, Store.Visitor target) {
    this.width = width.toMillis() < 1 ? Duration.ofMillis(1) : width;
    this.target = target;
    this.end = start.plus(this.width);
  }

  @Override
  public void visit(Stored reading) throws IOException {
    if (!reading.time().isBefore(end)) {
      finishBucket();
      end =
          end.plus(width.multipliedBy(1 + Duration.between(end, reading.time()).dividedBy(width)));
    }
    double number = numberIn(reading);
    if (Double.isNaN(number)) {
      other = reading;
      return;
    }
    if (lowest == null || number < numberIn(lowest)) {
      lowest = reading;
    }
    if (highest == null || number >= numberIn(highest)) {
      highest = reading;
    }
  }

  void finishBucket() throws IOException {
    for (Stored kept :
        Stream.of(lowest, highest, other)
            .filter(Objects::nonNull)
            .distinct()
            .sorted(Comparator.comparing(Stored::time))
            .toList()) {
      target.visit(kept);
    }
    lowest = null;
    highest = null;
    other = null;
  }

  private static double numberIn(Stored reading) {
    return switch (reading.value().charAt(0)) {
      case 't' -> 1;
      case 'f' -> 0;
      case 'n', '"', '[', '{' -> Double.NaN;
      default -> Double.parseDouble(reading.value());
    };
  }
}
