package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.history.internal.format.TimeColumn;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the readings are at one moment, so that a query meets each once while they move from the
 * journal, or from the file of format 1, into blocks.
 *
 * @param recent the journal's segments, oldest first; never none
 * @param old the file of format 1, while any of it is left to migrate
 * @param migrated the last sequence of that which is in blocks
 */
record View(
    Database database,
    Catalogue catalogue,
    List<Segment> recent,
    @Nullable OldFile old,
    long migrated) {

  Segment newest() {
    return recent.get(recent.size() - 1);
  }

  View withRecent(List<Segment> segments) {
    return new View(database, catalogue, List.copyOf(segments), old, migrated);
  }

  View withOld(@Nullable OldFile file, long migratedUpTo) {
    return new View(database, catalogue, recent, file, migratedUpTo);
  }

  void read(String device, String point, Instant from, Instant to, HistoryReader.Visitor visitor)
      throws IOException, SQLException {
    BlockTable blocks = new BlockTable(database);
    List<Series> all = catalogue.of(device, point);
    Merge merge = new Merge(from, to);
    List<Reading> survivor = survivor(all);
    merge.add(Long.MIN_VALUE, 0, () -> survivor);
    for (BlockTable.Place place : places(all, from, to)) {
      merge.add(place.earliest(), place.sequence(), () -> blocks.readings(place));
    }
    OldFile file = old;
    for (Series series : all) {
      if (file != null) {
        merge.addPages(migrated + 1, () -> file.pages(series, migrated, from, to));
      }
      for (Segment segment : recent) {
        merge.add(Long.MIN_VALUE, segment.first(), () -> segment.readings(series));
      }
    }
    merge.visit(visitor);
  }

  Optional<Reading> lastBefore(String device, String point, Instant time) throws SQLException {
    List<Series> all = catalogue.of(device, point);
    Latest latest = new Latest(time);
    latest.consider(survivor(all), 0);
    for (Series series : all) {
      if (old != null) {
        latest.consider(old.lastBefore(series, migrated, time).stream().toList(), migrated + 1);
      }
      recent.forEach(segment -> latest.consider(segment.readings(series), segment.first()));
    }
    List<BlockTable.Place> places = places(all, Instant.MIN, time);
    places.sort(Comparator.comparingLong(BlockTable.Place::latest).reversed());
    for (BlockTable.Place place : places) {
      if (latest.best == null || place.latest() >= TimeColumn.nanos(latest.best.time())) {
        latest.consider(new BlockTable(database).readings(place), place.sequence());
      }
    }
    return Optional.ofNullable(latest.best);
  }

  /** The first readings that come after a sequence. Blocks are unpacked through {@code cache}. */
  List<StoredReading> after(long sequence, int limit, SegmentCache cache) throws SQLException {
    long position = sequence;
    while (position + 1 < recent.get(0).first()) {
      if (old != null && position >= migrated && position < old.lastSequence()) {
        List<StoredReading> found = old.after(position, limit);
        if (!found.isEmpty()) {
          return found;
        }
        position = old.lastSequence();
      }
      BlockTable blocks = new BlockTable(database);
      BlockTable.Entry entry = blocks.after(position).orElse(null);
      if (old != null && position < migrated && (entry == null || entry.first() > migrated)) {
        position = migrated;
      } else if (entry == null || !isInBlocks(entry.first())) {
        break;
      } else {
        List<StoredReading> found =
            cache.load(blocks, entry).after(position, limit, blocks, catalogue);
        if (!found.isEmpty()) {
          return found;
        }
        position = entry.last();
      }
    }
    for (Segment segment : recent) {
      List<StoredReading> found = segment.after(position, limit, catalogue);
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  Optional<Instant> readingsFrom() throws SQLException {
    Optional<Long> stored =
        database.first(
            row -> row.getLong(1), "SELECT earliest FROM segments ORDER BY last LIMIT 1");
    Optional<OldFile.Row> unmigrated = old == null ? Optional.empty() : old.firstAfter(0);
    if (unmigrated.isPresent()) {
      return Optional.of(unmigrated.get().reading().time());
    }
    return stored.isPresent()
        ? Optional.of(Instant.ofEpochSecond(0, stored.get()))
        : recent.stream().filter(segment -> !segment.isEmpty()).findFirst().map(Segment::earliest);
  }

  Extent.Limit limit() throws SQLException {
    return List.of(Extent.Limit.values()).get((int) State.get(database, State.LIMIT));
  }

  Extent extent(long bytes) throws SQLException {
    long toMigrate =
        old == null
            ? 0
            : old.firstAfter(migrated)
                .map(row -> old.lastSequence() + 1 - row.sequence())
                .orElse(0L);
    SummaryTable summaries = new SummaryTable(database);
    Optional<Instant> from = readingsFrom();
    return new Extent(
        bytes,
        database.number(
                "SELECT sum(last - first + 1) FROM segments WHERE first < ?", recent.get(0).first())
            + recent.stream().mapToLong(segment -> segment.last() - segment.first() + 1).sum()
            + toMigrate,
        from,
        earlier(summaries.earliest(Tally.QUARTER), from),
        earlier(summaries.earliest(Tally.HOUR), from),
        limit(),
        toMigrate);
  }

  private Optional<Instant> earlier(Optional<Instant> summarized, Optional<Instant> readings) {
    return old == null ? summarized.or(() -> readings) : readings;
  }

  /** False for a segment that has been written since this view was taken. */
  private boolean isInBlocks(long first) {
    return first < recent.get(0).first()
        && (old == null || first <= migrated || first > old.lastSequence());
  }

  private List<BlockTable.Place> places(List<Series> all, Instant from, Instant to)
      throws SQLException {
    List<BlockTable.Place> places = new ArrayList<>();
    for (Series series : all) {
      places.addAll(new BlockTable(database).places(series, from, to));
    }
    places.removeIf(place -> !isInBlocks(place.sequence()));
    return places;
  }

  /** The last reading of a point, if retention has taken its block and no other has come since. */
  private List<Reading> survivor(List<Series> all) throws SQLException {
    Optional<Reading> kept = new LatestTable(database).kept(all);
    if (kept.isEmpty()) {
      return List.of();
    }
    for (Series series : all) {
      if (recent.stream().anyMatch(segment -> segment.has(series))
          || !new BlockTable(database).unsummarized(series, State.all(database)).isEmpty()) {
        return List.of();
      }
    }
    return List.of(kept.get());
  }

  /** The latest reading before a time; and of equals, the last that was stored. */
  private static final class Latest {
    private final Instant before;
    private @Nullable Reading best;
    private long bestSequence;

    Latest(Instant before) {
      this.before = before;
    }

    void consider(List<Reading> readings, long sequence) {
      for (Reading reading : readings) {
        int order = best == null ? 1 : reading.time().compareTo(best.time());
        if (reading.time().isBefore(before)
            && (order > 0 || (order == 0 && sequence >= bestSequence))) {
          best = reading;
          bestSequence = sequence;
        }
      }
    }
  }
}
