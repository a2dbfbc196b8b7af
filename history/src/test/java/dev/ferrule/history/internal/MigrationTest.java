package dev.ferrule.history.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.internal.value.Json;
import dev.ferrule.core.internal.virtual.VirtualLoop;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.RecordedLog;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrationTest {
  @TempDir Path folder;
  private final RecordedLog log = new RecordedLog();
  private final VirtualLoop loop = new VirtualLoop();

  private History open() {
    return History.open(new HistoryConfig(folder, Histories.LONG, 3_000_000), loop, log);
  }

  @Test
  @Interop
  void theReleasedSampleGivesItsAnswersAndOutboxBeforeAndAfter() throws IOException {
    Path released = Folders.shared("data/released/history-v1");
    Files.write(
        folder.resolve("history.db"), Files.readAllBytes(released.resolve("data/history.db")));
    try (HistoryReader untouched = HistoryReader.open(folder)) {
      assertAnswers(untouched, released);
    }
    for (int run = 0; run < 3; run++) {
      try (History history = open()) {
        assertAnswers(history, released);
        assertThat(Histories.drain(history.cursor("mqtt", 1000)))
            .map(
                stored ->
                    "{\"topic\":\"ferrule/plant/%s\",\"payload\":%s}"
                        .formatted(stored.reading().point().name(), Json.toJson(stored.reading())))
            .isEqualTo(Files.readAllLines(released.resolve("expected/outbox.jsonl")));
        loop.advance(Duration.ofSeconds(5L * run));
        assertThat(Files.exists(folder.resolve("history-1.db"))).isEqualTo(run == 0);
      }
    }
  }

  private static void assertAnswers(HistoryReader history, Path released) throws IOException {
    assertThat(history.points().get("plant")).hasSize(8);
    for (String point : history.points().get("plant")) {
      assertThat(
              Histories.all(history, "plant", point).stream()
                  .map(Json::toJson)
                  .collect(Collectors.joining(",", "[", "]")))
          .isEqualTo(
              Files.readString(released.resolve("expected/" + point.replace('/', '-') + ".json"))
                  .strip());
    }
  }

  @Test
  void allIsAnsweredAtEveryStepWhileNewReadingsCome() throws IOException, SQLException {
    int last = 140_000;
    Histories.writeFormat1(folder, last, 100_000);
    try (Database old = Database.existing(folder.resolve("history.db"))) {
      old.execute(
          "CREATE TABLE cursors (name TEXT PRIMARY KEY, published INTEGER, dropped INTEGER)");
      old.execute("INSERT INTO cursors VALUES ('mqtt/cloud', 7, 2)");
    }
    int steps = 0;
    try (History history = open()) {
      Cursor outbox = history.cursor("mqtt", 1_000_000);
      assertThat(history.cursor("mqtt/cloud", 1_000_000))
          .extracting(Cursor::position, Cursor::dropped)
          .containsExactly(7L, 2L);
      loop.advance(Duration.ofMillis(995));
      for (; Files.exists(folder.resolve("history-1.db")); steps++) {
        history.add("d", Histories.numbered(last + 1, last + 30));
        last += 30;
        history.flush();
        loop.advance(Duration.ofMillis(5));
        Histories.assertNumberedUpTo(history, last);
        assertThat(
                Histories.drain(outbox).stream()
                    .mapToLong(s -> s.reading().value().asLong())
                    .toArray())
            .isEqualTo(LongStream.rangeClosed(100_001, last).toArray());
        if (steps == 2) {
          Backup.copy(folder, folder.resolve("copy"));
          try (HistoryReader copy = HistoryReader.open(folder.resolve("copy"))) {
            Histories.assertNumberedUpTo(copy, last);
          }
        }
      }
    }
    assertThat(steps).isGreaterThan(5);
  }

  @Test
  void aDamagedOldFileIsMigratedAsFarAsItGoesAndKept() throws IOException, SQLException {
    for (boolean cut : List.of(true, false)) {
      folder = folder.resolve("next");
      Histories.writeFormat1(folder, 20_000, 0);
      try (RandomAccessFile file =
          new RandomAccessFile(folder.resolve("history.db").toFile(), "rw")) {
        if (cut) {
          file.setLength(file.length() * 3 / 4);
        } else {
          file.seek(100 * 4096);
          file.write(new byte[3 * 4096]);
        }
      }
      try (History history = open()) {
        loop.advance(Duration.ofSeconds(5));
        assertThat(Histories.drain(history.cursor("mqtt", 100_000)))
            .hasSizeBetween(cut ? 14_000 : 19_500, 19_999)
            .allMatch(stored -> stored.reading().value().asLong() == stored.sequence());
        assertThat(history.status().warning()).contains("damaged-1");
        assertThat(folder.resolve("damaged-1/history-1.db")).exists();
      }
    }
  }
}
