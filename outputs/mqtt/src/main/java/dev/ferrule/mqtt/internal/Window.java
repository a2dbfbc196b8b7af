package dev.ferrule.mqtt.internal;

import dev.ferrule.core.internal.io.Loop;
import java.time.Duration;

/**
 * How many messages may await the broker's answer. It shrinks when the broker is overrun, and grows
 * as the broker takes them. Thread-safe.
 */
final class Window {
  /**
   * Thousands of messages stay open, since a broker's last acknowledgements can be held back until
   * more data comes.
   */
  private static final int USUAL = 4000;

  private static final int SMALLEST = 10;
  private static final int LARGEST = 10_000;

  /**
   * For a fast broker the window grows to what it takes in this time. More would delay the results
   * of commands.
   */
  private static final long SPAN = Duration.ofMillis(250).toNanos();

  private final Loop loop;
  private int size = USUAL;
  private int limit = USUAL;
  private int takenLately;
  private long countingSince;

  Window(Loop loop) {
    this.loop = loop;
  }

  synchronized int size() {
    long elapsed = loop.nanoTime() - countingSince;
    if (elapsed >= SPAN) {
      limit = (int) Math.max(USUAL, Math.min(LARGEST, takenLately * SPAN / elapsed));
      size = Math.min(size, limit);
      takenLately = 0;
      countingSince += elapsed;
    }
    return size;
  }

  synchronized void taken() {
    takenLately++;
    size = Math.min(limit, size + 1);
  }

  synchronized void overrun() {
    size = Math.max(SMALLEST, Math.min(size, USUAL) / 4);
  }
}
