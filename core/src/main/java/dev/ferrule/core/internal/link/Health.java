package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;
import org.jspecify.annotations.Nullable;

/** Whether one address on a link answers. All stations with that address share it. */
final class Health {

  /** When to try it again while it is down. */
  final Backoff probes = new Backoff();

  /**
   * The end of the guard time. Until then it is sent nothing, so that a late reply is not taken for
   * the next one.
   */
  long guardedUntil;

  /** Until then it gets no reads, since it said that it is busy. */
  long busyUntil;

  /** How often it has been given up on. It may have restarted each time. */
  long outages;

  /** Why it cannot be reached; null while it can, or has not been tried. */
  @Nullable DeviceException downBecause;

  private boolean everAnswered;
  private int missedReplies;
  private long lastMissAt;

  void answered() {
    everAnswered = true;
    downBecause = null;
    missedReplies = 0;
    probes.reset();
  }

  /**
   * Notes an unanswered attempt, and returns whether it counted. Pipelined attempts that are lost
   * together count once.
   */
  boolean missedReply(long sentAt, long now) {
    if (missedReplies > 0 && sentAt < lastMissAt) {
      return false;
    }
    missedReplies++;
    lastMissAt = now;
    return true;
  }

  /**
   * It takes at least two missed replies, since a device may ignore one request and answer the
   * next.
   */
  boolean isDown(int retries) {
    return missedReplies > Math.max(1, retries);
  }

  /**
   * Whether its silence casts doubt on the connection. One miss by an address that has never
   * answered, as in a scan, does not.
   */
  boolean shouldHaveAnswered() {
    return everAnswered || missedReplies > 1;
  }

  LinkState.Status status() {
    if (downBecause != null) {
      return LinkState.Status.DOWN;
    }
    return everAnswered ? LinkState.Status.UP : LinkState.Status.UNTRIED;
  }

  boolean missedLastReply() {
    return missedReplies > 0;
  }

  boolean isAnswering() {
    return everAnswered && missedReplies == 0;
  }

  long readsAllowedAt() {
    return Math.max(guardedUntil, Math.max(busyUntil, probes.dueAt()));
  }
}
