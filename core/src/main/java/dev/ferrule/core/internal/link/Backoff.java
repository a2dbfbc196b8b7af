package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** When to try again after failures in a row. */
final class Backoff {
  private static final long SHORTEST = Duration.ofMillis(100).toNanos();
  private static final long LONGEST = Duration.ofSeconds(10).toNanos();

  /** A read that is due for another try this soon waits for it, rather than failing. */
  private static final long WORTH_WAITING = Duration.ofMillis(250).toNanos();

  private long nextPause;
  private long dueAt;
  private @Nullable DeviceException failure;

  /** Notes a failure. The pause is zero at first and then grows, but is at least {@code least}. */
  void failed(long now, DeviceException cause, long least) {
    long pause = Math.min(LONGEST, Math.max(nextPause, least));
    dueAt = now + pause;
    nextPause = Math.max(SHORTEST, pause + pause / 2);
    failure = cause;
  }

  void reset() {
    nextPause = 0;
    dueAt = 0;
    failure = null;
  }

  long dueAt() {
    return dueAt;
  }

  /**
   * The last failure, for a read to fail with at once; null if the next try is soon enough to wait
   * for.
   */
  @Nullable DeviceException failureUntilNextTry(long now) {
    return dueAt - now > WORTH_WAITING ? failure : null;
  }
}
