package dev.ferrule.history.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.value.Footprint;
import dev.ferrule.history.internal.format.JournalEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/**
 * Some readings of one device that wait to be stored.
 *
 * @param bytes the memory that they take
 */
record Batch(String device, Supplier<List<Reading>> readings, int count, long bytes) {
  private static final int OWN_BYTES = 200;

  static Batch of(String device, List<Reading> readings) {
    return new Batch(device, () -> readings, readings.size(), Footprint.of(readings));
  }

  /** A packed batch takes a tenth of the memory, but twice the work to store. */
  static Batch packed(String device, List<Reading> readings) {
    Point[] points = new Point[readings.size()];
    JournalEntry.Writer writer = new JournalEntry.Writer();
    for (int i = 0; i < points.length; i++) {
      points[i] = readings.get(i).point();
      writer.add(i, i, readings.get(i));
    }
    JournalEntry entry = writer.finish();
    long bytes = OWN_BYTES + entry.memory() + (long) Integer.BYTES * points.length;
    return new Batch(device, () -> unpack(entry, points), points.length, bytes);
  }

  private static List<Reading> unpack(JournalEntry entry, Point[] points) {
    List<Reading> readings = new ArrayList<>(points.length);
    entry.runs().forEach(run -> Collections.addAll(readings, run.readings(i -> points[i])));
    return readings;
  }
}
