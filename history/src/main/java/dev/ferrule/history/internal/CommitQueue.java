package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Readings on their way to the disk. Thread-safe. */
final class CommitQueue {
  /**
   * While the disk takes nothing, some two million numbers wait; past that the oldest are dropped.
   */
  private static final long MAX_BYTES = 32 << 20;

  private static final long MAX_BYTES_AT_ONCE = 6 << 20;

  private static final int MAX_READINGS_AT_ONCE = 100_000;

  /** Past this, commits are behind, so further readings are packed. */
  private static final long USUAL_BYTES = 6 << 20;

  private final Deque<Batch> batches = new ArrayDeque<>();
  private long bytes;
  private long dropped;

  void add(String device, List<Reading> readings) {
    add(isBehind() ? Batch.packed(device, readings) : Batch.of(device, readings));
  }

  private synchronized boolean isBehind() {
    return bytes >= USUAL_BYTES;
  }

  private synchronized void add(Batch batch) {
    bytes += batch.bytes();
    while (bytes > MAX_BYTES && !batches.isEmpty()) {
      Batch oldest = batches.removeFirst();
      bytes -= oldest.bytes();
      dropped += oldest.count();
    }
    batches.addLast(batch);
  }

  /** Enough for one commit. */
  synchronized List<Batch> take() {
    List<Batch> taken = new ArrayList<>();
    long before = bytes;
    long count = 0;
    while (!batches.isEmpty()
        && before - bytes < MAX_BYTES_AT_ONCE
        && count < MAX_READINGS_AT_ONCE) {
      count += batches.getFirst().count();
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
    return batches.stream().mapToLong(Batch::count).sum();
  }

  synchronized long dropped() {
    return dropped;
  }
}
