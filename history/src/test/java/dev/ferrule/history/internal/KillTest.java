package dev.ferrule.history.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.internal.virtual.VirtualLoop;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.helpers.NOPLogger;

/** Kills a process that commits, compacts and migrates without pause. */
class KillTest {
  private static final int OLD = 150_000;
  private static final int KILLS = Integer.getInteger("kills", 12);

  @TempDir Path folder;
  @TempDir Path temporary;
  @TempDir Path cache;

  private static History open(Path folder, VirtualLoop loop) {
    // A short 'keep' makes for short segments; a cursor that never moves keeps them from ageing.
    return History.open(
        new HistoryConfig(folder, Duration.ofMillis(100), 1_000_000), loop, NOPLogger.NOP_LOGGER);
  }

  /** The process. It prints each sequence that an output has been given. */
  static final class Victim {
    private Victim() {}

    public static void main(String[] args) {
      VirtualLoop loop = new VirtualLoop();
      History history = open(Path.of(args[0]), loop);
      Cursor cursor = history.cursor("mqtt", Long.MAX_VALUE);
      loop.advance(Duration.ofMillis(990));
      for (int round = 0; round < 10_000; round++) {
        long last = cursor.waiting();
        System.out.println(last);
        history.add("d", Histories.numbered(last + 1, last + 100));
        history.flush();
        loop.advance(Duration.ofMillis(5));
      }
    }
  }

  @Test
  void nothingThatAnOutputWasGivenIsLostOrDoubled() throws Exception {
    Histories.writeFormat1(folder, OLD, 0);
    Random random = new Random(21);
    int duringMigration = 0;
    for (int kill = 0; kill < KILLS; kill++) {
      long given = runAndKill(random);
      duringMigration += Files.exists(folder.resolve("history-1.db")) ? 1 : 0;
      try (HistoryReader history = HistoryReader.open(folder)) {
        long stored = history.extent().readings();
        assertThat(stored).isGreaterThanOrEqualTo(given);
        Histories.assertNumberedUpTo(history, stored);
      }
    }
    assertThat(duringMigration).isPositive();
    assertThat(temporary).as("copies of SQLite's library").isEmptyDirectory();
    try (Stream<Path> files = Files.walk(cache)) {
      assertThat(files.filter(Files::isRegularFile)).singleElement().asString().contains("sqlite");
    }
    VirtualLoop loop = new VirtualLoop();
    try (History history = open(folder, loop)) {
      loop.advance(Duration.ofSeconds(5));
      Cursor cursor = history.cursor("mqtt", Long.MAX_VALUE);
      assertThat(
              Histories.drain(cursor).stream()
                  .mapToLong(s -> s.reading().value().asLong())
                  .toArray())
          .isEqualTo(LongStream.rangeClosed(1, cursor.waiting()).toArray());
      assertThat(history.status().warning()).isEmpty();
    }
  }

  private long runAndKill(Random random) throws IOException, InterruptedException {
    ProcessBuilder victim =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                Victim.class.getName(),
                folder.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    victim.environment().put("XDG_CACHE_HOME", cache.toString());
    Process process = victim.start();
    try (BufferedReader lines = process.inputReader()) {
      long given = Long.parseLong(lines.readLine());
      long started = System.nanoTime();
      int rounds = 2 + random.nextInt(6);
      for (int i = 0; i < rounds; i++) {
        given = Long.parseLong(lines.readLine());
      }
      // Somewhere within the next two rounds, however fast this machine is.
      long now = System.nanoTime();
      long until = now + (long) (2 * random.nextDouble() * (now - started) / rounds);
      while (System.nanoTime() < until) {
        Thread.onSpinWait();
      }
      return given;
    } finally {
      process.destroyForcibly().waitFor();
    }
  }
}
