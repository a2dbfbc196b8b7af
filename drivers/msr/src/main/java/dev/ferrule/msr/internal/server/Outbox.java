package dev.ferrule.msr.internal.server;

import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.TagWriter;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What goes to one client. It cuts off a client that stops reading. */
final class Outbox {
  /** Long, since sockets pass on a slow client's progress only in steps of some 250 kB. */
  private static final long LONGEST_STALL = Duration.ofSeconds(30).toNanos();

  private static final int FLUSH_BYTES = 256 << 10;
  private static final int LISTING_STEP_BYTES = 32 << 10;

  /** When the shared budget is full, only clients with more than this waiting are cut off. */
  private static final int OWN_SHARE_BYTES = 1 << 20;

  final TagWriter writer = new TagWriter();

  private final Connection connection;
  private final MemoryBudget allBacklogs;
  private final Trace trace;

  /**
   * A long reply that is sent as fast as the client reads it. Later messages wait in the writer
   * until it has ended.
   */
  private @Nullable Listing listing;

  private long bytesSent;
  private long lastUnsent;
  private long backlog;
  private long lastProgressAt;
  private boolean closed;

  Outbox(Connection connection, MemoryBudget allBacklogs, Trace trace) {
    this.connection = connection;
    this.allBacklogs = allBacklogs;
    this.trace = trace;
  }

  long bytesSent() {
    return bytesSent;
  }

  boolean isClosed() {
    return closed;
  }

  /** Whether the client has taken enough of the earlier replies to be given another. */
  boolean hasRoom() {
    return !closed && listing == null && !connection.isBackedUp();
  }

  void send(Tag message) {
    writer.write(traced(message));
    flushIfFull();
  }

  void send(Listing reply) {
    if (reply.entries().hasNext()) {
      writer.open(traced(reply.head()));
      transmit(writer);
      listing = reply;
      flush();
    } else {
      send(reply.head());
    }
  }

  void flushIfFull() {
    if (writer.size() >= FLUSH_BYTES) {
      flush();
    }
  }

  void flush() {
    if (!closed && isTooFarBehind()) {
      LoggerFactory.getLogger(Outbox.class)
          .warn(
              "Cut off the MSR client {}: it does not read what it asked for.", connection.peer());
      closed = true;
    }
    if (closed) {
      close();
      return;
    }
    while (listing != null && !connection.isBackedUp()) {
      continueListing(listing);
    }
    if (listing == null) {
      transmit(writer);
    }
    lastUnsent = connection.unsentBytes();
    setBacklog(lastUnsent + writer.size());
  }

  void close() {
    closed = true;
    listing = null;
    writer.take();
    setBacklog(0);
    connection.close();
  }

  private boolean isTooFarBehind() {
    long now = connection.loop().nanoTime();
    long unsent = connection.unsentBytes();
    if (unsent == 0 || unsent < lastUnsent) {
      lastProgressAt = now;
    }
    long behind = unsent + (listing == null ? 0 : writer.size());
    return now - lastProgressAt > LONGEST_STALL
        || behind > Connection.MAX_UNSENT_BYTES
        || (!allBacklogs.hasRoomFor(unsent - backlog) && unsent + writer.size() > OWN_SHARE_BYTES);
  }

  private void continueListing(Listing rest) {
    TagWriter step = new TagWriter();
    while (step.size() < LISTING_STEP_BYTES && rest.entries().hasNext()) {
      step.child(traced(rest.entries().next()));
    }
    if (!rest.entries().hasNext()) {
      step.close(rest.head());
      listing = null;
    }
    transmit(step);
  }

  private void transmit(TagWriter source) {
    if (source.size() > 0) {
      bytesSent += source.size();
      connection.write(source.take());
    }
  }

  private void setBacklog(long bytes) {
    allBacklogs.use(bytes - backlog);
    backlog = bytes;
  }

  private Tag traced(Tag message) {
    if (trace.isOn()) {
      trace.note("> " + message);
    }
    return message;
  }
}
