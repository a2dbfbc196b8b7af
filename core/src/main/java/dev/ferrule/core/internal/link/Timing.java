package dev.ferrule.core.internal.link;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How patient to be with one device.
 *
 * @param timeout how long to wait for each reply
 * @param retries how often to repeat a read; a write is never repeated
 * @param pause the least silence on the link before each of its requests
 * @param connectPause the wait between connecting and its first request
 * @param guard how long a late reply may still come and be mistaken; zero if replies carry an id
 * @param idle how long an unused connection is kept; null for ever
 */
public record Timing(
    Duration timeout,
    int retries,
    Duration pause,
    Duration connectPause,
    Duration guard,
    @Nullable Duration idle) {

  public Timing withGuard(Duration guard) {
    return new Timing(timeout, retries, pause, connectPause, guard, idle);
  }
}
