package dev.ferrule.history.internal;

import java.sql.SQLException;
import java.util.List;

/** The tables of format 2. {@code docs/concepts/history.md} describes them. */
final class Schema {
  static final int VERSION = 2;

  /** Small pages, since each commit writes several whole ones. */
  static final int PAGE_BYTES = 2048;

  /** Each has an integer key. */
  private static final List<String> TABLES =
      List.of(
          "state (id INTEGER PRIMARY KEY, name TEXT NOT NULL, value INTEGER NOT NULL)",
          "series (id INTEGER PRIMARY KEY, device TEXT NOT NULL, name TEXT NOT NULL, unit TEXT NOT NULL, kind TEXT NOT NULL, type BLOB NOT NULL)",
          "segments (id INTEGER PRIMARY KEY, first INTEGER NOT NULL, last INTEGER NOT NULL, earliest INTEGER NOT NULL, latest INTEGER NOT NULL, stored INTEGER NOT NULL)",
          "chunks (id INTEGER PRIMARY KEY, period INTEGER NOT NULL, start INTEGER NOT NULL, stored INTEGER NOT NULL, bytes INTEGER NOT NULL)",
          "journal (first INTEGER PRIMARY KEY, data BLOB NOT NULL)",
          "blocks (key INTEGER PRIMARY KEY, earliest INTEGER NOT NULL, latest INTEGER NOT NULL, data BLOB NOT NULL)",
          "summaries (key INTEGER PRIMARY KEY, data BLOB NOT NULL)",
          "latest (series INTEGER PRIMARY KEY, sequence INTEGER NOT NULL, number REAL, data BLOB)",
          "stops (id INTEGER PRIMARY KEY, device TEXT NOT NULL, time INTEGER NOT NULL)");

  /**
   * Losing one page of these tables would make all other data unusable, so each has a spare copy.
   */
  static final List<String> DOUBLED = List.of("series", "segments", "chunks");

  static final List<String> ENDING_IN_BLOB = List.of("series", "journal", "blocks", "summaries");

  private Schema() {}

  static List<String> tableNames() {
    return TABLES.stream().map(Schema::nameOf).toList();
  }

  /** The key of a pack within a segment or a chunk. */
  static long key(long owner, int pack) {
    return (owner << 32) + pack;
  }

  /** In a segment, this row holds the order of the readings. */
  static long lastKey(long owner) {
    return key(owner + 1, -1);
  }

  /** Refuses a file that this release does not know. 0 is an empty one. */
  static long versionOf(Database database) throws SQLException {
    long version = database.number("PRAGMA user_version");
    if (version > VERSION) {
      throw new SQLException("it has format " + version + ", from a later release of Ferrule");
    } else if (version <= 0 && database.number("SELECT count(*) FROM sqlite_schema") > 0) {
      throw new SQLException("it belongs to another program");
    }
    return version;
  }

  /** Readies a database for writing, and makes the tables of a new one. */
  static void prepare(Database database) throws SQLException {
    boolean isNew = versionOf(database) == 0;
    if (isNew) {
      database.execute("PRAGMA page_size = " + PAGE_BYTES);
      database.execute("PRAGMA auto_vacuum = INCREMENTAL");
    }
    database.execute("PRAGMA journal_mode = WAL");
    database.execute("PRAGMA synchronous = NORMAL");
    database.execute("PRAGMA cache_size = -2048");
    if (isNew) {
      database.transaction(() -> create(database));
    }
  }

  private static void create(Database database) throws SQLException {
    for (String table : TABLES) {
      database.execute("CREATE TABLE " + table);
      String name = nameOf(table);
      if (DOUBLED.contains(name)) {
        database.execute("CREATE TABLE spare_" + table);
        for (String change : List.of("INSERT", "UPDATE")) {
          database.execute(
              "CREATE TRIGGER %1$s_%2$s AFTER %2$s ON %1$s BEGIN DELETE FROM spare_%1$s WHERE id = new.id; INSERT INTO spare_%1$s SELECT * FROM %1$s WHERE id = new.id; END"
                  .formatted(name, change));
        }
        database.execute(
            "CREATE TRIGGER %1$s_DELETE AFTER DELETE ON %1$s BEGIN DELETE FROM spare_%1$s WHERE id = old.id; END"
                .formatted(name));
      }
    }
    database.execute("CREATE INDEX segments_in_order ON segments (last)");
    database.execute("CREATE INDEX chunks_by_time ON chunks (period, start)");
    database.execute("PRAGMA user_version = " + VERSION);
  }

  private static String nameOf(String table) {
    return table.substring(0, table.indexOf(' '));
  }
}
