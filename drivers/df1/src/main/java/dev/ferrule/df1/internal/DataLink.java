package dev.ferrule.df1.internal;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.df1.internal.frames.Df1Message;
import java.time.Duration;
import java.util.function.Consumer;

/** Gets messages across a line, and delivers each incoming one once. */
public interface DataLink {
  int MAX_NAKS = 3;
  int MAX_ENQUIRIES = 3;

  /** With this many frames waiting to go out, incoming ones are refused for lack of room. */
  int MAX_WAITING = 16;

  /** How an outgoing frame fared. */
  enum Delivery {
    ACKNOWLEDGED,
    REJECTED,
    UNANSWERED
  }

  /** The line below the link layer, and the application above it. */
  interface Host {
    void write(byte[] bytes);

    Timer schedule(Duration delay, Runnable task);

    Trace trace();

    void deliver(byte[] message);

    default void discarded(int bytes) {}

    /**
     * Whether the last frame may be sent again, which is safe only while the other end would
     * recognise it as a duplicate.
     */
    default boolean mayRepeat() {
      return true;
    }
  }

  static DataLink ofClient(LineSetup line, Host host) {
    return line.halfDuplex() ? new HalfDuplexMaster(line, host) : new LinkLayer(line, host);
  }

  static DataLink ofProcessor(LineSetup line, int node, Host host) {
    return line.halfDuplex() ? new HalfDuplexSlave(line, node, host) : new LinkLayer(line, host);
  }

  /** Queues a message; {@code ackTimeout} is how long each ACK may take once the frame is out. */
  void send(Df1Message message, Duration ackTimeout, Consumer<Delivery> done);

  /** Sends nothing more of what is queued, as when a reply shows that its command has arrived. */
  void abandon();

  void received(Inbox inbox);

  boolean isWithinFrame();
}
