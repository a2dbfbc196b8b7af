package dev.ferrule.history.internal;

import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.value.Json;
import java.time.Instant;
import java.util.OptionalLong;
import org.slf4j.Logger;

/**
 * Counts the time that the gateway has run, which no setting of the clock changes, and notices when
 * the time of day jumps. Times are in milliseconds.
 */
final class RunningClock {
  private static final long LEAST_STEP = 2000;

  /** A longer silence means that the process was frozen, or the machine asleep. */
  private static final long LONGEST_TICK = 60_000;

  private final Loop loop;
  private final Logger log;
  private long lastTick;
  private long lastTime;
  private long age;

  RunningClock(Loop loop, Logger log, long age, long lastAlive) {
    this.loop = loop;
    this.log = log;
    this.age = age;
    this.lastTick = loop.nanoTime() / 1_000_000;
    this.lastTime = loop.now().toEpochMilli();
    if (lastTime < lastAlive - LONGEST_TICK) {
      logStep(lastAlive, lastTime);
    }
  }

  /**
   * If the process was frozen or the clock stepped since the last tick, returns the time at which
   * polling stopped.
   */
  synchronized OptionalLong tick() {
    long tick = loop.nanoTime() / 1_000_000;
    long time = loop.now().toEpochMilli();
    long passed = tick - lastTick;
    long expected = lastTime + (passed > LONGEST_TICK ? 0 : passed);
    if (Math.abs(time - lastTime - passed) > LEAST_STEP) {
      logStep(lastTime + passed, time);
    }
    age += Math.min(passed, LONGEST_TICK);
    lastTick = tick;
    lastTime = time;
    return Math.abs(time - expected) > LEAST_STEP
        ? OptionalLong.of(expected)
        : OptionalLong.empty();
  }

  synchronized long age() {
    return age;
  }

  synchronized long time() {
    return lastTime;
  }

  private void logStep(long from, long to) {
    log.warn(
        "the clock has stepped from {} to {}. Readings carry the time that it shows; none is deleted for it.",
        Json.time(Instant.ofEpochMilli(from)),
        Json.time(Instant.ofEpochMilli(to)));
  }
}
