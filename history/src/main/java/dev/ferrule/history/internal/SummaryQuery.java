package dev.ferrule.history.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Gathers one point's tallies: those that are stored, and those of readings not yet summarized. */
final class SummaryQuery {
  /** With more readings than this, a chart is drawn from summaries. */
  private static final long MOST_FOR_A_CHART = 1_000_000;

  private static final Instant FURTHEST = Instant.parse("9999-12-31T00:00:00Z");

  private final View view;
  private final List<Series> all;
  private final NavigableSet<Long> stops;

  SummaryQuery(View view, String device, String point) throws SQLException {
    this.view = view;
    this.all = view.catalogue().of(device, point);
    this.stops = new Stops(view.database()).of(device);
  }

  List<Summary> summarize(Instant from, Instant to, Period period, ZoneId zone, long now)
      throws SQLException {
    if (all.isEmpty() || !from.isBefore(to)) {
      return List.of();
    }
    long start = period.startOf(millis(from), zone);
    long end = period.endOf(millis(to.minusNanos(1)), zone);
    return new Summarizer(period, zone, start, end, stops)
        .summarize(
            pieces(start, end, period == Period.QUARTER_HOUR || splitsHours(zone, start, end)),
            now,
            all.stream().anyMatch(Series::isCounter));
  }

  /** Visits what stands in for the first part of a range, and returns where readings take over. */
  Instant outline(Instant from, Instant to, Duration resolution, HistoryReader.Visitor visitor)
      throws IOException, SQLException {
    Instant readingsFrom =
        view.limit() == Extent.Limit.NONE ? Instant.MIN : view.readingsFrom().orElse(Instant.MAX);
    boolean coarse = resolution.compareTo(Duration.ofMillis(Tally.QUARTER)) >= 0;
    if (view.old() != null || (!coarse && !from.isBefore(readingsFrom))) {
      return from;
    }
    List<Summarizer.Piece> pieces =
        pieces(millis(from), millis(to), resolution.compareTo(Duration.ofHours(1)) < 0);
    pieces.removeIf(piece -> piece.tally().start < millis(from) || piece.tally().end > millis(to));
    pieces.sort(Comparator.comparingLong(piece -> piece.tally().start));
    boolean tooMany =
        coarse
            && pieces.stream()
                    .filter(piece -> piece.tally().start >= millis(readingsFrom))
                    .mapToLong(piece -> piece.tally().count)
                    .sum()
                > MOST_FOR_A_CHART;
    Instant rest = from;
    for (Summarizer.Piece piece : pieces) {
      if (piece.tally().start >= millis(rest)
          && (tooMany || piece.tally().start < millis(readingsFrom))) {
        standIn(piece.series().point(), piece.tally(), visitor);
        rest = Instant.ofEpochMilli(piece.tally().end + 1);
      }
    }
    return rest;
  }

  /**
   * Summaries do not keep the times of their lowest and highest value, so those are given the times
   * of the first and the last reading.
   */
  private static void standIn(Point point, Tally tally, HistoryReader.Visitor visitor)
      throws IOException {
    Instant start = Instant.ofEpochMilli(tally.start);
    Instant end = Instant.ofEpochMilli(tally.end);
    boolean rising = tally.first <= tally.last;
    Value first = Summarizer.number(rising ? tally.min : tally.max, tally.single);
    Value second = Summarizer.number(rising ? tally.max : tally.min, tally.single);
    if (first != null && second != null) {
      visitor.visit(Reading.good(point, start, asTyped(point, first)));
      if (tally.count > 1) {
        visitor.visit(Reading.good(point, end, asTyped(point, second)));
      }
      // A chart holds the last value that it is given, perhaps for days.
      Value last = Summarizer.number(tally.last, tally.single);
      if (tally.holds && last != null && !last.equals(second)) {
        visitor.visit(Reading.good(point, end, asTyped(point, last)));
      }
    }
    if (!tally.holds) {
      visitor.visit(Reading.without(point, end, Quality.UNAVAILABLE, ""));
    }
  }

  private static Value asTyped(Point point, Value number) {
    return point.type().equals(Type.BOOL) ? Value.of(number.asDouble() != 0) : number;
  }

  private List<Summarizer.Piece> pieces(long from, long to, boolean byQuarter) throws SQLException {
    List<Summarizer.Piece> pieces = new ArrayList<>();
    Database database = view.database();
    for (Series series : all) {
      List<Tally> hours = new ArrayList<>();
      List<Tally> quarters = new ArrayList<>();
      Map<String, Long> state = new HashMap<>();
      List<Reading> unsummarized = new ArrayList<>();
      double[] lastNumber = new double[1];
      // Read both tables in one snapshot, or a reading that is summarized meanwhile could be
      // counted twice.
      database.snapshot(
          () -> {
            SummaryTable table = new SummaryTable(database);
            hours.addAll(table.read(series, Tally.HOUR, from, to));
            quarters.addAll(byQuarter ? table.read(series, Tally.QUARTER, from, to) : List.of());
            state.putAll(State.all(database));
            unsummarized.addAll(new BlockTable(database).unsummarized(series, state));
            lastNumber[0] = new LatestTable(database).of(series).number();
          });
      pieces.addAll(finest(series, hours, quarters));
      Tally.Quarters recent = new Tally.Quarters(series, stops, lastNumber[0]);
      unsummarized.forEach(recent::add);
      for (Tally quarter : withUncompacted(recent, state, from, to)) {
        pieces.add(new Summarizer.Piece(series, quarter, Tally.QUARTER));
      }
    }
    return pieces;
  }

  /** The quarters of each hour that still has all of them, and the other hours whole. */
  private static List<Summarizer.Piece> finest(
      Series series, List<Tally> hours, List<Tally> quarters) {
    Map<Long, List<Tally>> byHour =
        quarters.stream()
            .collect(Collectors.groupingBy(quarter -> Math.floorDiv(quarter.start, Tally.HOUR)));
    List<Summarizer.Piece> pieces = new ArrayList<>();
    for (Tally hour : hours) {
      long key = Math.floorDiv(hour.start, Tally.HOUR);
      if (byHour.getOrDefault(key, List.of()).stream().mapToLong(part -> part.count).sum()
          < hour.count) {
        byHour.remove(key);
        pieces.add(new Summarizer.Piece(series, hour, Tally.HOUR));
      }
    }
    byHour.values().stream()
        .flatMap(List::stream)
        .forEach(quarter -> pieces.add(new Summarizer.Piece(series, quarter, Tally.QUARTER)));
    return pieces;
  }

  private List<Tally> withUncompacted(
      Tally.Quarters recent, Map<String, Long> state, long from, long to) throws SQLException {
    Series series = recent.series;
    Tally.Quarters older = new Tally.Quarters(series, stops, Double.NaN);
    OldFile old = view.old();
    if (old != null) {
      long migrated = state.getOrDefault(State.MIGRATED, 0L);
      Instant start = Instant.ofEpochMilli(from);
      old.lastBefore(series, migrated, start).ifPresent(older::add);
      Merge.Pages pages = old.pages(series, migrated, start, Instant.ofEpochMilli(to));
      for (List<Reading> page = pages.next(); !page.isEmpty(); page = pages.next()) {
        page.forEach(older::add);
      }
    }
    for (Segment segment : view.recent()) {
      if (segment.first() > state.getOrDefault(State.COMPACTED, 0L)) {
        segment.readings(series).forEach(recent::add);
      }
    }
    return Stream.of(older, recent).flatMap(part -> part.byStart.values().stream()).toList();
  }

  private static boolean splitsHours(ZoneId zone, long from, long to) {
    long halfYear = Duration.ofDays(182).toMillis();
    return LongStream.of(from, to, to - halfYear)
        .mapToObj(time -> zone.getRules().getOffset(Instant.ofEpochMilli(time)))
        .anyMatch(offset -> offset.getTotalSeconds() % 3600 != 0);
  }

  static long millis(Instant time) {
    long furthest = FURTHEST.getEpochSecond();
    return Math.abs(time.getEpochSecond()) > furthest
        ? Long.signum(time.getEpochSecond()) * furthest * 1000
        : time.toEpochMilli();
  }
}
