package dev.ferrule.core.internal.link;

import java.time.Duration;

/** Decides when timeouts mean that the connection is dead, and not just one device behind it. */
final class ConnectionWatchdog {
  /** For this long, an answer from any device on the link shows that the connection works. */
  private static final long ANSWER_COUNTS_FOR = Duration.ofSeconds(30).toNanos();

  private static final int LOWEST_TIMEOUT_LIMIT = 2;
  private static final int HIGHEST_TIMEOUT_LIMIT = 16;

  /**
   * After this many timeouts in a row the link reconnects. It doubles while reconnecting does not
   * help, since some devices ignore whatever comes soon after a connect.
   */
  private int timeoutLimit = LOWEST_TIMEOUT_LIMIT;

  private long lastAnswerAt;

  void answered(long now) {
    lastAnswerAt = now;
    timeoutLimit = LOWEST_TIMEOUT_LIMIT;
  }

  /** Notes a timeout, and returns whether to give the connection up. */
  boolean timedOut(int timeoutsInARow, boolean anyDeviceAnswers, long now) {
    boolean provenAlive = anyDeviceAnswers && now - lastAnswerAt < ANSWER_COUNTS_FOR;
    if (timeoutsInARow < timeoutLimit || provenAlive) {
      return false;
    }
    timeoutLimit = Math.min(HIGHEST_TIMEOUT_LIMIT, 2 * timeoutLimit);
    return true;
  }
}
