package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.history.internal.format.Block;
import dev.ferrule.history.internal.format.JournalEntry;
import dev.ferrule.history.internal.format.Pack;
import dev.ferrule.history.internal.format.TimeColumn;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;

/** The stored segments and their blocks. */
record BlockTable(Database database) {
  private static final String SEGMENTS = "SELECT id, first, last, stored FROM segments ";

  /**
   * @param stored the history's age when it was complete
   */
  record Entry(long id, long first, long last, long stored) {}

  /** A pack to be written. Times are in nanoseconds. */
  record Row(int pack, long earliest, long latest, byte[] data) {
    static Row of(int pack, Map<Integer, Block> blocks) {
      long earliest = Long.MAX_VALUE;
      long latest = Long.MIN_VALUE;
      for (Block block : blocks.values()) {
        for (int i = 0; i < block.size(); i++) {
          long time = TimeColumn.nanos(block.time(i));
          earliest = Math.min(earliest, time);
          latest = Math.max(latest, time);
        }
      }
      return new Row(pack, earliest, latest, Pack.ofBlocks(blocks).encode());
    }
  }

  /** Where a series may have readings. Times are in nanoseconds, and are those of its pack. */
  record Place(Series series, long key, long sequence, long earliest, long latest) {}

  void write(Segment segment, byte[] order, List<Row> rows, long age) throws SQLException {
    long id = State.nextId(database);
    database.update(
        "INSERT INTO segments VALUES (?, ?, ?, ?, ?, ?)",
        id,
        segment.first(),
        segment.last(),
        rows.stream().mapToLong(Row::earliest).min().orElseThrow(),
        rows.stream().mapToLong(Row::latest).max().orElseThrow(),
        age);
    for (Row row : rows) {
      database.update(
          "INSERT INTO blocks VALUES (?, ?, ?, ?)",
          Schema.key(id, row.pack),
          row.earliest,
          row.latest,
          row.data);
    }
    database.update("INSERT INTO blocks VALUES (?, 0, 0, ?)", Schema.lastKey(id), order);
  }

  List<Place> places(Series series, Instant from, Instant to) throws SQLException {
    return database.query(
        row -> new Place(series, row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4)),
        """
        SELECT key, first, blocks.earliest, blocks.latest
        FROM segments CROSS JOIN blocks ON key = (id << 32) + ?1
        WHERE segments.latest >= ?2 AND segments.earliest <= ?3
          AND blocks.latest >= ?2 AND blocks.earliest <= ?3""",
        Pack.of(series.id()),
        TimeColumn.nanos(from),
        TimeColumn.nanos(to));
  }

  /** None if they have been deleted since. */
  List<Reading> readings(Place place) throws SQLException {
    int id = place.series.id();
    return database
        .first(
            row -> row.getBytes(1),
            "SELECT data FROM segments CROSS JOIN blocks ON key = ?1 WHERE id = ?1 >> 32 AND first = ?2",
            place.key,
            place.sequence)
        .map(data -> Pack.decode(data).blocks(series -> series == id).get(id))
        .map(block -> block.readings(place.series.point()))
        .orElseGet(ArrayList::new);
  }

  /** The first segment that has anything after a sequence. */
  Optional<Entry> after(long sequence) throws SQLException {
    return database.first(
        BlockTable::entryIn, SEGMENTS + "WHERE last > ? ORDER BY last LIMIT 1", sequence);
  }

  Optional<Entry> newest() throws SQLException {
    return database.first(BlockTable::entryIn, SEGMENTS + "ORDER BY last DESC LIMIT 1");
  }

  /** None if damage has taken it. */
  Optional<byte[]> order(Entry entry) throws SQLException {
    return database.first(
        row -> row.getBytes(1), "SELECT data FROM blocks WHERE key = ?", Schema.lastKey(entry.id));
  }

  Optional<Pack> pack(Entry entry, int number) throws SQLException {
    return database.first(
        row -> Pack.decode(row.getBytes(1)),
        "SELECT data FROM blocks WHERE key = ?",
        Schema.key(entry.id, number));
  }

  /** Visits each pack of one segment, with its number. */
  void scanPacks(Entry entry, ObjIntConsumer<Pack> visitor) throws SQLException {
    database.scan(
        row -> {
          visitor.accept(Pack.decode(row.getBytes(1)), (int) row.getLong(2));
          return true;
        },
        "SELECT data, key FROM blocks WHERE key >= ? AND key < ?",
        Schema.key(entry.id, 0),
        Schema.lastKey(entry.id));
  }

  /** Visits one pack in each segment between two sequences, with the segment's first sequence. */
  void scanSegments(int pack, long after, long upTo, ObjLongConsumer<Pack> visitor)
      throws SQLException {
    database.scan(
        row -> {
          visitor.accept(Pack.decode(row.getBytes(1)), row.getLong(2));
          return true;
        },
        "SELECT data, first FROM segments CROSS JOIN blocks ON key = (id << 32) + ? WHERE last > ? AND last <= ? ORDER BY last",
        pack,
        after,
        upTo);
  }

  /** A series' readings that are in blocks, but not yet in its summaries. */
  List<Reading> unsummarized(Series series, Map<String, Long> state) throws SQLException {
    long done = new LatestTable(database).of(series).sequence();
    List<Reading> readings = new ArrayList<>();
    scanSegments(
        Pack.of(series.id()),
        SummaryPass.doneUpTo(state),
        Long.MAX_VALUE,
        (pack, segment) ->
            pack.blocks(id -> id == series.id() && segment > done)
                .values()
                .forEach(block -> readings.addAll(block.readings(series.point()))));
    return readings;
  }

  /** Call it within a transaction. A series' last reading moves to the {@link LatestTable}. */
  void delete(Entry entry) throws SQLException {
    LatestTable latest = new LatestTable(database);
    Set<Integer> ending = latest.endingIn(entry.first);
    Map<Integer, Reading> lastReadings = new HashMap<>();
    if (!ending.isEmpty()) {
      scanPacks(
          entry,
          (pack, number) ->
              pack.blocks(ending::contains)
                  .forEach(
                      (id, block) ->
                          lastReadings.put(
                              id, block.reading(JournalEntry.ANY_POINT, block.size() - 1))));
    }
    for (Map.Entry<Integer, Reading> last : lastReadings.entrySet()) {
      latest.keep(last.getKey(), last.getValue());
    }
    database.update(
        "DELETE FROM blocks WHERE key BETWEEN ? AND ?",
        Schema.key(entry.id, 0),
        Schema.lastKey(entry.id));
    database.update("DELETE FROM segments WHERE id = ?", entry.id);
  }

  private static Entry entryIn(ResultSet row) throws SQLException {
    return new Entry(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4));
  }
}
