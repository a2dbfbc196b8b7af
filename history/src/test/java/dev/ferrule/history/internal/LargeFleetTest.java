package dev.ferrule.history.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.testkit.RecordedLog;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Many series with few readings each, where whatever is done for each series adds up. */
class LargeFleetTest {
  private static final Instant START = Instant.parse("2026-03-27T20:00:00Z");
  private static final List<Point> POINTS =
      IntStream.range(0, 85)
          .mapToObj(i -> Series.essence("p" + i, Type.INT64, "Wh", Point.Kind.COUNTER))
          .toList();

  @TempDir Path folder;
  private final SteppedLoop loop = new SteppedLoop();

  private History open() {
    return History.open(
        new HistoryConfig(folder, Histories.LONG, Histories.LARGE), loop, new RecordedLog());
  }

  private static List<Reading> poll(int second) {
    return POINTS.stream()
        .map(point -> Reading.good(point, START.plusSeconds(second), Value.of(10L * second)))
        .toList();
  }

  private static void add(History history, int devices, int from, int to) {
    for (int second = from; second < to; second++) {
      for (int device = 0; device < devices; device++) {
        history.add("m" + device, poll(second));
      }
      history.flush();
    }
  }

  @Test
  void aSegmentHoldsManyPollsOfAHundredThousandSeries() throws IOException, SQLException {
    try (SqliteHistory history = (SqliteHistory) open()) {
      add(history, 1200, 0, 10);
      assertThat(history.status().stored()).isEqualTo(1_020_000);
      assertThat(history.database().number("SELECT count(*) FROM segments")).isZero();
    }
    try (History history = open()) {
      assertThat(Histories.all(history, "m1199", "p84"))
          .isEqualTo(IntStream.range(0, 10).mapToObj(second -> poll(second).get(84)).toList());
    }
  }

  @Test
  void eachRiseCountsOnceHoweverFarTheSummariesHaveGot() throws IOException, SQLException {
    for (int run = 0; run < 6; run++) {
      try (History history = open()) {
        add(history, 60, 3 * run, 3 * run + 3);
        assertIncrease(history, 30 * run + 20);
      }
      // These series take three steps, so a pass is cut short twice before one ends.
      try (DataFolder data = new DataFolder(folder);
          Store store = Repair.open(data).store()) {
        for (int step = 0; step <= run % 3; step++) {
          store.summaryPass().step();
        }
        assertThat(SummaryPass.doneUpTo(store.state())).isEqualTo((run + 1) / 3 * 9L * 60 * 85);
      }
      try (History history = open()) {
        assertIncrease(history, 30 * run + 20);
      }
    }
    try (SqliteHistory history = (SqliteHistory) open()) {
      history.database().update("DELETE FROM latest");
      history.database().update("DELETE FROM state");
    }
    try (History history = open()) {
      assertIncrease(history, 170);
    }
  }

  private static void assertIncrease(History history, long expected) throws IOException {
    for (String device : List.of("m0", "m30", "m59")) {
      assertThat(
              history.summarize(
                  device, "p7", START, START.plusSeconds(60), Period.HOUR, ZoneOffset.UTC))
          .map(Summary::increase)
          .as(device)
          .containsExactly(Value.of(expected));
    }
  }

  @Test
  void aMillionReadingsWaitForTheDiskAndComeOutWholeAndInOrder() {
    CommitQueue waiting = new CommitQueue();
    List<Reading> odd = new ArrayList<>(poll(0));
    odd.set(3, Reading.without(POINTS.get(3), START, Quality.INVALID, "garbled"));
    odd.set(40, Reading.good(POINTS.get(40), START.plusNanos(1), Value.of("text")));
    for (int second = 0; second < 12_000; second++) {
      waiting.add("m", second % 2 == 0 ? odd : poll(second));
    }
    assertThat(waiting.dropped()).isZero();
    int second = 0;
    while (waiting.batches() > 0) {
      for (Batch batch : waiting.take()) {
        assertThat(batch.readings().get()).isEqualTo(second % 2 == 0 ? odd : poll(second));
        second++;
      }
    }
    assertThat(second).isEqualTo(12_000);
  }
}
