package dev.ferrule.history.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Spreads a point's tallies, and the values that held between them, over the periods asked for. */
final class Summarizer {
  /** Over five years of quarter-hours. */
  static final int MAX_PERIODS = 200_000;

  /**
   * @param width the quarter-hour or hour that it was tallied by
   */
  record Piece(Series series, Tally tally, long width) {}

  private record Key(long from, long to, String unit) {}

  private final Period period;
  private final ZoneId zone;
  private final long from;
  private final long to;
  private final NavigableSet<Long> stops;
  private final Map<Key, Tally> totals = new LinkedHashMap<>();

  /** Hours that can no longer be split, since their quarter-hours are gone. */
  private final Set<Long> wholeHours = new HashSet<>();

  private Key current = new Key(0, 0, "");

  /** The range is in milliseconds, and its ends are those of periods. */
  Summarizer(Period period, ZoneId zone, long from, long to, NavigableSet<Long> stops) {
    this.period = period;
    this.zone = zone;
    this.from = from;
    this.to = to;
    this.stops = stops;
  }

  List<Summary> summarize(List<Piece> pieces, long now, boolean counter) {
    pieces.sort(Comparator.comparingLong(piece -> piece.tally.start));
    pieces.stream()
        .filter(piece -> piece.width == Tally.HOUR)
        .forEach(piece -> wholeHours.add(hourOf(piece.tally.start)));
    Piece previous = null;
    Piece lastNumeric = null;
    for (Piece piece : pieces) {
      if (previous != null) {
        hold(previous, piece.tally.start);
      }
      if (piece.tally.start >= snap(from) && piece.tally.start < snap(to)) {
        add(piece, lastNumeric);
      }
      previous = piece;
      lastNumeric = piece.tally.hasNumbers() ? piece : lastNumeric;
    }
    if (previous != null) {
      hold(previous, now);
    }
    return totals.entrySet().stream()
        .map(total -> summary(total.getKey(), total.getValue(), counter))
        .sorted(Comparator.comparing(Summary::from))
        .toList();
  }

  private void add(Piece piece, @Nullable Piece before) {
    Tally total = totalAt(piece.tally.start, unitOf(piece));
    if (piece.tally.hasNumbers()) {
      total.include(piece.tally);
      if (total.count == 0) {
        // A reading of the period itself, rather than the value that held as it began.
        total.first = piece.tally.first;
      }
      total.count += piece.tally.count;
      if (!piece.tally.linked && before != null && unitOf(before).equals(unitOf(piece))) {
        total.increase += rise(before.tally, piece.tally);
      }
    }
  }

  /** A float that format 1 kept as decimals may seem a little above the same float read again. */
  private static double rise(Tally before, Tally after) {
    return before.single != after.single && (float) before.last == (float) after.first
        ? 0
        : Tally.rise(before.last, after.first);
  }

  private void hold(Piece piece, long next) {
    Tally tally = piece.tally;
    long end =
        tally.holds ? Math.min(snap(to), Stops.holdsUntil(stops, tally.end, next)) : tally.end;
    for (long time = Math.max(snap(from), tally.end); time < end; time = current.to) {
      Tally total = totalAt(time, unitOf(piece));
      Tally held = new Tally();
      held.single = tally.single;
      held.first = tally.last;
      held.last = tally.last;
      held.min = tally.last;
      held.max = tally.last;
      held.cover(tally.last, Math.min(end, current.to) - time);
      total.include(held);
    }
  }

  private Tally totalAt(long time, String unit) {
    if (time < current.from || time >= current.to || !unit.equals(current.unit)) {
      // A whole hour counts towards the period that its end is in.
      long within = wholeHours.contains(hourOf(time)) ? hourOf(time) + Tally.HOUR - 1 : time;
      current = new Key(snap(period.startOf(within, zone)), snap(period.endOf(within, zone)), unit);
    }
    if (totals.size() > MAX_PERIODS) {
      throw new UsageException(
          "That is over "
              + MAX_PERIODS
              + " summaries. Ask for a shorter range, or longer periods.");
    }
    return totals.computeIfAbsent(current, any -> new Tally());
  }

  /**
   * If a boundary lies within an hour that has no quarter-hours left, moves it to that hour's edge,
   * so that the answer states the span that it really covers.
   */
  private long snap(long boundary) {
    return wholeHours.contains(hourOf(boundary)) ? hourOf(boundary) : boundary;
  }

  private static long hourOf(long time) {
    return time - Math.floorMod(time, Tally.HOUR);
  }

  private static String unitOf(Piece piece) {
    return piece.series.point().unit();
  }

  private static Summary summary(Key key, Tally total, boolean counter) {
    boolean known = total.hasNumbers();
    return new Summary(
        Instant.ofEpochMilli(key.from),
        Instant.ofEpochMilli(key.to),
        number(total.min, total.single),
        number(total.max, total.single),
        number(total.roundedMean(), total.single),
        number(total.first, total.single),
        number(total.last, total.single),
        known && counter ? number(total.roundedIncrease(total.single ? 7 : 13), false) : null,
        Math.min(1, Math.round(1e6 * total.covered / (key.to - key.from)) / 1e6),
        key.unit);
  }

  static @Nullable Value number(double number, boolean single) {
    if (!Double.isFinite(number)) {
      return null;
    } else if (number == Math.rint(number) && Math.abs(number) < 1e15) {
      return Value.of((long) number);
    }
    return single ? Value.of((float) number) : Value.of(number);
  }
}
