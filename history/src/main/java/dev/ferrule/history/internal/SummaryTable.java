package dev.ferrule.history.internal;

import dev.ferrule.history.internal.format.Pack;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The stored quarter-hours and hours. A chunk is 48 of either, for all series. */
record SummaryTable(Database database) {
  static final int PERIODS = 48;

  /** Times are in milliseconds. */
  record Chunk(long period, long start) {
    static Chunk at(long period, long time) {
      return new Chunk(period, time - Math.floorMod(time, PERIODS * period));
    }
  }

  /** A row to be written, and by how many bytes it has grown. */
  record Change(Chunk chunk, int pack, byte[] data, int growth) {}

  /** What the rows of one pack become with these quarter-hours added. It writes nothing. */
  List<Change> adding(int number, Collection<Tally.Quarters> added) throws SQLException {
    Map<Chunk, Pack> packs = new LinkedHashMap<>();
    Map<Chunk, Integer> sizes = new HashMap<>();
    for (Tally.Quarters quarters : added) {
      Series series = quarters.series;
      Map<Chunk, List<Tally>> byChunk = new LinkedHashMap<>();
      for (Tally quarter : quarters.byStart.values()) {
        for (long period : List.of(Tally.QUARTER, Tally.HOUR)) {
          byChunk
              .computeIfAbsent(Chunk.at(period, quarter.start), any -> new ArrayList<>())
              .add(quarter);
        }
      }
      for (Map.Entry<Chunk, List<Tally>> news : byChunk.entrySet()) {
        Chunk chunk = news.getKey();
        Pack pack = packs.get(chunk);
        if (pack == null) {
          Optional<byte[]> stored = load(chunk, number);
          pack = stored.map(Pack::decode).orElseGet(Pack::new);
          sizes.put(chunk, stored.map(data -> data.length).orElse(0));
          packs.put(chunk, pack);
        }
        Map<Long, Tally> tallies = new TreeMap<>();
        Tally.merge(talliesIn(pack, series), chunk.period, tallies, quarters.stops);
        Tally.merge(news.getValue(), chunk.period, tallies, quarters.stops);
        pack.put(series.id(), TallyCodec.encode(tallies.values(), series));
      }
    }
    List<Change> changes = new ArrayList<>();
    packs.forEach(
        (chunk, pack) -> {
          byte[] data = pack.encode();
          changes.add(new Change(chunk, number, data, data.length - sizes.getOrDefault(chunk, 0)));
        });
    return changes;
  }

  void write(List<Change> changes, long age) throws SQLException {
    Map<Chunk, List<Change>> byChunk =
        changes.stream()
            .collect(Collectors.groupingBy(Change::chunk, LinkedHashMap::new, Collectors.toList()));
    for (Map.Entry<Chunk, List<Change>> entry : byChunk.entrySet()) {
      Chunk chunk = entry.getKey();
      if (idOf(chunk) == 0) {
        database.update(
            "INSERT INTO chunks VALUES (?, ?, ?, ?, 0)",
            State.nextId(database),
            chunk.period,
            chunk.start,
            age);
      }
      long id = idOf(chunk);
      for (Change change : entry.getValue()) {
        database.update(
            "REPLACE INTO summaries VALUES (?, ?)", Schema.key(id, change.pack), change.data);
      }
      database.update(
          "UPDATE chunks SET stored = max(stored, ?), bytes = bytes + ? WHERE id = ?",
          age,
          entry.getValue().stream().mapToLong(Change::growth).sum(),
          id);
    }
  }

  /** Those of the chunks that touch a range, and of the series' last chunk before it. */
  List<Tally> read(Series series, long period, long from, long to) throws SQLException {
    List<Tally> found = new ArrayList<>();
    long firstChunk = Chunk.at(period, from).start;
    database.scan(
        row -> {
          List<Tally> tallies = talliesIn(Pack.decode(row.getBytes(2)), series);
          found.addAll(tallies);
          return row.getLong(1) >= firstChunk || tallies.stream().noneMatch(Tally::hasNumbers);
        },
        "SELECT start, data FROM chunks CROSS JOIN summaries ON key = (id << 32) + ? WHERE period = ? AND start <= ? ORDER BY start DESC",
        Pack.of(series.id()),
        period,
        to);
    found.sort(Comparator.comparingLong(tally -> tally.start));
    return found;
  }

  long bytes(long period) throws SQLException {
    return database.number("SELECT sum(bytes) FROM chunks WHERE period = ?", period);
  }

  /** Deletes the oldest chunk, if it was last added to before an age. Returns whether it did. */
  boolean deleteOldest(long period, long before) throws SQLException {
    long id =
        database.number(
            "SELECT id FROM chunks WHERE period = ? AND stored < ? ORDER BY stored, start LIMIT 1",
            period,
            before);
    if (id != 0) {
      database.transaction(
          () -> {
            database.update(
                "DELETE FROM summaries WHERE key BETWEEN ? AND ?",
                Schema.key(id, 0),
                Schema.lastKey(id));
            database.update("DELETE FROM chunks WHERE id = ?", id);
          });
    }
    return id != 0;
  }

  /** The first moment that any series has a summary of. */
  Optional<Instant> earliest(long period) throws SQLException {
    return database
        .query(
            row -> Pack.decode(row.getBytes(1)),
            "SELECT data FROM chunks CROSS JOIN summaries ON key BETWEEN id << 32 AND (id << 32) + 0xFFFFFFFF WHERE period = ? ORDER BY start LIMIT 1",
            period)
        .stream()
        .flatMap(pack -> pack.parts().stream())
        .map(part -> Instant.ofEpochMilli(TallyCodec.decode(part).get(0).start))
        .min(Comparator.naturalOrder());
  }

  private long idOf(Chunk chunk) throws SQLException {
    return database.number(
        "SELECT id FROM chunks WHERE period = ? AND start = ?", chunk.period, chunk.start);
  }

  private Optional<byte[]> load(Chunk chunk, int number) throws SQLException {
    return database.first(
        row -> row.getBytes(1),
        "SELECT data FROM chunks CROSS JOIN summaries ON key = (id << 32) + ? WHERE period = ? AND start = ?",
        number,
        chunk.period,
        chunk.start);
  }

  private static List<Tally> talliesIn(Pack pack, Series series) {
    return pack.get(series.id()).map(TallyCodec::decode).orElse(List.of());
  }
}
