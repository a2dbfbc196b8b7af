package dev.ferrule.gateway.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  private static final Point POINT =
      new Point("a'); DROP TABLE readings;--", Type.INT64, "V", Access.READ, "");
  private static final Duration LONG = Duration.ofDays(1);
  private static final long LARGE = 1L << 40;

  @TempDir Path folder;
  private final List<String> log = new CopyOnWriteArrayList<>();

  private Store open(Duration keep, long maxBytes, Optional<Integer> outboxLimit) {
    return Store.open(
        new HistoryConfig(folder.resolve("da ta?ü"), keep, maxBytes), outboxLimit, log::add);
  }

  /** Adds the numbers from one up to another, each at that many nanoseconds, and commits. */
  private static void add(Store store, int from, int to) {
    store.add(
        "d",
        IntStream.range(from, to)
            .mapToObj(i -> Reading.good(POINT, Instant.ofEpochSecond(0, i), Value.of((long) i)))
            .toList());
    store.flush();
  }

  private static List<Integer> history(Store store, Instant from, Instant to) throws IOException {
    List<Integer> values = new ArrayList<>();
    store.history(
        "d", POINT.name(), from, to, reading -> values.add(Integer.valueOf(reading.value())));
    return values;
  }

  private static List<Integer> all(Store store) throws IOException {
    return history(store, Instant.MIN, Instant.MAX);
  }

  @Test
  void readingsComeBackByTimeAcrossPagesAndRestarts() throws IOException {
    try (Store store = open(LONG, LARGE, Optional.empty())) {
      add(store, 6000, 12_000);
      add(store, 0, 6000);
    }
    try (Store store = open(LONG, LARGE, Optional.empty())) {
      assertThat(all(store)).isEqualTo(IntStream.range(0, 12_000).boxed().toList());
      assertThat(history(store, Instant.ofEpochSecond(0, 5), Instant.ofEpochSecond(0, 7)))
          .containsExactly(5, 6, 7);
    }
    assertThat(log).isEmpty();
  }

  @Test
  void readingsComeBackByTimeAcrossBlocksOfTheIndex() throws IOException {
    try (Store store = open(LONG, LARGE, Optional.empty())) {
      add(store, 100_000, 240_000);
      add(store, 0, 100_000);
      add(store, 240_000, 270_000);

      assertThat(all(store)).isEqualTo(IntStream.range(0, 270_000).boxed().toList());
    }
  }

  @Test
  void theOutboxResumesWhereItWasAndCountsWhatItDropsAtItsLimit() throws IOException {
    try (Store store = open(LONG, LARGE, Optional.of(100))) {
      add(store, 0, 50);
      store
          .outbox()
          .settled(
              store.unpublished(0, 20).stream().mapToLong(Stored::sequence).min().orElseThrow(),
              true);
    }
    try (Store store = open(LONG, LARGE, Optional.of(100))) {
      assertThat(store.unpublished(0, 1000))
          .hasSize(49)
          .first()
          .extracting(Stored::value)
          .isEqualTo("1");
      add(store, 50, 150);
      assertThat(store.unpublished(0, 1000))
          .hasSize(100)
          .first()
          .extracting(Stored::value)
          .isEqualTo("50");
      assertThat(store.outbox().dropped()).isEqualTo(49);
    }
  }

  @Test
  void ageRemovesOnlyWhatIsPublished() throws IOException, SQLException {
    try (Store store = open(LONG, LARGE, Optional.of(100))) {
      add(store, 0, 4);
      store.outbox().settled(1, true);
      store.outbox().settled(2, true);
      store.database().update("UPDATE readings SET stored = 0");
      store.flush();
      assertThat(all(store)).containsExactly(2, 3);
    }
  }

  @Test
  void sizeRemovesTheOldestEvenIfUnpublishedAndCountsThem() throws IOException {
    try (Store store = open(LONG, 1_000_000, Optional.of(1_000_000))) {
      IntStream.range(0, 20).forEach(i -> add(store, 5000 * i, 5000 * (i + 1)));
      store.flush();
      List<Integer> kept = all(store);
      assertThat(kept).hasSizeBetween(10_000, 30_000).endsWith(99_999);
      assertThat(store.outbox().dropped()).isEqualTo(100_000 - kept.size());
    }
    assertThat(Files.size(folder.resolve("da ta?ü/history.db"))).isLessThan(1_500_000);
  }

  @Test
  void aFullDiskIsReportedAndNothingIsLostIfItPassesInTime() throws IOException, SQLException {
    try (Store store = open(LONG, LARGE, Optional.empty())) {
      store.database().execute("PRAGMA max_page_count = 10");
      add(store, 0, 5000);
      add(store, 5000, 6000);
      assertThat(store.trouble()).contains("full");
      store.database().execute("PRAGMA max_page_count = 100000");
      store.flush();
      assertThat(store.trouble()).isEmpty();
      assertThat(all(store)).hasSize(6000);
      assertThat(log).hasSize(2);
    }
  }

  @Test
  void aSecondGatewayAndALaterFormatAreRefused() throws SQLException {
    try (Store store = open(LONG, LARGE, Optional.empty())) {
      assertThatThrownBy(() -> open(LONG, LARGE, Optional.empty()))
          .hasMessageContaining("another gateway");
      store.database().execute("PRAGMA user_version = 2");
    }
    assertThatThrownBy(() -> open(LONG, LARGE, Optional.empty())).hasMessageContaining("format 2");
  }
}
