package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.history.internal.format.DamagedException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * The history in SQLite. Readings wait in memory and are committed in batches, so adding never
 * blocks. Housekeeping runs beside the commits, in short steps.
 */
final class SqliteHistory extends ViewReader implements History {
  private static final Duration COMMIT_EVERY = Duration.ofMillis(200);

  /** Each commit rewrites a few pages, so a busy site spares its disk by making fewer. */
  private static final Duration BUSY_COMMIT_EVERY = Duration.ofMillis(500);

  private static final int BUSY_READINGS = 100;

  /** A flood would take much memory while it waits, and its commits are large anyway. */
  private static final Duration FLOOD_COMMIT_EVERY = Duration.ofMillis(50);

  private static final int FLOOD_READINGS = 10_000;

  private static final Duration TIDY_EVERY = Duration.ofSeconds(1);
  private static final Duration BETWEEN_STEPS = Duration.ofMillis(5);
  private static final Duration AFTER_A_FAILURE = Duration.ofSeconds(5);
  private static final long IDLE_SAVE_MILLIS = 60_000;

  private static final int MOST_STEPS_AT_THE_END = 16;

  /** The most segments in memory. Past that, readings wait for compaction. */
  private static final int MAX_SEGMENTS = 3;

  private final @Nullable DataFolder folder;
  private final Loop loop;
  private final Logger log;
  private final CommitQueue waiting = new CommitQueue();
  private final Queue<Stops.Stop> stops = new ConcurrentLinkedQueue<>();
  private final Cursors cursors;
  private final RunningClock clock;
  private final Housekeeping housekeeping;
  private final AtomicLong storedCount = new AtomicLong();
  private final Timer[] timers = {Timer.NONE, Timer.NONE};

  /** Where both are held, {@code tidying} is taken first. Adding needs neither. */
  private final Object tidying = new Object();

  private final Object committing = new Object();

  private volatile Store store;
  private volatile HistoryConfig config;
  private volatile Extent extent;
  private volatile boolean closed;
  private volatile @Nullable Store damaged;
  private volatile String trouble = "";
  private volatile String tidyingTrouble = "";
  private volatile String incident = "";
  private Map<String, Long> savedPlaces = Map.of();
  private long savedAge;

  private SqliteHistory(
      HistoryConfig config, @Nullable DataFolder folder, Store store, Loop loop, Logger log)
      throws SQLException {
    this.config = config;
    this.folder = folder;
    this.store = store;
    this.loop = loop;
    this.log = log;
    Map<String, Long> state = store.state();
    long alive = state.getOrDefault(State.ALIVE, 0L);
    if (alive != 0) {
      stops.add(new Stops.Stop(Stops.ALL, alive));
    }
    savedAge = state.getOrDefault(State.AGE, store.lastStored());
    clock = new RunningClock(loop, log, savedAge, alive);
    cursors = new Cursors(state, store.view().newest().last(), this::cursorSource);
    housekeeping = new Housekeeping(folder, cursors, log, savedAge);
    extent =
        new Extent(
            0, 0, Optional.empty(), Optional.empty(), Optional.empty(), Extent.Limit.NONE, 0);
  }

  static SqliteHistory open(HistoryConfig config, Loop loop, Logger log) {
    DataFolder folder = config.folder() == null ? null : new DataFolder(config.folder());
    try {
      Repair opened = folder == null ? new Repair(Store.open(null, 0), "") : Repair.open(folder);
      SqliteHistory history = new SqliteHistory(config, folder, opened.store(), loop, log);
      history.start(opened.report());
      return history;
    } catch (IOException | SQLException e) {
      release(folder, log);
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

  @Override
  public void add(String device, List<Reading> readings) {
    waiting.add(device, readings);
  }

  @Override
  public void removed(String device) {
    stops.add(new Stops.Stop(device, loop.now().toEpochMilli()));
  }

  @Override
  public void flush() {
    synchronized (tidying) {
      for (int left = waiting.batches(); ; left = Math.min(left - 1, waiting.batches())) {
        commit(false);
        while (tidy(false)) {
          // Each round is one step.
        }
        if (left <= 0 || waiting.batches() == 0 || !trouble.isEmpty()) {
          return;
        }
      }
    }
  }

  @Override
  public Map<String, List<String>> points() {
    return store.view().catalogue().points();
  }

  @Override
  public Extent extent() throws IOException {
    return ask(view -> view.extent(bytes()));
  }

  @Override
  public Cursor cursor(String name, long limit) {
    return cursors.named(name, limit);
  }

  @Override
  public void holdFor(Set<String> names) {
    cursors.holdFor(names);
  }

  @Override
  public void reconfigure(HistoryConfig newConfig) {
    config = newConfig;
  }

  @Override
  public Status status() {
    String warning =
        Stream.of(incident, housekeeping.readerReport(), tidyingTrouble)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(" "));
    return new Status(storedCount.get(), waiting.dropped(), trouble, warning, extent);
  }

  @Override
  public void close() {
    synchronized (tidying) {
      if (closed) {
        return;
      }
      Stream.of(timers).forEach(Timer::cancel);
      flush();
      synchronized (committing) {
        commit(true);
        closed = true;
        if (waiting.readings() > 0) {
          log.error("{} readings could not be stored, and are lost.", waiting.readings());
        }
        compactAll();
        store.close();
        release(folder, log);
      }
    }
  }

  @Override
  <T> T ask(Query<T> query) throws IOException {
    Lock lock = housekeeping.queryLock();
    Store asked = store;
    lock.lock();
    try {
      return query.ask(asked.view());
    } catch (SQLException | DamagedException e) {
      // Damage to the old file is stepped over by the migration.
      if (Database.isDamage(e) && asked.view().old() == null) {
        damaged = asked;
      }
      throw unreadable(e);
    } finally {
      lock.unlock();
    }
  }

  @Override
  long watchedUntil() {
    return loop.now().toEpochMilli();
  }

  Database database() {
    return store.database();
  }

  private void start(String repairReport) {
    if (!repairReport.isEmpty()) {
      report(repairReport);
    }
    commit(true);
    try {
      extent = extent();
    } catch (IOException e) {
      log.warn("{}", e.getMessage());
    }
    if (extent.toMigrate() > 0) {
      log.info("migrating {} readings to format 2, while all goes on.", extent.toMigrate());
    } else if (extent.readings() > 0) {
      log.info("{}", extent.sentence());
    }
    repeat(0, COMMIT_EVERY, this::commitRound);
    repeat(1, TIDY_EVERY, this::tidyRound);
  }

  /** Runs a task again and again, each time after the pause that it returns. */
  private void repeat(int timer, Duration pause, Supplier<Duration> task) {
    if (!closed) {
      timers[timer] =
          loop.schedule(pause.toNanos(), () -> loop.offload(() -> repeat(timer, task.get(), task)));
    }
  }

  private Duration commitRound() {
    long count = commit(false);
    if (count > 0 && waiting.readings() >= count) {
      return Duration.ZERO;
    } else if (count >= FLOOD_READINGS) {
      return FLOOD_COMMIT_EVERY;
    }
    return count >= BUSY_READINGS ? BUSY_COMMIT_EVERY : COMMIT_EVERY;
  }

  private Duration tidyRound() {
    boolean more = tidy(true);
    return more ? BETWEEN_STEPS : tidyingTrouble.isEmpty() ? TIDY_EVERY : AFTER_A_FAILURE;
  }

  /** Returns how many readings it stored. */
  private long commit(boolean evenIfIdle) {
    synchronized (committing) {
      if (closed) {
        return 0;
      }
      clock.tick().ifPresent(time -> stops.add(new Stops.Stop(Stops.ALL, time)));
      if (housekeeping.isOverSize() && !evenIfIdle) {
        failed("the files have reached history.maxSize. " + housekeeping.readerReport());
        return 0;
      }
      boolean full = store.view().recent().size() >= MAX_SEGMENTS && !evenIfIdle;
      if (full && !tidyingTrouble.isEmpty()) {
        failed(tidyingTrouble);
      }
      List<Batch> batches = full ? List.of() : waiting.take();
      try {
        return write(batches, evenIfIdle);
      } catch (SQLException | RuntimeException e) {
        waiting.putBack(batches);
        failed(explain(e));
        return 0;
      }
    }
  }

  private long write(List<Batch> batches, boolean evenIfIdle) throws SQLException {
    Map<String, Long> places = cursors.places();
    List<Stops.Stop> newStops = List.copyOf(stops);
    if (batches.isEmpty()
        && newStops.isEmpty()
        && places.equals(savedPlaces)
        && clock.age() - savedAge < IDLE_SAVE_MILLIS
        && !evenIfIdle) {
      return 0;
    }
    Map<String, Long> state = new HashMap<>(places);
    state.put(State.AGE, clock.age());
    state.put(State.ALIVE, clock.time());
    store.commit(batches, newStops, state);
    newStops.forEach(stops::remove);
    savedPlaces = places;
    savedAge = clock.age();
    long count = batches.stream().mapToLong(Batch::count).sum();
    storedCount.addAndGet(count);
    cursors.storedUpTo(store.view().newest().last());
    if (store.view().newest().isFull(Housekeeping.segmentBytes(config))) {
      store.seal();
    }
    if (!trouble.isEmpty() && count > 0) {
      trouble = "";
      log.info("storing again. Dropped so far: {} readings.", waiting.dropped());
    }
    return count;
  }

  /** One step of housekeeping. Returns whether there is more to do. */
  private boolean tidy(boolean mayMigrate) {
    synchronized (tidying) {
      if (closed) {
        return false;
      }
      String before = status().warning();
      boolean more = false;
      try {
        repairIfNeeded();
        before = status().warning();
        more =
            housekeeping.step(store, config, clock.age())
                || (mayMigrate && housekeeping.migrate(store, config, this::report));
        if (!more) {
          settle();
        }
        tidyingTrouble = "";
      } catch (IOException | SQLException | RuntimeException e) {
        tidyingTrouble = "Housekeeping failed: " + explain(e);
      }
      String now = status().warning();
      if (!now.equals(before) && !now.equals(incident)) {
        log.warn("{}", now.substring(incident.length()).strip());
      }
      return more;
    }
  }

  private void settle() throws IOException, SQLException {
    if (folder != null && trouble.isEmpty()) {
      folder.holdReserve();
    }
    Extent before = extent;
    extent = store.view().extent(bytes());
    if (extent.limit() != before.limit() && extent.limit() != Extent.Limit.AGE) {
      log.warn("{}", extent.sentence());
    }
  }

  private void repairIfNeeded() throws IOException, SQLException {
    if (folder == null || (!store.equals(damaged) && !folder.isGone())) {
      return;
    }
    synchronized (committing) {
      try {
        Repair repair =
            folder.isGone()
                ? Repair.ofDeleted(folder, store, cursors.lastSequence())
                : Repair.ofDamaged(folder, store, cursors.lastSequence());
        store = repair.store();
        savedPlaces = Map.of();
        report(repair.report());
        commit(true);
      } catch (IOException | SQLException e) {
        throw new IOException("the file is deleted or damaged, and cannot be replaced: " + e, e);
      }
    }
  }

  /** Leaves the file as small as it can be. */
  private void compactAll() {
    try {
      store.seal();
      while (store.compact(clock.age())) {
        // Each round is one segment.
      }
      for (int steps = 0;
          steps < MOST_STEPS_AT_THE_END
              && store.summaryPass().stepIfDue(clock.age(), config.maxBytes());
          steps++) {
        // What is left waits for the next start.
      }
      store.database().shrink(16_000);
    } catch (SQLException | RuntimeException e) {
      log.warn("the newest readings stay uncompressed until the next start: {}", e.getMessage());
    }
  }

  /** Also asks for a repair, if that is what it needs. */
  private String explain(Exception failure) {
    if (Database.isDamage(failure)) {
      damaged = store;
      return "the file is damaged, and is being repaired.";
    }
    return failure.getMessage()
        + ". Free some space, lower history.maxSize, or stop any other program that writes there.";
  }

  private void failed(String reason) {
    if (trouble.isEmpty()) {
      trouble = "Readings cannot be stored: " + reason + " Polling goes on.";
      log.error("{}", trouble);
    }
  }

  private void report(String what) {
    incident = what;
    log.error("{}", what);
  }

  private long bytes() throws SQLException {
    return folder == null
        ? store.database().number("PRAGMA page_count") * Schema.PAGE_BYTES
        : DataFolder.bytesIn(folder.path(), DataFolder.ALL_FILES);
  }

  private SqliteCursor.Source cursorSource() {
    SegmentCache cache = new SegmentCache();
    return (sequence, limit) -> ask(view -> view.after(sequence, limit, cache));
  }

  private static void release(@Nullable DataFolder folder, Logger log) {
    try {
      if (folder != null) {
        folder.close();
      }
    } catch (IOException e) {
      log.warn("could not be closed cleanly: {}", e.getMessage());
    }
  }
}
