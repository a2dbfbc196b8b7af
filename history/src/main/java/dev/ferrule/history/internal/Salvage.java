package dev.ferrule.history.internal;

import dev.ferrule.history.internal.format.ByteReader;
import dev.ferrule.history.internal.format.DamagedException;
import dev.ferrule.history.internal.format.Pack;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;

/** Reads what can still be read of a damaged database. */
final class Salvage {
  private Salvage() {}

  /** Copies all intact rows into a new file. Returns the number of places that were unreadable. */
  static int copy(Database damaged, Path target) throws SQLException {
    int[] holes = new int[1];
    try (Database fresh = Database.create(target)) {
      Schema.prepare(fresh);
      // Nobody else sees the file yet, and a log would double the room that it needs.
      fresh.execute("PRAGMA journal_mode = DELETE");
      fresh.execute("PRAGMA synchronous = FULL");
      fresh.transaction(
          () -> {
            for (String table : Schema.tableNames()) {
              holes[0] += copyTable(damaged, table, fresh, table);
            }
            for (String table : Schema.DOUBLED) {
              holes[0] += copyTable(damaged, "spare_" + table, fresh, table);
            }
            deleteOrphans(fresh);
          });
    }
    return holes[0];
  }

  /** Adds the rows that only a search of the damaged file's pages finds. */
  static void addHiddenRows(Path damaged, Path target) throws IOException, SQLException {
    try (FileChannel file = FileChannel.open(damaged);
        Database fresh = Database.existing(target)) {
      fresh.execute("BEGIN");
      Map<String, String> wanted = new HashMap<>(Map.of("iib", "blocks", "b", "summaries"));
      // These are wanted only if the list of tables was lost, since deleted rows come back too.
      if (fresh.number("SELECT count(*) FROM series") == 0) {
        wanted.putAll(Map.of("ttttb", "series", "iiiii", "segments", "iiii", "chunks"));
      }
      new LeafPages(file)
          .scan(
              row -> {
                String table = wanted.get(row.shape());
                if (table != null
                    && (!table.equals("summaries") || isPack((byte[]) row.cells().get(1)))) {
                  insert(fresh, table, row.cells().toArray());
                }
              });
      deleteOrphans(fresh);
      fresh.execute("COMMIT");
    }
  }

  private static void insert(Database fresh, String table, Object[] cells) throws SQLException {
    String marks = "?" + ", ?".repeat(cells.length - 1);
    fresh.update("INSERT OR IGNORE INTO " + table + " VALUES (" + marks + ")", cells);
  }

  private static void deleteOrphans(Database fresh) throws SQLException {
    fresh.update("DELETE FROM blocks WHERE key >> 32 NOT IN (SELECT id FROM segments)");
    fresh.update("DELETE FROM summaries WHERE key >> 32 NOT IN (SELECT id FROM chunks)");
  }

  /** A row of the journal has the same columns as one of summaries. */
  private static boolean isPack(byte[] blob) {
    try {
      Pack.decode(blob).parts().forEach(TallyCodec::decode);
      return true;
    } catch (DamagedException e) {
      return false;
    }
  }

  /**
   * Scans rows by their integer key, which is their first column, and steps over damage.
   *
   * @param sql takes the least key, and orders by the key
   * @return the number of places that were unreadable
   */
  static int scan(Database database, String sql, long from, Database.RowReader<Boolean> wantsMore)
      throws SQLException {
    long[] next = {from};
    int holes = 0;
    while (next[0] != Long.MAX_VALUE) {
      try {
        database.scan(
            row -> {
              next[0] = Math.max(next[0], row.getLong(1) + 1);
              return wantsMore.read(row);
            },
            sql,
            next[0]);
        break;
      } catch (SQLException e) {
        if (!Database.isDamage(e)) {
          throw e;
        }
        holes++;
        next[0] = firstReadable(database, sql, next[0]);
      }
    }
    return holes;
  }

  /**
   * Finds the first readable key after the damage: it doubles its step until a read succeeds, and
   * then bisects.
   */
  private static long firstReadable(Database database, String sql, long unreadable)
      throws SQLException {
    long bad = unreadable;
    long stride = 1;
    while (!isReadable(database, sql, bad + stride)) {
      bad += stride;
      stride *= 2;
      if (stride > 1L << 60) {
        return Long.MAX_VALUE;
      }
    }
    long good = bad + stride;
    while (good - bad > 1) {
      long middle = bad + (good - bad) / 2;
      if (isReadable(database, sql, middle)) {
        good = middle;
      } else {
        bad = middle;
      }
    }
    return good;
  }

  private static boolean isReadable(Database database, String sql, long key) throws SQLException {
    try {
      database.number(sql, key);
      return true;
    } catch (SQLException e) {
      if (Database.isDamage(e)) {
        return false;
      }
      throw e;
    }
  }

  private static int copyTable(Database damaged, String from, Database fresh, String to)
      throws SQLException {
    if (!hasTable(damaged, from)) {
      return 1;
    }
    int[] spoilt = new int[1];
    int holes =
        scan(
            damaged,
            "SELECT * FROM " + from + " WHERE rowid >= ? ORDER BY rowid",
            0,
            row -> {
              Object[] cells = new Object[row.getMetaData().getColumnCount()];
              for (int i = 0; i < cells.length; i++) {
                cells[i] = row.getObject(i + 1);
              }
              Object last = cells[cells.length - 1];
              if (last instanceof byte[] blob
                  ? ByteReader.isIntact(blob)
                  : !Schema.ENDING_IN_BLOB.contains(to)) {
                insert(fresh, to, cells);
              } else {
                spoilt[0]++;
              }
              return true;
            });
    return holes + spoilt[0];
  }

  private static boolean hasTable(Database damaged, String table) {
    try {
      damaged.tolerant().number("SELECT 1 FROM " + table + " WHERE 0");
      return true;
    } catch (SQLException e) {
      // The list of tables is itself among what is damaged.
      return false;
    }
  }
}
