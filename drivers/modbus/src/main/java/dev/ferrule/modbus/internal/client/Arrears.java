package dev.ferrule.modbus.internal.client;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * The requests on a serial line that went unanswered, and may yet be. A unit answers in order, so a
 * reply that fits none of them shows that they are over.
 */
final class Arrears {
  private static final int MAX_KEPT = 256;
  private static final long LONGEST_DELAY = Duration.ofMinutes(1).toNanos();

  private record Owed(Query query, long until) {}

  private final Deque<Owed> owed = new ArrayDeque<>();

  void unanswered(Query query, long now) {
    if (owed.size() == MAX_KEPT) {
      owed.removeFirst();
    }
    owed.addLast(new Owed(query, now + LONGEST_DELAY));
  }

  /** Takes a message, its unit first, that came while nobody waited. */
  void cameLate(byte[] message) {
    owed.stream().filter(each -> fits(each.query, message)).findFirst().ifPresent(owed::remove);
  }

  /** Whether a message that fits {@code asked} could be the answer to another request. */
  boolean couldExplain(byte[] message, Query asked, long now) {
    owed.removeIf(each -> each.until <= now);
    return owed.stream().anyMatch(each -> !each.query.equals(asked) && fits(each.query, message));
  }

  /** A request that was sent twice may be answered twice, though not after {@code lastChance}. */
  void answered(Query query, long lastChance) {
    Optional<Owed> twin = owed.stream().filter(each -> each.query.equals(query)).findFirst();
    forget(query.unit());
    twin.ifPresent(first -> owed.addLast(new Owed(query, Math.min(first.until, lastChance))));
  }

  void forget(int unit) {
    owed.removeIf(each -> each.query.unit() == unit);
  }

  private static boolean fits(Query query, byte[] message) {
    return message.length > 1
        && query.unit() == (message[0] & 0xFF)
        && query.decodeReply(message, 1, message.length - 1) != null;
  }
}
