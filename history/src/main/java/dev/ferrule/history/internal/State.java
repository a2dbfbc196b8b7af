package dev.ferrule.history.internal;

import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;

/**
 * The named numbers of a history. They share one page, which is all that a commit adds for them.
 */
final class State {
  /** The last sequence that has left the journal. */
  static final String COMPACTED = "compacted";

  /** The last sequence that is in the summaries of every series. */
  static final String SUMMARIZED = "summarized";

  /** The last sequence of the file of format 1, and the last of it that has been migrated. */
  static final String OLD_LAST = "old last";

  static final String MIGRATED = "migrated";

  /** When the file of format 1 ended, in milliseconds since 1970. */
  static final String OLD_END = "old end";

  /** Milliseconds that the gateway has run. Age goes by this, and not by the time of day. */
  static final String AGE = "age";

  /** When the gateway was last seen to run, in milliseconds since 1970. */
  static final String ALIVE = "alive";

  /** Which limit last deleted readings, as the number of an {@link Extent.Limit}. */
  static final String LIMIT = "limit";

  /** The last id of a segment or chunk. */
  private static final String LAST_ID = "last id";

  /** Each is followed by a cursor's name. */
  static final String POSITION = "position ";

  static final String DROPPED = "dropped ";

  private State() {}

  static long get(Database database, String name) throws SQLException {
    return database.number("SELECT value FROM state WHERE name = ?", name);
  }

  /** None is used twice, so that a repair cannot take a deleted row for a present one. */
  static long nextId(Database database) throws SQLException {
    long inUse =
        database.number(
            "SELECT max(id) FROM (SELECT max(id) id FROM segments UNION ALL SELECT max(id) FROM chunks)");
    long id = 1 + Math.max(inUse, get(database, LAST_ID));
    put(database, LAST_ID, id);
    return id;
  }

  static Map<String, Long> all(Database database) throws SQLException {
    Map<String, Long> all = new TreeMap<>();
    database
        .query(row -> Map.entry(row.getString(1), row.getLong(2)), "SELECT name, value FROM state")
        .forEach(entry -> all.put(entry.getKey(), entry.getValue()));
    return all;
  }

  /** Whether it has only what opening a file writes, so that the file is new or lost its state. */
  static boolean isBlank(Map<String, Long> state) {
    return state.keySet().stream().allMatch(SUMMARIZED::equals);
  }

  static void put(Database database, String name, long value) throws SQLException {
    if (database.update("UPDATE state SET value = ? WHERE name = ?", value, name) == 0) {
      database.update("INSERT INTO state VALUES (NULL, ?, ?)", name, value);
    }
  }

  static void putAll(Database database, Map<String, Long> values) throws SQLException {
    for (Map.Entry<String, Long> value : values.entrySet()) {
      put(database, value.getKey(), value.getValue());
    }
  }
}
