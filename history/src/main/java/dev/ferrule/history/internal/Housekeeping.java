package dev.ferrule.history.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.sqlite.SQLiteErrorCode;

/** All work on a history but commits: compaction, migration, retention, and watching its size. */
final class Housekeeping {
  private static final Duration LONGEST_SEGMENT = Duration.ofHours(1);

  /** A reader that blocks the log for this many rounds is not one of the gateway's own. */
  private static final int ROUNDS_OF_PATIENCE = 3;

  private final @Nullable DataFolder folder;
  private final Cursors cursors;
  private final Logger log;

  /** Held to read while a query runs, so that the old file is not closed under it. */
  private final ReadWriteLock queries = new ReentrantReadWriteLock();

  private long segmentStarted;
  private long logBytes;
  private volatile int blockedRounds;
  private volatile boolean overSize;

  Housekeeping(@Nullable DataFolder folder, Cursors cursors, Logger log, long age) {
    this.folder = folder;
    this.cursors = cursors;
    this.log = log;
    this.segmentStarted = age;
  }

  /** Small enough that the journal is a small part of a small history. */
  static long segmentBytes(HistoryConfig config) {
    return Math.min(Segment.MAX_BYTES, config.maxBytes() / 6);
  }

  Lock queryLock() {
    return queries.readLock();
  }

  /** Does one short piece of work, the most urgent first. Returns whether there was any. */
  boolean step(Store store, HistoryConfig config, long age) throws IOException, SQLException {
    if (folder != null) {
      // Released just before retention runs, so that commits do not use up the freed room first.
      folder.releaseReserveIfNeeded();
    }
    Retention retention =
        new Retention(store.database(), store.summaryPass(), config, cursors, room(config));
    watchLog(store.database(), retention);
    if (overSize) {
      return false;
    }
    Segment newest = store.view().newest();
    long longest = Math.min(LONGEST_SEGMENT.toMillis(), config.keep().toMillis() / 10);
    if (newest.isEmpty()
        || age - segmentStarted >= longest
        || newest.bytes() > retention.room() / 3) {
      store.seal();
      segmentStarted = age;
    }
    // Retention comes first, since on a full disk nothing else can succeed. It waits during a
    // migration, which needs all segments.
    return (store.view().old() == null && retention.step(age))
        || store.compact(age)
        || store.summaryPass().stepIfDue(age, retention.room());
  }

  /** Returns whether there is more to migrate. */
  boolean migrate(Store store, HistoryConfig config, Consumer<String> warn)
      throws IOException, SQLException {
    OldFile old = store.view().old();
    if (old == null || folder == null || overSize) {
      return false;
    } else if (store.migrate(old, segmentBytes(config) / 4)) {
      return true;
    } else if (!store.database().checkpoint(100) || !queries.writeLock().tryLock()) {
      // The checkpoint puts the copy on the disk for good, before the original goes.
      return false;
    }
    try {
      store.forgetOld();
      old.close();
    } finally {
      queries.writeLock().unlock();
    }
    if (old.isDamaged()) {
      warn.accept(
          "The history of format 1 was damaged, and has been moved to "
              + folder.setAside(List.of(DataFolder.OLD_FILE))
              + ". All that could be read of it was migrated. Check the disk.");
    } else {
      Files.deleteIfExists(folder.oldFile());
      log.info("migrated to format {}.", Schema.VERSION);
    }
    return false;
  }

  /** Whether storing has to wait, since a reader has made the files outgrow their room. */
  boolean isOverSize() {
    return overSize;
  }

  /** Empty unless a reader is in the way. */
  String readerReport() {
    return blockedRounds >= ROUNDS_OF_PATIENCE || overSize
        ? "Another program keeps a read of the history open, so history.db-wal grows. Close that program."
        : "";
  }

  private long room(HistoryConfig config) {
    return folder == null
        ? config.maxBytes()
        : Retention.room(
            config.maxBytes(),
            folder.ownBytes(),
            folder.path().toFile().getUsableSpace(),
            folder.path().toFile().getTotalSpace());
  }

  private static boolean isLogBlocked(Database database) throws SQLException {
    try {
      return !database.checkpoint(50);
    } catch (SQLException e) {
      if (e.getErrorCode() == SQLiteErrorCode.SQLITE_FULL.code) {
        // Retention comes next, and is what makes room.
        return false;
      }
      throw e;
    }
  }

  private void watchLog(Database database, Retention retention) throws SQLException {
    if (folder == null) {
      return;
    } else if (logBytes != retention.logBytes()) {
      logBytes = retention.logBytes();
      database.execute("PRAGMA wal_autocheckpoint = " + Math.max(1, logBytes / Schema.PAGE_BYTES));
      database.execute("PRAGMA journal_size_limit = " + logBytes);
    }
    boolean tooLarge = folder.ownBytes() > retention.room();
    boolean blocked = (tooLarge || folder.walBytes() > 2 * logBytes) && isLogBlocked(database);
    blockedRounds = blocked ? Math.min(ROUNDS_OF_PATIENCE, blockedRounds + 1) : 0;
    overSize = tooLarge && blockedRounds >= ROUNDS_OF_PATIENCE;
  }
}
