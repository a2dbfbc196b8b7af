package dev.ferrule.opcua.internal.server;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.slf4j.Logger;

/**
 * Logs what clients do wrong. They try again and again, so a warning is repeated only once a
 * minute.
 */
final class Warnings {
  private static final long QUIET_NANOS = Duration.ofMinutes(1).toNanos();
  private static final int MAX_IN_A_MINUTE = 20;

  private final Logger log;
  private final Set<String> recent = new HashSet<>();
  private long since = System.nanoTime();
  private int leftOut;

  Warnings(Logger log) {
    this.log = log;
  }

  synchronized void warn(String warning) {
    long now = System.nanoTime();
    if (now - since > QUIET_NANOS) {
      if (leftOut > 0) {
        log.warn("left out {} more warnings about clients.", leftOut);
      }
      since = now;
      leftOut = 0;
      recent.clear();
    }
    if (recent.size() < MAX_IN_A_MINUTE && recent.add(warning)) {
      log.warn("{}", warning);
    } else {
      leftOut++;
    }
  }
}
