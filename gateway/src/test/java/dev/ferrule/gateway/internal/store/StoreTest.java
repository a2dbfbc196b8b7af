package dev.ferrule.gateway.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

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
  void whileTheDiskIsFullTheNewestWaitUpToALimitOfMemory() throws IOException, SQLException {
    try (Store store = open(LONG, LARGE, Optional.empty())) {
      store.database().execute("PRAGMA max_page_count = 10");
      IntStream.range(0, 100).forEach(i -> addText(store, i, 1 << 20));
      store.flush();
      addText(store, 100, 1 << 20);
      // A batch that the store's own thread is trying is not counted meanwhile.
      assertThat(store.dropped()).isBetween(60L, 70L);
      store.database().execute("PRAGMA max_page_count = 100000");
      await().atMost(Duration.ofMinutes(1)).until(() -> store.stored() + store.dropped() == 101);
      assertThat(texts(store)).hasSize((int) store.stored()).last().isEqualTo("100 of 1048576");
    }
  }

  @Test
  void longValuesComeBackWholeAndAFewAtATime() throws IOException {
    try (Store store = open(LONG, LARGE, Optional.of(100))) {
      List<Integer> lengths = List.of(600_000, 1, 254, 255, 600_000, 600_000);
      IntStream.range(0, lengths.size()).forEach(i -> addText(store, i, lengths.get(i)));
      store.flush();

      assertThat(texts(store))
          .containsExactly(
              "0 of 600000", "1 of 1", "2 of 254", "3 of 255", "4 of 600000", "5 of 600000");
      assertThat(store.unpublished(0, 1000)).hasSize(5);
      assertThat(store.unpublished(5, 1000)).hasSize(1);
    }
  }

  private static void addText(Store store, int time, int length) {
    Value text = Value.of("x".repeat(length));
    store.add("d", List.of(Reading.good(POINT, Instant.ofEpochSecond(time), text)));
  }

  /** Each stored text as its time and its length. */
  private static List<String> texts(Store store) throws IOException {
    List<String> found = new ArrayList<>();
    store.history(
        "d",
        POINT.name(),
        Instant.MIN,
        Instant.MAX,
        text -> found.add(text.time().getEpochSecond() + " of " + (text.value().length() - 2)));
    return found;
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
