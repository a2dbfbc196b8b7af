package dev.ferrule.msr.internal.server;

import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.TagWriter;
import java.time.Duration;

/** What goes to one client. It cuts off a client that stops reading. */
final class Outbox {
  private static final long LONGEST_STALL = Duration.ofSeconds(5).toNanos();
  private static final int FLUSH_BYTES = 256 << 10;

  final TagWriter writer = new TagWriter();

  private final Connection connection;
  private final Trace trace;
  private long bytesSent;
  private long backlog;
  private long lastProgressAt;
  private boolean closed;

  Outbox(Connection connection, Trace trace) {
    this.connection = connection;
    this.trace = trace;
  }

  long bytesSent() {
    return bytesSent;
  }

  boolean isClosed() {
    return closed;
  }

  void send(Tag message) {
    if (trace.isOn()) {
      trace.note("> " + message);
    }
    writer.write(message);
    flushIfFull();
  }

  void flushIfFull() {
    if (writer.size() >= FLUSH_BYTES) {
      flush();
    }
  }

  void flush() {
    long now = connection.loop().nanoTime();
    long unsent = connection.unsentBytes();
    if (unsent == 0 || unsent < backlog) {
      lastProgressAt = now;
    }
    if (unsent > Connection.MAX_UNSENT_BYTES || now - lastProgressAt > LONGEST_STALL) {
      close();
    }
    if (writer.size() > 0) {
      bytesSent += writer.size();
      connection.write(writer.take());
    }
    backlog = connection.unsentBytes();
  }

  void close() {
    closed = true;
    connection.close();
  }
}
