package dev.ferrule.mqtt.internal;

import dev.ferrule.core.internal.io.Loop;
import java.time.Duration;

/**
 * How many messages may await the broker's answer. It shrinks when the broker is overrun, and grows
 * as the broker takes them. Thread-safe.
 */
final class Window {
  /** A broker holds back its last acknowledgements until more comes, so thousands are open. */
  private static final int USUAL = 4000;

  private static final int SMALLEST = 10;
  private static final int LARGEST = 16_000;

  /**
   * Past the usual size, it holds what the broker takes in this time, so commands wait no longer.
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
