package dev.ferrule.core.internal.link;

import dev.ferrule.core.Statistics;
import java.time.Duration;
import org.slf4j.LoggerFactory;

/** A station's statistics. Only its loop touches them. */
final class Counters {
  private static final long LOG_INTERVAL = Duration.ofMinutes(10).toNanos();

  long requests;
  long writes;
  long answers;
  long answerNanos;
  long timeouts;
  long failures;
  long connects;
  long discardedBytes;
  long retries;
  long garbledReplies;
  long lateReplies;
  long lineNanos;

  private long garbledWhenLogged;
  private long nextLogAt;

  /**
   * Warns now and then of garbled replies, since retries would hide a bad line until it fails
   * altogether.
   */
  void retryHelped(String station, long now) {
    if (garbledReplies > garbledWhenLogged && now >= nextLogAt) {
      garbledWhenLogged = garbledReplies;
      nextLogAt = now + LOG_INTERVAL;
      LoggerFactory.getLogger(Station.class)
          .warn(
              "{} of {} replies from {} were garbled, and retries made up for that. Check the line.",
              garbledReplies,
              answers,
              station);
    }
  }

  Statistics snapshot() {
    return new Statistics(
        requests,
        writes,
        answers,
        Duration.ofNanos(answerNanos),
        timeouts,
        failures,
        connects,
        discardedBytes,
        retries,
        garbledReplies,
        lateReplies,
        Duration.ofNanos(lineNanos));
  }
}
