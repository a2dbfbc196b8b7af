package dev.ferrule.msr.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.msr.MsrEvent;
import dev.ferrule.msr.internal.EventTags;
import dev.ferrule.msr.internal.frames.Tag;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Past events. A newer server lists those that are set and the latest one, and gives earlier ones
 * when asked for by sequence number. An older server replays all that it has.
 */
public final class History {
  private static final int MAX_LIMIT = 100_000;
  private static final int BATCH = 100;
  private static final long SEQUENCE_MASK = 0xFFFF_FFFFL;

  private final Requests requests;

  History(Requests requests) {
    this.requests = requests;
  }

  /** An event as a struct, without its name and time. */
  static Map<String, Value> members(MsrEvent event) {
    Map<String, Value> members = new LinkedHashMap<>();
    members.put("event", Value.of(event.active() ? "set" : "reset"));
    if (event.index() >= 0) {
      members.put("index", Value.of(event.index()));
    }
    event.priority().ifPresent(priority -> members.put("priority", Value.of(priority.toString())));
    event.sequence().ifPresent(sequence -> members.put("sequence", Value.of(sequence)));
    if (!event.text().isEmpty()) {
      members.put("text", Value.of(event.text()));
    }
    return members;
  }

  public CompletableFuture<List<MsrEvent>> active() {
    return overview()
        .thenApply(
            reply -> {
              Map<String, MsrEvent> set = new LinkedHashMap<>();
              for (MsrEvent event : events(reply)) {
                set.compute(
                    event.index() + event.name(), (key, before) -> event.active() ? event : null);
              }
              return List.copyOf(set.values());
            });
  }

  public CompletableFuture<List<MsrEvent>> latest(int limit) {
    if (limit < 1 || limit > MAX_LIMIT) {
      throw new UsageException("Ask for 1 to " + MAX_LIMIT + " messages.");
    }
    return overview()
        .thenCompose(
            reply -> {
              List<MsrEvent> told = events(reply);
              if (told.isEmpty() || reply.all("message_history").findAny().isEmpty()) {
                return completedFuture(told.subList(Math.max(0, told.size() - limit), told.size()));
              }
              Deque<MsrEvent> found = new ArrayDeque<>(List.of(told.get(told.size() - 1)));
              return addEarlier(reply.peer(), found, limit);
            });
  }

  private CompletableFuture<Reply> overview() {
    return requests.readOrFail(any -> List.of(new Tag("message_history")));
  }

  /** Puts earlier messages before those found, until one is no longer there. */
  private CompletableFuture<List<MsrEvent>> addEarlier(
      Peer peer, Deque<MsrEvent> found, int limit) {
    OptionalLong oldest = found.getFirst().sequence();
    if (found.size() == limit || oldest.isEmpty()) {
      return completedFuture(List.copyOf(found));
    }
    List<Long> wanted =
        LongStream.rangeClosed(1, Math.min(BATCH, limit - found.size()))
            .mapToObj(back -> (oldest.getAsLong() - back) & SEQUENCE_MASK)
            .toList();
    // Sequence numbers hold only on the connection that they came from.
    return requests
        .readOrFail(present -> present == peer ? commandsFor(wanted) : List.of())
        .thenCompose(
            reply -> {
              Map<Long, MsrEvent> told = new HashMap<>();
              events(reply).forEach(event -> told.put(event.sequence().orElse(-1), event));
              wanted.stream().takeWhile(told::containsKey).map(told::get).forEach(found::addFirst);
              return told.keySet().containsAll(wanted)
                  ? addEarlier(peer, found, limit)
                  : completedFuture(List.copyOf(found));
            });
  }

  private static List<Tag> commandsFor(List<Long> sequences) {
    return sequences.stream()
        .map(sequence -> new Tag("message_history").with("seq", sequence))
        .toList();
  }

  private List<MsrEvent> events(Reply reply) {
    return reply.messages().stream()
        .flatMap(tag -> tag.is("message_history") ? tag.children().stream() : Stream.of(tag))
        .flatMap(tag -> EventTags.fromTag(tag, requests.loop().now()).stream())
        .toList();
  }
}
