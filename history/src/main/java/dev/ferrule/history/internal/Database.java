package dev.ferrule.history.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.NativeLibraries;
import dev.ferrule.history.internal.format.DamagedException;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;
import org.sqlite.util.LibraryLoaderUtil;

/** A connection to SQLite. Thread-safe. */
final class Database implements AutoCloseable {
  /** Reads one row. */
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** Statements that take effect together or not at all. */
  interface Work {
    void run() throws SQLException;
  }

  static final int BUSY_MILLIS = 5000;

  private static final String LIBRARY_FOLDER = "org.sqlite.lib.path";

  private final Connection connection;

  /**
   * Prepared statements are kept, since preparing one takes longer than running it. They close with
   * the connection.
   */
  private final Map<String, PreparedStatement> updates = new HashMap<>();

  private Database(String name) throws SQLException {
    provideLibrary();
    SQLiteConfig config = new SQLiteConfig();
    config.setGetGeneratedKeys(false);
    config.setBusyTimeout(BUSY_MILLIS);
    connection = DriverManager.getConnection("jdbc:sqlite:" + name, config.toProperties());
  }

  static Database inMemory() throws SQLException {
    return new Database(":memory:");
  }

  /** Opens the file by its URI, so that no character of the path is taken for an option. */
  static Database create(Path file) throws SQLException {
    return new Database(file.toAbsolutePath().toUri().toString());
  }

  static Database existing(Path file) throws SQLException {
    return new Database(file.toAbsolutePath().toUri() + "?mode=rw");
  }

  /** Whether a failure means that the file's content is wrong. */
  static boolean isDamage(Exception failure) {
    int code = failure instanceof SQLException sql ? sql.getErrorCode() & 0xFF : 0;
    return failure instanceof DamagedException
        || (failure instanceof SQLiteException sqlite
            && sqlite.getResultCode() == SQLiteErrorCode.SQLITE_IOERR_SHORT_READ)
        || code == SQLiteErrorCode.SQLITE_CORRUPT.code
        || code == SQLiteErrorCode.SQLITE_NOTADB.code;
  }

  /** Without this, SQLite reads nothing of a file that has been cut short. */
  Database tolerant() throws SQLException {
    execute("PRAGMA writable_schema = ON");
    return this;
  }

  private static synchronized void provideLibrary() {
    String folder = LibraryLoaderUtil.getNativeLibResourcePath().substring(1);
    String name = LibraryLoaderUtil.getNativeLibName();
    if (System.getProperty(LIBRARY_FOLDER) == null
        && LibraryLoaderUtil.hasNativeLib("/" + folder, name)) {
      try {
        System.setProperty(
            LIBRARY_FOLDER,
            NativeLibraries.unpack(JDBC.class, List.of(folder + "/" + name))
                .resolve(folder)
                .toString());
      } catch (IOException e) {
        throw new UsageException("SQLite cannot start: " + e.getMessage() + ".", e);
      }
    }
  }

  /** Moves the write-ahead log into the file and empties it. False if a reader is in the way. */
  synchronized boolean checkpoint(int patienceMillis) throws SQLException {
    execute("PRAGMA busy_timeout = " + patienceMillis);
    try {
      return number("PRAGMA wal_checkpoint(TRUNCATE)") == 0;
    } finally {
      execute("PRAGMA busy_timeout = " + BUSY_MILLIS);
    }
  }

  /** Gives free pages back to the disk. */
  synchronized void shrink(long pages) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate("PRAGMA incremental_vacuum(" + pages + ")");
    }
  }

  /** Queries that all see the same moment. */
  synchronized void snapshot(Work work) throws SQLException {
    between("BEGIN", work);
  }

  synchronized void transaction(Work work) throws SQLException {
    between("BEGIN IMMEDIATE", work);
  }

  private void between(String begin, Work work) throws SQLException {
    execute(begin);
    try {
      work.run();
      execute("COMMIT");
    } catch (SQLException | RuntimeException e) {
      try {
        execute("ROLLBACK");
      } catch (SQLException already) {
        // SQLite rolls back by itself after some failures, a full disk among them.
        e.addSuppressed(already);
      }
      throw e;
    }
  }

  private static PreparedStatement bind(PreparedStatement statement, Object... parameters)
      throws SQLException {
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }

  synchronized void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Returns how many rows changed. */
  synchronized int update(String sql, Object... parameters) throws SQLException {
    PreparedStatement known = updates.remove(sql);
    PreparedStatement statement = known == null ? connection.prepareStatement(sql) : known;
    try {
      int rows = bind(statement, parameters).executeUpdate();
      statement.clearParameters();
      updates.put(sql, statement);
      return rows;
    } catch (SQLException e) {
      // The driver may have ended it already.
      try (statement) {
        throw e;
      }
    }
  }

  <T> List<T> query(RowReader<T> reader, String sql, Object... parameters) throws SQLException {
    List<T> results = new ArrayList<>();
    scan(row -> results.add(reader.read(row)), sql, parameters);
    return results;
  }

  <T> Optional<T> first(RowReader<T> reader, String sql, Object... parameters) throws SQLException {
    List<T> results = new ArrayList<>();
    scan(row -> !results.add(reader.read(row)), sql, parameters);
    return results.stream().findFirst();
  }

  /** Hands rows to {@code wantsMore} for as long as it does. */
  synchronized void scan(RowReader<Boolean> wantsMore, String sql, Object... parameters)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql);
        ResultSet rows = bind(statement, parameters).executeQuery()) {
      while (rows.next() && wantsMore.read(rows)) {
        // The callback has taken the row; there is nothing else to do.
      }
    }
  }

  /** The first column of the first row; 0 if there is none. */
  long number(String sql, Object... parameters) throws SQLException {
    return first(row -> row.getLong(1), sql, parameters).orElse(0L);
  }

  /** For a connection with nothing left to lose: all that it wrote has been committed. */
  void closeQuietly() {
    try {
      close();
    } catch (SQLException e) {
      // The next one to open the file tidies up.
    }
  }

  @Override
  public synchronized void close() throws SQLException {
    connection.close();
  }
}
