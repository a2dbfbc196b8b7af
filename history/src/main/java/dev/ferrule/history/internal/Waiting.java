package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.value.Footprint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Readings on their way to the disk. Thread-safe. */
final class Waiting {
  /** While the disk takes nothing, some 500,000 numbers wait; past that the oldest are dropped. */
  private static final long MAX_BYTES = 64 << 20;

  private static final long MAX_BYTES_AT_ONCE = 6 << 20;

  /** Some readings of one device, and the memory that they take. */
  record Batch(String device, List<Reading> readings, long bytes) {}

  private final Deque<Batch> batches = new ArrayDeque<>();
  private long bytes;
  private long dropped;

  synchronized void add(String device, List<Reading> readings) {
    Batch batch = new Batch(device, readings, Footprint.of(readings));
    bytes += batch.bytes();
    while (bytes > MAX_BYTES && !batches.isEmpty()) {
      Batch oldest = batches.removeFirst();
      bytes -= oldest.bytes();
      dropped += oldest.readings().size();
    }
    batches.addLast(batch);
  }

  /** Enough for one commit. */
  synchronized List<Batch> take() {
    List<Batch> taken = new ArrayList<>();
    long before = bytes;
    while (!batches.isEmpty() && before - bytes < MAX_BYTES_AT_ONCE) {
      bytes -= batches.getFirst().bytes();
      taken.add(batches.removeFirst());
    }
    return taken;
  }

  synchronized void putBack(List<Batch> taken) {
    for (int i = taken.size() - 1; i >= 0; i--) {
      batches.addFirst(taken.get(i));
      bytes += taken.get(i).bytes();
    }
  }

  synchronized int batches() {
    return batches.size();
  }

  synchronized long readings() {
    return batches.stream().mapToLong(batch -> batch.readings().size()).sum();
  }

  synchronized long dropped() {
    return dropped;
  }
}
