package dev.ferrule.modbus.internal.proxy;

import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.modbus.internal.frames.Pdu;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * A cache of replies to reads. It also holds those still on their way, so that clients who ask the
 * same share one request.
 */
final class RecentReplies {
  private static final int MAX_REPLIES = 4096;

  private record Question(int unit, Pdu request) {}

  private record Reply(long askedAt, CompletableFuture<Pdu> pdu) {}

  private final Loop loop;
  private final Duration maxAge;
  private final Map<Question, Reply> replies = new LinkedHashMap<>();

  RecentReplies(Loop loop, Duration maxAge) {
    this.loop = loop;
    this.maxAge = maxAge;
  }

  CompletableFuture<Pdu> get(int unit, Pdu request, Supplier<CompletableFuture<Pdu>> ask) {
    Question question = new Question(unit, request);
    Reply known = replies.get(question);
    if (known != null
        && !known.pdu.isCompletedExceptionally()
        && loop.nanoTime() - known.askedAt < maxAge.toNanos()) {
      return known.pdu;
    }
    Reply fresh = new Reply(loop.nanoTime(), ask.get());
    replies.remove(question);
    if (replies.size() == MAX_REPLIES) {
      replies.remove(replies.keySet().iterator().next());
    }
    replies.put(question, fresh);
    return fresh.pdu;
  }

  void forget() {
    replies.clear();
  }
}
