package dev.ferrule.gateway.internal.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Threads;
import dev.ferrule.core.internal.value.Footprint;
import dev.ferrule.gateway.internal.store.Readings.Batch;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The history. Readings wait in memory and are committed in batches, so adding never blocks. */
public final class Store implements AutoCloseable {
  /** While the disk takes nothing, some 500,000 numbers wait; past that the oldest are dropped. */
  private static final long MAX_WAITING_BYTES = 64 << 20;

  private static final Duration COMMIT_EVERY = Duration.ofMillis(200);
  private static final long MAX_BYTES_AT_ONCE = 6 << 20;
  private static final int PAGE_ROWS = 1000;

  /** Takes readings one by one. */
  public interface Visitor {
    void visit(Stored reading) throws IOException;
  }

  private final Deque<AutoCloseable> resources;
  private final Database database;
  private final Readings writer;
  private final Readings reader;
  private final @Nullable Outbox outbox;
  private final Retention retention;
  private final Consumer<String> log;
  private final Deque<Batch> waiting = new ArrayDeque<>();
  private final Object committing = new Object();
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(task -> Threads.daemon("ferrule-store", task));
  private long waitingBytes;
  private long storedCount;
  private long droppedCount;
  private String trouble = "";
  private long savedPublished = -1;

  private Store(
      HistoryConfig config,
      Optional<Integer> outboxLimit,
      Consumer<String> log,
      Deque<AutoCloseable> resources)
      throws IOException, SQLException {
    this.resources = resources;
    this.log = log;
    Path folder = config.folder();
    Path file = folder == null ? null : lock(folder).resolve("history.db");
    database = kept(new Database(file));
    database.prepare();
    writer = new Readings(database);
    reader = new Readings(file == null ? database : kept(new Database(file)));
    outbox = outboxLimit.isPresent() ? loadOutbox(outboxLimit.get()) : null;
    retention = new Retention(database, config, outbox);
  }

  /**
   * Opens or makes the history; with an {@code outboxLimit}, it keeps track of what is published.
   */
  public static Store open(
      HistoryConfig config, Optional<Integer> outboxLimit, Consumer<String> log) {
    Deque<AutoCloseable> resources = new ArrayDeque<>();
    try {
      Store store = new Store(config, outboxLimit, log, resources);
      store.clock.scheduleWithFixedDelay(
          store::flush, COMMIT_EVERY.toMillis(), COMMIT_EVERY.toMillis(), TimeUnit.MILLISECONDS);
      return store;
    } catch (IOException | SQLException e) {
      closeAll(resources, log);
      String reason = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new UsageException(
          "Cannot keep the history in "
              + config.folder()
              + ": "
              + reason
              + ". Mend that, or give 'data' another folder.",
          e);
    }
  }

  public synchronized void add(String device, List<Reading> readings) {
    Batch batch = new Batch(device, readings, Footprint.of(readings));
    waitingBytes += batch.bytes();
    while (waitingBytes > MAX_WAITING_BYTES && !waiting.isEmpty()) {
      Batch oldest = waiting.removeFirst();
      waitingBytes -= oldest.bytes();
      droppedCount += oldest.readings().size();
    }
    waiting.addLast(batch);
  }

  /** Commits what is waiting. If the disk refuses, it goes on waiting. */
  public void flush() {
    synchronized (committing) {
      List<Batch> batches = List.of();
      try {
        do {
          retention.apply(Instant.now());
          batches = takeWaiting();
          commit(batches);
          batches = List.of();
        } while (isBehind());
      } catch (SQLException | RuntimeException e) {
        writer.rolledBack();
        failed(batches, String.valueOf(e.getMessage()));
      }
    }
  }

  /** Visits a point's readings from one time to another, both included, oldest first. */
  public void history(String device, String point, Instant from, Instant to, Visitor visitor)
      throws IOException {
    try {
      List<Stored> page = reader.page(device, point, from, 0, to, PAGE_ROWS);
      while (!page.isEmpty()) {
        for (Stored reading : page) {
          Optional<Stored> whole = reader.whole(reading);
          if (whole.isPresent()) {
            visitor.visit(whole.get());
          }
        }
        Stored last = page.get(page.size() - 1);
        page =
            page.size() < PAGE_ROWS
                ? List.of()
                : reader.page(device, point, last.time(), last.sequence(), to, PAGE_ROWS);
      }
    } catch (SQLException e) {
      throw new IOException("The history cannot be read: " + e.getMessage(), e);
    }
  }

  /**
   * The readings past a sequence that the broker has not taken, in the order they were stored. Long
   * ones come fewer at a time than {@code limit}.
   */
  public List<Stored> unpublished(long after, int limit) throws IOException {
    try {
      return reader.after(Math.max(after, outbox().published()), limit);
    } catch (SQLException e) {
      throw new IOException("The outbox cannot be read: " + e.getMessage(), e);
    }
  }

  public Outbox outbox() {
    return requireNonNull(outbox);
  }

  /** Why nothing can be stored; empty while all is well. */
  public synchronized String trouble() {
    return trouble;
  }

  public synchronized long stored() {
    return storedCount;
  }

  /** Readings that were lost before they could be stored. */
  public synchronized long dropped() {
    return droppedCount;
  }

  @Override
  public void close() {
    clock.shutdown();
    synchronized (committing) {
      flush();
      closeAll(resources, log);
    }
  }

  Database database() {
    return database;
  }

  private void commit(List<Batch> batches) throws SQLException {
    long published = outbox == null ? savedPublished : outbox.published();
    if (batches.isEmpty() && published == savedPublished) {
      return;
    }
    long[] last = new long[1];
    database.transaction(
        () -> {
          writer.insert(batches, Instant.now());
          last[0] = writer.lastSequence();
          if (outbox != null) {
            database.update(
                "UPDATE outbox SET published = ?, dropped = ?", published, outbox.dropped());
          }
        });
    savedPublished = published;
    if (outbox != null) {
      outbox.storedUpTo(last[0]);
    }
    succeeded(batches);
  }

  private synchronized List<Batch> takeWaiting() {
    List<Batch> batches = new ArrayList<>();
    long taken = 0;
    while (!waiting.isEmpty() && taken < MAX_BYTES_AT_ONCE) {
      taken += waiting.getFirst().bytes();
      batches.add(waiting.removeFirst());
    }
    waitingBytes -= taken;
    return batches;
  }

  private synchronized boolean isBehind() {
    return clock.isShutdown() ? !waiting.isEmpty() : waitingBytes >= MAX_BYTES_AT_ONCE;
  }

  private synchronized void succeeded(List<Batch> batches) {
    storedCount += batches.stream().mapToInt(batch -> batch.readings().size()).sum();
    if (!trouble.isEmpty() && !batches.isEmpty()) {
      trouble = "";
      log.accept("history: storing again. Dropped so far: " + droppedCount + " readings.");
    }
  }

  private synchronized void failed(List<Batch> batches, String reason) {
    for (int i = batches.size() - 1; i >= 0; i--) {
      waiting.addFirst(batches.get(i));
      waitingBytes += batches.get(i).bytes();
    }
    if (trouble.isEmpty() && !resources.isEmpty()) {
      trouble =
          "Readings cannot be stored: "
              + reason
              + ". Polling goes on. Free some space, lower history.maxSize, or stop any other program that writes there.";
      log.accept("history: " + trouble);
    }
  }

  /** What was stored before a broker was first configured is not sent to it. */
  private Outbox loadOutbox(int limit) throws SQLException {
    long last = writer.lastSequence();
    database.update("INSERT INTO outbox SELECT ?, 0 WHERE NOT EXISTS (SELECT 1 FROM outbox)", last);
    Outbox loaded =
        new Outbox(
            limit,
            database.number("SELECT published FROM outbox"),
            last,
            database.number("SELECT dropped FROM outbox"));
    loaded.settled(
        database.number("SELECT coalesce(min(sequence) - 1, ?) FROM readings", last), false);
    loaded.storedUpTo(last);
    return loaded;
  }

  private Path lock(Path folder) throws IOException {
    if (Files.isRegularFile(folder)) {
      throw new IOException("it is a file");
    }
    FileChannel channel =
        kept(FileChannel.open(Files.createDirectories(folder).resolve("lock"), CREATE, WRITE));
    try {
      if (channel.tryLock() != null) {
        return folder;
      }
    } catch (OverlappingFileLockException e) {
      // The other one is in this program.
    }
    throw new IOException("another gateway is using it");
  }

  private <T extends AutoCloseable> T kept(T resource) {
    resources.push(resource);
    return resource;
  }

  private static void closeAll(Deque<AutoCloseable> resources, Consumer<String> log) {
    while (!resources.isEmpty()) {
      try {
        resources.pop().close();
      } catch (Exception e) {
        log.accept("history: could not be closed cleanly: " + e.getMessage());
      }
    }
  }
}
