package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.history.internal.format.JournalEntry;
import dev.ferrule.history.internal.format.Pack;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * How far each series' summaries have got, and its last reading once retention has taken the block
 * that it was in.
 */
record LatestTable(Database database) {
  private static final String ROWS = "SELECT series, sequence, number FROM latest ";

  /**
   * @param sequence the first of the last segment that has been summarized for the series
   * @param number the series' last number up to there, or NaN
   */
  record Row(int series, long sequence, double number) {
    static final Row NONE = new Row(0, 0, Double.NaN);
  }

  Row of(Series series) throws SQLException {
    return database
        .first(LatestTable::read, ROWS + "WHERE series = ?", series.id())
        .orElse(Row.NONE);
  }

  /** By series. */
  Map<Integer, Row> ofPack(int pack) throws SQLException {
    return database
        .query(
            LatestTable::read,
            ROWS + "WHERE series >= ? AND series < ?",
            Pack.firstSeries(pack),
            Pack.firstSeries(pack + 1))
        .stream()
        .collect(Collectors.toMap(Row::series, row -> row));
  }

  void put(Row row) throws SQLException {
    database.update(
        "INSERT INTO latest VALUES (?1, ?2, ?3, NULL) ON CONFLICT DO UPDATE SET sequence = ?2, number = ?3, data = NULL WHERE sequence < ?2",
        row.series,
        row.sequence,
        row.number);
  }

  /** The series that have nothing summarized after the segment that starts at a sequence. */
  Set<Integer> endingIn(long segment) throws SQLException {
    return Set.copyOf(
        database.query(
            row -> row.getInt(1), "SELECT series FROM latest WHERE sequence = ?", segment));
  }

  void keep(int series, Reading last) throws SQLException {
    JournalEntry.Writer writer = new JournalEntry.Writer();
    writer.add(0, series, last);
    database.update("UPDATE latest SET data = ? WHERE series = ?", writer.finish().bytes(), series);
  }

  /** What has been kept of the series of one point that was stored last. */
  Optional<Reading> kept(List<Series> ofPoint) throws SQLException {
    Map<Integer, Series> byId = ofPoint.stream().collect(Collectors.toMap(Series::id, one -> one));
    String ids = byId.keySet().stream().map(String::valueOf).collect(Collectors.joining(","));
    return database
        .first(
            row -> Optional.ofNullable(row.getBytes(1)),
            "SELECT data FROM latest WHERE series IN ("
                + ids
                + ") ORDER BY sequence DESC, series DESC LIMIT 1")
        .flatMap(data -> data)
        .map(data -> JournalEntry.decode(0, data).runs().get(0))
        .map(run -> run.readings(id -> byId.getOrDefault(id, ofPoint.get(0)).point())[0]);
  }

  private static Row read(ResultSet row) throws SQLException {
    double number = row.getDouble(3);
    boolean known = !row.wasNull();
    return new Row(row.getInt(1), row.getLong(2), known ? number : Double.NaN);
  }
}
