package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;

/**
 * What a stretch of one series' readings adds up to, from its first reading to its last. Two that
 * follow each other can be joined, which is how readings become quarter-hours, and those hours.
 * Times are in milliseconds.
 */
final class Tally {
  static final long QUARTER = Duration.ofMinutes(15).toMillis();
  static final long HOUR = Duration.ofHours(1).toMillis();

  /** Some 8,000 years either side of 1970. Readings beyond that are not summarised. */
  private static final long FURTHEST_SECOND = 1L << 38;

  long count;
  long start;
  long end;

  /** Whether the last reading was a number, which then holds beyond {@link #end}. */
  boolean holds;

  /** Whether the numbers are floats of 32 bits. */
  boolean single;

  /** Whether {@link #increase} includes the rise from the number before {@link #first}. */
  boolean linked;

  double first = Double.NaN;
  double last = Double.NaN;
  double min = Double.NaN;
  double max = Double.NaN;
  double increase;
  long covered;

  /** Over the time that is {@link #covered}. */
  double mean;

  /** A number, a boolean as 0 or 1, or else NaN. */
  static double numberIn(Reading reading) {
    Value value = reading.isGood() ? reading.value() : null;
    if (value instanceof Value.Real real) {
      return Double.isFinite(real.value()) ? real.value() : Double.NaN;
    } else if (value instanceof Value.Bool flag) {
      return flag.value() ? 1 : 0;
    }
    return value instanceof Value.Int ? value.asDouble() : Double.NaN;
  }

  /** A counter that falls has started again from zero. */
  static double rise(double from, double to) {
    return to >= from ? to - from : Math.max(0, to);
  }

  boolean hasNumbers() {
    return !Double.isNaN(first);
  }

  /** Adds what came after this. */
  void append(Tally next, NavigableSet<Long> stops) {
    if (count == 0) {
      start = next.start;
      end = next.end;
    } else if (holds) {
      cover(last, Stops.holdsUntil(stops, end, next.start) - end);
    }
    if (next.hasNumbers()) {
      if (!hasNumbers()) {
        linked = next.linked;
      } else if (!next.linked) {
        increase += rise(last, next.first);
      }
      include(next);
    }
    count += next.count;
    start = Math.min(start, next.start);
    end = Math.max(end, next.end);
    holds = next.holds;
  }

  /** Adds the numbers of another, and nothing for the time between the two. */
  void include(Tally next) {
    single = next.single && (single || !hasNumbers());
    min = hasNumbers() ? Math.min(min, next.min) : next.min;
    max = hasNumbers() ? Math.max(max, next.max) : next.max;
    first = hasNumbers() ? first : next.first;
    last = next.last;
    increase += next.increase;
    cover(next.mean, next.covered);
  }

  void cover(double value, long millis) {
    if (millis > 0) {
      covered += millis;
      double share = (double) millis / covered;
      mean = mean == value ? mean : mean * (1 - share) + value * share;
    }
  }

  /** The mean to a millionth of the spread. Further digits would only take room. */
  double roundedMean() {
    return covered == 0 || min == max
        ? last
        : Math.max(min, Math.min(max, round(mean, max - min, 7)));
  }

  /** Without the noise that adding up differences leaves. */
  double roundedIncrease(int digits) {
    return round(increase, Math.max(Math.abs(max), increase), digits);
  }

  private static double round(double value, double magnitude, int digits) {
    double scale = Math.pow(10, Math.max(0, digits - 1 - Math.floor(Math.log10(magnitude))));
    return Math.abs(value * scale) < 1e15 ? Math.rint(value * scale) / scale : value;
  }

  /** Tallies one series' readings by quarter-hour, in the order that they were stored. */
  static final class Quarters {
    final NavigableMap<Long, Tally> byStart = new TreeMap<>();
    final Series series;
    final NavigableSet<Long> stops;
    private final boolean counter;
    private final Tally one = new Tally();
    private Tally current = new Tally();
    private long currentStart = Long.MIN_VALUE;
    private double previous;

    /**
     * @param previous the number that was stored before these, or NaN. Rises go by that order, so
     *     that a clock that steps back does not look like a reset.
     */
    Quarters(Series series, NavigableSet<Long> stops, double previous) {
      this.series = series;
      this.counter = series.isCounter();
      this.stops = stops;
      this.previous = previous;
    }

    void add(Reading reading) {
      if (Math.abs(reading.time().getEpochSecond()) > FURTHEST_SECOND) {
        return;
      }
      long time = reading.time().toEpochMilli();
      double number = numberIn(reading);
      one.count = 1;
      one.start = time;
      one.end = time;
      one.holds = !Double.isNaN(number);
      one.single = one.holds && reading.value() instanceof Value.Real real && real.single();
      one.first = number;
      one.last = number;
      one.min = number;
      one.max = number;
      one.linked = counter && !Double.isNaN(previous);
      one.increase = one.linked && one.holds ? rise(previous, number) : 0;
      previous = one.holds ? number : previous;
      long start = time - Math.floorMod(time, QUARTER);
      if (start != currentStart) {
        currentStart = start;
        current = byStart.computeIfAbsent(start, any -> new Tally());
      }
      current.append(one, stops);
    }

    double lastNumber() {
      return previous;
    }
  }

  /** Joins tallies into those of a longer period, or into what there already is of the same. */
  static void merge(
      Collection<Tally> tallies, long period, Map<Long, Tally> byStart, NavigableSet<Long> stops) {
    for (Tally tally : tallies) {
      long start = tally.start - Math.floorMod(tally.start, period);
      Tally known = byStart.get(start);
      Tally joined = new Tally();
      boolean comesFirst = known != null && tally.end < known.start;
      if (known != null) {
        joined.append(comesFirst ? tally : known, stops);
      }
      joined.append(known != null && comesFirst ? known : tally, stops);
      byStart.put(start, joined);
    }
  }
}
