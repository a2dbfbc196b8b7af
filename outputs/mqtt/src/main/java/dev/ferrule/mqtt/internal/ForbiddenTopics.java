package dev.ferrule.mqtt.internal;

import dev.ferrule.core.internal.io.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Finds the topics that a broker hangs up on, because they are forbidden or their messages too
 * long. Sent again for ever, one such reading would hold up all that follow it.
 */
final class ForbiddenTopics {
  /** A message this short is under every broker's size limit, so its size cannot be the cause. */
  private static final int ALWAYS_FITS = 256;

  private static final int TRIES_ALONE = 3;

  /** After this a topic is tried again, since the broker's rules may have been mended. */
  private static final Duration BAN = Duration.ofMinutes(10);

  private static final int MAX_BANS = 100_000;

  private record Ban(int fromLength, long until) {}

  private final Loop loop;
  private final Map<String, Ban> bans = new HashMap<>();
  private long stuckAt;
  private int failuresAlone;
  private long suspectsEnd;
  private int longestTaken = ALWAYS_FITS;
  private String lastBannedDevice = "";

  ForbiddenTopics(Loop loop) {
    this.loop = loop;
  }

  /**
   * Whether the message after this sequence must be sent alone, to find out if it makes the broker
   * hang up.
   */
  synchronized boolean suspectsFollow(long sequence) {
    return sequence < suspectsEnd;
  }

  synchronized boolean isBanned(String topic, int length) {
    Ban ban = bans.get(topic);
    return ban != null && length >= ban.fromLength && loop.nanoTime() < ban.until;
  }

  synchronized void taken(int length) {
    longestTaken = Math.max(longestTaken, length);
  }

  /**
   * The connection ended while {@code first} and all up to the sequence {@code last} were
   * unanswered. Returns whether that bans its topic.
   */
  synchronized boolean hungUp(Publication first, long last) {
    if (first.firstSequence() == stuckAt || !bans.isEmpty()) {
      suspectsEnd = Math.max(suspectsEnd, last);
    }
    if (first.firstSequence() != stuckAt) {
      stuckAt = first.firstSequence();
      failuresAlone = 0;
    }
    // A rule that forbids one topic usually forbids its neighbours.
    int tries =
        bans.containsKey(first.topic()) || first.device().equals(lastBannedDevice)
            ? 1
            : TRIES_ALONE;
    if (first.lastSequence() != last || ++failuresAlone < tries) {
      return false;
    }
    if (bans.size() == MAX_BANS) {
      bans.clear();
    }
    // A long message may be at fault itself, so far shorter ones on its topic are still tried.
    int fromLength = first.length() > longestTaken ? first.length() * 3 / 4 : 0;
    bans.put(first.topic(), new Ban(fromLength, loop.nanoTime() + BAN.toNanos()));
    lastBannedDevice = first.device();
    return true;
  }
}
