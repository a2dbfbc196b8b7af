package dev.ferrule.msr.internal.frames;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.internal.io.Inbox;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Builds a server's messages from its tags. Only known elements nest, so junk cannot swallow what
 * follows it, and a message that is cut short is dropped whole.
 */
public final class ReplyReader {
  /** The longest tag. */
  public static final int MAX_TAG_BYTES = 32 << 20;

  /** The elements that tell of a process's event. */
  public static final Set<String> EVENTS = Set.of("crit_error", "error", "warn", "info", "reset");

  private static final int MAX_MESSAGE_BYTES = 128 << 20;
  private static final int MAX_MESSAGE_TAGS = 500_000;
  private static final int MAX_DEPTH = 16;

  /** About what a tag or an attribute takes in memory besides its text. */
  private static final int PART_OVERHEAD = 140;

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
  private final long maxMemory;
  private long messageMemory;
  private int messageBytes;
  private int messageTags;

  /** {@code discarded} is told the size of each broken tag and message. */
  public ReplyReader(IntConsumer discarded) {
    this(discarded, Runtime.getRuntime().maxMemory() / 8 * 3);
  }

  ReplyReader(IntConsumer discarded, long maxMemory) {
    this.discarded = discarded;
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
      messageBytes = 0;
      messageTags = 0;
      messageMemory = 0;
    }
    Tag tag = token.tag();
    messageBytes += token.length();
    messageMemory += 2L * token.length() + PART_OVERHEAD * (1L + tag.attributes().size());
    if (messageBytes > MAX_MESSAGE_BYTES
        || messageMemory > maxMemory
        || ++messageTags > MAX_MESSAGE_TAGS
        || open.size() > MAX_DEPTH) {
      abandon();
    }
    return switch (token.kind()) {
      case OPENING -> start(tag, CHILDREN.containsKey(tag.name()));
      case EMPTY -> start(tag, false);
      case CLOSING -> open.isEmpty() || !open.getLast().is(tag.name()) ? null : finish();
      case BROKEN -> {
        // The other variables of a listing are still good, but samples might get the wrong times.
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
    discarded.accept(messageBytes);
    open.clear();
    messageMemory = 0;
    messageBytes = 0;
    messageTags = 0;
  }
}
