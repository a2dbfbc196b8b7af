package dev.ferrule.history.internal;

import dev.ferrule.history.internal.format.JournalEntry;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One step of the migration from format 1: consecutive readings, which keep their sequences. The
 * old file is not changed, and how far it has been copied is committed with each step.
 */
final class Migration {
  /** Format 1 does not tell when the gateway was stopped. A pause this long is taken for that. */
  private static final long LEAST_OUTAGE = Duration.ofMinutes(65).toMillis();

  private final Segment segment;
  private final List<Stops.Stop> outages = new ArrayList<>();
  private final Compaction compaction;
  private final SummaryUpdate summaries;
  private final JournalEntry.Writer entry = new JournalEntry.Writer();
  private long next;
  private long stored;

  private Migration(OldFile old, OldFile.Row first, View view, long maxBytes) throws SQLException {
    segment = new Segment(first.sequence());
    stored = old.firstAfter(first.sequence() - 2).orElse(first).stored();
    next = first.sequence();
    old.rowsAfter(first.sequence() - 1, row -> take(row) && entry.memory() < maxBytes);
    segment.add(entry.finish());
    Stops stops = new Stops(view.database());
    outages.forEach(stops::add);
    compaction = new Compaction(segment);
    summaries = new SummaryUpdate(view.database(), view.catalogue(), stops);
    for (int pack : segment.packs()) {
      SummaryUpdate.OfPack part = summaries.new OfPack(pack);
      part.add(segment.first(), segment.blocks(pack));
      part.finish();
    }
  }

  /** Takes over the cursors. Call it within a transaction. */
  static void begin(OldFile old, Database database) throws SQLException {
    State.putAll(database, old.cursors());
    State.put(database, State.OLD_LAST, old.lastSequence());
    State.put(database, State.OLD_END, old.end());
    // Blocks exist already only if damage took the state in the middle of a migration.
    State.put(
        database,
        State.MIGRATED,
        database.number("SELECT max(last) FROM segments WHERE last <= ?", old.lastSequence()));
    new Stops.Stop(Stops.ALL, old.end()).save(database);
  }

  static Optional<Migration> next(OldFile old, View view, long maxBytes) throws SQLException {
    OldFile.Row first = old.firstAfter(view.migrated()).orElse(null);
    return first == null
        ? Optional.empty()
        : Optional.of(new Migration(old, first, view, maxBytes));
  }

  long last() {
    return segment.last();
  }

  /** Call it within a transaction. */
  void write(Database database) throws SQLException {
    // The history's age was 0 when the old file ended.
    long end = State.get(database, State.OLD_END);
    long age = end == 0 ? 0 : Math.min(0, stored - end);
    compaction.write(database, age);
    summaries.write(database, age);
    for (Stops.Stop outage : outages) {
      outage.save(database);
    }
    State.put(database, State.MIGRATED, segment.last());
  }

  private boolean take(OldFile.Row row) {
    if (row.sequence() != next) {
      return false;
    } else if (Math.abs(row.stored() - stored) > LEAST_OUTAGE) {
      outages.add(new Stops.Stop(Stops.ALL, stored));
    }
    stored = row.stored();
    entry.add(next++, row.series().id(), row.reading());
    return true;
  }
}
