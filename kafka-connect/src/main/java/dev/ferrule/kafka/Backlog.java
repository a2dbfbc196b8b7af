package dev.ferrule.kafka;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.value.Footprint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * The readings that wait for Connect to take them. Past the limit on their number or memory, only
 * the newest reading of each point is kept. So a point that is reported only when it changes never
 * loses its latest value. Devices take turns. Thread-safe.
 */
final class Backlog {
  /** Readings of one device, in order for each point. */
  record Batch(String device, List<Reading> readings) {}

  private static final class Waiting {
    final List<Reading> withinLimit = new ArrayList<>();
    final Map<String, Reading> beyondLimit = new LinkedHashMap<>();
    long bytesWithinLimit;
  }

  /**
   * More than a reading of a number takes, so that the memory limit comes first only with lists and
   * long texts.
   */
  private static final long BYTES_PER_READING = 320;

  private static final long LEAST_BYTES = 32 << 20;

  private final int limit;
  private final long maxBytes;
  private final Map<String, Waiting> byDevice = new LinkedHashMap<>();
  private int size;
  private long bytes;
  private long dropped;

  Backlog(int limit) {
    this.limit = limit;
    this.maxBytes = Math.max(LEAST_BYTES, limit * BYTES_PER_READING);
  }

  synchronized void add(String device, List<Reading> readings) {
    Waiting waiting = byDevice.computeIfAbsent(device, name -> new Waiting());
    for (Reading reading : readings) {
      if (!isFull() && waiting.beyondLimit.isEmpty()) {
        long footprint = Footprint.of(reading);
        waiting.withinLimit.add(reading);
        waiting.bytesWithinLimit += footprint;
        bytes += footprint;
        size++;
      } else if (waiting.beyondLimit.put(reading.point().name(), reading) == null) {
        size++;
      } else {
        dropped++;
      }
    }
    notifyAll();
  }

  /** A device with nothing waiting may always poll, so that busier ones cannot starve it. */
  synchronized boolean isBackedUp(String device) {
    Waiting waiting = byDevice.get(device);
    return waiting != null && (isFull() || !waiting.beyondLimit.isEmpty());
  }

  /** Takes all readings of the devices that have waited longest, until it has {@code enough}. */
  synchronized List<Batch> take(int enough, Duration longestWait) throws InterruptedException {
    long deadline = System.nanoTime() + longestWait.toNanos();
    while (byDevice.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    List<Batch> batches = new ArrayList<>();
    int sizeBefore = size;
    Iterator<Map.Entry<String, Waiting>> devices = byDevice.entrySet().iterator();
    while (devices.hasNext() && sizeBefore - size < enough) {
      Map.Entry<String, Waiting> device = devices.next();
      List<Reading> readings = device.getValue().withinLimit;
      readings.addAll(device.getValue().beyondLimit.values());
      batches.add(new Batch(device.getKey(), readings));
      size -= readings.size();
      bytes -= device.getValue().bytesWithinLimit;
      devices.remove();
    }
    return batches;
  }

  synchronized int size() {
    return size;
  }

  /** How many readings gave way to a newer one of their point. */
  synchronized long dropped() {
    return dropped;
  }

  private boolean isFull() {
    return size >= limit || bytes >= maxBytes;
  }
}
