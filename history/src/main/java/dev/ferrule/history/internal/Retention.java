package dev.ferrule.history.internal;

import java.sql.SQLException;
import java.time.Duration;

/**
 * Deletes what is oldest: by age if it waits for no output, and for room in any case.
 *
 * @param room the most that the files may take: {@code maxSize}, or less if the disk is filling
 */
record Retention(
    Database database, SummaryPass pass, HistoryConfig config, Cursors cursors, long room) {
  private static final Duration LONGEST_FOR_QUARTERS = Duration.ofDays(62);
  private static final long MOST_FOR_THE_LOG = 40_000_000;
  private static final long MOST_LEFT_FREE = 64_000_000;

  /**
   * When room is short, summaries may take this share of it, and quarter-hour summaries the second
   * share of theirs.
   */
  private static final double SUMMARIES_SHARE = 0.35;

  private static final double QUARTERS_SHARE = 0.27;

  /** Another program that fills the disk cannot squeeze the history below a tenth. */
  static long room(long maxBytes, long ownBytes, long freeBytes, long diskBytes) {
    if (diskBytes == 0) {
      return maxBytes;
    }
    long available = ownBytes + freeBytes - Math.min(MOST_LEFT_FREE, diskBytes / 8);
    return Math.min(maxBytes, Math.max(available, Math.min(maxBytes, diskBytes) / 10));
  }

  /** Does one short piece of work. Returns whether there was any. */
  boolean step(long age) throws SQLException {
    BlockTable.Entry oldest = new BlockTable(database).after(0).orElse(null);
    SummaryTable summaries = new SummaryTable(database);
    long forSummaries = config.summaries().toMillis();
    if (shrink()) {
      return true;
    } else if (oldest != null
        && oldest.stored() < age - config.keep().toMillis()
        && oldest.last() <= cursors.lastReleased()) {
      return delete(oldest, Extent.Limit.AGE);
    } else if (summaries.deleteOldest(Tally.HOUR, age - forSummaries)
        || summaries.deleteOldest(
            Tally.QUARTER, age - Math.min(forSummaries, LONGEST_FOR_QUARTERS.toMillis()))) {
      return true;
    } else if (pages("page_count") - pages("freelist_count") <= room - headroom()) {
      return false;
    }
    long quarters = summaries.bytes(Tally.QUARTER);
    long all = quarters + summaries.bytes(Tally.HOUR);
    if (oldest != null && all <= SUMMARIES_SHARE * (room - headroom())) {
      return delete(oldest, room < config.maxBytes() ? Extent.Limit.DISK : Extent.Limit.SIZE);
    }
    return summaries.deleteOldest(
        quarters > QUARTERS_SHARE * all ? Tally.QUARTER : Tally.HOUR, Long.MAX_VALUE);
  }

  /** The size at which the write-ahead log is moved into the file. */
  long logBytes() {
    return Math.min(4 << 20, room / 32);
  }

  /** For the write-ahead log, free pages and the reserve. */
  private long headroom() {
    return Math.min(MOST_FOR_THE_LOG, room / 4);
  }

  /** A few free pages stay, since the journal soon needs them again. */
  private boolean shrink() throws SQLException {
    long free = pages("freelist_count");
    boolean wanted =
        free > headroom() / 2 || (free > 0 && pages("page_count") > room - headroom() / 2);
    if (wanted) {
      database.shrink(Math.max(1, logBytes() / 4 / Schema.PAGE_BYTES));
    }
    return wanted && pages("freelist_count") < free;
  }

  private boolean delete(BlockTable.Entry segment, Extent.Limit limit) throws SQLException {
    if (!pass.hasCovered(segment)) {
      return pass.step();
    }
    database.transaction(
        () -> {
          new BlockTable(database).delete(segment);
          State.put(database, State.LIMIT, limit.number());
        });
    cursors.deletedUpTo(segment.last());
    return true;
  }

  private long pages(String pragma) throws SQLException {
    return database.number("PRAGMA " + pragma) * Schema.PAGE_BYTES;
  }
}
