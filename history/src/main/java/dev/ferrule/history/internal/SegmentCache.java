package dev.ferrule.history.internal;

import java.lang.ref.SoftReference;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The stored segment that a cursor is working through, for as long as there is memory to spare. */
final class SegmentCache {
  private SoftReference<@Nullable StoredSegment> kept = new SoftReference<>(null);

  synchronized StoredSegment load(BlockTable table, BlockTable.Entry entry) throws SQLException {
    StoredSegment segment = kept.get();
    if (segment == null || !segment.is(entry)) {
      kept.clear();
      segment = new StoredSegment(table, entry);
      kept = new SoftReference<>(segment);
    }
    return segment;
  }
}
