package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.history.internal.HistoryReader;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps of each stretch of time what a chart must show: its lowest, its highest and one that is no
 * number. For a chart of steps it also keeps the stretch's ends, and each text and failure in it.
 */
final class Downsampler implements HistoryReader.Visitor {
  private static final Duration NARROWEST = Duration.ofMillis(1);
  private static final int MAX_OTHERS = 8;

  /** Readings may share a time, so their order is kept as a number. */
  private record Kept(long order, Reading reading, double number) {}

  private final Instant start;
  private final Duration width;
  private final boolean withEnds;
  private final HistoryReader.Visitor target;

  /** Those that are no number, by their value or else their quality. */
  private final Map<Object, Kept> others = new HashMap<>();

  private Instant end;
  private String unit = "";
  private long count;
  private @Nullable Kept first;
  private @Nullable Kept last;
  private @Nullable Kept lowest;
  private @Nullable Kept highest;

  Downsampler(
      Instant from, Instant to, int buckets, boolean withEnds, HistoryReader.Visitor target) {
    this.start = from;
    this.width = Collections.max(List.of(NARROWEST, Duration.between(from, to).dividedBy(buckets)));
    this.withEnds = withEnds;
    this.target = target;
    this.end = from;
  }

  Duration width() {
    return width;
  }

  @Override
  public void visit(Reading reading) throws IOException {
    if (!reading.point().unit().equals(unit)) {
      // Numbers in different units cannot be compared.
      finishBucket();
      unit = reading.point().unit();
    }
    if (!reading.time().isBefore(end)) {
      finishBucket();
      end =
          start.plus(
              width.multipliedBy(1 + Duration.between(start, reading.time()).dividedBy(width)));
    }
    Kept next = new Kept(count++, reading, numberIn(reading));
    if (withEnds) {
      first = first == null ? next : first;
      last = next;
    }
    if (Double.isNaN(next.number)) {
      keepOther(next);
      return;
    }
    if (lowest == null || next.number < lowest.number) {
      lowest = next;
    }
    if (highest == null || next.number >= highest.number) {
      highest = next;
    }
  }

  void finishBucket() throws IOException {
    for (Kept kept :
        Stream.concat(Stream.of(first, lowest, highest, last), others.values().stream())
            .filter(Objects::nonNull)
            .distinct()
            .sorted(Comparator.comparingLong(Kept::order))
            .toList()) {
      target.visit(kept.reading);
    }
    first = null;
    last = null;
    lowest = null;
    highest = null;
    others.clear();
  }

  private void keepOther(Kept next) {
    if (!withEnds) {
      others.put("", next);
    } else if (!next.reading.isGood()) {
      others.putIfAbsent(next.reading.quality(), next);
    } else if (others.size() < MAX_OTHERS) {
      others.putIfAbsent(next.reading.value(), next);
    }
  }

  private static double numberIn(Reading reading) {
    Value value = reading.isGood() ? reading.value() : null;
    if (value instanceof Value.Bool flag) {
      return flag.value() ? 1 : 0;
    }
    boolean isNumber =
        value instanceof Value.Int
            || (value instanceof Value.Real real && Double.isFinite(real.value()));
    return isNumber ? reading.value().asDouble() : Double.NaN;
  }
}
