package dev.ferrule.msr.internal.frames;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Inbox;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds a server's messages from its tags. Only known elements nest, so junk cannot swallow what
 * follows it, and a message that is cut short is dropped whole. What is past a limit throws a
 * {@link DeviceException}, after which the stream cannot be read on.
 */
public final class ReplyReader {
  /** The longest tag. Reading it takes several times its size. */
  public static final int MAX_TAG_BYTES =
      (int) Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 16);

  /** The elements that tell of a process's event. */
  public static final Set<String> EVENTS = Set.of("crit_error", "error", "warn", "info", "reset");

  private static final long MAX_MEMORY = 1 << 30;
  private static final int MAX_DEPTH = 16;

  private static final Map<String, Set<String>> CHILDREN =
      Map.of(
          "parameters", Set.of("parameter"),
          "channels", Set.of("channel"),
          "listing", Set.of("dir", "parameter", "channel"),
          "clients", Set.of("client"),
          "message_history", EVENTS,
          "data", Set.of("time", "F", "E"),
          "parameter", Set.of("field"),
          "channel", Set.of("field"),
          "field", Set.of("field"));
  private static final Set<String> NEVER_CHILDREN = Set.of("ack", "connected", "ping", "pu");

  private final ReplyScanner scanner = new ReplyScanner();
  private final Deque<Tag> open = new ArrayDeque<>();
  private final IntConsumer discarded;
  private final LongSupplier held;
  private final long maxMemory;
  private long messageMemory;
  private long messageBytes;

  /**
   * @param discarded is told the size of each broken tag and message
   * @param held the {@linkplain Tag#footprint footprint} of earlier messages that are still needed
   */
  public ReplyReader(IntConsumer discarded, LongSupplier held) {
    this(discarded, held, Math.min(MAX_MEMORY, Runtime.getRuntime().maxMemory() / 8 * 3));
  }

  ReplyReader(IntConsumer discarded, LongSupplier held, long maxMemory) {
    this.discarded = discarded;
    this.held = held;
    this.maxMemory = maxMemory;
  }

  /** Consumes the next message, or returns null if there is none yet. */
  public @Nullable Tag next(Inbox inbox) {
    for (var token = scanner.scan(inbox); token != null; token = scanner.scan(inbox)) {
      Tag message = take(token);
      if (message != null) {
        return message;
      }
    }
    return null;
  }

  private @Nullable Tag take(TagScanner.Token token) {
    if (open.isEmpty()) {
      begin();
    }
    Tag tag = token.tag();
    messageBytes += token.length();
    messageMemory += tag.footprint();
    if (messageMemory > maxMemory) {
      throw refusal(
          "answer takes over %s MiB of memory".formatted(maxMemory >> 20),
          maxMemory < MAX_MEMORY ? "Give Java more heap (-Xmx)." : "Split the process.");
    } else if (open.size() > MAX_DEPTH) {
      throw refusal("message nests over %s levels".formatted(MAX_DEPTH), "Flatten its types.");
    }
    return switch (token.kind()) {
      case OPENING -> start(tag, CHILDREN.containsKey(tag.name()));
      case EMPTY -> start(tag, false);
      case CLOSING -> open.isEmpty() || !open.getLast().is(tag.name()) ? null : finish();
      case BROKEN -> {
        // In a listing only the broken tag is dropped. In a data message all is, since the samples
        // might get the wrong times.
        if (!open.isEmpty() && open.getFirst().is("data")) {
          abandon();
        } else {
          discarded.accept(token.length());
        }
        yield null;
      }
    };
  }

  private @Nullable Tag start(Tag tag, boolean hasChildren) {
    if (!open.isEmpty()) {
      if (requireNonNull(CHILDREN.get(open.getLast().name())).contains(tag.name())) {
        open.getLast().add(tag);
      } else if (CHILDREN.containsKey(tag.name()) || NEVER_CHILDREN.contains(tag.name())) {
        abandon();
      } else {
        return EVENTS.contains(tag.name()) ? tag : null;
      }
    }
    if (hasChildren) {
      open.addLast(tag);
    }
    return open.isEmpty() ? tag : null;
  }

  private @Nullable Tag finish() {
    Tag closed = open.removeLast();
    return open.isEmpty() ? closed : null;
  }

  private void abandon() {
    discarded.accept((int) Math.min(messageBytes, Integer.MAX_VALUE));
    open.clear();
    begin();
  }

  private void begin() {
    messageBytes = 0;
    messageMemory = held.getAsLong();
  }

  static DeviceException refusal(String excess, String advice) {
    return new DeviceException(
        Quality.INVALID, "The server's " + excess + ", which is the limit. " + advice);
  }
}
