package dev.ferrule.history.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.testkit.RecordedLog;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SummaryTest {
  private static final Point ENERGY = Series.essence("e", Type.INT64, "Wh", Point.Kind.COUNTER);
  private static final Instant START = Instant.parse("2026-03-27T20:07:00Z");
  private static final List<String> ZONES =
      List.of("UTC", "Europe/Berlin", "Asia/Kathmandu", "Australia/Lord_Howe");

  @TempDir Path folder;
  private final SteppedLoop loop = new SteppedLoop();

  private History open(long maxBytes) {
    return History.open(
        new HistoryConfig(folder, Histories.LONG, maxBytes), loop, new RecordedLog());
  }

  private static Reading energy(Instant time, long value) {
    return Reading.good(ENERGY, time, Value.of(value));
  }

  private static List<Summary> summaries(History history, Period period, String zone)
      throws IOException {
    return history.summarize("d", "e", Instant.MIN, Instant.MAX, period, ZoneId.of(zone));
  }

  /** A reading, and until when it held. */
  private record Held(Reading reading, Instant until) {}

  @Test
  void summariesAgreeWithBruteForceThroughResetsFailuresAndRestarts() throws IOException {
    for (int seed = 0; seed < Integer.getInteger("seeds", 12); seed++) {
      folder = folder.resolve("s");
      Random random = new Random(seed);
      List<Held> all = new ArrayList<>();
      Instant time = START;
      long value = 1000;
      for (int run = 0; run < 5; run++) {
        time = time.plusSeconds(1 + random.nextInt(random.nextBoolean() ? 100 : 30_000));
        List<Reading> readings = new ArrayList<>();
        for (int i = random.nextInt(400); i >= 0; i--) {
          value = random.nextInt(30) == 0 ? random.nextInt(5) : value + random.nextInt(50);
          readings.add(
              random.nextInt(15) == 0
                  ? Reading.without(ENERGY, time, Quality.UNREACHABLE, "down")
                  : energy(time, value));
          time = time.plusMillis(1 + random.nextInt(random.nextInt(20) == 0 ? 9_000_000 : 200_000));
          all.add(new Held(readings.get(readings.size() - 1), time));
        }
        loop.setClock(time);
        try (History history = open(Histories.LARGE)) {
          history.add("d", readings);
          history.flush();
          for (Period period : Period.values()) {
            check(summaries(history, period, ZONES.get(seed % ZONES.size())), all);
          }
        }
      }
    }
  }

  private static void check(List<Summary> summaries, List<Held> all) {
    long counted = 0;
    for (Summary summary : summaries) {
      long from = summary.from().toEpochMilli();
      long to = summary.to().toEpochMilli();
      List<Long> inside = new ArrayList<>();
      List<Long> seen = new ArrayList<>();
      double area = 0;
      long covered = 0;
      long increase = 0;
      long previous = -1;
      for (Held held : all) {
        long time = held.reading.time().toEpochMilli();
        boolean within = time >= from && time < to;
        counted += within ? 1 : 0;
        if (held.reading.isGood()) {
          long value = held.reading.value().asLong();
          long overlap =
              Math.max(0, Math.min(to, held.until.toEpochMilli()) - Math.max(from, time));
          area += (double) value * overlap;
          covered += overlap;
          if (overlap > 0) {
            seen.add(value);
          }
          if (within) {
            inside.add(value);
            increase += previous < 0 ? 0 : value >= previous ? value - previous : value;
          }
          previous = value;
        }
      }
      assertThat(summary.coverage())
          .as("%s", summary)
          .isCloseTo((double) covered / (to - from), within(1e-6));
      if (seen.isEmpty()) {
        assertThat(summary.mean()).isNull();
        continue;
      }
      assertThat(
              List.of(
                  summary.min(),
                  summary.max(),
                  summary.first(),
                  summary.last(),
                  summary.increase()))
          .map(Value::asLong)
          .as("%s", summary)
          .containsExactly(
              Collections.min(seen),
              Collections.max(seen),
              (inside.isEmpty() ? seen : inside).get(0),
              seen.get(seen.size() - 1),
              increase);
      assertThat(summary.mean().asDouble())
          .isCloseTo(
              area / covered,
              within(1e-9 + 2e-6 * (Collections.max(seen) - Collections.min(seen))));
    }
    assertThat(counted).as("each reading is in one period").isEqualTo(all.size());
  }

  @Test
  void aDayFollowsItsZoneThroughAClockChange() throws IOException {
    loop.setClock(START.plus(Duration.ofDays(4)));
    try (History history = open(Histories.LARGE)) {
      history.add(
          "d",
          IntStream.range(0, 96)
              .mapToObj(i -> energy(START.plusSeconds(3600L * i), 10L * i))
              .toList());
      history.flush();
      assertThat(summaries(history, Period.DAY, "Europe/Berlin").subList(1, 4))
          .map(day -> day.cells(ZoneId.of("Europe/Berlin")).get(0) + " " + day.increase())
          .containsExactly(
              "2026-03-28T00:00:00+01:00 240",
              "2026-03-29T00:00:00+01:00 230",
              "2026-03-30T00:00:00+02:00 240");
    }
  }

  @Test
  void aClockThatStepsBackIsNoResetAndUnitsAreKeptApart() throws IOException {
    loop.setClock(START.plusSeconds(7200));
    try (History history = open(Histories.LARGE)) {
      Point kilo = Series.essence("e", Type.INT64, "kWh", Point.Kind.COUNTER);
      history.add(
          "d",
          List.of(
              energy(START, 5000),
              energy(START.plusSeconds(3600), 5010),
              energy(START.plusSeconds(60), 5020),
              energy(START.plusSeconds(3660), 5030),
              Reading.good(kilo, START.plusSeconds(5400), Value.of(6L)),
              Reading.good(kilo, START.plusSeconds(5460), Value.of(7L))));
      history.flush();
      assertThat(summaries(history, Period.DAY, "UTC"))
          .map(day -> day.increase() + " " + day.unit())
          .containsExactly("30 Wh", "1 kWh");
    }
  }

  @Test
  void summariesOutliveReadingsAndStandInForThemInCharts() throws IOException {
    int count = 400_000;
    Instant end = START.plusSeconds(count);
    loop.setClock(end);
    Random random = new Random(3);
    try (History history = open(1_000_000)) {
      long value = 0;
      for (int i = 0; i < count; i++) {
        value += i == 0 ? 0 : random.nextInt(1 << 24);
        history.add("d", List.of(energy(START.plusSeconds(i), value)));
        if (i % 10_000 == 9999) {
          history.flush();
        }
      }
      assertThat(history.extent().readingsFrom().orElseThrow()).isAfter(START.plusSeconds(100_000));
      assertThat(
              summaries(history, Period.DAY, "UTC").stream()
                  .mapToLong(day -> day.increase().asLong())
                  .sum())
          .isEqualTo(value);
      List<Reading> chart = new ArrayList<>();
      history.outline("d", "e", START, end, Duration.ofMinutes(5), chart::add);
      assertThat(chart.get(0)).isEqualTo(energy(START, 0));
      assertThat(chart.get(chart.size() - 1).value().asLong()).isEqualTo(value);
      assertThat(chart).map(Reading::time).isSorted();
    }
  }

  @Test
  void whatStandsInForReadingsEndsWithTheValueThatHeld() throws IOException {
    Instant end = START.plus(Duration.ofDays(3));
    loop.setClock(end);
    try (History history = open(Histories.LARGE)) {
      history.add(
          "d",
          List.of(
              energy(START, 0),
              energy(START.plusSeconds(1), 100),
              energy(START.plusSeconds(2), 50)));
    }
    try (History history = open(Histories.LARGE)) {
      history.add("d", List.of(energy(end, 60)));
      history.reconfigure(new HistoryConfig(folder, Duration.ofSeconds(1), Histories.LARGE));
      loop.advance(Duration.ofMinutes(5));
      assertThat(history.extent().limit()).isEqualTo(Extent.Limit.AGE);
      List<Reading> chart = new ArrayList<>();
      history.outline("d", "e", START, end, Duration.ofMinutes(5), chart::add);
      assertThat(chart).map(reading -> reading.value().asLong()).startsWith(0L, 100L, 50L, 60L);
    }
  }

  @Test
  void anHourThatCannotBeSplitShowsInTheBoundsOfADay() throws IOException, SQLException {
    loop.setClock(START.plus(Duration.ofDays(3)));
    try (History history = open(Histories.LARGE)) {
      history.add(
          "d",
          IntStream.range(0, 4320).mapToObj(i -> energy(START.plusSeconds(60L * i), i)).toList());
    }
    try (SqliteHistory history = (SqliteHistory) open(Histories.LARGE)) {
      assertThat(summaries(history, Period.DAY, "Asia/Kolkata").get(1).from())
          .isEqualTo("2026-03-28T18:30:00Z");
      history.database().update("DELETE FROM chunks WHERE period = ?", Tally.QUARTER);
      Summary day = summaries(history, Period.DAY, "Asia/Kolkata").get(1);
      assertThat(day.from() + " " + day.to() + " " + day.increase() + " " + day.coverage())
          .isEqualTo("2026-03-28T18:00:00Z 2026-03-29T18:00:00Z 1440 1.0");
    }
  }
}
