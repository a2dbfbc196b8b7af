package dev.ferrule.history.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.value.Footprint;
import dev.ferrule.history.internal.format.JournalEntry;
import dev.ferrule.history.internal.format.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Collects a cursor's next readings from runs, up to a count and a size. */
final class ReadingBatch {
  private static final int MAX_BYTES = 2 << 20;

  /** Only readings above this size count towards {@link #MAX_BYTES}; the count limits the rest. */
  private static final int LARGE_BYTES = 1024;

  private final List<StoredReading> readings = new ArrayList<>();
  private final int limit;
  private final Catalogue catalogue;
  private long last;
  private long bytes;

  ReadingBatch(long after, int limit, Catalogue catalogue) {
    this.last = after;
    this.limit = limit;
    this.catalogue = catalogue;
  }

  boolean isFull() {
    return readings.size() >= limit || bytes >= MAX_BYTES;
  }

  /** Takes as much of the run as is new and fits. A series that damage has taken is left out. */
  void add(Run run) {
    IntFunction<@Nullable Series> owners = catalogue.pack(run.pack());
    Reading[] all = run.readings(id -> pointOf(owners.apply(id)));
    for (int i = 0; i < all.length && !isFull(); i++) {
      Series owner = owners.apply(run.series() + i);
      if (owner != null && run.sequence() + i > last) {
        last = run.sequence() + i;
        readings.add(new StoredReading(last, owner.device(), all[i]));
        long size = Footprint.of(all[i]);
        bytes += size > LARGE_BYTES ? size : 0;
      }
    }
  }

  List<StoredReading> readings() {
    return readings;
  }

  private static Point pointOf(@Nullable Series series) {
    return series == null ? JournalEntry.ANY_POINT : series.point();
  }
}
