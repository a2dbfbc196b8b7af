package dev.ferrule.history.internal.format;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import java.util.function.IntFunction;

/**
 * Readings with consecutive sequences, one each of consecutive series in one {@link Pack}. A poll
 * is a few of these. They stay encoded, at about five bytes for a number, until someone reads them.
 *
 * @param sequence that of the first reading
 * @param series that of the first reading
 * @param offset where the run starts in the bytes of its entry
 */
public record Run(long sequence, int series, int count, JournalEntry entry, int offset) {
  public int pack() {
    return Pack.of(series);
  }

  public long lastSequence() {
    return sequence + count - 1;
  }

  public boolean has(int wanted) {
    return wanted >= series && wanted < series + count;
  }

  /** The points are asked for by the id of their series. */
  public Reading[] readings(IntFunction<Point> points) {
    JournalEntry.Reader in = entry.readerAt(offset);
    Reading[] readings = new Reading[count];
    for (int i = 0; i < count; i++) {
      readings[i] = in.next(points.apply(series + i));
    }
    return readings;
  }
}
