package dev.ferrule.history.internal;

import dev.ferrule.history.internal.format.JournalEntry;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The readings that have not been compacted yet: in a table, and in memory for reading. */
final class Journal {
  private Journal() {}

  /** The last segment is the one that further readings go into. */
  static List<Segment> load(Database database, Catalogue catalogue, long leastLast)
      throws SQLException {
    Deque<Segment> segments = new ArrayDeque<>();
    database.scan(
        row -> {
          continueAt(segments, row.getLong(1));
          JournalEntry entry = JournalEntry.decode(row.getLong(1), row.getBytes(2));
          entry.runs().forEach(run -> catalogue.reserve(run.series() + run.count() - 1));
          segments.getLast().add(entry);
          return true;
        },
        "SELECT first, data FROM journal ORDER BY first");
    long last = Math.max(leastLast, database.number("SELECT max(last) FROM segments"));
    continueAt(segments, 1 + Math.max(last, segments.isEmpty() ? 0 : segments.getLast().last()));
    return List.copyOf(segments);
  }

  private static void continueAt(Deque<Segment> segments, long sequence) {
    Segment open = segments.peekLast();
    if (open == null || open.last() + 1 != sequence || open.isFull(Segment.MAX_BYTES)) {
      segments.add(new Segment(sequence));
    }
  }
}
